import type { History } from "../../src/model/result/answer.js";
import { isSearch } from "../../src/picture/view.js";
import type { Step, StepKind } from "../../src/solver/step.js";
import type { Stage } from "../picture/boxes.js";
import type { Subject } from "../run/subject.js";
import type { Figures } from "./figures.js";
import { counted, formatGap, formatNumber } from "./numbers.js";

const KIND_NAMES: Record<StepKind, string> = {
  central: "Cut",
  deep: "Deep cut",
  constraint: "Constraint",
  edge: "Edge",
  shallow: "Shallow cut",
  expand: "Widen",
  flatten: "Flatten",
  enclose: "Enclose",
  restart: "Restart",
  split: "Split",
};

export const nameOfStep = (step: Step): string => (isSearch(step) ? "Search" : KIND_NAMES[step.kind]);

/** A constraint's name ends with its cell, for which a caption has no room. */
const TRAILING_CELL = / \([^()]*[A-Z]\d+\)$/;

const SHAPES = ["a point", "a line", "a plane"];

/** The share of the region that a step's cut left, where the step before gives the volume to compare. */
function shareKept(steps: readonly Step[], at: number): number | null {
  const [step, last] = [steps[at], steps[at - 1] as Step | undefined];
  if (!step.cut || last?.after.dimension !== step.after.dimension) return null;
  const share = step.volume / last.volume;
  return share > 0 && share <= 1 + 1e-9 ? share : null;
}

/** The default method, known by the points that it places, deepens old cuts whenever the best improves. */
function tightens(steps: readonly Step[], at: number): boolean {
  const [step, last] = [steps[at], steps[at - 1] as Step | undefined];
  if (!step.cut || !last || last.best === null || last.best === step.best) return false;
  return steps.slice(at - 1, at + 2).some(({ placed }) => placed === "model");
}

/** What one step did, in a sentence or two. */
export function describeStep(history: History, at: number, figures: Figures): string {
  const step = history.steps[at];
  return [
    action(history, step, figures),
    tightens(history.steps, at) && "A new best tightens earlier cuts too.",
    at === 0 &&
      history.steps.some(({ kind }) => kind === "expand") &&
      "The region starts as a trial box, and will grow.",
    outcome(shareKept(history.steps, at), step),
  ]
    .filter(Boolean)
    .join(" ");
}

/** How much of the region is left, and how near the best so far is known to be, where a share of it means something. */
function outcome(share: number | null, { best, gap }: Step): string {
  const miss = gap === null || best === null ? Infinity : gap / Math.abs(best);
  const near =
    miss < 1 && `he best so far is within ${miss < 1e-6 ? formatGap(gap!) : `${formatGap(100 * miss)}%`}.`;
  if (share === null) return near ? `T${near}` : "";
  return `${describeShare(share)} is left${near ? `, and t${near}` : "."}`;
}

/** Where a search by branching stands. */
export function describeStage({ run, figures }: Subject, history: History, stage: Stage): string {
  if (stage.step < 0)
    return `The best could be anywhere in this ${history.axes.length > 1 ? "box" : "interval"}.`;
  const step = history.steps[stage.step];
  if (stage.isOver) return `All else is ruled out. Nothing can beat ${figures.objective(step.best!)}.`;
  const { length } = stage.left;
  const tally = `${length ? counted(length, "box") : "No box"} ${length > 1 ? "are" : "is"} left.`;
  if (step.best === null) return `${tally} No allowed point has been found yet.`;
  const [best, bound] = [step.best, step.bound].map((value) => value !== null && figures.objective(value));
  if (best === bound) return `${tally} Nothing can beat ${best}.`;
  const limit = bound ? `, and nothing can be ${run.sense === "max" ? "above" : "below"} ${bound}` : "";
  return `${tally} The best so far is ${best}${limit}.`;
}

function action(history: History, step: Step, figures: Figures): string {
  const point = step.placed === "centre" ? "the centre" : "the likeliest point";
  const Point = `T${point.slice(1)}`;
  const measure = history.space === "multipliers" ? "the bound" : figures.name;
  switch (step.kind) {
    case "central":
      return `A cut through ${point} removes the side where ${measure} gets worse.`;
    case "deep":
      return `${Point} is worse than the best so far, so the cut goes past it.`;
    case "constraint":
      return `${Point} breaks ${constraintName(history, step)}, so that side is cut away.`;
    case "edge":
      return history.space === "multipliers"
        ? `At ${point} some block has no best, so that side is cut away.`
        : `The sheet gives an error at ${point}, so the cut follows the edge of where it calculates.`;
    case "shallow":
      if (step.constraint !== null)
        return `${Point} breaks ${constraintName(history, step)}, so a little of that side is cut away.`;
      return `The slope at ${point} is unclear (a kink, or rounding), so the cut is a cautious one.`;
    case "expand":
      return "The best point may lie beyond the region searched so far, so the region grows.";
    case "flatten":
      return `The region is too thin to matter, and is flattened to ${flatName(step.after.dimension)}.`;
    case "enclose":
      return "The region has too many faces, so a simplex that encloses it takes its place.";
    case "split":
      return "A box is split in two, or ruled out by its bound.";
    case "restart":
      return isSearch(step)
        ? describeSearch(step, step === history.steps.at(-1), figures)
        : "The search starts again in another region.";
  }
}

function describeSearch({ value, best }: Step, isLast: boolean, figures: Figures): string {
  if (isLast && value === best)
    return `The best of the searches ended here, at ${figures.objective(value!)}.`;
  const verdict =
    value === best || best === null ? "the best so far" : `no better than ${figures.objective(best)}`;
  return `A search from another start ended at ${figures.objective(value!)}, ${verdict}.`;
}

const flatName = (dimension: number) => SHAPES[dimension] ?? `${dimension} dimensions`;

const constraintName = (history: History, { constraint }: Step) =>
  constraint === null ? "a constraint" : `“${history.constraints[constraint].replace(TRAILING_CELL, "")}”`;

function describeShare(share: number): string {
  if (share > 0.995) return "Nearly all";
  return share < 0.01 ? `One part in ${formatNumber(1 / share, 2)}` : `${Math.round(100 * share)}%`;
}
