import { excessOf, sizeOf, type Limit, type Reading } from "../model/result/probe.js";
import type { Point } from "../solver/problem.js";
import { lift } from "./lens.js";
import { extent } from "./regression.js";
import type { View } from "./view.js";

/** Values on an even grid from edge to edge of a view, row by row. Null where there is none. */
export type Grid = readonly (number | null)[];

/** A limit across a view. An inequality's excess is above 0 where it is broken; an equality's crosses 0. */
export interface Edge {
  /** Its place among the model's limits; null for all those together that have no edge of their own. */
  readonly limit: number | null;
  readonly equality: boolean;
  readonly excess: Grid;
}

/** The model across a view of one or two inputs, as plain data. */
export interface Field {
  /** Samples along each axis. */
  readonly size: number;
  /** The objective's middle value, and its height above that. */
  readonly level: number;
  readonly heights: Grid;
  /** The limits that rule out some of the view. */
  readonly limits: readonly Edge[];
}

/** What is sampled: a model, or the bound as a function of the multipliers. */
export interface Surface {
  readonly limits: readonly Pick<Limit, "relation">[];
  at(point: Point): Reading;
}

export interface Sampling {
  readonly view: View;
  /** How every coordinate moves with each of the view's, from a point that fixes the rest. */
  readonly directions: readonly Point[];
  readonly anchor: Point;
  /** Equalities that hold all over the view, and whose rounding must not be drawn. */
  readonly kept: readonly number[];
  /** Samples along each axis of a plane, where the model is quick enough. */
  readonly finest: number;
  /** A slow model gets a coarser grid, so that sampling takes about this long. */
  readonly milliseconds: number;
}

const COARSEST = 7;
const MOST_EDGES = 16;

export const unitAt = (place: number, size: number): number => (2 * place) / (size - 1) - 1;

/** The unit coordinates of a grid's sample. */
export const unitOfSample = (i: number, size: number): number[] =>
  [i % size, Math.floor(i / size)].map((place) => unitAt(place, size));

export function sampleField(surface: Surface, sampling: Sampling): Field {
  const { view, directions, anchor } = sampling;
  const sample = (size: number, visit: (reading: Reading) => void) => {
    for (let i = 0; i < size ** view.length; i++)
      visit(surface.at(lift(directions, view, anchor, unitOfSample(i, size))));
  };
  const scouts: Reading[] = [];
  const started = performance.now();
  sample(3, (reading) => scouts.push(reading));
  const affordable = (sampling.milliseconds * scouts.length) / (performance.now() - started);
  const finest = view.length === 1 ? 5 * sampling.finest : sampling.finest;
  const size = Math.max(COARSEST, Math.min(finest, Math.floor(affordable ** (1 / view.length))));

  const { own, rest } = shareOut(surface, sampling, scouts);
  const excessAt = (reading: Reading, at: number) => {
    const excess = excessOf(surface.limits, reading, at);
    // A limit that is just met all over the view would show its rounding as blots.
    return Math.abs(excess) > 1e-13 * sizeOf(reading, at) ? excess : 0 * excess;
  };
  const objective: number[] = [];
  const excesses = [...own, null].map((): number[] => []);
  sample(size, (reading) => {
    objective.push(reading.objective);
    own.forEach((at, k) => excesses[k].push(excessAt(reading, at)));
    excesses[own.length].push(rest.reduce((most, at) => Math.max(most, excessAt(reading, at)), -Infinity));
  });

  const values = objective.filter(Number.isFinite).sort((a, b) => a - b);
  const level = values[values.length >> 1] ?? 0;
  return {
    size,
    level,
    heights: gridOf(objective.map((value) => value - level)),
    limits: [...own, null].flatMap((limit, k) => {
      const equality = limit !== null && surface.limits[limit].relation === "=";
      return extent(excesses[k])[1] > 0 ? [{ limit, equality, excess: gridOf(excesses[k]) }] : [];
    }),
  };
}

/** Where there are many limits, those nearest the anchor get an edge of their own, and the rest share one. */
function shareOut({ limits, at: read }: Surface, { kept, anchor }: Sampling, scouts: readonly Reading[]) {
  const all = [...limits.keys()].filter((at) => !kept.includes(at));
  if (all.length <= MOST_EDGES) return { own: all, rest: [] };
  const there = read(anchor);
  const distances = limits.map((_, at) => {
    const [low, high] = extent(scouts.map((scout) => excessOf(limits, scout, at)));
    return high > low ? Math.abs(excessOf(limits, there, at)) / (high - low) : Number.MAX_VALUE;
  });
  all.sort((a, b) => distances[a] - distances[b]);
  return {
    own: all.slice(0, MOST_EDGES),
    rest: all.slice(MOST_EDGES).filter((at) => limits[at].relation !== "="),
  };
}

/** The inequalities that a sample breaks. */
export const brokenAt = ({ limits }: Pick<Field, "limits">, i: number): Edge[] =>
  limits.filter(({ equality, excess }) => !equality && (excess[i] ?? 0) > 0);

/** The heights where every inequality holds. Beyond them the objective may do anything. */
export const allowedHeights = (field: Pick<Field, "heights" | "limits">): Grid =>
  field.heights.map((height, i) => (brokenAt(field, i).length ? null : height));

/** Six digits are plenty for a picture, and keep a report small. */
const gridOf = (values: Point): Grid =>
  values.map((value) => (Number.isFinite(value) ? Number(value.toPrecision(6)) : null));
