import type { Frame } from "../../geometry/frame.js";
import type { HalfSpace } from "../../geometry/half-space.js";
import { combine, type Matrix } from "../../numerics/matrices.js";
import type { Region } from "../../geometry/region.js";
import { dot, dotSize, minus, norm, ROUNDOFF, scaled, type Vector } from "../../numerics/vectors.js";
import { secondDifference, simplexCorners } from "../../numerics/finite-differences.js";
import type { Point } from "../problem.js";

/** The source of a minorant that marks the edge of where the model has a value. */
export const EDGE = -1;
const CLEAR_OF_NOISE = 5;

/**
 * What finite differences prove about a convex function f. For every y,
 * f(y) ≥ value − noise + gradient · (y − point) − slopeError × the greatest of probeₖ · (y − point).
 */
export interface Minorant {
  /** Which function: OBJECTIVE, a constraint's position + 1, or EDGE. */
  readonly source: number;
  readonly point: Point;
  readonly value: number;
  readonly noise: number;
  readonly gradient: Vector;
  readonly slopeError: number;
  readonly probes: Matrix;
  /** Where the probes were and their second difference, if that stood clear of the noise. No bound rests on it. */
  readonly bend: { readonly points: readonly Point[]; readonly rise: number } | null;
  /** Of the region that it was measured in. It says nothing off that region's subspace. */
  readonly dimension: number;
}

/** A point, and a step from it to each corner of a regular simplex in a region's isotropic coordinates. */
export interface Stencil {
  readonly frame: Frame;
  readonly step: number;
  /** The point first. */
  readonly points: readonly Point[];
  readonly probes: Matrix;
}

export function stencilAt(point: Point, region: Region, step: number): Stencil {
  const frame = region.frame.movedTo(point);
  const overSquare = step ** -2;
  const moves = simplexCorners(frame.dimension).map((corner) => scaled(corner, step));
  return {
    frame,
    step,
    points: [frame.origin, ...moves.map((move) => frame.pointAt(move))],
    probes: moves.map((move) => frame.normalOf(scaled(move, overSquare))),
  };
}

/**
 * Along each probe, any subgradient rises by no more than the difference measured there. The probes add
 * up to nothing, so each rise is also short of its difference by no more than the differences' sum. That
 * brackets the gradient from m + 1 probes, on a kink or off it, where central differences need 2m.
 */
export function minorantFrom(source: number, stencil: Stencil, values: Vector, noise: number): Minorant {
  const { dimension, origin } = stencil.frame;
  const weight = dimension / (dimension + 1);
  const differences = values.slice(1).map((value) => weight * (value - values[0]));
  const [rise, riseError] = [secondDifference(values), 2 * (dimension + 1) * noise];
  const slopeError = weight * (Math.max(rise, 0) + riseError);
  const { probes } = stencil;
  return {
    source,
    point: origin,
    value: values[0],
    noise,
    gradient: combine(probes, differences),
    slopeError,
    probes,
    bend: rise > CLEAR_OF_NOISE * riseError ? { points: stencil.points.slice(1), rise } : null,
    dimension,
  };
}

/** For each input, the steepest that the function may be along it. On a kink that is far more than the gradient shows. */
export function steepness({ gradient, slopeError, probes }: Minorant): Vector {
  return gradient.map(
    (slope, i) => Math.abs(slope) + slopeError * Math.max(0, ...probes.map((probe) => Math.abs(probe[i]))),
  );
}

/** The least that the function can be at a point. */
export function leastAt({ point, value, noise, gradient, slopeError, probes }: Minorant, at: Point): number {
  const move = minus(at, point);
  const reach = probes.reduce((most, probe) => Math.max(most, dot(probe, move)), 0);
  return value - noise + dot(gradient, move) - slopeError * reach;
}

/** How far to lower a minorant so that it lies under its function all over a region. */
export function loosening(
  { point, value, gradient, noise, slopeError, probes }: Minorant,
  { frame, radius }: Region,
): number {
  const move = minus(frame.origin, point);
  let reach = 0;
  for (const probe of probes) reach = Math.max(reach, dot(probe, move) + radius * norm(frame.slopeOf(probe)));
  // Far from its point, the minorant's value and its slope times the distance cancel.
  return noise + slopeError * reach + 4 * ROUNDOFF * (Math.abs(value) + dotSize(gradient, move));
}

/** Where a minorant, lowered by `loose`, is no higher than a level. */
export function below(minorant: Minorant, loose: number, level: number): HalfSpace {
  return { normal: minorant.gradient, through: minorant.point, offset: level - minorant.value + loose };
}
