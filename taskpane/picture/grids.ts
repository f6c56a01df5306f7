import { allowedHeights, type Field, type Grid } from "../../src/picture/field.js";
import { spread } from "../../src/picture/regression.js";

/** A field of about this size by cubic interpolation, so that a slow model's few samples still draw smoothly. */
export function refine(field: Field, size: number): Field {
  const factor = Math.max(1, Math.round(size / field.size));
  const finer = (grid: Grid) => {
    const rows = rowsOf(grid, field.size).map((row) => refineLine(row, factor));
    return transpose(transpose(rows).map((column) => refineLine(column, factor))).flat();
  };
  return {
    size: (field.size - 1) * factor + 1,
    level: field.level,
    heights: finer(field.heights),
    limits: field.limits.map((limit) => ({ ...limit, excess: finer(limit.excess) })),
  };
}

export const rowsOf = (grid: Grid, size: number): Grid[] =>
  Array.from({ length: grid.length / size }, (_, y) => grid.slice(y * size, (y + 1) * size));

export const transpose = (rows: readonly Grid[]): Grid[] => rows[0].map((_, x) => rows.map((row) => row[x]));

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

/** The smallest jump that is worth drawing. A coarse grid can't tell one from a slope. */
export const leastJump = (field: Field): number =>
  field.size < 30
    ? Infinity
    : 0.006 * Math.abs(spread(allowedHeights(field).filter((height) => height !== null)));

/** The places after which a line of samples jumps: its rise there is unlike those on both sides, which are alike. */
export function jumpsIn(line: Grid, least: number): number[] {
  const rise = (at: number) => (line[at + 1] ?? NaN) - (line[at] ?? NaN);
  return [...line.keys()].filter((at) => {
    const [before, after] = [rise(at - 1), rise(at + 1)];
    const odd = Math.abs(rise(at) - (before + after) / 2);
    return odd > least + 3 * Math.abs(after - before) && odd > 0.5 * Math.abs(before);
  });
}

/** Each sample of a square grid as the mean of itself and its neighbours, leaving out those with no value. */
export function blur(grid: Grid, size: number): Grid {
  const around = (place: number) => [place - 1, place, place + 1].filter((near) => near >= 0 && near < size);
  return grid.map((_, i) => {
    const near = around(Math.floor(i / size))
      .flatMap((y) => around(i % size).map((x) => grid[y * size + x]))
      .filter((value) => value !== null);
    return near.length ? near.reduce((sum, value) => sum + value) / near.length : null;
  });
}

/** A square grid whose values reach one sample further into the places that have none. */
export function extend(grid: Grid, size: number): Grid {
  return grid.includes(null) ? blur(grid, size).map((near, i) => grid[i] ?? near) : grid;
}
