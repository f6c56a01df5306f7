import type { Row } from "../numerics/linear-program.js";
import { invert, type Matrix } from "../numerics/matrices.js";
import type { Region } from "./region.js";
import { addTo, dot, minus, norm, scaled, type Vector } from "../numerics/vectors.js";

/** A corner is swapped for a vertex only if that enlarges the inner simplex by this factor. */
const WORTH_A_SWAP = 1.001;

/** γ: the enclosing simplex has at most this many times the region's volume. */
export function enclosingFactor(dimension: number): number {
  return ((dimension + 1) * WORTH_A_SWAP - 1) ** dimension;
}

/**
 * Replaces a region by a simplex round it.
 *
 * Take a simplex of the region's vertices that no swap of one corner can enlarge. No vertex then has a
 * barycentric coordinate over 1, so the region lies in that simplex turned inside out and scaled by the
 * dimension m, whose volume is mᵐ times as great. The same faces facing the other way often do better.
 */
export function encloseInSimplex(region: Region): void {
  const points = region.polytope.vertices.map(({ at }) => [...at, 1]);
  const { corners, coordinates } = largeInnerSimplex(points);
  const [outward, inward] = [1, -1].map((sign) => {
    const limits = coordinates.map((form) =>
      points.reduce((most, p) => Math.max(most, sign * dot(form, p)), -Infinity),
    );
    return { sign, limits, scale: limits.reduce((sum, limit) => sum + limit) - sign };
  });
  const { sign, limits, scale } = outward.scale < inward.scale ? outward : inward;

  const outerCorner = (opposite: number): Vector => {
    const corner = scaled(corners[opposite], -sign * scale);
    corners.forEach((inner, i) => addTo(corner, inner, sign * limits[i]));
    return corner.slice(0, -1);
  };
  const face = (form: Vector, i: number): Row => ({
    slope: scaled(form.slice(0, -1), sign),
    limit: limits[i] - sign * form[form.length - 1],
  });
  region.replaceWith(
    corners.map((_, i) => outerCorner(i)),
    coordinates.map(face),
  );
}

/** Points end in a 1, so that each barycentric coordinate is a dot product with one of `coordinates`. */
function largeInnerSimplex(points: Matrix): { corners: Vector[]; coordinates: Matrix } {
  const corners = spanningPoints(points);
  for (;;) {
    const coordinates = invert(corners.map((_, axis) => corners.map((corner) => corner[axis])))!;
    let swap: [number, Vector] | null = null;
    let gain = WORTH_A_SWAP;
    for (const point of points) {
      for (const [i, form] of coordinates.entries()) {
        if (Math.abs(dot(form, point)) > gain) [swap, gain] = [[i, point], Math.abs(dot(form, point))];
      }
    }
    if (!swap) return { corners, coordinates };
    corners[swap[0]] = swap[1];
  }
}

/** Each point in turn is the one farthest from the span of those before it. */
function spanningPoints(points: Matrix): Vector[] {
  let rests = points;
  return points[0].map(() => {
    const lengths = rests.map(norm);
    const farthest = lengths.reduce((best, length, i) => (length > lengths[best] ? i : best), 0);
    const direction = scaled(rests[farthest], 1 / lengths[farthest]);
    rests = rests.map((rest) => minus(rest, scaled(direction, dot(rest, direction))));
    return points[farthest];
  });
}
