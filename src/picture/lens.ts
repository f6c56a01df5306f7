import { dot } from "../numerics/vectors.js";
import type { History } from "../model/result/answer.js";
import type { Point } from "../solver/problem.js";
import type { Outline, Step } from "../solver/step.js";
import { residual, slopesOn, spread } from "./regression.js";
import { fromUnit, toUnit, type View } from "./view.js";

/** Which of a history's coordinates a picture shows. */
export interface Lens {
  readonly inputs: readonly number[];
  /**
   * For each of `inputs`, how every coordinate moves as it grows by one, so that equalities keep holding.
   * Null for a projection, where the inputs shown don't fix the others.
   */
  readonly directions: readonly Point[] | null;
}

/** The first of the regions that have the most dimensions. */
function fullestRegion(history: History): Outline {
  const regions = history.steps.flatMap((step) => [step.before, step.after]);
  return regions.reduce((most, region) => (region.dimension > most.dimension ? region : most));
}

/** Those of the candidates that vary across the region independently of the ones before. */
function independent(region: Outline, candidates: readonly number[]): number[] {
  const { vertices } = region;
  const chosen: number[] = [];
  for (const input of candidates) {
    if (chosen.length === region.dimension) break;
    const slopes = slopesOn(vertices, input, chosen);
    const own = spread(vertices.map((vertex) => residual(vertex, input, chosen, slopes)));
    const all = spread(vertices.map((vertex) => vertex[input]));
    if (own > 1e-9 * all + 1e-13 * Math.abs(vertices[0][input])) chosen.push(input);
  }
  return chosen;
}

export function lensOn(history: History, inputs: readonly number[]): Lens {
  const region = fullestRegion(history);
  const fixesTheRest =
    inputs.length === history.axes.length ||
    (inputs.length === region.dimension && independent(region, inputs).length === inputs.length);
  if (!fixesTheRest) return { inputs, directions: null };
  const slopes = history.axes.map((_, other) =>
    inputs.includes(other)
      ? inputs.map((input) => (input === other ? 1 : 0))
      : slopesOn(region.vertices, other, inputs),
  );
  return { inputs, directions: inputs.map((_, k) => slopes.map((row) => row[k])) };
}

/** The lens that shows the most: the whole region up to three dimensions, else the first free pair. */
export function firstLens(history: History): Lens {
  const region = fullestRegion(history);
  const all = history.axes.map((_, input) => input);
  const free = independent(region, all);
  const count = region.dimension > 3 ? 2 : Math.max(1, region.dimension);
  return lensOn(history, [...new Set([...free, ...all])].slice(0, count));
}

/** The point of the model at a view's unit coordinates, on the flat through `anchor`. */
export function lift(directions: readonly Point[], view: View, anchor: Point, unit: Point): number[] {
  const values = fromUnit(view, unit);
  const moves = values.map((value, k) => value - anchor[view[k].input]);
  const point = anchor.map((start, i) =>
    moves.reduce((sum, move, k) => sum + move * directions[k][i], start),
  );
  values.forEach((value, k) => (point[view[k].input] = value));
  return point;
}

/** A half-space: normal · x ≤ limit, with a normal of length one. */
export interface Side {
  readonly normal: Point;
  readonly limit: number;
}

/** The side that a step keeps, in a view's unit coordinates. A projection can't show it. */
export function keptSide(step: Step, lens: Lens, view: View): Side | null {
  const { cut } = step;
  if (!cut || !lens.directions) return null;
  const slopes = lens.directions.map((direction) => dot(cut.normal, direction));
  const atOrigin = view.map((axis) => ({ ...axis, centre: 0 }));
  const edge = (k: number) => view.map((_, j) => (j === k ? 1 : 0));
  const normal = view.map((_, k) => dot(slopes, fromUnit(atOrigin, edge(k))));
  const length = Math.hypot(...normal);
  if (!(length > 0 && Number.isFinite(length))) return null;
  return {
    normal: normal.map((value) => value / length),
    limit: (dot(normal, toUnit(view, step.point)) + cut.offset) / length,
  };
}
