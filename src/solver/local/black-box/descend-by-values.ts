import { plus, scaled } from "../../../numerics/vectors.js";
import type { Search } from "../../problem.js";
import { followCliff } from "./cliff.js";
import { descend } from "./bfgs.js";
import { poll, slanted } from "./poll.js";
import { inputAxes } from "./slopes.js";
import type { LocalProblem, Trial } from "../local-problem.js";
import type { Outcome, Trip } from "../outcome.js";
import { tidy } from "../tidy.js";
import { nelderMead } from "./nelder-mead.js";

/** By the number of free inputs: the evaluations after which no new search begins. */
const ALLOWANCE = [0, 800, 3000, 7000, 12_000, 18_000, 25_000];
const FRUGAL = 1 / 8;

export function allowance({ free, settings }: LocalProblem): number {
  return (ALLOWANCE[free.length] ?? 2500 * free.length) * (settings.frugal ? FRUGAL : 1);
}

/** Searches whose values differ by less than this share have ended at the same value. */
const SAME = 1e-7;

export function agree(task: LocalProblem, a: number, b: number, share = SAME): boolean {
  return Math.abs(a - b) <= share * (Math.min(Math.abs(a), Math.abs(b)) + 0.01 * share * task.typical);
}

/** One search from a feasible point. It ends early once it has joined the rival value, or can't catch it. */
export function* descendByValues(task: LocalProblem, from: Trial, rival: number): Search<Trial> {
  const count = task.free.length;
  const enough = (value: number): number =>
    agree(task, value, rival) ? Infinity : 100 * task.margin(value) + 1e-6 * Math.max(value - rival, 0);
  let trial = from;
  for (let round = 0; round < 3; round++) {
    const last = trial.value;
    const descent = yield* descend(task, trial, { mostSteps: 15 + 10 * count, enough });
    trial = descent.trial;
    if (agree(task, trial.value, rival)) break;
    if (descent.end === "flat" || (descent.end === "stuck" && round === 0))
      trial = yield* nelderMead(task, trial, inputAxes(task, trial.point, 0.3), 20 * count);
    const behind = trial.value - rival;
    if (last - trial.value <= 1e4 * task.margin(last) + 0.1 * Math.max(behind, 0)) break;
  }
  return trial;
}

/** Refines the best point, and says how that ended. */
export function* finish(task: LocalProblem, trips: readonly Trip[]): Search<Outcome> {
  const answer = yield* refine(task, (task.settings.frugal ? 4 : 3) * allowance(task));
  return answer ? { end: "settled", trips, answer } : { end: "restless", trips };
}

/** Takes the best point to full precision. Once a look all round finds nothing better, it gives the point in round numbers. */
export function* refine(task: LocalProblem, mostEvaluations: number): Search<Trial | null> {
  const count = task.free.length;
  const limit = task.evaluations + mostEvaluations;
  const enough = (value: number): number => task.margin(value) / 1e4;
  for (let round = 1; task.evaluations < limit; round++) {
    const from = task.best!;
    const descent = yield* descend(task, from, {
      mostSteps: 40 * count * Math.min(round, 4),
      enough,
    });
    yield* followCliff(task, task.best!);
    if (descent.end === "stuck" && count > 1) {
      const axes = inputAxes(task, task.best!.point);
      const moves = axes.map((axis, j) => scaled(plus(axis, slanted(axes, round * count + j), 0.5), 0.01));
      yield* nelderMead(task, task.best!, moves, 100 * count);
    }
    const reached = task.best!;
    if (from.value - reached.value <= 100 * task.margin(from.value) && !(yield* poll(task, reached))) {
      // Rounding may land in another valley, and then there is more to gain.
      const rounded = yield* tidy(task, reached);
      if (rounded.value >= reached.value - 100 * task.margin(reached.value)) return rounded;
    }
  }
  return null;
}
