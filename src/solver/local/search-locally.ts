import type { Oracle } from "../dispatch.js";
import type { Point, Problem, Search, Settings } from "../problem.js";
import { certificateOf, type Solution } from "../result.js";
import type { Step } from "../step.js";
import { figure, NO_VALUE, outOfTime, runsAway } from "../wording.js";
import { explore } from "./explore.js";
import type { Outcome } from "./outcome.js";
import { stepsOf } from "./log.js";
import { poleAt, runawayAt } from "./runaway.js";
import { Terrain, type Trial } from "./local-problem.js";
import { agreement, conflictAt, noFeasiblePoint } from "./wording.js";

/** What was known when convexity was given up. */
export interface Found {
  /** Why the model is not convex, as a whole sentence. */
  readonly evidence: string;
  /** The best feasible point so far. */
  readonly point: Point | null;
  readonly steps: readonly Step[];
  readonly iterations: number;
}

type Verdict = Pick<Solution, "status" | "message" | "conflict" | "runaway" | "pointWithoutValue"> & {
  readonly answer?: Trial;
};

export type LocalSearch = typeof searchLocally;

/** The local search as a method of its own, which goes on from another's best point. */
export async function solveLocally(
  problem: Problem,
  settings: Settings,
  oracle: Oracle,
  incumbent: Solution | null,
): Promise<Solution> {
  const found = { evidence: "", point: incumbent?.point ?? null, steps: [], iterations: 0 };
  const solution = await oracle(searchLocally(problem, settings, found));
  if (!incumbent?.point || !solution.point) return solution;
  const [bound, certificate] = [incumbent.bound, certificateOf(incumbent)];
  const answer = bound !== null && solution.value! >= bound ? { ...solution, bound, certificate } : solution;
  // The other method's point comes with its prices and steps, so it stands unless it is clearly beaten.
  if (solution.value! < incumbent.value! - 1e-9 * Math.abs(incumbent.value!)) return answer;
  return incumbent.status === "local"
    ? incumbent
    : { ...incumbent, status: solution.status, reasons: solution.reasons, message: solution.message };
}

/** The best of several searches on a model that is not convex. It gives no bound. */
export function* searchLocally(problem: Problem, settings: Settings, found: Found): Search<Solution> {
  const terrain = new Terrain(problem, settings);
  const hints = [terrain.start, ...(found.point ? [found.point] : []), ...(problem.landmarks ?? [])];
  const outcome = yield* explore(terrain, hints);
  const { answer = null, message, ...verdict } = yield* judge(terrain, outcome);
  const steps = settings.record
    ? [...found.steps, ...stepsOf(terrain, outcome.trips, answer, found.steps.at(-1))]
    : [];
  return {
    ...verdict,
    message: verdict.status === "error" ? message : `${found.evidence} ${message}`.trim(),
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

function* judge(terrain: Terrain, { end, trips, answer, nearest }: Outcome): Search<Verdict> {
  const { best, problem } = terrain;
  if (nearest) {
    const conflict = conflictAt(terrain, nearest);
    return { status: "infeasible", conflict, message: noFeasiblePoint(problem, conflict) };
  }
  if (end === "time")
    return { status: "stopped", answer: best ?? undefined, message: outOfTime(best !== null) };
  if (!best) return { status: "error", pointWithoutValue: terrain.start, message: NO_VALUE };
  const runaway = runawayAt(terrain, best);
  if (runaway) {
    const negative =
      runaway.direction < 0 ? runaway.input : best.point.findIndex((x, i) => x < 0 && terrain.isOpen(i, -1));
    return { status: "unbounded", runaway, message: runsAway(problem, runaway, negative) };
  }

  const pole = yield* poleAt(terrain, best);
  if (pole !== undefined) {
    const where = Math.abs(best.point[pole]) < 1e-30 ? 0 : best.point[pole];
    const cause = `The objective improves without limit as ${problem.inputs[pole].name} nears ${figure(where)}`;
    return { status: "unbounded", message: `${cause}. Add a bound that keeps it away from there.` };
  }
  if (answer) return { status: "local", answer, message: agreement(terrain, trips, answer) };
  const cure = "Put these values in the inputs to go on from here, or give the inputs bounds.";
  return {
    status: "stopped",
    answer: best,
    message: `The search was still gaining slowly when it ended. ${cure}`,
  };
}
