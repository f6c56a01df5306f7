import { contours } from "d3-contour";
import { allowedHeights, type Field, type Grid } from "../../src/picture/field.js";
import { spread } from "../../src/picture/regression.js";
import type { Point } from "../../src/solver/problem.js";

/** Closed rings in a view's unit coordinates. Where they leave the view they close just outside it. */
export type Rings = readonly (readonly Point[])[];

export interface Relief {
  /** Nested parts of the view, each better than the one before. */
  readonly bands: readonly Rings[];
  /** Where each constraint is broken. */
  readonly barred: readonly { readonly constraint: number; readonly rings: Rings }[];
  /** Where the objective has no value. */
  readonly undefinedAt: Rings;
}

const BANDS = 9;
/** A valley narrower than the grid breaks into a string of beads, which are not the model's. */
const MOST_RINGS = 6;
const SMOOTH_SIZE = 64;

export function reliefOf(field: Field, higherIsBetter: boolean): Relief {
  const { size, level } = field;
  const goodness = field.heights.map((height) => (height === null || higherIsBetter ? height : -height));
  const heights = refine(goodness, size);
  const limits = field.limits.map((limit) => ({ ...limit, excess: refine(limit.excess, size) }));
  const allowed = allowedHeights({ heights, limits }).filter((height) => height !== null);
  // Levels chosen from a sliver of allowed points would leave the rest of the view bare.
  const values = allowed.length > heights.length / 4 ? allowed : heights.filter((height) => height !== null);
  const isOnlyNoise = !(spread(values) > 2e-14 * Math.abs(level));
  const missing = field.heights.map((height) => (height === null ? 1 : 0));
  return {
    bands: (isOnlyNoise ? [] : levelsOf(values))
      .map((height) => ringsAbove(heights, height))
      .filter((rings) => rings.length <= MOST_RINGS),
    barred: limits.map(({ constraint, excess }) => ({
      constraint,
      rings: ringsAbove(excess, Number.MIN_VALUE),
    })),
    undefinedAt: ringsAbove(missing, 0.02),
  };
}

/** Levels by the share of the view that they hold, so that they spread evenly however steep the objective. */
function levelsOf(heights: Point): number[] {
  const values = [...heights].sort((a, b) => b - a);
  const shares = Array.from({ length: BANDS }, (_, k) => ((BANDS - k) / (BANDS + 0.7)) ** 1.7);
  return [...new Set(shares.map((share) => values[Math.floor(share * values.length)]))];
}

function ringsAbove(grid: Grid, level: number): Rings {
  const size = Math.sqrt(grid.length);
  const { coordinates } = contours()
    .size([size, size])
    .contour(grid as number[], level);
  // The library puts each sample in the middle of its own square.
  const toUnit = (place: number) => (2 * (place - 0.5)) / (size - 1) - 1;
  return coordinates.flat().map((ring) => ring.map((point) => point.map(toUnit)));
}

/** A finer grid by cubic interpolation, so that a slow model's few samples still give smooth contours. */
function refine(grid: Grid, size: number): Grid {
  const factor = Math.ceil(SMOOTH_SIZE / size);
  const rows = Array.from({ length: size }, (_, y) =>
    refineLine(grid.slice(y * size, (y + 1) * size), factor),
  );
  const columns = rows[0].map((_, x) =>
    refineLine(
      rows.map((row) => row[x]),
      factor,
    ),
  );
  return columns.flatMap((_, y) => columns.map((column) => column[y]));
}

function refineLine(line: Grid, factor: number): Grid {
  return Array.from({ length: (line.length - 1) * factor + 1 }, (_, i) => {
    const [at, t] = [Math.floor(i / factor), (i % factor) / factor];
    const [before, from, to, after] = [-1, 0, 1, 2].map((k) => line[at + k] ?? null);
    if (t === 0 || from === null) return from;
    if (to === null) return null;
    const bends = [
      before === null ? null : before - 2 * from + to,
      after === null ? null : from - 2 * to + after,
    ].filter((bend) => bend !== null);
    // The gentler bend, so that a kink next door sets up no ripples.
    const gentlest = bends.reduce((a, b) => (Math.abs(b) < Math.abs(a) ? b : a), bends[0] ?? 0);
    return from + t * (to - from) - (gentlest * t * (1 - t)) / 2;
  });
}

/** The middle of the longest stretch of these rings that lies well inside the view, with its neighbours. */
export function labelPlace(rings: Rings): { at: Point; from: Point; to: Point; length: number } | null {
  let longest: Point[] = [];
  for (const ring of rings) {
    let stretch: Point[] = [];
    for (const point of ring) {
      if (point.every((unit) => Math.abs(unit) < 0.97)) stretch.push(point);
      else stretch = [];
      if (stretch.length > longest.length) longest = stretch;
    }
  }
  if (longest.length < 9) return null;
  const middle = Math.floor(longest.length / 2);
  const length = longest
    .slice(1)
    .reduce((sum, [x, y], i) => sum + Math.hypot(x - longest[i][0], y - longest[i][1]), 0);
  return { at: longest[middle], from: longest[middle - 3], to: longest[middle + 3], length };
}
