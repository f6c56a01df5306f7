import type { Frame } from "../../geometry/frame.js";
import { cholesky, identity, times, type Matrix } from "../../geometry/matrices.js";
import { dot, minus, norm, plus, type Vector } from "../../geometry/vectors.js";
import type { Plane } from "./plane.js";

/** A plane in a region's round coordinates. */
export interface Tangent {
  readonly at: Vector;
  readonly value: number;
  readonly slope: Vector;
  /** How wrong the slope may be. */
  readonly doubt: number;
}

/** value + slope · d + ½ dᵀ hessian d, where d is the way from `at`. It only places points; no bound rests on it. */
export interface Quadratic extends Tangent {
  readonly hessian: Matrix;
  /** The worst of the tangents' misfits: 0 for a quadratic, and up to 1 across a kink. */
  readonly misfit: number;
}

/** A change of slope tells of curvature only if it is this many times the doubt in the slopes. */
const RESOLVED = 100;

export function tangentOf(plane: Plane, frame: Frame): Tangent {
  const doubt = plane.probes.length > 0 ? plane.doubt * norm(frame.slopeOf(plane.probes[0])) : 0;
  return { at: frame.localOf(plane.point), value: plane.value, slope: frame.slopeOf(plane.gradient), doubt };
}

/** Fits curvature round one tangent to how the others' slopes differ from it. The nearest count most. */
export function fitQuadratic(anchor: Tangent, others: readonly Tangent[]): Quadratic {
  const pairs = others
    .map((other) => ({ other, move: minus(other.at, anchor.at), turn: minus(other.slope, anchor.slope) }))
    .filter(({ other, move, turn }) => dot(move, turn) > RESOLVED * (anchor.doubt + other.doubt) * norm(move))
    .sort((a, b) => norm(b.move) - norm(a.move))
    .slice(-(anchor.at.length + 1));
  const nearest = pairs[pairs.length - 1];
  let hessian: Matrix = identity(
    anchor.at.length,
    nearest ? dot(nearest.turn, nearest.turn) / dot(nearest.move, nearest.turn) : 0,
  );
  let misfit = 0;
  for (const { other, move, turn } of pairs) {
    hessian = updated(hessian, move, turn);
    const bend = dot(move, turn) / 2;
    misfit = Math.max(misfit, Math.abs(other.value - anchor.value - dot(anchor.slope, move) - bend) / bend);
  }
  return { ...anchor, hessian, misfit };
}

export function tangentAt({ at, value, slope, hessian }: Quadratic, point: Vector): Tangent {
  const move = minus(point, at);
  const turn = times(hessian, move);
  return {
    at: point,
    value: value + dot(slope, move) + dot(move, turn) / 2,
    slope: plus(slope, turn),
    doubt: 0,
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
