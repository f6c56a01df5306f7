import type { Search } from "../problem.js";
import { roundingsOf } from "../snapping.js";
import type { LocalProblem, Trial } from "./local-problem.js";

/** The roundest feasible point near this one that is no worse: all its inputs are rounded together, then each alone. */
export function* tidy(
  task: LocalProblem,
  from: Trial,
  isNoWorse = ({ value }: Trial): boolean => value <= from.value + 1e-13 * Math.abs(from.value),
): Search<Trial> {
  const dust = (i: number): number => 1e-7 * Math.max(task.size(from.point, i), task.size(task.start, i));
  const groups = task.free.length > 1 ? [task.free, ...task.free.map((i) => [i])] : [task.free];
  let best = from;
  for (const group of groups) {
    const trials = yield* task.probe([...roundingsOf(best.point, group, dust)]);
    best = trials.find((trial) => task.holds(trial) && isNoWorse(trial)) ?? best;
  }
  return best;
}
