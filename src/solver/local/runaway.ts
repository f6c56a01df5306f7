import { plus, unit } from "../../numerics/vectors.js";
import type { Search } from "../problem.js";
import type { Solution } from "../result.js";
import { Halt, type LocalProblem, type Trial } from "./local-problem.js";

/** No model of anything real has an answer beyond these. */
const FAR_VALUE = -1e30;
const FAR_INPUT = 1e12;
const FARTHEST_INPUT = 1e140;

/** The input that has run away at this point, if one has. It has no bound on that side. */
export function runawayAt(task: LocalProblem, { point, value }: Trial): Solution["runaway"] {
  const growth = (i: number): number => Math.abs(point[i]) / Math.max(Math.abs(task.start[i]), 1);
  const far = task.free.filter((i) => task.isOpen(i, point[i]) && growth(i) > FAR_INPUT);
  if (far.length === 0) return undefined;
  const input = far.reduce((a, b) => (growth(b) > growth(a) ? b : a));
  if (value > FAR_VALUE && !(value < 0 && Math.abs(point[input]) > FARTHEST_INPUT)) return undefined;
  return { input, direction: point[input] > 0 ? 1 : -1 };
}

export function haltIfRunaway(task: LocalProblem, trial: Trial): void {
  if (trial === task.best && runawayAt(task, trial)) throw new Halt("runaway");
}

/** The input, if any, along which the value falls ever faster into this point, as 1/x and LN(x) do near 0. */
export function* poleAt(task: LocalProblem, { point, value }: Trial): Search<number | undefined> {
  // Rounding noise round a minimum of 0 is as jagged as any pole.
  if (value >= -1e-5 * task.typical) return undefined;
  const lowestAt = function* (i: number, share: number): Search<number> {
    const step = unit(point.length, i, share * Math.max(Math.abs(point[i]), 1e-30));
    const sides = yield* task.probe([plus(point, step), plus(point, step, -1)]);
    return Math.min(...sides.map((side) => (side.point[i] === point[i] ? Infinity : side.value)));
  };
  for (const i of task.free) {
    const near = yield* lowestAt(i, 1e-11);
    if (!(near < 0 && near - value > 1e-3 * -value)) continue;
    const fall = (yield* lowestAt(i, 1e-7)) - near;
    if (fall > 1e-3 * -near && near - value > fall / 2) return i;
  }
  return undefined;
}
