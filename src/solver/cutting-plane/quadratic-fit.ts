import type { Frame } from "../../geometry/frame.js";
import { QR } from "../../numerics/least-squares.js";
import { cholesky, identity, times, type Matrix } from "../../numerics/matrices.js";
import { addTo, dot, filled, minus, norm, plus, scaled, unit, type Vector } from "../../numerics/vectors.js";
import type { Minorant } from "./minorant.js";

/** A function's value and slope at a point, in a region's isotropic coordinates. */
export interface Tangent {
  readonly at: Vector;
  readonly value: number;
  readonly slope: Vector;
}

/** A minorant in those coordinates. */
interface MeasuredTangent extends Tangent {
  /** How wrong the slope may be. */
  readonly slopeError: number;
  /** The probes' directions, whose squares add up to 1, and the mean curvature along them. */
  readonly bend: { readonly moves: Matrix; readonly curvature: number } | null;
}

/** value + slope · d + ½ dᵀ hessian d, where d is the way from `at`. It only places points; no bound rests on it. */
export interface Quadratic extends Tangent {
  readonly hessian: Matrix;
}

/** What a measurement says of the Hessian: terms · (its lower triangle, row by row) = value. */
interface Equation {
  readonly terms: Vector;
  readonly value: number;
}

/** A change of slope tells of curvature only if it is this many times the error in the slopes. */
const RESOLVED = 100;
/** A second difference is far rougher than a change of slope. */
const BEND_WEIGHT = 0.1;
/** One that shows this many times the curvature between the points lay across a kink. */
const KINKED = 100;
/** How hard the fit is drawn towards a round bowl: at first only where nothing is known, then until it is convex. */
const SHRINKAGES = [1e-5, 0.03, 0.3, 3];
/** A fit may miss being convex by this share of the curvature, as it does along a level valley. */
const RIDGE = 1e-4;

export function tangentOf(minorant: Minorant, frame: Frame): MeasuredTangent {
  const { point, value, gradient, probes, bend, dimension } = minorant;
  const at = frame.localOf(point);
  const slopeError = probes.length > 0 ? minorant.slopeError * norm(frame.slopeOf(probes[0])) : 0;
  const tangent = { at, value, slope: frame.slopeOf(gradient), slopeError, bend: null };
  if (!bend || dimension !== frame.dimension) return tangent;
  const moves = bend.points.map((probe) => minus(frame.localOf(probe), at));
  const squares = moves.reduce((sum, move) => sum + dot(move, move), 0);
  const curvature = (2 * bend.rise) / squares;
  return { ...tangent, bend: { moves: moves.map((move) => scaled(move, squares ** -0.5)), curvature } };
}

/**
 * Fits curvature round one tangent, by least squares, to how the others' slopes differ from it and to the second
 * differences that came with them. The nearest count most.
 * Null if their values stray from a quadratic by more than `mostMisfit`, which is 0 to 1, or Infinity.
 */
export function fitQuadratic(
  anchor: MeasuredTangent,
  others: readonly MeasuredTangent[],
  mostMisfit: number,
): Quadratic | null {
  const { at, value, slope, slopeError } = anchor;
  const size = at.length;
  const pairs = others
    .map((other) => {
      const move = minus(other.at, at);
      return { other, move, turn: minus(other.slope, slope), distance: norm(move) };
    })
    .filter(
      ({ other, move, turn, distance }) =>
        dot(move, turn) > RESOLVED * (slopeError + other.slopeError) * distance,
    )
    .sort((a, b) => a.distance - b.distance)
    .slice(0, size + 1);
  // A quadratic rises above its tangent by just half of move · turn. Across a kink it may be none or all of it.
  const fits = pairs.every(({ other, move, turn }) => {
    const bend = dot(move, turn) / 2;
    return Math.abs(other.value - value - dot(slope, move) - bend) <= mostMisfit * bend;
  });
  const nearest = pairs.at(0);
  if (mostMisfit < Infinity && !(fits && nearest)) return null;

  const secant = nearest ? dot(nearest.turn, nearest.turn) / dot(nearest.move, nearest.turn) : 0;
  const mostCurvature = mostMisfit < Infinity ? KINKED * secant : Infinity;
  const bendOf = ({ bend }: MeasuredTangent) => (bend && bend.curvature < mostCurvature ? bend : null);
  const equations: Equation[] = [];
  const addBend = (tangent: MeasuredTangent, weight: number): void => {
    const bend = bendOf(tangent);
    if (!bend) return;
    const terms = filled((size * (size + 1)) / 2);
    for (const move of bend.moves) addTo(terms, termsOf(move, move), weight);
    equations.push({ terms, value: weight * bend.curvature });
  };
  addBend(anchor, BEND_WEIGHT * size);
  let weight = 1;
  for (const { other, move, turn, distance } of pairs) {
    weight = nearest!.distance / distance;
    const perUnit = weight / distance;
    turn.forEach((change, i) =>
      equations.push({ terms: termsOf(unit(size, i, perUnit), move), value: perUnit * change }),
    );
    addBend(other, BEND_WEIGHT * size * weight);
  }
  return {
    at,
    value,
    slope,
    hessian: convexFit(equations, size, bendOf(anchor)?.curvature ?? secant, weight),
  };
}

export function tangentAt({ at, value, slope, hessian }: Quadratic, point: Vector): Tangent {
  const move = minus(point, at);
  const turn = times(hessian, move);
  return { at: point, value: value + dot(slope, move) + dot(move, turn) / 2, slope: plus(slope, turn) };
}

/** The coefficients of aᵀ H b on the lower triangle of a symmetric H. */
function termsOf(a: Vector, b: Vector): number[] {
  const terms: number[] = [];
  for (let i = 0; i < a.length; i++)
    for (let j = 0; j <= i; j++) terms.push(i === j ? a[i] * b[i] : a[i] * b[j] + a[j] * b[i]);
  return terms;
}

/** The convex Hessian that best meets the equations, and is like a round bowl of this curvature where they are silent. */
function convexFit(
  equations: readonly Equation[],
  size: number,
  curvature: number,
  leastWeight: number,
): Matrix {
  const round = identity(size, curvature);
  if (equations.length === 0) return round;
  const prior = round.flatMap((row, i) => row.slice(0, i + 1));
  for (const [attempt, shrinkage] of SHRINKAGES.entries()) {
    const weight = attempt === 0 ? shrinkage * leastWeight : shrinkage;
    const columns = prior.map((_, k) =>
      equations.map(({ terms }) => terms[k]).concat(unit(prior.length, k, weight)),
    );
    const entries = new QR(columns).solve(equations.map(({ value }) => value).concat(scaled(prior, weight)));
    const entryAt = (i: number, j: number): number => entries[(i * (i + 1)) / 2 + j];
    const hessian = round.map((row, i) => row.map((_, j) => (j <= i ? entryAt(i, j) : entryAt(j, i))));
    if (cholesky(hessian)) return hessian;
    const padded = hessian.map((row, i) => plus(row, round[i], RIDGE));
    if (cholesky(padded)) return padded;
  }
  return round;
}
