import { BoxSearch } from "../branch-and-bound/box-search.js";
import type { Oracle } from "../dispatch.js";
import type { Point, Problem, Search, Settings } from "../problem.js";
import { certificateOf, type Solution } from "../result.js";
import type { Step } from "../step.js";
import { explore } from "./explore.js";
import { LocalProblem } from "./local-problem.js";
import { stepsOf } from "./log.js";
import { judge } from "./verdict.js";

/** The work that branching may spend on looking for a narrow pit. */
const PIT_SEARCH = 1.5e6;

/** What was known when convexity was given up. */
export interface Found {
  /** The best feasible point so far. */
  readonly point: Point | null;
  readonly steps: readonly Step[];
  readonly iterations: number;
}

export type LocalSearch = typeof searchLocally;

/** The local search as a method of its own, which goes on from another's best point. */
export async function solveLocally(
  problem: Problem,
  settings: Settings,
  oracle: Oracle,
  incumbent: Solution | null,
): Promise<Solution> {
  const found = { point: incumbent?.point ?? null, steps: [], iterations: 0 };
  const solution = await oracle(searchLocally(problem, settings, found));
  if (!incumbent?.point || !solution.point) return solution;
  const [bound, certificate] = [incumbent.bound, certificateOf(incumbent)];
  const answer = bound !== null && solution.value! >= bound ? { ...solution, bound, certificate } : solution;
  // The other method's point comes with its prices and steps, so it stands unless it is clearly beaten.
  if (solution.value! < incumbent.value! - 1e-9 * Math.abs(incumbent.value!)) return answer;
  return incumbent.status === "local"
    ? incumbent
    : { ...incumbent, status: solution.status, reasons: solution.reasons };
}

/** The best of several searches on a model that is not convex. It gives no bound. */
export function* searchLocally(problem: Problem, settings: Settings, found: Found): Search<Solution> {
  const task = new LocalProblem(problem, settings);
  const hints = [task.start, ...(found.point ? [found.point] : [])];
  // A named method goes without branching, which would find a pit too narrow for any start to fall into.
  if (problem.formulas && (settings.method ?? "auto") !== "auto") {
    const boxes = new BoxSearch(problem, { outOfTime: settings.outOfTime }, hints);
    yield* boxes.runUntil(PIT_SEARCH);
    if (boxes.incumbent.best) hints.push(boxes.incumbent.best.point);
  }
  const outcome = yield* explore(task, hints);
  const { answer = null, ...verdict } = yield* judge(task, outcome);
  const steps = settings.record
    ? [...found.steps, ...stepsOf(task, outcome.trips, answer, found.steps.at(-1))]
    : [];
  return {
    ...verdict,
    convexity: verdict.status === "error" ? null : "violated",
    point: answer?.point ?? null,
    value: answer?.level ?? answer?.value ?? null,
    bound: null,
    prices: [],
    iterations: found.iterations + outcome.trips.length,
    steps,
    region: steps.at(-1)?.after ?? null,
  };
}
