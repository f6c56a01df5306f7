import type { Frame } from "../../geometry/frame.js";
import type { HalfSpace } from "../../geometry/half-space.js";
import { combine, type Matrix } from "../../numerics/matrices.js";
import type { Region } from "../../geometry/region.js";
import { dot, dotSize, minus, norm, ROUNDOFF, scaled, type Vector } from "../../numerics/vectors.js";
import { secondDifference, simplexCorners } from "../../numerics/finite-differences.js";
import type { Point } from "../problem.js";

/** The source of a plane that marks the edge of where the model has a value. */
export const EDGE = -1;

/**
 * What finite differences prove about a convex function f. For every y,
 * f(y) ≥ value − noise + gradient · (y − point) − doubt × the greatest of probeₖ · (y − point).
 */
export interface Plane {
  /** Which function: OBJECTIVE, a constraint's position + 1, or EDGE. */
  readonly source: number;
  readonly point: Point;
  readonly value: number;
  readonly noise: number;
  readonly gradient: Vector;
  readonly doubt: number;
  readonly probes: Matrix;
  /** Of the region that it was measured in. It says nothing off that region's subspace. */
  readonly dimension: number;
}

/** A point, and a step from it to each corner of a regular simplex in a region's round coordinates. */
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
export function planeFrom(source: number, stencil: Stencil, values: Vector, noise: number): Plane {
  const { dimension, origin } = stencil.frame;
  const weight = dimension / (dimension + 1);
  const differences = values.slice(1).map((value) => weight * (value - values[0]));
  const doubt = weight * (Math.max(secondDifference(values), 0) + 2 * (dimension + 1) * noise);
  const { probes } = stencil;
  return {
    source,
    point: origin,
    value: values[0],
    noise,
    gradient: combine(probes, differences),
    doubt,
    probes,
    dimension,
  };
}

/** For each input, the steepest that the function may be along it. On a kink that is far more than the gradient shows. */
export function steepness({ gradient, doubt, probes }: Plane): Vector {
  return gradient.map(
    (slope, i) => Math.abs(slope) + doubt * Math.max(0, ...probes.map((probe) => Math.abs(probe[i]))),
  );
}

/** The least that the function can be at a point. */
export function floorAt({ point, value, noise, gradient, doubt, probes }: Plane, at: Point): number {
  const move = minus(at, point);
  const reach = probes.reduce((most, probe) => Math.max(most, dot(probe, move)), 0);
  return value - noise + dot(gradient, move) - doubt * reach;
}

/** How far to lower a plane so that it lies under its function all over a region. */
export function loosening(
  { point, value, gradient, noise, doubt, probes }: Plane,
  { frame, radius }: Region,
): number {
  const move = minus(frame.origin, point);
  let reach = 0;
  for (const probe of probes) reach = Math.max(reach, dot(probe, move) + radius * norm(frame.slopeOf(probe)));
  // Far from its point, the plane's value and its slope times the distance cancel.
  return noise + doubt * reach + 4 * ROUNDOFF * (Math.abs(value) + dotSize(gradient, move));
}

/** Where a plane, lowered by `loose`, is no higher than a level. */
export function below(plane: Plane, loose: number, level: number): HalfSpace {
  return { normal: plane.gradient, through: plane.point, offset: level - plane.value + loose };
}
