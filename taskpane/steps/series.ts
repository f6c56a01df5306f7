import { extent } from "../../src/picture/regression.js";
import type { Point } from "../../src/solver/problem.js";
import type { Step } from "../../src/solver/step.js";
import { decadesFor } from "../picture/ticks.js";

/** A value for each step; null where it has none. */
export type Series = readonly (number | null)[];

export interface LogScale {
  /** The powers of ten to label. */
  readonly decades: readonly number[];
  /** From −1 to 1. Zero, which has no logarithm, lies on the floor. */
  unitOf(value: number): number;
}

/** A log scale for these series; null if they have no positive value. */
export function logScaleFor(series: readonly Series[]): LogScale | null {
  const [low, high] = extent(series.flat().filter((value): value is number => isDrawn(value) && value > 0));
  if (low > high) return null;
  const decades = decadesFor(low, high, 3);
  const [floor, ceiling] = [decades[0], decades.at(-1)!];
  return {
    decades,
    unitOf: (value) => Math.max(-1, (2 * (Math.log10(value) - floor)) / (ceiling - floor) - 1),
  };
}

export const isDrawn = (value: number | null): value is number => Number.isFinite(value);

export const unitOfStep = (at: number, count: number): number => (count > 1 ? (2 * at) / (count - 1) - 1 : 0);

/** A series as lines in unit coordinates, broken where it has no value and before each of `breaks`. */
export function linesOf(series: Series, scale: LogScale, breaks: ReadonlySet<number>): Point[][] {
  const lines: Point[][] = [];
  series.forEach((value, at) => {
    if (!isDrawn(value)) return;
    if (!lines.length || breaks.has(at) || !isDrawn(series[at - 1])) lines.push([]);
    lines.at(-1)!.push([unitOfStep(at, series.length), scale.unitOf(value)]);
  });
  return lines;
}

/** The steps at which a volume stops being comparable with the one before. */
export const volumeBreaks = (steps: readonly Step[]): Set<number> =>
  new Set([...steps.keys()].filter((at) => steps[at].kind === "restart" || steps[at].kind === "flatten"));
