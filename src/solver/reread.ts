import type { Point, Sample, Search } from "./problem.js";

/** Runs a search on a model derived from the real one: `derive` turns each real sample into its own. */
export function* reread<Result>(
  search: Search<Result>,
  derive: (sample: Sample, point: Point) => Sample,
): Search<Result> {
  let state = search.next();
  while (!state.done) {
    const points = state.value;
    const samples = yield points;
    state = search.next(samples.map((sample, k) => derive(sample, points[k])));
  }
  return state.value;
}
