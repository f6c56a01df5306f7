import { dot, minus, norm } from "../../src/numerics/vectors.js";
import type { Point } from "../../src/solver/problem.js";
import type { Rings } from "./contours.js";
import { lengthOf } from "../../src/picture/polygon.js";

/** How far a label keeps from another, in unit coordinates. */
const CLEARANCE = 0.16;

/** For each zone, a stretch of its edge for its name to follow, clear of the marks and of earlier names. It may be empty. */
export function labelLines(zones: readonly Rings[], marks: readonly Point[] = []): Point[][] {
  const taken = [...marks];
  return zones.map((rings) => {
    const line = labelLine(rings, taken);
    taken.push(...line.slice(0.2 * line.length, 0.8 * line.length).filter((_, i) => i % 3 === 0));
    return line;
  });
}

/** The longest stretch of these rings that a label can follow: inside the view, with no corner or tight bend. */
function labelLine(rings: Rings, taken: readonly Point[]): Point[] {
  const stretches: Point[][] = [];
  for (const ring of rings) {
    stretches.push([]);
    for (const [i, point] of ring.entries()) {
      const [before, after] = [minus(point, ring[i - 3] ?? point), minus(ring[i + 3] ?? point, point)];
      const isCorner = dot(before, after) < 0.9 * norm(before) * norm(after);
      const isTaken = taken.some((other) => norm(minus(point, other)) < CLEARANCE);
      if (isCorner || isTaken || Math.abs(point[0]) > 0.92 || Math.abs(point[1]) > 0.88) stretches.push([]);
      else stretches.at(-1)!.push(point);
    }
  }
  let line = stretches.reduce((a, b) => (lengthOf(b) > lengthOf(a) ? b : a), []);
  while (line.length > 2 && lengthOf(line) > 1.1 * norm(minus(line.at(-1)!, line[0])))
    line = line.slice(1, -1);
  return line;
}
