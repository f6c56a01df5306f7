import { dot, mean, minus, norm } from "../numerics/vectors.js";
import type { Side } from "./lens.js";
import type { Point } from "../solver/problem.js";

/** The convex hull of points in the plane, in order round it. */
export function hull(points: readonly Point[]): Point[] {
  const sorted = [...points].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  if (sorted.length < 3) return sorted;
  const turnsLeft = (a: Point, b: Point, c: Point) =>
    (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
  const chain = (run: readonly Point[]) => {
    const kept: Point[] = [];
    for (const point of run) {
      while (kept.length > 1 && !turnsLeft(kept.at(-2)!, kept.at(-1)!, point)) kept.pop();
      kept.push(point);
    }
    return kept.slice(0, -1);
  };
  return [...chain(sorted), ...chain(sorted.reverse())];
}

/** The part of a convex polygon on one side of a line. */
export function clip(polygon: readonly Point[], side: Side): Point[] {
  const over = polygon.map((point) => dot(side.normal, point) - side.limit);
  return polygon.flatMap((point, i) => {
    const j = (i + 1) % polygon.length;
    const kept = over[i] <= 0 ? [point] : [];
    if (over[i] <= 0 === over[j] <= 0) return kept;
    // Measure from the nearer end: the other may be a billion views away.
    const [near, far] = Math.abs(over[i]) < Math.abs(over[j]) ? [i, j] : [j, i];
    const share = over[near] / (over[near] - over[far]);
    return [...kept, polygon[near].map((value, k) => value + share * (polygon[far][k] - value))];
  });
}

const OUTWARD = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];

/** The part of a convex polygon within ±reach on both axes. Browsers misdraw shapes far larger than the page. */
export const clipToSquare = (polygon: readonly Point[], reach: number): Point[] =>
  OUTWARD.reduce((rest, normal) => clip(rest, { normal, limit: reach }), [...polygon]);

/** A stretch of the line that bounds a side, long enough to cross the view. */
export function edgeOf({ normal: [a, b], limit }: Side): Point[] {
  return [-2, 2].map((along) => [a * limit - b * along, b * limit + a * along]);
}

export const lengthOf = (line: readonly Point[]): number =>
  line.slice(1).reduce((sum, point, i) => sum + norm(minus(point, line[i])), 0);

/** The corner of the view, as signs, that is furthest from these points and the lines between them. */
export function emptiestCorner(polygon: readonly Point[]): Point {
  const along = polygon.flatMap((point, i) => [point, mean([point, polygon[(i + 1) % polygon.length]])]);
  const clearance = ([x, y]: Point) =>
    Math.min(0.7, ...along.map((point) => Math.max(1 - x * point[0], 1 - y * point[1])));
  const corners = [
    [1, 1],
    [-1, 1],
    [1, -1],
    [-1, -1],
  ];
  return corners.reduce((best, corner) => (clearance(corner) > clearance(best) ? corner : best));
}
