import type { Point } from "../solver/problem.js";
import type { Outline, Step } from "../solver/step.js";
import { extent, residual, slopesOn, spread } from "./regression.js";

/**
 * One axis of a picture. It shows an input, less `slopes` times the inputs of the axes before it:
 * that shear opens up a thin slanted region, and leaves straight lines and centres as they are.
 */
export interface Axis {
  readonly input: number;
  readonly slopes: readonly number[];
  readonly centre: number;
  readonly half: number;
}

/** The part of space that a picture shows. In its unit coordinates it runs from −1 to 1 on each axis. */
export type View = readonly Axis[];

/** A view is this much wider than what it was fitted to. */
const MARGIN = 1.22;
/** A view is kept until the region fills less than this share of some axis, by the number of axes. */
const LEAST_FILL = [0.3, 0.42, 0.62];
/** A region is straightened when that makes it this much thinner than its bounding box. */
const THIN = 0.14;
/** A view is never so narrow that rounding shows as a grid. */
const FINEST = 4e-15;

const inputsOf = (view: View) => view.map((axis) => axis.input);

export function toUnit(view: View, point: Point): number[] {
  const inputs = inputsOf(view);
  return view.map((axis) => (residual(point, axis.input, inputs, axis.slopes) - axis.centre) / axis.half);
}

/** The values of the view's own inputs at these unit coordinates. */
export function fromUnit(view: View, unit: Point): number[] {
  const values: number[] = [];
  view.forEach((axis, k) => {
    const along = axis.centre + axis.half * unit[k];
    values.push(axis.slopes.reduce((sum, slope, j) => sum + slope * values[j], along));
  });
  return values;
}

/** A function that takes unit coordinates of one view to those of another on the same inputs. */
export function changeOfView(from: View, to: View): (unit: Point) => number[] {
  return (unit) => {
    const point: number[] = [];
    fromUnit(from, unit).forEach((value, k) => (point[from[k].input] = value));
    return toUnit(to, point);
  };
}

/** How many times narrower a view is than another, on the axis where it differs most. */
export const magnification = (view: View, whole: View): number =>
  Math.max(...view.map((axis, k) => whole[k].half / axis.half));

export const isStraightened = (view: View): boolean => view.some((axis) => axis.slopes.some(Boolean));

/** The view that shows all of these points. An axis on which they don't differ keeps its width in `last`. */
export function fitView(
  points: readonly Point[],
  inputs: readonly number[],
  options: { readonly dimension: number; readonly last?: View },
): View {
  return inputs.map((input, k) => {
    const earlier = inputs.slice(0, k);
    // A flat region has no width to open up.
    const slopes = k < options.dimension ? straighteningSlopes(points, input, earlier) : earlier.map(() => 0);
    const [low, high] = extent(points.map((point) => residual(point, input, earlier, slopes)));
    const centre = (low + high) / 2;
    const size = Math.abs(centre) + Math.abs(points[0][input]);
    const half = high > low ? (MARGIN * (high - low)) / 2 : (options.last?.[k].half ?? (size / 4 || 1));
    return { input, slopes, centre, half: Math.max(half, FINEST * size) };
  });
}

/** Zeros, unless the points are thin and slanted: then slopes of as few digits as will open them up. */
function straighteningSlopes(points: readonly Point[], input: number, earlier: readonly number[]): number[] {
  const width = (slopes: Point) => spread(points.map((point) => residual(point, input, earlier, slopes)));
  const exact = slopesOn(points, input, earlier);
  const thinnest = width(exact);
  if (thinnest > 0 && thinnest < THIN * width([])) {
    for (let digits = 1; digits <= 17; digits++) {
      const rounded = exact.map((slope) => Number(slope.toPrecision(digits)));
      if (width(rounded) > 1.5 * thinnest) continue;
      const needed = rounded.map((slope, j) => (width(withZero(rounded, j)) > 1.5 * thinnest ? slope : 0));
      return width(needed) <= 2 * thinnest ? needed : rounded;
    }
  }
  return earlier.map(() => 0);
}

const withZero = (values: Point, at: number) => values.map((value, j) => (j === at ? 0 : value));

/** Whether a step stands for a whole search of a model that is not convex. Its point is where that ended. */
export const isSearch = (step: Step): boolean => step.kind === "restart" && step.value !== null;

/** The region that holds all others at a step: the first, or the one that the trial box last grew to. */
export function wholeRegion(steps: readonly Step[], at: number): Outline {
  let start = at;
  while (start >= 0 && steps[start].kind !== "expand") start--;
  return start < 0 ? steps[0].before : steps[start].after;
}

/** What must be in sight at a step. Searches are seen together, against the whole, until the last: the answer. */
export function pointsAt(steps: readonly Step[], at: number): Point[] {
  const step = steps[at];
  const { before, after, point, bestPoint } = step;
  if (isSearch(step) && at < steps.length - 1)
    return [...steps[0].before.vertices, point, bestPoint ?? point];
  return [...(step.kind === "restart" ? [] : before.vertices), ...after.vertices, point];
}

/** A view for each step. Steps share one, the same object, for as long as it shows them well. */
export function followRegion(steps: readonly Step[], inputs: readonly number[]): View[] {
  let last: View | undefined;
  return steps.map((step, at) => {
    const points = pointsAt(steps, at);
    const dimension = step.kind === "restart" ? 0 : Math.max(step.after.dimension, step.before.dimension);
    const fitted = fitView(points, inputs, { dimension, last });
    const view = last;
    const keep =
      view &&
      magnification(fitted, view) < 1 / LEAST_FILL[inputs.length - 1] &&
      points.every((point) => toUnit(view, point).every((unit) => Math.abs(unit) < 0.95));
    return (last = keep ? view : fitted);
  });
}

/** The view a share of the way through a zoom: widths change by equal factors, about a point that stays put. */
export function viewBetween(from: View, to: View, share: number): View {
  return to.map((end, k) => {
    const start = from[k];
    const half = start.half * (end.half / start.half) ** share;
    const alike = Math.abs(start.half - end.half) < 1e-6 * end.half;
    const left = alike ? 1 - share : (half - end.half) / (start.half - end.half);
    const blend = (a: number, b: number) => b + (a - b) * left;
    const slopes = end.slopes.map((slope, j) => blend(start.slopes[j], slope));
    return { input: end.input, slopes, centre: blend(start.centre, end.centre), half };
  });
}
