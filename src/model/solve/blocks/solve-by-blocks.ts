import { Refusal } from "../../../formula/refusal.js";
import { decompose } from "../../../solver/decomposition/decompose.js";
import type { LoadGeneral } from "../../../solver/decomposition/dual.js";
import type { GeneralSubproblem } from "../../../solver/decomposition/general-subproblem.js";
import { atOnce, type Block } from "../../../solver/decomposition/split-problem.js";
import { MOST_CURVED_INPUTS, type Point, type Settings } from "../../../solver/problem.js";
import type { Solution } from "../../../solver/result.js";
import type { CompiledModel } from "../../build/compiled-model.js";
import { cellBlock } from "./cell-block.js";
import { findBlocks, type Split } from "./find-blocks.js";
import { hasTotal, linkOf, totalBlock } from "./links.js";
import { shapesOf } from "./shapes.js";
import { verify } from "./verify.js";

const loadLagrangianBound = () => import(/* webpackChunkName: "branching" */ "./lagrangian-bound.js");

const loadGeneral: LoadGeneral = function* () {
  let loaded!: typeof GeneralSubproblem;
  yield import(
    /* webpackChunkName: "wide-blocks" */ "../../../solver/decomposition/general-subproblem.js"
  ).then((module) => void (loaded = module.GeneralSubproblem));
  return loaded;
};

export interface BlocksResult {
  /** In the model's numbering, minimising sign × objective. Its steps are in the multipliers' space. */
  readonly solution: Solution;
  /** The blocks' recalculations, counted in whole models. */
  readonly evaluations: number;
  /** A label for each multiplier. */
  readonly axes: string[];
  /** The dual function of sign × objective. Null without links, or where it is too slow to draw. */
  readonly dualAt: ((multipliers: Point) => number) | null;
}

/** Solves a model of too many inputs for one region. Throws a Refusal if it doesn't split into blocks. */
export async function solveByBlocks(model: CompiledModel, settings: Settings): Promise<BlocksResult> {
  refuseWholeNumbers(model);
  const split = findBlocks(model);
  let recalculations = 0;
  const count = () => void recalculations++;
  const blocks: Block[] = [];
  for (const [at, shape] of shapesOf(model, split.blocks).entries()) {
    blocks.push(cellBlock(model, split.blocks[at], shape, count));
  }
  blocks.push(...split.links.filter(hasTotal).map((sum) => totalBlock(model, split.links, sum)));
  const links = split.links.map((sum) => linkOf(model, sum));

  const work = decompose({ blocks, links, constant: split.constant }, settings, loadGeneral);
  let step = work.next();
  for (; !step.done; step = work.next()) {
    if (step.value) await step.value;
    if (settings.checkpoint) await settings.checkpoint();
  }
  const { solution, multipliers, dualAt } = step.value;
  const found = verify(model, renumber(model, split, solution), settings);
  const needsBound = found.point && multipliers && found.convexity !== "proved";
  const bounded =
    needsBound &&
    (await (await loadLagrangianBound()).withLagrangianBound(found, model, split, multipliers, settings));
  return {
    // A bound by branching says nothing of convexity, so what the blocks showed of that stands.
    solution: bounded ? { ...bounded, convexity: found.convexity } : found,
    evaluations: Math.ceil(recalculations / split.blocks.length) + Number(solution.point !== null),
    axes: links.map(({ name }) => `Multiplier of ${name}`),
    dualAt: dualAt && ((multipliers) => atOnce(dualAt(multipliers))),
  };
}

function refuseWholeNumbers({ inputs }: CompiledModel): void {
  const whole = inputs.find((input) => input.whole);
  if (!whole) return;
  throw new Refusal(
    `${whole.name} must be a whole number, but in a model that isn't linear they work with at most ${MOST_CURVED_INPUTS} inputs, ` +
      `and there are ${inputs.length}. Remove the int and bin rows, or choose fewer inputs.`,
  );
}

/** From the decomposition's order of inputs and constraints to the model's. */
function renumber(model: CompiledModel, { blocks, links }: Split, solution: Solution): Solution {
  const inputs = blocks.flatMap((block) => block.inputs);
  const linkRows = links.map(({ rows }) => rows.map(({ constraint }) => constraint));
  const ownRows = [
    ...blocks.flatMap(({ constraints }) => constraints),
    ...linkRows.filter((_, link) => hasTotal(links[link])).flat(),
  ];
  const rowsOf = (constraint: number) => linkRows[constraint] ?? [ownRows[constraint - links.length]];
  const reorder = (point: Point): Point => {
    const ordered = model.inputs.map(() => 0);
    inputs.forEach((input, at) => (ordered[input] = point[at]));
    return ordered;
  };

  const { point, pointWithoutValue, conflict, runaway } = solution;
  const prices = solution.prices.slice(0, model.constraints.length);
  // A total's bounds come last, so their prices replace that of its link.
  solution.prices.forEach((price, constraint) => rowsOf(constraint).forEach((row) => (prices[row] = price)));
  return {
    ...solution,
    prices,
    point: point && reorder(point),
    pointWithoutValue: pointWithoutValue && reorder(pointWithoutValue),
    conflict: conflict?.flatMap(rowsOf),
    runaway: runaway && { ...runaway, input: inputs[runaway.input] },
  };
}
