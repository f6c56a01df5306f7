import { filled } from "../../numerics/vectors.js";
import { withinBounds } from "../presolve/linear-part.js";
import type { Point } from "../problem.js";
import type { Dual } from "./dual.js";
import type { Work } from "./split-problem.js";

/** First guesses at sizes, in the problem's own units. Only the speed depends on them. */
export interface Scales {
  /** How much all the blocks can change the objective. */
  readonly objective: number;
  readonly multipliers: Point;
}

const BLOCKS_LOOKED_AT = 32;

/** A multiplier is a ratio of changes, the objective's to a link's: so move some inputs and compare them. */
export function scalesOf({ evaluators, problem }: Dual): Scales {
  const changes = filled(problem.links.length + 1);
  const touched = (link: number) => changes[link + 1] > 0;
  const stride = Math.ceil(evaluators.length / BLOCKS_LOOKED_AT);
  evaluators.forEach((evaluator, block) => {
    const isNews = (link: number) =>
      !touched(link) && evaluator.block.shares[link].linear?.coefficients.some(Boolean);
    if (block % stride !== 0 && !problem.links.some((_, link) => isNews(link))) return;
    // Off the bounds, where so many formulas have no value.
    const steps = evaluator.lower.map((_, input) => evaluator.scale(input) / 4);
    const from = evaluator
      .start()
      .map((x, input) =>
        Math.min(
          Math.max(x, evaluator.lower[input] + steps[input]),
          evaluator.upper[input] - 2 * steps[input],
        ),
      );
    const before = evaluator.read(from);
    steps.forEach((step, moved) => {
      const after = evaluator.read(from.map((x, input) => (input === moved ? x + step : x)));
      if (![...before, ...after].every(Number.isFinite)) return;
      after.forEach((value, part) => (changes[part] += Math.abs(value - before[part])));
    });
  });
  return {
    objective: stride * changes[0] || 1,
    multipliers: problem.links.map((_, link) => (touched(link) ? (changes[0] || 1) / changes[link + 1] : 1)),
  };
}

/** How much the objective changes with the inputs' tenth digits. */
export function* grainOf(dual: Dual, inputs: Float64Array): Work<number> {
  let grain = 0;
  for (const [block, evaluator] of dual.evaluators.entries()) {
    const point = dual.partOf(inputs, block);
    const moved = point.map((x, input) => x + 1e-10 * Math.max(Math.abs(x), evaluator.scale(input)));
    grain += Math.abs(evaluator.read(withinBounds(moved, evaluator))[0] - evaluator.read(point)[0]) || 0;
    yield;
  }
  return grain;
}
