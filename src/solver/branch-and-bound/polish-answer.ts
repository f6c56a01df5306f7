import { type Evaluation, isFeasible, OBJECTIVE, violationOf } from "../evaluation.js";
import { MOST_INPUTS, type Point, type Problem } from "../problem.js";
import { roundingsOf, toDigits } from "../snapping.js";
import type { Incumbent } from "./incumbent.js";

/** An input that must only stay clear of 0 is put at the first of these that costs nothing. */
const JUST_OFF_ZERO = [1e-9, 1e-12, 1e-15, 1e-30, 1e-100];
/** Rounding to this many digits crosses a jump only from a point on its very edge. */
const EDGE_DIGITS = 10;
const FEWEST_DIGITS = 3;

/** The point that a person would rather see, of those that are feasible and no higher than the ceiling. */
export function polishAnswer(
  { inputs, constraints }: Problem,
  incumbent: Incumbent,
  ceiling: number,
): Evaluation {
  const found = incumbent.best!;
  let best = found;
  const holdsAsWell = ({ levels, noise }: Evaluation) =>
    constraints.every(
      ({ equality }, c) =>
        violationOf(levels[c + 1], equality) <= violationOf(found.levels[c + 1], equality) + 2 * noise[c + 1],
    );
  const take = (point: Point): boolean => {
    if (point.every((x, j) => x === best.point[j])) return true;
    const evaluation = incumbent.judge(point);
    const isAsGood =
      evaluation.hasValue && evaluation.levels[OBJECTIVE] <= ceiling && holdsAsWell(evaluation);
    if (isAsGood) best = evaluation;
    return isAsGood;
  };
  const takeOne = (input: number, x: number) => take(best.point.map((other, j) => (j === input ? x : other)));
  const round = (group: readonly number[], dust: number): void => {
    for (const point of roundingsOf(best.point, group, () => dust, FEWEST_DIGITS)) if (take(point)) return;
  };

  // Where a sign makes no difference, as with a peak's width, the user's stays.
  inputs.forEach(({ start }, j) => start * best.point[j] < 0 && takeOne(j, -best.point[j]));
  round([...inputs.keys()], 1e-11 * Math.max(...best.point.map(Math.abs)));
  if (inputs.length > 2 * MOST_INPUTS) return best;
  for (const j of inputs.keys()) {
    const x = best.point[j];
    if (Math.abs(x) < 1e-6 && takeOne(j, 0)) continue;
    if (JUST_OFF_ZERO.some((near) => Math.abs(x) < near && takeOne(j, Math.sign(x) * near))) continue;
    round([j], 0);
  }
  return best;
}

/** An input that is a hair's breadth from a round number at which the model jumps for the worse. */
export function edgeAt(
  { point, levels }: Evaluation,
  incumbent: Incumbent,
): { input: number; edge: number; side: 1 | -1 } | null {
  for (const [input, x] of point.entries()) {
    const edge = Math.abs(x) <= JUST_OFF_ZERO[0] ? 0 : toDigits(x, EDGE_DIGITS);
    if (edge === x || toDigits(edge, 6) !== edge) continue;
    const there = incumbent.judge(point.map((other, j) => (j === input ? edge : other)));
    if (!isFeasible(there) || there.levels[OBJECTIVE] > levels[OBJECTIVE] + 1e3 * incumbent.tolerance)
      return { input, edge, side: x > edge ? 1 : -1 };
  }
  return null;
}
