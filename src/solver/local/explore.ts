import type { Point, Sample, Search } from "../problem.js";
import { reread } from "../reread.js";
import { phaseOne, meetLinear } from "./black-box/phase-one.js";
import { searchByGradient } from "./gradient/search-by-gradient.js";
import { allowance, finish } from "./black-box/descend-by-values.js";
import { spreadPoint } from "./starts.js";
import { Multistart } from "./black-box/multistart.js";
import type { Outcome, Trip } from "./outcome.js";
import { Halt, smallish, LocalProblem, type Trial } from "./local-problem.js";

/**
 * The whole search, from these points among others: by derivatives where there are formulas. Where that leaves
 * doubt, it samples widely, descends by values from the best samples, and refines the best end.
 */
export function* explore(task: LocalProblem, hints: readonly Point[]): Search<Outcome> {
  const trips: Trip[] = [];
  try {
    const { formulas } = task.problem;
    const outcome = formulas && task.free.length > 0 ? yield* searchByGradient(task, hints, trips) : null;
    if (outcome) return outcome;
    const known = task.best ? [task.best.point, ...hints] : hints;
    const hinted = yield* task.probe(known.map((point) => meetLinear(task, point)));
    const sampled = yield* sample(task);
    const given = yield* feasibleStarts(task, hinted, hinted.length);
    const starts = yield* feasibleStarts(task, sampled, 2 + 2 * task.free.length);
    if (!task.best) {
      const valued = [...hinted, ...sampled].filter(({ value }) => value < Infinity);
      if (valued.length === 0) return { end: "valueless", trips };
      const nearest = yield* leastViolation(task, valued);
      const entered = yield* phaseOne(task, nearest);
      if (!entered) return { end: "infeasible", trips, nearest };
      given.push(entered);
    }
    if (task.free.length === 0) return { end: "settled", trips, answer: task.best! };
    task.noteTypical([...given, ...starts].map(({ value }) => value));
    yield* new Multistart(task, trips).run(given, starts);
    return yield* finish(task, trips);
  } catch (halt) {
    if (halt instanceof Halt) return { end: halt.reason, trips };
    throw halt;
  } finally {
    task.mayHalt = false;
  }
}

/** Spread points. Where few have a value, it goes on for longer. */
function* sample(task: LocalProblem): Search<Trial[]> {
  const count = task.free.length;
  const batch = Math.ceil(count * (16 + 4 * count) * (task.settings.frugal ? 0.4 : 1));
  const valued: Trial[] = [];
  for (let k = 0; k < allowance(task) && valued.length < batch / 4;) {
    if (valued.length > 0 && k > allowance(task) / 4) break;
    const trials = yield* task.probe(
      Array.from({ length: batch }, () => meetLinear(task, spreadPoint(task, k++))),
    );
    valued.push(...trials.filter(({ value }) => value < Infinity));
  }
  return valued;
}

/** The feasible trials. Until there are as many as wanted, others are walked in, the least broken first. */
function* feasibleStarts(task: LocalProblem, trials: readonly Trial[], wanted: number): Search<Trial[]> {
  const inside = trials.filter((trial) => task.holds(trial));
  const weights = weightsOf(trials);
  const outside = trials
    .filter((trial) => !task.holds(trial))
    .map((trial) => ({ trial, violation: totalViolation(task, trial, weights) }))
    .sort((a, b) => a.violation - b.violation);
  for (const { trial } of outside.slice(0, 2 * wanted)) {
    if (inside.length >= wanted) break;
    const entered = yield* phaseOne(task, trial);
    if (entered) inside.push(entered);
  }
  return inside;
}

/** What makes the limits' violations comparable: for each, one over a smallish excess, unless all are vast. */
function weightsOf(trials: readonly Trial[]): number[] {
  return (trials[0]?.excess ?? []).map(
    (_, k) => 1 / Math.min(smallish(trials.map(({ excess }) => excess[k])) || 1, 1e6),
  );
}

/** The logarithm keeps a violation that grows like an exponential within reach of a descent. */
function totalViolation(task: LocalProblem, trial: Trial, weights: readonly number[]): number {
  return weights.reduce((sum, weight, k) => sum + Math.log1p(weight * task.violation(trial, k)) ** 2, 0);
}

/** Searches for the point that breaks the curved constraints least, among those that meet the linear ones. */
function* leastViolation(task: LocalProblem, valued: readonly Trial[]): Search<Trial> {
  const weights = weightsOf(valued);
  const violationOf = (trial: Trial): number => totalViolation(task, trial, weights);
  const nearest = valued.reduce((a, b) => (violationOf(b) < violationOf(a) ? b : a));
  if (!task.isCurved) return nearest;

  const { constraints } = task.problem;
  const kept = [...constraints.keys()].filter((c) => constraints[c].shape.linear);
  const relaxed = new LocalProblem(
    { ...task.problem, formulas: undefined, constraints: kept.map((c) => constraints[c]) },
    task.settings,
    1e-26,
  );
  const derive = (sample: Sample, point: Point): Sample => {
    const trial = task.read(point, sample);
    const sides = kept.flatMap((c) => [sample.values[1 + 2 * c], sample.values[2 + 2 * c]]);
    return { values: [trial.value < Infinity ? violationOf(trial) : NaN, ...sides] };
  };
  const { end } = yield* reread(explore(relaxed, [nearest.point]), derive);
  if (end === "time") throw new Halt(end);
  return yield* task.probeOne((relaxed.best ?? nearest).point);
}
