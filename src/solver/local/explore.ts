import type { Point, Sample, Search } from "../problem.js";
import { reread } from "../reread.js";
import { enter, meetLinear } from "./phase-one.js";
import { searchByGradient } from "./gradient/search-by-gradient.js";
import { allowance, finish } from "./fall.js";
import { spreadPoint } from "./starts.js";
import { Survey } from "./multistart.js";
import type { Outcome, Trip } from "./outcome.js";
import { Halt, smallish, Terrain, type Trial } from "./local-problem.js";

/** Samples widely, searches from the best samples and from these points, and polishes the best end. */
export function* explore(terrain: Terrain, hints: readonly Point[]): Search<Outcome> {
  const trips: Trip[] = [];
  try {
    const { formulas } = terrain.problem;
    const outcome =
      formulas && terrain.free.length > 0 ? yield* searchByGradient(terrain, hints, trips) : null;
    if (outcome) return outcome;
    const known = terrain.best ? [terrain.best.point, ...hints] : hints;
    const hinted = yield* terrain.probe(known.map((point) => meetLinear(terrain, point)));
    const sampled = yield* sample(terrain);
    const given = yield* enterSome(terrain, hinted, hinted.length);
    const starts = yield* enterSome(terrain, sampled, 2 + 2 * terrain.free.length);
    if (!terrain.best) {
      const valued = [...hinted, ...sampled].filter(({ value }) => value < Infinity);
      if (valued.length === 0) return { end: "valueless", trips };
      const nearest = yield* leastBreach(terrain, valued);
      const entered = yield* enter(terrain, nearest);
      if (!entered) return { end: "infeasible", trips, nearest };
      given.push(entered);
    }
    if (terrain.free.length === 0) return { end: "settled", trips, answer: terrain.best! };
    terrain.noteTypical([...given, ...starts].map(({ value }) => value));
    yield* new Survey(terrain, trips).run(given, starts);
    return yield* finish(terrain, trips);
  } catch (halt) {
    if (halt instanceof Halt) return { end: halt.reason, trips };
    throw halt;
  } finally {
    terrain.mayHalt = false;
  }
}

/** Spread points. Where few have a value, it goes on for longer. */
function* sample(terrain: Terrain): Search<Trial[]> {
  const count = terrain.free.length;
  const batch = Math.ceil(count * (16 + 4 * count) * (terrain.settings.frugal ? 0.4 : 1));
  const valued: Trial[] = [];
  for (let k = 0; k < allowance(terrain) && valued.length < batch / 4;) {
    if (valued.length > 0 && k > allowance(terrain) / 4) break;
    const trials = yield* terrain.probe(
      Array.from({ length: batch }, () => meetLinear(terrain, spreadPoint(terrain, k++))),
    );
    valued.push(...trials.filter(({ value }) => value < Infinity));
  }
  return valued;
}

/** The feasible trials. Until there are as many as wanted, others are walked in, the least broken first. */
function* enterSome(terrain: Terrain, trials: readonly Trial[], wanted: number): Search<Trial[]> {
  const inside = trials.filter((trial) => terrain.holds(trial));
  const weights = weightsOf(trials);
  const outside = trials
    .filter((trial) => !terrain.holds(trial))
    .map((trial) => ({ trial, breach: totalBreach(terrain, trial, weights) }))
    .sort((a, b) => a.breach - b.breach);
  for (const { trial } of outside.slice(0, 2 * wanted)) {
    if (inside.length >= wanted) break;
    const entered = yield* enter(terrain, trial);
    if (entered) inside.push(entered);
  }
  return inside;
}

/** What makes the limits' breaches comparable: for each, one over a smallish excess, unless all are vast. */
function weightsOf(trials: readonly Trial[]): number[] {
  return (trials[0]?.excess ?? []).map(
    (_, k) => 1 / Math.min(smallish(trials.map(({ excess }) => excess[k])) || 1, 1e6),
  );
}

/** The logarithm keeps a breach that grows like an exponential within reach of a descent. */
function totalBreach(terrain: Terrain, trial: Trial, weights: readonly number[]): number {
  return weights.reduce((sum, weight, k) => sum + Math.log1p(weight * terrain.breach(trial, k)) ** 2, 0);
}

/** Searches for the point that breaks the curved constraints least, among those that meet the linear ones. */
function* leastBreach(terrain: Terrain, valued: readonly Trial[]): Search<Trial> {
  const weights = weightsOf(valued);
  const breachOf = (trial: Trial): number => totalBreach(terrain, trial, weights);
  const nearest = valued.reduce((a, b) => (breachOf(b) < breachOf(a) ? b : a));
  if (!terrain.isCurved) return nearest;

  const { constraints } = terrain.problem;
  const kept = [...constraints.keys()].filter((c) => constraints[c].shape.linear);
  const relaxed = new Terrain(
    { ...terrain.problem, formulas: undefined, constraints: kept.map((c) => constraints[c]) },
    terrain.settings,
    1e-26,
  );
  const derive = (sample: Sample, point: Point): Sample => {
    const trial = terrain.read(point, sample);
    const sides = kept.flatMap((c) => [sample.values[1 + 2 * c], sample.values[2 + 2 * c]]);
    return { values: [trial.value < Infinity ? breachOf(trial) : NaN, ...sides] };
  };
  const { end } = yield* reread(explore(relaxed, [nearest.point]), derive);
  if (end === "time") throw new Halt(end);
  return yield* terrain.probeOne((relaxed.best ?? nearest).point);
}
