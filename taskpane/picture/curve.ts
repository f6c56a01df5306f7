import { allowedHeights, type Field, type Grid } from "../../src/picture/old-field.js";
import { extent } from "../../src/picture/regression.js";
import type { Point } from "../../src/solver/problem.js";

/** The runs of neighbouring places, from −1 to 1 along a line of samples, at which a test holds. */
function runsWhere(grid: Grid, holds: (value: number | null) => boolean): number[][] {
  const runs: number[][] = [];
  grid.forEach((value, i) => {
    if (!holds(value)) return;
    if (runs.at(-1)?.at(-1) === i - 1) runs.at(-1)!.push(i);
    else runs.push([i]);
  });
  return runs;
}

const unitAt = (place: number, size: number) => (2 * place) / (size - 1) - 1;

/** The objective along a view of one input, as [unit coordinate, value], in the pieces that are allowed. */
export function curveOf(field: Field): Point[][] {
  const heights = allowedHeights(field);
  return runsWhere(heights, (height) => height !== null).map((run) =>
    run.map((i) => [unitAt(i, field.size), field.level + heights[i]!]),
  );
}

/** The stretches of a view of one input, in unit coordinates, that a constraint or an error rules out. */
export function ruledOutOf({ heights, limits, size }: Field): [number, number][] {
  const stretches = (grid: Grid, holds: (value: number | null) => boolean) =>
    runsWhere(grid, holds).map((run): [number, number] => {
      const edge = (inside: number, move: number) => {
        const [value, next] = [grid[inside], grid[inside + move] ?? null];
        return unitAt(inside + move * (value === null || next === null ? 1 : value / (value - next)), size);
      };
      return [edge(run[0], -1), edge(run.at(-1)!, 1)];
    });
  return [
    ...limits.flatMap(({ excess }) => stretches(excess, (value) => value !== null && value > 0)),
    ...stretches(heights, (height) => height === null),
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
  return { centre, half: Math.max(0.62 * (high - low), 1e-14 * Math.abs(centre)) || 1 };
}
