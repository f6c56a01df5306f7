import { between, mean, plus, type Vector } from "../../../numerics/vectors.js";
import type { Point, Search } from "../../problem.js";
import { linearisedAt } from "./phase-one.js";
import type { LinearisedConstraints } from "./linearised-constraints.js";
import { haltIfRunaway } from "../runaway.js";
import { byValue, type LocalProblem, type Trial } from "../local-problem.js";

/** The feasible point that stands for a wanted one. Its value is Infinity if there is none. */
export function* visit(linearised: LinearisedConstraints, point: Point): Search<Trial> {
  const trial = yield* linearised.task.probeOne(point);
  return (yield* linearised.restore(trial)) ?? { ...trial, value: Infinity };
}

/**
 * Nelder and Mead's simplex search, from a point and these moves. It uses no slopes, so it gets over jumps
 * and along the edge of the model's domain, where a descent is stuck.
 */
export function* nelderMead(
  task: LocalProblem,
  from: Trial,
  moves: readonly Vector[],
  mostSteps: number,
): Search<Trial> {
  const linearised = yield* linearisedAt(task, from);
  const corners = [from];
  for (const move of moves) {
    const ahead = yield* visit(linearised, plus(from.point, move));
    const isUsable = ahead.value < Infinity && ahead.point.some((x, i) => x !== from.point[i]);
    corners.push(isUsable ? ahead : yield* visit(linearised, plus(from.point, move, -1)));
  }
  const last = moves.length;
  for (let steps = 0; ; steps++) {
    corners.sort(byValue);
    const [best, worst] = [corners[0], corners[last]];
    haltIfRunaway(task, best);
    const isPoint = worst.point.every((x, i) => Math.abs(x - best.point[i]) <= 1e-14 * Math.abs(x));
    if (steps === mostSteps || isPoint || worst.value - best.value <= task.margin(best.value)) return best;

    const middle = mean(corners.slice(0, last).map(({ point }) => point));
    const towards = (share: number): Search<Trial> => visit(linearised, between(worst.point, middle, share));
    const mirrored = yield* towards(2);
    if (mirrored.value < best.value) {
      const farther = yield* towards(3);
      corners[last] = farther.value < mirrored.value ? farther : mirrored;
    } else if (mirrored.value < corners[last - 1].value) corners[last] = mirrored;
    else {
      const nearer = yield* towards(mirrored.value < worst.value ? 1.5 : 0.5);
      if (nearer.value < Math.min(mirrored.value, worst.value)) corners[last] = nearer;
      else
        for (let j = 1; j <= last; j++)
          corners[j] = yield* visit(linearised, between(best.point, corners[j].point, 0.5));
    }
  }
}
