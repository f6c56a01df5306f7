import { feasibilityTolerance, violationOf } from "../evaluation.js";
import { withinBounds } from "../presolve/linear-part.js";
import { shortened } from "../snapping.js";
import type { MasterSolution } from "./master-problem.js";
import { type Column, type Dual, Totals } from "./dual.js";
import { ROUNDING } from "./subproblem.js";
import type { Work } from "./split-problem.js";

/** Inputs that meet every constraint, with what they were recalculated to give. */
export type Feasible = Pick<Column, "point" | "values" | "sizes">;

const ROUND_DIGITS = 8;
const DUST = 1e-12;
const BLOCKS_PER_PAUSE = 64;

/** The mixture's inputs. Where all its columns agree, as on a bound, the value is kept exactly. */
export function pointOf({ parts }: MasterSolution): Float64Array {
  const planes = parts.filter(({ column }) => !column.ray);
  const base = planes.reduce((a, b) => (b.weight > a.weight ? b : a)).column.point;
  const point = base.slice();
  for (const { column, weight } of parts)
    for (let at = 0; at < point.length; at++)
      point[at] += weight * (column.ray ? column.point[at] : column.point[at] - base[at]);
  return point;
}

/** Recalculates every block at these inputs, held to their bounds. Null if they break a constraint. */
export function* check(dual: Dual, inputs: Float64Array): Work<Feasible | null> {
  const point = new Float64Array(inputs.length);
  const totals = new Totals(dual.problem);
  for (let block = 0; block < dual.evaluators.length; block++) {
    const evaluator = dual.evaluators[block];
    const part = withinBounds(dual.partOf(inputs, block), evaluator);
    totals.add(evaluator.read(part));
    if (!evaluator.isFeasible(part)) return null;
    for (let input = 0; input < part.length; input++) point[dual.offsets[block] + input] = part[input];
    if (block % BLOCKS_PER_PAUSE === 0) yield;
  }
  const values = totals.values();
  // A link is linear in the blocks' shares.
  const met = dual.problem.links.every(
    ({ equality }, link) =>
      violationOf(values[link + 1], equality) <= feasibilityTolerance(equality, true, totals.sizes[link + 1]),
  );
  return met && values.every(Number.isFinite) ? { point, values, sizes: totals.sizes } : null;
}

/** Takes the dust off inputs that are round but for rounding. */
export function* tidy(dual: Dual, answer: Feasible): Work<Feasible> {
  const point = answer.point.slice();
  for (let at = 0; at < point.length; at++) {
    point[at] = shortened(point[at], ROUND_DIGITS, DUST);
    if (at % BLOCKS_PER_PAUSE === 0) yield;
  }
  const tidied = yield* check(dual, point);
  return tidied && isNoWorse(tidied, answer) ? tidied : answer;
}

/** Within rounding the later of two answers wins, since it is mixed from nearer columns. */
export function isNoWorse(later: Feasible, earlier: Feasible | null): boolean {
  return !earlier || later.values[0] <= earlier.values[0] + 16 * ROUNDING * earlier.sizes[0];
}
