import { filled } from "../../numerics/vectors.js";
import type { Problem, Search, Settings } from "../problem.js";
import { reread } from "../reread.js";
import type { Reason } from "../reasons/index.js";
import { type Solution, solutionOf, type Verdict } from "../result.js";
import { WholeBrancher } from "./branch.js";
import { tryEveryChoice } from "./enumerate.js";
import { countIn } from "./lattice.js";
import { type SolveContinuous, Trials } from "./trials.js";
import { walkWholePoints } from "./walk.js";

/**
 * Up to this many choices are all tried. That needs no convexity, so it is worth more recalculations for
 * a model that is not proved: one with lookups or ROUND may mean nothing between whole values.
 */
const MOST_CHOICES = { proved: 64, unproved: 20_000, frugal: 256, withFractions: 32 };

/** Solves a problem in which some inputs must be whole numbers. The solution has no prices. */
export function* solveWhole(
  problem: Problem,
  settings: Settings,
  solveContinuous: SolveContinuous,
): Search<Solution> {
  const trials = new Trials(problem, settings, solveContinuous);
  const { isProved } = trials;
  const count = countIn(trials.box, trials.whole);
  const isFew = count <= mostChoices(trials);
  // A proved model is always relaxed first: that is cheap, and gives the log and the pictures.
  const root = isFew && !isProved ? null : yield* trials.relax([], null, settings.record);
  const verdict = isFew
    ? yield* byTryingAll(trials, count, root)
    : yield* fromRelaxation(trials, root!, solveContinuous);
  const { best, runaway, convexity, iterations } = trials;
  const answer = best && { point: best.point, value: best.value };
  const history = { iterations, steps: root?.steps ?? [], region: root?.region ?? null };
  if (runaway) return { ...runaway, ...history };
  return solutionOf({ convexity, ...(verdict.status !== "unbounded" && answer), ...verdict, ...history });
}

function mostChoices({ isAllWhole, isProved, settings }: Trials): number {
  if (!isAllWhole) return isProved ? 0 : MOST_CHOICES.withFractions;
  return isProved ? MOST_CHOICES.proved : settings.frugal ? MOST_CHOICES.frugal : MOST_CHOICES.unproved;
}

function* byTryingAll(trials: Trials, count: number, root: Solution | null): Search<Verdict> {
  if (root?.status === "infeasible") return root;
  const bound = yield* tryEveryChoice(trials, trials.box);
  if (bound === -Infinity && trials.isOutOfTime) return timeUp(trials, -Infinity);
  if (!trials.best) return noWholePoint(trials, bound === Infinity);
  const hasBound = bound > -Infinity;
  const reasons: Reason[] = count > 1 || !hasBound ? [{ kind: "every choice tried", count, hasBound }] : [];
  if (!hasBound) return { status: "local", reasons };
  return judged(trials, bound, trials.settings.eps ?? (trials.hasNoisyPart ? 0 : Infinity), reasons);
}

function* fromRelaxation(trials: Trials, root: Solution, solveContinuous: SolveContinuous): Search<Verdict> {
  if (root.status === "infeasible" && root.convexity !== "violated") return root;
  if (root.status === "unbounded" && root.runaway)
    return yield* ifAnyWholePoint(trials, root, solveContinuous);
  if (!root.point) return yield* byWalking(trials, root);

  const branching = new WholeBrancher(trials, root);
  const isFinished = yield* branching.run();
  const { bound, isSound } = branching;
  if (trials.isOutOfTime && (!isFinished || bound === -Infinity))
    return timeUp(trials, isSound ? bound : -Infinity);
  if (!isSound) return yield* byWalking(trials, root);
  if (!trials.isProved && trials.isAllWhole) {
    // Convexity was tested between whole points, and a model may do as it likes at them.
    const walked = yield* byWalking(trials, root);
    if (trials.best && trials.best.value < bound - branching.tolerance) return walked;
  }
  if (!trials.best) return noWholePoint(trials, bound === Infinity);
  return judged(trials, bound, branching.tolerance, [], isFinished);
}

function* byWalking(trials: Trials, root: Solution): Search<Verdict> {
  const isSettled = yield* walkWholePoints(trials);
  if (!isSettled && trials.isOutOfTime) return timeUp(trials, -Infinity);
  if (!trials.best) return root.point || root.status === "unbounded" ? noWholePoint(trials, false) : root;
  const reasons: Reason[] = [{ kind: "walked", isSettled }];
  return { status: isSettled ? "local" : "stopped", convexity: "violated", reasons };
}

/** With fractions the objective has no floor. Then it has none at whole points either, if there are any. */
function* ifAnyWholePoint(
  { problem, settings }: Trials,
  root: Solution,
  solveContinuous: SolveContinuous,
): Search<Verdict> {
  const objective = { linear: { coefficients: filled(problem.inputs.length), constant: 0 }, convex: true };
  const search = solveWhole(
    { ...problem, formulas: undefined, objective },
    { ...settings, record: false },
    solveContinuous,
  );
  const found = yield* reread(search, ({ values, rounding }) => ({
    values: Array.from(values, (value, slot) => (slot === 0 ? 0 * value : value)),
    rounding,
  }));
  return found.point ? root : found;
}

function judged(
  { best }: Trials,
  reached: number,
  tolerance: number,
  reasons: Reason[],
  isFinished = true,
): Verdict {
  const bound = Math.min(reached, best!.value);
  const gap = best!.value - bound;
  if (gap <= tolerance) return { status: "optimal", bound, reasons };
  const kind = isFinished ? "noise" : "too many choices";
  return { status: "stopped", bound: gap < Infinity ? bound : null, reasons: [{ kind, gap }] };
}

function timeUp({ best, convexity }: Trials, bound: number): Verdict {
  const isBound = best !== null && bound > -Infinity && convexity !== null;
  return {
    status: "stopped",
    reasons: [{ kind: "time limit", hasPoint: best !== null }],
    bound: isBound ? Math.min(bound, best.value) : null,
  };
}

function noWholePoint(trials: Trials, isCertain: boolean): Verdict {
  const { problem, whole, valueless } = trials;
  if (valueless && !trials.hasSeenValue)
    return { status: "error", reasons: [{ kind: "no value" }], pointWithoutValue: valueless };
  const inputs = whole.map((input) => problem.inputs[input].name);
  if (!isCertain) return { status: "stopped", reasons: [{ kind: "no whole point found", inputs }] };
  const certificate = trials.convexity === "tested" ? "sampling" : "branching";
  return { status: "infeasible", certificate, reasons: [{ kind: "no whole point", inputs }] };
}
