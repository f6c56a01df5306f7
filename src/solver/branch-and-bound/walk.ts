import { plus, unit, type Vector } from "../../numerics/vectors.js";
import type { Point, Search } from "../problem.js";
import { spreadSequence } from "../../numerics/low-discrepancy.js";
import type { Trial, Trials } from "./trials.js";

/** How many spread points are tried, and how many of the best are walked from. */
const SEEDS = { plenty: [1000, 8], few: [12, 1] };
const MOST_STEPS = 500;
/** Beyond this, doubles no longer hold every whole number. */
const FARTHEST = 2 ** 50;
/** An input without a bound is looked for up to this many times its start away. */
const REACHES = [1, 10, 1000];

const isBetter = (a: Trial, b: Trial): boolean =>
  a.breach < b.breach || (a.breach === b.breach && a.value < b.value);

/**
 * For a model that is not convex: walks downhill among whole points from several starts. Returns whether
 * it ended at a point that no change of one or two inputs by 1 improves.
 */
export function* walkWholePoints(trials: Trials): Search<boolean> {
  const { problem, settings, isAllWhole } = trials;
  const [count, walks] = isAllWhole && !settings.frugal ? SEEDS.plenty : SEEDS.few;
  const seeds: Trial[] = [];
  for (const point of [problem.inputs.map(({ start }) => start), ...spreadPoints(trials, count)]) {
    if (trials.isOutOfTime) return false;
    seeds.push(...(yield* trials.attempt([point])));
  }
  const ranked = [...new Set(seeds)].sort((a, b) => Number(isBetter(b, a)) - Number(isBetter(a, b)));
  if (trials.best) yield* descend(trials, trials.best);
  for (const seed of ranked.slice(0, walks)) yield* descend(trials, seed);
  return trials.best ? yield* descend(trials, trials.best) : !trials.isOutOfTime;
}

function spreadPoints({ problem, box }: Trials, count: number): Point[] {
  const next = spreadSequence(problem.inputs.length);
  return Array.from({ length: count }, (_, k) =>
    next().map((share, i) => {
      const { start, whole } = problem.inputs[i];
      if (!whole) return start;
      const middle = Math.min(Math.max(start, box.lower[i]), box.upper[i]);
      const reach = REACHES[k % REACHES.length] * Math.max(10, Math.abs(middle));
      const low = Math.max(box.lower[i], middle - reach) - 0.5;
      return low + share * (Math.min(box.upper[i], middle + reach) + 0.5 - low);
    }),
  );
}

/** The stride doubles while it gains and halves while it does not, so a distant minimum takes few steps. */
function* descend(trials: Trials, start: Trial): Search<boolean> {
  const moves = movesOf(trials);
  let here = start;
  for (let stride = 1, step = 0; step < MOST_STEPS && stride < FARTHEST; step++) {
    if (trials.isOutOfTime || trials.runaway) return false;
    const { point } = here;
    const neighbours = yield* trials.attempt(moves.map((move) => plus(point, move, stride)));
    const best = neighbours.reduce((a, b) => (isBetter(b, a) ? b : a), here);
    if (best === here && stride === 1) return true;
    stride = best === here ? stride / 2 : 2 * stride;
    here = best;
  }
  return false;
}

function movesOf({ problem, whole }: Trials): Vector[] {
  const singles = whole.map((input) => [1, -1].map((sign) => unit(problem.inputs.length, input, sign)));
  const pairs = singles.flatMap((own, k) =>
    own.flatMap((a) =>
      singles
        .slice(0, k)
        .flat()
        .map((b) => plus(a, b)),
    ),
  );
  return [...singles.flat(), ...pairs];
}
