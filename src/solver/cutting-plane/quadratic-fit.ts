import type { Frame } from "../../geometry/frame.js";
import { QR } from "../../numerics/least-squares.js";
import { cholesky, identity, times, type Matrix } from "../../numerics/matrices.js";
import { dot, filled, minus, norm, plus, scaled, unit, type Vector } from "../../numerics/vectors.js";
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
  readonly minorant: Minorant;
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
  const { point, value, gradient, probes } = minorant;
  const slopeError = probes.length > 0 ? minorant.slopeError * norm(frame.slopeOf(probes[0])) : 0;
  return { at: frame.localOf(point), value, slope: frame.slopeOf(gradient), slopeError, minorant };
}

/** The mean curvature along a tangent's probes, and the equation that says so with this weight. */
function bendOf(
  { at, minorant: { bend, dimension } }: MeasuredTangent,
  frame: Frame,
  weight: number,
): (Equation & { curvature: number }) | null {
  if (!bend || dimension !== frame.dimension) return null;
  const moves = bend.points.map((probe) => minus(frame.localOf(probe), at));
  const squares = moves.reduce((sum, move) => sum + dot(move, move), 0);
  const terms = filled(placeOf(dimension, 0));
  for (const move of moves) {
    const way = scaled(move, squares ** -0.5);
    for (let i = 0; i < dimension; i++)
      for (let j = 0; j <= i; j++) terms[placeOf(i, j)] += weight * ((i === j ? 1 : 2) * (way[i] * way[j]));
  }
  const curvature = (2 * bend.rise) / squares;
  return { terms, value: weight * curvature, curvature };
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
  frame: Frame,
): Quadratic | null {
  const { at, value, slope, slopeError } = anchor;
  const size = at.length;
  const pairs: { other: MeasuredTangent; move: Vector; turn: Vector; distance: number }[] = [];
  for (const other of others) {
    const move = minus(other.at, at);
    const turn = minus(other.slope, slope);
    const distance = norm(move);
    if (!(dot(move, turn) > RESOLVED * (slopeError + other.slopeError) * distance)) continue;
    // Only the nearest are kept, in order.
    let place = pairs.length;
    for (; place > 0 && pairs[place - 1].distance > distance; place--) pairs[place] = pairs[place - 1];
    pairs[place] = { other, move, turn, distance };
    if (pairs.length > size + 1) pairs.pop();
  }
  // A quadratic rises above its tangent by just half of move · turn. Across a kink it may be none or all of it.
  const fits = pairs.every(({ other, move, turn }) => {
    const bend = dot(move, turn) / 2;
    return Math.abs(other.value - value - dot(slope, move) - bend) <= mostMisfit * bend;
  });
  const nearest = pairs.at(0);
  if (mostMisfit < Infinity && !(fits && nearest)) return null;

  const secant = nearest ? dot(nearest.turn, nearest.turn) / dot(nearest.move, nearest.turn) : 0;
  const mostCurvature = mostMisfit < Infinity ? KINKED * secant : Infinity;
  const equations: Equation[] = [];
  /** Gives its curvature, if it has one that counts. */
  const addBend = (tangent: MeasuredTangent, weight: number): number | undefined => {
    const bend = bendOf(tangent, frame, weight);
    if (!bend || !(bend.curvature < mostCurvature)) return undefined;
    equations.push(bend);
    return bend.curvature;
  };
  const curvature = addBend(anchor, BEND_WEIGHT * size) ?? secant;
  let weight = 1;
  for (const { other, move, turn, distance } of pairs) {
    weight = nearest!.distance / distance;
    const perUnit = weight / distance;
    for (let i = 0; i < size; i++) {
      const terms = filled(placeOf(size, 0));
      for (let j = 0; j < size; j++) terms[j <= i ? placeOf(i, j) : placeOf(j, i)] = perUnit * move[j];
      equations.push({ terms, value: perUnit * turn[i] });
    }
    addBend(other, BEND_WEIGHT * size * weight);
  }
  return { at, value, slope, hessian: convexFit(equations, size, curvature, weight) };
}

export function tangentAt({ at, value, slope, hessian }: Quadratic, point: Vector): Tangent {
  const move = minus(point, at);
  const turn = times(hessian, move);
  return { at: point, value: value + dot(slope, move) + dot(move, turn) / 2, slope: plus(slope, turn) };
}

/** Of the entry i, j ≤ i in a lower triangle. */
const placeOf = (i: number, j: number): number => (i * (i + 1)) / 2 + j;

/** The convex Hessian that best meets the equations, and is like a round bowl of this curvature where they are silent. */
function convexFit(
  equations: readonly Equation[],
  size: number,
  curvature: number,
  leastWeight: number,
): Matrix {
  const round = identity(size, curvature);
  if (equations.length === 0) return round;
  const [count, unknowns] = [equations.length, equations[0].terms.length];
  for (let attempt = 0; attempt < SHRINKAGES.length; attempt++) {
    const weight = SHRINKAGES[attempt] * (attempt === 0 ? leastWeight : 1);
    // Below the equations is one for each unknown, which draws it towards the bowl's.
    const columns: number[][] = [];
    const values = filled(count + unknowns);
    for (let row = 0; row < count; row++) values[row] = equations[row].value;
    for (let k = 0; k < unknowns; k++) {
      const column = (columns[k] = unit(count + unknowns, count + k, weight));
      for (let row = 0; row < count; row++) column[row] = equations[row].terms[k];
    }
    for (let i = 0; i < size; i++) values[count + placeOf(i, i)] = weight * curvature;
    const entries = new QR(columns).solve(values);
    const hessian = identity(size, 0);
    for (let i = 0; i < size; i++)
      for (let j = 0; j <= i; j++) hessian[i][j] = hessian[j][i] = entries[placeOf(i, j)];
    if (cholesky(hessian)) return hessian;
    const padded = hessian.map((row, i) => plus(row, round[i], RIDGE));
    if (cholesky(padded)) return padded;
  }
  return round;
}
