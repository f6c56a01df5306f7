import type { Point, Search } from "../problem.js";
import type { LocalProblem, Trial } from "./local-problem.js";

const DIGITS = [1, 2, 3, 4, 5, 6, 7, 8, 10, 13];

/** The roundest feasible point near this one that is no worse: 40 and 0, not 39.99999997 and 2E-13. */
export function* tidy(
  task: LocalProblem,
  from: Trial,
  isNoWorse = ({ value }: Trial): boolean => value <= from.value + 1e-13 * Math.abs(from.value),
): Search<Trial> {
  const sizes = from.point.map((_, i) => Math.max(task.size(from.point, i), task.size(task.start, i)));
  const roundValue = (x: number, i: number, digits: number): number =>
    Math.abs(x) < 1e-7 * sizes[i] && digits < 3 ? 0 : Number(x.toPrecision(digits));
  const groups = task.free.length > 1 ? [task.free, ...task.free.map((i) => [i])] : [task.free];
  let best = from;
  for (const group of groups) {
    const points = new Map<string, Point>();
    for (const digits of DIGITS) {
      const point = best.point.map((x, i) => (group.includes(i) ? roundValue(x, i, digits) : x));
      if (point.every((x, i) => x === best.point[i])) break;
      points.set(String(point), point);
    }
    const trials = yield* task.probe([...points.values()]);
    best = trials.find((trial) => task.holds(trial) && isNoWorse(trial)) ?? best;
  }
  return best;
}
