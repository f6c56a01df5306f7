import type { Frame } from "../../geometry/frame.js";
import { cholesky, identity, times, type Matrix } from "../../numerics/matrices.js";
import { dot, minus, norm, plus, type Vector } from "../../numerics/vectors.js";
import type { Minorant } from "./minorant.js";

/** A minorant in a region's isotropic coordinates. */
export interface Tangent {
  readonly at: Vector;
  readonly value: number;
  readonly slope: Vector;
  /** How wrong the slope may be. */
  readonly slopeError: number;
}

/** value + slope · d + ½ dᵀ hessian d, where d is the way from `at`. It only places points; no bound rests on it. */
export interface Quadratic extends Tangent {
  readonly hessian: Matrix;
}

/** A change of slope tells of curvature only if it is this many times the error in the slopes. */
const RESOLVED = 100;

export function tangentOf(minorant: Minorant, frame: Frame): Tangent {
  const slopeError =
    minorant.probes.length > 0 ? minorant.slopeError * norm(frame.slopeOf(minorant.probes[0])) : 0;
  return {
    at: frame.localOf(minorant.point),
    value: minorant.value,
    slope: frame.slopeOf(minorant.gradient),
    slopeError,
  };
}

/**
 * Fits curvature round one tangent to how the others' slopes differ from it. The nearest count most.
 * Null if their values stray from a quadratic by more than `mostMisfit`, which is 0 to 1, or Infinity.
 */
export function fitQuadratic(
  anchor: Tangent,
  others: readonly Tangent[],
  mostMisfit: number,
): Quadratic | null {
  const { at, value, slope, slopeError } = anchor;
  const pairs = others
    .map((other) => {
      const move = minus(other.at, at);
      return { other, move, turn: minus(other.slope, slope), distance: norm(move) };
    })
    .filter(
      ({ other, move, turn, distance }) =>
        dot(move, turn) > RESOLVED * (slopeError + other.slopeError) * distance,
    )
    .sort((a, b) => b.distance - a.distance)
    .slice(-(at.length + 1));
  // A quadratic rises above its tangent by just half of move · turn. Across a kink it may be none or all of it.
  const fits = pairs.every(({ other, move, turn }) => {
    const bend = dot(move, turn) / 2;
    return Math.abs(other.value - value - dot(slope, move) - bend) <= mostMisfit * bend;
  });
  const nearest = pairs.at(-1);
  if (mostMisfit < Infinity && !(fits && nearest)) return null;
  const first = nearest ? dot(nearest.turn, nearest.turn) / dot(nearest.move, nearest.turn) : 0;
  const hessian = pairs.reduce<Matrix>(
    (sum, { move, turn }) => updated(sum, move, turn),
    identity(at.length, first),
  );
  return { at, value, slope, slopeError, hessian };
}

export function tangentAt({ at, value, slope, hessian }: Quadratic, point: Vector): Tangent {
  const move = minus(point, at);
  const turn = times(hessian, move);
  return {
    at: point,
    value: value + dot(slope, move) + dot(move, turn) / 2,
    slope: plus(slope, turn),
    slopeError: 0,
  };
}

/**
 * A Hessian that turns the slope by `turn` over `move`. The symmetric rank-one update learns a quadratic
 * exactly; where it would lose convexity, BFGS takes over.
 */
function updated(hessian: Matrix, move: Vector, turn: Vector): Matrix {
  const expected = times(hessian, move);
  const surprise = minus(turn, expected);
  if (norm(surprise) <= 1e-9 * norm(turn)) return hessian;
  if (Math.abs(dot(surprise, move)) > 1e-6 * norm(surprise) * norm(move)) {
    const rankOne = withOuter(hessian, surprise, 1 / dot(surprise, move));
    const ridge = (1e-6 * norm(turn)) / norm(move);
    const padded = rankOne.map((row, i) => row.map((entry, j) => entry + (i === j ? ridge : 0)));
    if (cholesky(padded)) return cholesky(rankOne) ? rankOne : padded;
  }
  return withOuter(withOuter(hessian, turn, 1 / dot(turn, move)), expected, -1 / dot(expected, move));
}

function withOuter(matrix: Matrix, vector: Vector, factor: number): Matrix {
  return matrix.map((row, i) => plus(row, vector, factor * vector[i]));
}
