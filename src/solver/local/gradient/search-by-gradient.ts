import { MOST_INPUTS, type Point, type Search } from "../../problem.js";
import { finish } from "../black-box/descend-by-values.js";
import { Halt, type LocalProblem, type Trial } from "../local-problem.js";
import type { Outcome, Trip } from "../outcome.js";
import { tidy } from "../tidy.js";
import { NonlinearProgram, type Evaluation } from "./nonlinear-program.js";
import { Restarts } from "./restarts.js";
import { violation } from "./restoration.js";

/** The work after which no new descent begins, in multiplications. A larger model is worth a longer wait. */
const budgetFor = (inputs: number): number => 6e7 * Math.min(Math.max(inputs / MOST_INPUTS, 1) ** 2, 40);

/**
 * The search by exact derivatives. Null where a few inputs with jumps, or with no feasible point yet, should go on
 * to the search without derivatives. The best point so far is then the problem's.
 */
export function* searchByGradient(
  task: LocalProblem,
  hints: readonly Point[],
  trips: Trip[],
): Search<Outcome | null> {
  const { problem, settings } = task;
  const program = NonlinearProgram.of(problem);
  const isSmall = task.free.length <= MOST_INPUTS;
  const budget = budgetFor(task.free.length) * (isSmall && program.smoothness.jumps ? 0.3 : 1);
  program.allow(3 * budget, settings.outOfTime);
  const trialOf = ({ point }: Evaluation): Trial => task.read(point, problem.formulas!.evaluate(point));
  const restarts = new Restarts(program, task, (at) => settings.onIncumbent?.(at.point, at.value));
  yield* restarts.run(hints, budget);
  program.allow(2 * budget, settings.outOfTime);
  const isSettled = restarts.best && (yield* restarts.polish());
  for (const { from, at, isFeasible } of restarts.ends) if (isFeasible) trips.push({ from, to: at });
  if (restarts.best) task.best = trialOf(restarts.familiar());
  task.noteTypical(restarts.ends.map(({ from }) => from.value));
  task.discountsNoise = true;
  if (settings.outOfTime?.()) throw new Halt("time");
  if (isSmall && (program.smoothness.jumps || !restarts.best)) return null;
  if (isSmall && program.smoothness.kinks) return yield* finish(task, trips);

  if (!task.best) {
    const valued = restarts.ends.map(({ at }) => at).filter(({ value }) => value < Infinity);
    if (valued.length === 0) return { end: "valueless", trips };
    const brokenAt = (at: Evaluation): number =>
      at.sides.reduce((sum, side, k) => sum + (side && violation(program, at, k) / side), 0);
    return {
      end: "infeasible",
      trips,
      nearest: trialOf(valued.reduce((a, b) => (brokenAt(b) < brokenAt(a) ? b : a))),
    };
  }
  if (!isSettled) return { end: "restless", trips };
  task.mayHalt = false;
  return { end: "settled", trips, answer: yield* tidy(task, task.best) };
}
