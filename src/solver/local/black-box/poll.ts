import { combine } from "../../../numerics/matrices.js";
import { plus, type Vector } from "../../../numerics/vectors.js";
import type { Search } from "../../problem.js";
import type { LocalProblem, Trial } from "../local-problem.js";
import { linearisedAt } from "./phase-one.js";
import { evenly } from "../../../numerics/low-discrepancy.js";

/** What "nearby" means: these shares of each input's size. */
export const NEARBY = [1e-2, 1e-4, 1e-6, 1e-8];

/** The k-th of a sequence of moves that lean every way. */
export function slanted(axes: readonly Vector[], k: number): Vector {
  const weights = axes.map((_, j) => 2 * evenly(k, j) - 1);
  return combine(axes, weights);
}

/** Looks all round a point, along each input and in mixed directions, and says whether it found a better one. */
export function* poll(task: LocalProblem, at: Trial): Search<boolean> {
  const linearised = yield* linearisedAt(task, at);
  const { axes } = linearised;
  const slants = axes.length === 1 || task.settings.frugal ? axes.length - 1 : 2 * axes.length;
  let k = task.evaluations;
  for (const share of NEARBY) {
    const moves = [...axes, ...Array.from({ length: slants }, () => slanted(axes, ++k))];
    const points = moves.flatMap((move) => [plus(at.point, move, share), plus(at.point, move, -share)]);
    for (const probed of yield* task.probe(points)) yield* linearised.restore(probed);
    if (task.best!.value < at.value - task.margin(at.value)) return true;
  }
  return false;
}
