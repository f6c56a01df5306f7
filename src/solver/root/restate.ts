import { filled } from "../../numerics/vectors.js";
import { enter, footingAt, meetLinear } from "../local/phase-one.js";
import { explore } from "../local/explore.js";
import { polish } from "../local/fall.js";
import { allowance } from "../local/multistart.js";
import { Halt, Terrain } from "../local/local-problem.js";
import { conflictAt } from "../local/wording.js";
import { solveContinuous } from "../solve.js";
import type { Point, Problem, Sample, Search, Settings } from "../problem.js";
import { reread } from "../reread.js";
import { solveWhole } from "../branch-and-bound/solve-whole.js";
import type { Gauge } from "./gauge.js";

/** What a search of a restated problem came to. */
export interface Reached {
  readonly point: Point | null;
  /** Without a point: the constraints that could not be met. Absent if the model had no value anywhere. */
  readonly conflict?: readonly number[];
  /** Whether no point does better, for certain. */
  readonly isCertain?: boolean;
}

/** How far a point is from the present values, with each input's move counted as a share of its size. */
export function remoteness({ start }: Terrain, point: Point): number {
  const largest = Math.max(...start.map(Math.abs)) || 1;
  return point.reduce((sum, x, i) => sum + ((x - start[i]) / (start[i] || largest)) ** 2, 0);
}

/** The point on target that is nearest the present values. */
export function nearestOnTarget({ terrain, target }: Gauge): Search<Reached> {
  const { problem, settings } = terrain;
  const { linear } = problem.objective;
  const shape = linear ? { linear: { ...linear, constant: linear.constant - target } } : {};
  const constraints = [...problem.constraints, { name: "the target", equality: true, shape }];
  const restated = {
    ...problem,
    formulas: undefined,
    objective: { convex: true, smooth: true },
    constraints,
  };
  return reread(minimise(restated, settings), ({ values }, point): Sample => {
    const [value, ...sides] = Array.from(values);
    return { values: [remoteness(terrain, point), ...sides, value, target] };
  });
}

/** The feasible point whose value is nearest the target. */
export function nearestMiss({ terrain: { problem, settings }, target }: Gauge): Search<Reached> {
  const restated = {
    ...problem,
    formulas: undefined,
    objective: { convex: problem.objective.linear !== undefined },
  };
  return asMiss(minimise(restated, settings, 0), target);
}

/**
 * Where the miss falls to from the present values. This finds a target that the model only touches,
 * as a sum of squared equations touches 0, where there is no slope to hold a search on the target.
 */
export function* nearbyMiss({ terrain: { problem, settings }, target }: Gauge): Search<Reached> {
  if (problem.inputs.some(({ whole }) => whole)) return { point: null };
  const terrain = new Terrain({ ...problem, formulas: undefined }, settings);
  const fallFromStart = function* (): Search<void> {
    const start = yield* enter(terrain, yield* terrain.probeOne(meetLinear(terrain, terrain.start)));
    if (start) yield* polish(terrain, allowance(terrain) / 4);
  };
  yield* asMiss(fallFromStart(), target);
  return { point: terrain.best?.point ?? null };
}

function asMiss<Result>(search: Search<Result>, target: number): Search<Result> {
  return reread(search, ({ values }): Sample => {
    const [value, ...sides] = Array.from(values);
    return { values: [Math.abs(value - target), ...sides] };
  });
}

function* minimise(problem: Problem, { outOfTime, frugal }: Settings, goal?: number): Search<Reached> {
  if (problem.inputs.some(({ whole }) => whole)) {
    const {
      status,
      point,
      conflict = [],
    } = yield* solveWhole(problem, { outOfTime, frugal }, solveContinuous);
    if (status === "stopped" && outOfTime?.()) throw new Halt("time");
    return { point, conflict: status === "error" ? undefined : conflict, isCertain: status === "optimal" };
  }
  const terrain = new Terrain(problem, { outOfTime, frugal }, goal);
  const { end, nearest } = yield* explore(terrain, [terrain.start]);
  if (end === "time" && !terrain.best) throw new Halt(end);
  if (!terrain.best) return { point: null, conflict: nearest && conflictAt(terrain, nearest) };
  return { point: goal === undefined ? yield* sharpen(terrain) : terrain.best.point };
}

/** The search lets a constraint be off in its last few digits. One more Newton step takes most of that out. */
function* sharpen(terrain: Terrain): Search<Point> {
  const best = terrain.best!;
  const footing = yield* footingAt(terrain, best);
  const move = footing.allow({ ...best, sizes: filled(best.sizes.length) }, filled(terrain.free.length));
  const next = move && (yield* terrain.probeOne(footing.landing(best.point, move.local)));
  return next && next.value < Infinity && footing.isNearer(next, best, 1) ? next.point : best.point;
}
