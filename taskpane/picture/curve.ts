import { allowedHeights, unitAt, type Field, type Grid } from "../../src/picture/field.js";
import { extent } from "../../src/picture/regression.js";
import type { Point } from "../../src/solver/problem.js";
import { jumpsIn, leastJump } from "./grids.js";

/** The runs of neighbouring places, from −1 to 1 along a line of samples, at which a test holds. */
function runsWhere(
  grid: Grid,
  holds: (value: number | null) => boolean,
  ends: readonly number[] = [],
): number[][] {
  const runs: number[][] = [];
  grid.forEach((value, i) => {
    if (!holds(value)) return;
    if (runs.at(-1)?.at(-1) === i - 1 && !ends.includes(i - 1)) runs.at(-1)!.push(i);
    else runs.push([i]);
  });
  return runs;
}

/** The objective along a view of one input, as [unit coordinate, value], in the unbroken pieces that are allowed. */
export function curveOf(field: Field, heights = allowedHeights(field)): Point[][] {
  return runsWhere(heights, (height) => height !== null, jumpsIn(field.heights, leastJump(field))).map(
    (run) => run.map((i) => [unitAt(i, field.size), field.level + heights[i]!]),
  );
}

/** The stretches of a view of one input, in unit coordinates, that a constraint or an error rules out. */
export function ruledOutOf({ heights, limits, size }: Field): { limit: number | null; ends: number[] }[] {
  const stretches = (grid: Grid, holds: (value: number | null) => boolean) =>
    runsWhere(grid, holds).map((run) => {
      const edge = (inside: number, move: number) => {
        const [value, next] = [grid[inside], grid[inside + move] ?? null];
        return unitAt(inside + move * (value === null || next === null ? 1 : value / (value - next)), size);
      };
      return [edge(run[0], -1), edge(run.at(-1)!, 1)];
    });
  return [
    ...limits.flatMap(({ limit, equality, excess }) =>
      stretches(excess, (value) => !equality && value !== null && value > 0).map((ends) => ({ limit, ends })),
    ),
    ...stretches(heights, (height) => height === null).map((ends) => ({ limit: null, ends })),
  ];
}

/** A scale for these values that a pole at the worse end doesn't flatten. It always holds `marked`. */
export function valueScale(
  values: readonly number[],
  marked: readonly number[],
  higherIsBetter: boolean,
): { centre: number; half: number } | null {
  const bestFirst = [...values].sort((a, b) => (higherIsBetter ? b - a : a - b));
  const usual = Math.abs(bestFirst[Math.floor(0.8 * values.length)] - bestFirst[0]);
  const shown = bestFirst.filter((value) => Math.abs(value - bestFirst[0]) <= 4 * usual);
  const [low, high] = extent([...shown, ...marked]);
  if (low > high) return null;
  const centre = (low + high) / 2;
  return {
    centre,
    half:
      (high > low ? Math.max(0.62 * (high - low), 1e-14 * Math.abs(centre)) : 0.1 * Math.abs(centre)) || 1,
  };
}

/** The two ends of each stretch of a curve whose values pass a test. */
export const stretchesOf = (
  curve: readonly (readonly Point[])[],
  passes: (value: number) => boolean,
): number[][] =>
  curve.flatMap((piece) =>
    runsWhere(
      piece.map(([, value]) => value),
      (value) => passes(value!),
    ).map((run) => [piece[run[0]][0], piece[run.at(-1)!][0]]),
  );
