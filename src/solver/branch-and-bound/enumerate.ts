import type { Bounds } from "../presolve/linear-part.js";
import type { Point, Problem, Search } from "../problem.js";
import { countIn, isClearlyOutside } from "./lattice.js";
import type { Trials } from "./trials.js";

const BATCH = 64;

/** Tries every choice of the whole inputs in a box. Returns a bound on them all: −Infinity if time ran out. */
export function* tryEveryChoice(trials: Trials, box: Bounds): Search<number> {
  const { problem, whole, isAllWhole } = trials;
  const count = countIn(box, whole);
  let bound = Infinity;
  for (let next = 0; next < count && !trials.runaway;) {
    if (next > 0 && trials.isOutOfTime) return -Infinity;
    const batch: Point[] = [];
    for (const end = Math.min(count, next + (isAllWhole ? BATCH : 1)); next < end; next++) {
      const point = choiceAt(problem, box, next);
      if (!isAllWhole || !isClearlyOutside(problem.constraints, point)) batch.push(point);
    }
    for (const trial of yield* trials.attempt(batch)) bound = Math.min(bound, trial.bound);
  }
  return bound;
}

/** Reads the index as a number with one digit for each whole input. */
function choiceAt(problem: Problem, { lower, upper }: Bounds, index: number): Point {
  let rest = index;
  return problem.inputs.map(({ whole, start }, i) => {
    if (!whole) return start;
    const count = upper[i] - lower[i] + 1;
    const digit = rest % count;
    rest = (rest - digit) / count;
    return lower[i] + digit;
  });
}
