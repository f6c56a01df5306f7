import { filled } from "../../numerics/vectors.js";
import { BoxSearch, NEAR_MISS } from "../branch-and-bound/box-search.js";
import { solveWhole } from "../branch-and-bound/solve-whole.js";
import { explore } from "../local/explore.js";
import { allowance, refine } from "../local/black-box/descend-by-values.js";
import { descend } from "../local/gradient/descend.js";
import { Halt, LocalProblem } from "../local/local-problem.js";
import { phaseOne, linearisedAt, meetLinear } from "../local/black-box/phase-one.js";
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
  const task = new LocalProblem(problem, { outOfTime, frugal });
  const fall = function* (): Search<void> {
    const start = yield* phaseOne(task, yield* task.probeOne(meetLinear(task, from)));
    if (start) yield* refine(task, allowance(task) / 4);
  };
  yield* reread(fall(), derive);
  return task.best?.point ?? null;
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
    const task = new LocalProblem(problem, settings, goal);
    const { end, nearest } = yield* explore(task, [task.start]);
    if (end === "time" && !task.best) throw new Halt(end);
    if (!task.best) return { point: null, conflict: nearest && conflictAt(task, nearest) };
    return { point: goal === undefined && !problem.formulas ? yield* sharpen(task) : task.best.point };
  };
  return reread(hasWholeInputs(problem) ? wholly() : locally(), derive);
}

/** The search without derivatives lets a constraint be off in its last few digits. One more Newton step takes most of that out. */
function* sharpen(task: LocalProblem): Search<Point> {
  const best = task.best!;
  const linearised = yield* linearisedAt(task, best);
  const move = linearised.allow({ ...best, sizes: filled(best.sizes.length) }, filled(task.free.length));
  const next = move && (yield* task.probeOne(linearised.landing(best.point, move.local)));
  return next && next.value < Infinity && linearised.isNearer(next, best, 1) ? next.point : best.point;
}
