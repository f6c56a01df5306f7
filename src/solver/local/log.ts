import { Region } from "../../geometry/region.js";
import { Subspace } from "../../geometry/subspace.js";
import { unit } from "../../numerics/vectors.js";
import { StepLog } from "../cutting-plane/step-log.js";
import type { Step } from "../step.js";
import { NEARBY } from "./black-box/poll.js";
import type { Place, Trip } from "./outcome.js";
import type { LocalProblem, Trial } from "./local-problem.js";

/**
 * A step for each search: its point is where the search ended, and its region the box that holds both
 * that and its start. The last is the answer, in the box that was looked over for a better point.
 */
export function stepsOf(
  task: LocalProblem,
  trips: readonly Trip[],
  answer: Trial | null,
  last?: Step,
): Step[] {
  if (task.free.length === 0) return [];
  const log = new StepLog(true);
  let best: Place | null = last?.bestPoint ? { point: last.bestPoint, value: last.best! } : null;
  [...trips, ...(answer ? [{ from: answer, to: answer }] : [])].forEach(({ from, to }, k) => {
    const region = boxRound(task, from, to);
    if (k === 0) log.begin(region);
    if (!best || to.value <= best.value || to === answer) best = to;
    const { point, value } = to;
    const facts = { point, value, bestPoint: best.point, best: best.value };
    log.add({ ...facts, kind: "restart", placed: "model", constraint: null, cut: null, bound: null }, region);
  });
  return log.steps;
}

function boxRound(task: LocalProblem, from: Place, to: Place): Region {
  let space = Subspace.whole(to.point.length);
  to.point.forEach((x, i) => {
    const position = space.free.indexOf(i);
    if (!task.free.includes(i)) space = space.where(unit(space.free.length, position), x, position);
  });
  const corner = (pick: typeof Math.min, side: number): readonly number[] => {
    const margin = (i: number): number => Math.max(NEARBY[0] * task.size(to.point, i), 1e-40);
    return space.coordinatesOf(task.clip(to.point.map((x, i) => pick(from.point[i], x + side * margin(i)))));
  };
  return Region.box(corner(Math.min, -1), corner(Math.max, 1), space);
}
