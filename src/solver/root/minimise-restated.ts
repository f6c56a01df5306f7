import { filled } from "../../numerics/vectors.js";
import { BoxSearch, NEAR_MISS } from "../branch-and-bound/box-search.js";
import { solveWhole } from "../branch-and-bound/solve-whole.js";
import { explore } from "../local/explore.js";
import { allowance, polish } from "../local/fall.js";
import { descend } from "../local/gradient/descend.js";
import { Halt, Terrain } from "../local/local-problem.js";
import { enter, footingAt, meetLinear } from "../local/phase-one.js";
import { conflictAt } from "../local/verdict.js";
import { hasWholeInputs, MOST_INPUTS, type Point, type Search, type Settings } from "../problem.js";
import { reread } from "../reread.js";
import { solveContinuous } from "../solve.js";
import type { Restatement } from "./restate.js";

/** What a search of a restated problem came to. */
export interface Reached {
  readonly point: Point | null;
  /** Without a point: the constraints that could not be met. Absent if the model had no value anywhere. */
  readonly conflict?: readonly number[];
  /** Whether no point does better, or where there is none that there can be none, for certain. */
  readonly isCertain?: boolean;
}

/** The work that branching may do on one restated problem. */
const BRANCHING_BUDGET = 2e6;

/** By branch and bound, for a problem with formulas. */
export function* byBranching(
  { problem }: Restatement,
  { outOfTime }: Settings,
  hints: readonly Point[],
): Search<Reached> {
  let search = new BoxSearch(problem, { outOfTime }, hints);
  yield* search.runUntil(BRANCHING_BUDGET);
  if (search.tree.isClosed && !search.incumbent.best) {
    search = new BoxSearch(problem, { outOfTime }, hints, NEAR_MISS);
    yield* search.runUntil(BRANCHING_BUDGET);
  }
  return { point: search.incumbent.best?.point ?? null, isCertain: search.tree.isClosed };
}

/** By one descent from a point, with whole inputs held where they are. */
export function* byDescent(
  { problem, derive }: Restatement,
  { outOfTime, frugal }: Settings,
  from: Point,
): Search<Point | null> {
  const { formulas, inputs } = problem;
  if (formulas) {
    const held = (bounds: ArrayLike<number>): Point => from.map((x, i) => (inputs[i].whole ? x : bounds[i]));
    const options = {
      lower: held(formulas.lower),
      upper: held(formulas.upper),
      mostSteps: 200,
      mostWork: 1e9,
      outOfTime,
    };
    return descend(problem, from, options).minimum?.point ?? null;
  }
  if (hasWholeInputs(problem)) return null;
  const terrain = new Terrain(problem, { outOfTime, frugal });
  const fall = function* (): Search<void> {
    const start = yield* enter(terrain, yield* terrain.probeOne(meetLinear(terrain, from)));
    if (start) yield* polish(terrain, allowance(terrain) / 4);
  };
  yield* reread(fall(), derive);
  return terrain.best?.point ?? null;
}

/** By the local search, or for whole inputs by the tree that needs only values. It ends early at the goal. */
export function bySearch(
  { problem, derive }: Restatement,
  { outOfTime, frugal }: Settings,
  goal?: number,
): Search<Reached> {
  const settings = { outOfTime, frugal };
  const wholly = function* (): Search<Reached> {
    if (problem.inputs.length > MOST_INPUTS) return { point: null, conflict: [] };
    const {
      status,
      point,
      conflict = [],
    } = yield* solveWhole({ ...problem, formulas: undefined }, settings, solveContinuous);
    if (status === "stopped" && outOfTime?.()) throw new Halt("time");
    const isCertain = status === "optimal" && !problem.formulas;
    return { point, conflict: status === "error" ? undefined : conflict, isCertain };
  };
  const locally = function* (): Search<Reached> {
    const terrain = new Terrain(problem, settings, goal);
    const { end, nearest } = yield* explore(terrain, [terrain.start]);
    if (end === "time" && !terrain.best) throw new Halt(end);
    if (!terrain.best) return { point: null, conflict: nearest && conflictAt(terrain, nearest) };
    return { point: goal === undefined && !problem.formulas ? yield* sharpen(terrain) : terrain.best.point };
  };
  return reread(hasWholeInputs(problem) ? wholly() : locally(), derive);
}

/** The search without derivatives lets a constraint be off in its last few digits. One more Newton step takes most of that out. */
function* sharpen(terrain: Terrain): Search<Point> {
  const best = terrain.best!;
  const footing = yield* footingAt(terrain, best);
  const move = footing.allow({ ...best, sizes: filled(best.sizes.length) }, filled(terrain.free.length));
  const next = move && (yield* terrain.probeOne(footing.landing(best.point, move.local)));
  return next && next.value < Infinity && footing.isNearer(next, best, 1) ? next.point : best.point;
}
