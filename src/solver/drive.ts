import type { Point, Sample, Search } from "./problem.js";

/** Runs a search to its end on a function that answers at once. */
export function drive<Result>(search: Search<Result>, evaluate: (point: Point) => Sample): Result {
  let step = search.next([]);
  while (!step.done) step = search.next(step.value.map((point) => evaluate(point)));
  return step.value;
}
