import { pulledInside } from "../presolve/linear-part.js";
import type { Point, Search } from "../problem.js";
import { spreadSequence } from "../../numerics/low-discrepancy.js";
import type { State } from "./state.js";

const MOST_TRIES = 6000;
const MOST_FRUGAL_TRIES = 200;
/** Tries go from the region's own size out to this many powers of ten, and as far in. */
const POWERS_OF_TEN = 15;

/** Looks for any point within the linear constraints where the model has a value, starting with the user's own. */
export function* findFirstValue(state: State): Search<Point | null> {
  const { part, evaluator, settings } = state;
  const next = spreadSequence(2 * part.space.free.length + 1);
  const most = settings.frugal ? MOST_FRUGAL_TRIES : MOST_TRIES;
  let batch = [state.start, part.inside].map((point) => pulledInside(part, point));
  for (let tries = 0; tries < most && !settings.outOfTime?.(); tries += batch.length) {
    const found = (yield* evaluator.atEach(batch)).find(({ hasValue }) => hasValue);
    if (found) return found.point;
    batch = Array.from({ length: 8 }, () => pulledInside(part, scattered(state, next(), tries / most)));
  }
  return null;
}

/** Half of the points fill the region evenly. The rest try other magnitudes, more of them as `daring` nears 1. */
function scattered({ part, region }: State, [kind, ...shares]: Point, daring: number): Point {
  const { free } = part.space;
  const even = region.frame.pointAt(free.map((_, j) => (2 * shares[j] - 1) * Math.sqrt(3)));
  if (kind < 0.5) return even;
  const powers = POWERS_OF_TEN * Math.sqrt(daring + 0.01);
  const coordinates = free.map((input, j) => {
    const anchor = [0, part.lower[input], part.upper[input]][Math.floor(shares[j] * 30) % 3];
    const size = (Math.abs(part.inside[input]) || 1) * 10 ** (powers * (2 * shares[free.length + j] - 1));
    return (Number.isFinite(anchor) ? anchor : 0) + (shares[j] < 0.5 ? -size : size);
  });
  return part.space.lift(coordinates);
}
