import { invert, times, type Matrix } from "../../../numerics/matrices.js";
import { filled, minus, plus, scaled, unit, type Vector } from "../../../numerics/vectors.js";
import type { Point, Search } from "../../problem.js";
import type { LocalProblem, Trial } from "../local-problem.js";

/** The model's first derivatives at a point, per unit of each input. */
export interface Slopes {
  readonly objective: Vector;
  /** One per limit. */
  readonly limits: Matrix;
}

/** A move of less than this share of every input is mostly lost in rounding. */
const LEAST_MOVE = 1e-13;

/** One axis along each free input, as long as this share of its size. */
export function inputAxes(task: LocalProblem, point: Point, share = 1): Vector[] {
  return task.free.map((i) => unit(point.length, i, share * task.size(point, i)));
}

/**
 * Differences along these moves, which must span the free inputs. Where one side lies out of bounds or has
 * no value, the other serves. Null if rounding has run the moves together.
 */
export function* measureSlopes(
  task: LocalProblem,
  at: Trial,
  moves: Matrix,
  central = false,
): Search<Slopes | null> {
  const inward = keepInside(task, at.point, moves.map(visibleFrom(at.point)));
  const ahead = yield* task.probe(inward.map((move) => plus(at.point, move)));
  const behind = inward.map(() => at);
  const second = [...inward.keys()].filter(
    (j) => (central || ahead[j].value === Infinity) && isInside(task, minus(at.point, inward[j])),
  );
  const others = yield* task.probe(second.map((j) => minus(at.point, inward[j])));
  second.forEach((j, k) => (behind[j] = others[k]));
  const valued = (trial: Trial): Trial => (trial.value < Infinity || at.value === Infinity ? trial : at);
  const pairs = inward.map((_, j) => [valued(ahead[j]), valued(behind[j])]);

  const spans = pairs.map(([a, b], j) => (a === b ? inward[j] : minus(a.point, b.point)));
  const inverse = invert(spans.map((span) => task.free.map((i) => span[i])));
  if (!inverse) return null;
  const slopeOf = (read: (trial: Trial) => number): Vector => {
    const rises = pairs.map(([a, b]) => read(a) - read(b)).map((rise) => (Number.isFinite(rise) ? rise : 0));
    const slope = filled(at.point.length);
    times(inverse, rises).forEach((entry, j) => (slope[task.free[j]] = entry));
    return slope;
  };
  return {
    objective: slopeOf(({ value }) => value),
    limits: task.limits.map(({ linear }, k) => linear?.coefficients ?? slopeOf(({ excess }) => excess[k])),
  };
}

function visibleFrom(point: Point): (move: Vector) => Vector {
  return (move) => {
    const share = Math.max(...move.map((step, i) => (step === 0 ? 0 : Math.abs(step / point[i]))));
    return share < LEAST_MOVE ? scaled(move, LEAST_MOVE / share) : move;
  };
}

function isInside({ lower, upper }: LocalProblem, point: Point): boolean {
  return point.every((x, i) => x >= lower[i] && x <= upper[i]);
}

/** Recombines the moves so that an input near a bound is changed by one of them alone, away from it. */
function keepInside(task: LocalProblem, point: Point, given: Matrix): Matrix {
  const moves = [...given];
  const unused = new Set(moves.keys());
  for (const i of task.free) {
    const [below, above] = [point[i] - task.lower[i], task.upper[i] - point[i]];
    if (moves.every((move) => 8 * Math.abs(move[i]) < Math.min(below, above))) continue;
    const pivot = [...unused].reduce((a, b) => (Math.abs(moves[b][i]) > Math.abs(moves[a][i]) ? b : a));
    const step = moves[pivot][i];
    if (step === 0) continue;
    unused.delete(pivot);
    moves.forEach((move, j) => {
      if (j === pivot) return;
      const factor = move[i] / step;
      const rest = scaled(plus(move, moves[pivot], -factor), 1 / Math.max(1, Math.abs(factor)));
      rest[i] = 0;
      moves[j] = rest;
    });
    const room = Math.min(1, Math.max(below, above) / Math.abs(step));
    moves[pivot] = scaled(moves[pivot], above >= below === step > 0 ? room : -room);
  }
  return moves;
}
