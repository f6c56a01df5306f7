import { excess, type HalfSpace } from "../../../geometry/half-space.js";
import { sideSlopes } from "../../../numerics/finite-differences.js";
import { type Matrix, times } from "../../../numerics/matrices.js";
import { addTo, dot, filled, plus, scaled, type Vector } from "../../../numerics/vectors.js";
import type { Point } from "../../problem.js";

/** The ways on from a point where some rows bind. */
export interface Cone {
  /** Each keeps to all those rows. */
  readonly along: Matrix;
  /** For each row, the move that gives it a slack of 1 and keeps to the others. */
  readonly inward: Matrix;
}

/** A convex function near what seems to be its least point within a cone. */
export interface Bowl {
  valueAt(point: Point): number;
  readonly apex: Point;
  readonly gradient: Vector;
  readonly hessian: Matrix;
  readonly noise: number;
}

/** The rows must be independent. */
export function coneOf(directions: Matrix, rows: readonly HalfSpace[]): Cone {
  let along = [...directions];
  let inward: Vector[] = [];
  for (const { normal } of rows) {
    const pivot = along.reduce((a, b) => (Math.abs(dot(normal, b)) > Math.abs(dot(normal, a)) ? b : a));
    const way = scaled(pivot, -1 / dot(normal, pivot));
    const keepTo = (direction: Vector) => plus(direction, way, dot(normal, direction));
    along = along.filter((direction) => direction !== pivot).map(keepTo);
    inward = [...inward.map(keepTo), way];
  }
  return { along, inward };
}

/** The point moved on to the rows exactly, where rounding had left it just off them. */
export function onRows(point: Point, rows: readonly HalfSpace[], { inward }: Cone): Point {
  const moved = [...point];
  rows.forEach((row, at) => addTo(moved, inward[at], excess(row, point)));
  for (const { normal, offset } of rows) {
    const terms = normal.flatMap((slope, input) => (slope === 0 ? [] : input));
    if (terms.length === 1) moved[terms[0]] = offset / normal[terms[0]] + 0;
  }
  return moved;
}

/**
 * A true lower bound on a convex function over a whole cone, about `gap` below its value at the apex, or
 * −Infinity. It brackets the slopes at points all round the apex. If in every direction of the cone one
 * of their tangent planes is sure to rise, the function is nowhere below the lowest plane at the apex.
 * The gradient and the Hessian only choose the points, so nothing rests on their being right.
 */
export function lowerBoundOf(bowl: Bowl, cone: Cone, gap: number): number {
  const free = conjugate(cone.along, bowl.hessian, gap);
  const inward = cone.inward.map((way) => scaled(way, gap / Math.abs(dot(bowl.gradient, way))));
  const axes = [...free, ...inward];
  const sites = free.flatMap((_, axis) => [1, -1].map((side) => ({ axis, side })));
  let floor = Infinity;
  for (const { axis, side } of sites.length > 0 ? sites : [{ axis: -1, side: 0 }]) {
    const place = [...filled(free.length), ...filled(inward.length, 1)];
    if (axis >= 0) place[axis] = side;
    const site = [...bowl.apex];
    place.forEach((distance, at) => addTo(site, axes[at], distance));

    const value = bowl.valueAt(site);
    let [height, rise] = [value - bowl.noise, 0];
    for (let at = 0; at < axes.length; at++) {
      const step = at < free.length ? 1 / (4 * free.length) : 1 / 2;
      const riseOver = (move: number) => bowl.valueAt(plus(site, axes[at], move)) - value;
      const { backward: least, forward: most } = sideSlopes(
        riseOver(step),
        riseOver(-step),
        step,
        bowl.noise,
      );
      height -= Math.max(place[at] * least, place[at] * most);
      if (at === axis) rise += Math.min(side * least, side * most);
      else if (at < free.length) rise -= Math.max(-least, most);
      else if (!(least >= 0)) return -Infinity;
    }
    if (!(rise >= 0 && height < Infinity)) return -Infinity;
    floor = Math.min(floor, height);
  }
  return floor;
}

/** Directions that don't disturb each other's slopes, each so long that the bowl rises by `gap`. */
function conjugate(directions: Matrix, hessian: Matrix, gap: number): Vector[] {
  const axes: Vector[] = [];
  for (const direction of directions) {
    const axis = [...direction];
    for (const other of axes) addTo(axis, other, -dot(axis, times(hessian, other)) / (2 * gap));
    axes.push(scaled(axis, Math.sqrt((2 * gap) / dot(axis, times(hessian, axis)))));
  }
  return axes;
}
