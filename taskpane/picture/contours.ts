import { contours } from "d3-contour";
import { allowedHeights, unitAt, type Edge, type Field, type Grid } from "../../src/picture/field.js";
import { spread } from "../../src/picture/regression.js";
import type { Point } from "../../src/solver/problem.js";
import { blur, extend, jumpsIn, leastJump, refine, rowsOf, transpose } from "./grids.js";
import { lengthOf } from "../../src/picture/polygon.js";

/** Closed rings in a view's unit coordinates. Where they leave the view they close just outside it. */
export type Rings = readonly (readonly Point[])[];

export interface Relief {
  /** Nested parts of the view, each better than the one before. */
  readonly bands: readonly Rings[];
  /** Where each constraint is broken. */
  readonly barred: readonly (Omit<Edge, "excess"> & { readonly rings: Rings })[];
  /** Short strokes along which the objective jumps. */
  readonly cliffs: Rings;
  /** Where the objective is this value or better. */
  atLeast(value: number): Rings;
  /** Where the objective has no value. */
  readonly undefinedAt: Rings;
}

const BANDS = 9;
const EVEN_BANDS = 12;
const SMOOTH_SIZE = 64;

/** @param even spaces the contours by equal steps of the objective, as a map does, and not by the area within them. */
export function reliefOf(field: Field, higherIsBetter: boolean, even = false): Relief {
  const { size, level } = field;
  const goodness = field.heights.map((height) => (height === null || higherIsBetter ? height : -height));
  // The edge of where there are values is known only to a sample. Contours run on beneath its smoothed outline.
  const fine = refine({ ...field, heights: extend(extend(goodness, size), size) }, SMOOTH_SIZE);
  const missing = field.heights.map((height) => (height === null ? 1 : 0));
  const allowed = allowedHeights(fine).filter((height) => height !== null);
  // Levels chosen from a sliver of allowed points would leave the rest of the view bare.
  const values =
    allowed.length > fine.size ** 2 / 4 ? allowed : fine.heights.filter((height) => height !== null);
  const isOnlyNoise = !(spread(values) > 2e-14 * Math.abs(level));
  return {
    bands: (isOnlyNoise ? [] : even ? evenLevelsOf(values) : levelsOf(values))
      .map((height) => ringsAbove(fine.heights, height))
      // A valley narrower than the grid breaks into a string of beads, which are not the model's.
      .filter((rings) => rings.length <= 4 || breadthOf(rings) > 1.5 / size),
    barred: fine.limits.map(({ excess, ...edge }) => ({
      ...edge,
      rings: ringsAbove(excess, Number.MIN_VALUE),
    })),
    cliffs: even ? cliffsOf(field) : [],
    atLeast: (value) => ringsAbove(fine.heights, higherIsBetter ? value - level : level - value),
    undefinedAt: missing.includes(1) ? ringsAbove(blur(missing, size), 0.5) : [],
  };
}

/** A stroke between each two neighbouring samples that a jump parts. */
function cliffsOf(field: Field): Rings {
  const { size, heights } = field;
  const least = leastJump(field);
  const rows = rowsOf(heights, size);
  const strokes = (lines: readonly Grid[]) =>
    lines.flatMap((line, across) =>
      jumpsIn(line, least).map((along) =>
        [-0.5, 0.5].map((end) => [unitAt(along + 0.5, size), unitAt(across + end, size)]),
      ),
    );
  return [...strokes(rows), ...strokes(transpose(rows)).map((stroke) => stroke.map(([y, x]) => [x, y]))];
}

/** Twice the area within some rings over their length: a strip's width, or a disc's radius. */
function breadthOf(rings: Rings): number {
  let [twiceArea, length] = [0, 0];
  for (const ring of rings) {
    ring.slice(1).forEach(([x, y], i) => (twiceArea += ring[i][0] * y - ring[i][1] * x));
    length += lengthOf(ring);
  }
  return Math.abs(twiceArea) / length;
}

/** Levels by the share of the view that they hold, so that they spread evenly however steep the objective. */
function levelsOf(heights: Point): number[] {
  const values = [...heights].sort((a, b) => b - a);
  const shares = Array.from({ length: BANDS }, (_, k) => ((BANDS - k) / (BANDS + 0.7)) ** 1.7);
  return [...new Set(shares.map((share) => values[Math.floor(share * values.length)]))];
}

/** Equal steps down from the best. A pole at the worse end is left out, or it would take them all. */
function evenLevelsOf(heights: Point): number[] {
  const values = [...heights].sort((a, b) => b - a);
  const drop = (share: number) => values[0] - values[Math.floor(share * (values.length - 1))];
  const depth = Math.min(drop(1), 2.5 * drop(0.75)) || drop(1);
  return Array.from({ length: EVEN_BANDS }, (_, k) => values[0] - depth * (1 - (k + 0.5) / EVEN_BANDS));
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
