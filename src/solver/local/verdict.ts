import { dot, dotSize } from "../../numerics/vectors.js";
import type { Search } from "../problem.js";
import { constraintNames } from "../reasons/common-reasons.js";
import type { Reason } from "../reasons/index.js";
import type { Solution } from "../result.js";
import { agree } from "./black-box/descend-by-values.js";
import type { LocalProblem, Trial } from "./local-problem.js";
import type { Outcome, Trip } from "./outcome.js";
import { poleAt, runawayAt } from "./runaway.js";

type Verdict = Pick<Solution, "status" | "conflict" | "runaway" | "pointWithoutValue"> & {
  readonly reasons: readonly Reason[];
  readonly answer?: Trial;
};

/** What can be said of how a search ended. */
export function* judge(task: LocalProblem, { end, trips, answer, nearest }: Outcome): Search<Verdict> {
  const { best, problem } = task;
  const nameOf = (input: number): string => problem.inputs[input].name;
  if (nearest) {
    const conflict = conflictAt(task, nearest);
    return {
      status: "infeasible",
      conflict,
      reasons: [{ kind: "no point found", constraints: constraintNames(problem, conflict) }],
    };
  }
  if (end === "time")
    return {
      status: "stopped",
      answer: best ?? undefined,
      reasons: [{ kind: "time limit", hasPoint: best !== null }],
    };
  if (!best) return { status: "error", pointWithoutValue: task.start, reasons: [{ kind: "no value" }] };
  const runaway = runawayAt(task, best);
  if (runaway) {
    // An input with no lower bound that went below zero on the way is the likely cause.
    const falling = best.point.findIndex((x, i) => x < -1e9 && task.isOpen(i, -1));
    const { input, direction } =
      runaway.direction > 0 && falling >= 0 ? { input: falling, direction: -1 as const } : runaway;
    return {
      status: "unbounded",
      runaway,
      reasons: [{ kind: "runs away", input: nameOf(input), direction }],
    };
  }

  const pole = yield* poleAt(task, best);
  if (pole !== undefined) {
    const at = Math.abs(best.point[pole]) < 1e-30 ? 0 : best.point[pole];
    return { status: "unbounded", reasons: [{ kind: "pole", input: nameOf(pole), at }] };
  }
  if (!answer) return { status: "stopped", answer: best, reasons: [{ kind: "still gaining" }] };
  return { status: "local", answer, reasons: [agreement(task, trips, answer)] };
}

/** How far the descents bear out the answer. */
function agreement(task: LocalProblem, trips: readonly Trip[], answer: Trial): Reason {
  const lowest = Math.max(answer.value, Math.min(...trips.map(({ to }) => to.value)));
  const agreeing = trips.filter(({ to }) => to.value <= lowest || agree(task, to.value, lowest, 1e-5)).length;
  return { kind: "local minimum", descents: trips.length, agreeing };
}

/** The constraints that the nearest miss breaks, and the linear ones that it presses against. */
export function conflictAt(task: LocalProblem, nearest: Trial): number[] {
  const isBroken = (k: number): boolean => task.violation(nearest, k) > 1e-9 * nearest.sizes[k];
  const broken = task.limits.flatMap(({ constraint }, k) => (isBroken(k) ? (constraint ?? []) : []));
  const pressed = task.problem.constraints.flatMap(({ shape: { linear } }, c) => {
    if (!linear) return [];
    const { coefficients, constant } = linear;
    return dot(coefficients, nearest.point) + constant >= -1e-9 * dotSize(coefficients, nearest.point)
      ? [c]
      : [];
  });
  return [...new Set([...broken, ...pressed])].sort((a, b) => a - b);
}
