import type { Pace } from "../formula/pace.js";
import type { History, Spot } from "../model/result/answer.js";
import type { Point } from "../solver/problem.js";
import { lift, type Lens } from "./lens.js";
import type { View } from "./view.js";

/** Values on an even grid from edge to edge of a view, row by row. Null where there is none. */
export type Grid = readonly (number | null)[];

/** The model across a view of one or two inputs, as plain data. */
export interface Field {
  /** Samples along each axis. */
  readonly size: number;
  /** The objective's middle value, and its height above that. */
  readonly level: number;
  readonly heights: Grid;
  /** The constraints whose edges cross the view: above 0 where they are broken. */
  readonly limits: readonly { readonly constraint: number; readonly excess: Grid }[];
}

export interface Sampling {
  readonly history: History;
  readonly spotAt: (point: Point) => Spot;
  readonly lens: Lens;
  readonly view: View;
  /** A point of the region, which fixes the inputs that the view doesn't show. */
  readonly anchor: Point;
  /** Samples along each axis of a plane, where the model is quick enough. */
  readonly finest: number;
  /** A slow model gets a coarser grid, so that sampling takes about this long. */
  readonly milliseconds: number;
}

const COARSEST = 7;
const MOST_LIMITS = 16;

/** Samples the model across a view. Null for a picture that has no contours: a solid or a projection. */
export async function sampleField(sampling: Sampling, pace: Pace): Promise<Field | null> {
  const { lens, view, anchor, spotAt } = sampling;
  const { directions } = lens;
  if (!directions || view.length > 2) return null;
  let spent = 0;
  const sample = async (size: number, visit: (spot: Spot) => void) => {
    for (let i = 0; i < size ** view.length; i++) {
      if (pace.due()) await pace.pause();
      const unit = [i % size, Math.floor(i / size)].map((place) => (2 * place) / (size - 1) - 1);
      const started = performance.now();
      const spot = spotAt(lift(directions, view, anchor, unit));
      spent += performance.now() - started;
      visit(spot);
    }
  };

  const scouts: Spot[] = [];
  await sample(3, (spot) => scouts.push(spot));
  const affordable = ((sampling.milliseconds * scouts.length) / spent) ** (1 / view.length);
  const finest = view.length === 1 ? 5 * sampling.finest : sampling.finest;
  const size = Math.max(COARSEST, Math.min(finest, Math.floor(affordable)));

  const objective: number[] = [];
  const limits = likelyLimits(sampling.history, scouts).map((constraint) => ({
    constraint,
    excess: [] as number[],
  }));
  await sample(size, (spot) => {
    objective.push(spot.objective);
    for (const limit of limits) limit.excess.push(spot.excess[limit.constraint]);
  });

  const values = objective.filter(Number.isFinite).sort((a, b) => a - b);
  const level = values[values.length >> 1] ?? 0;
  return {
    size,
    level,
    heights: gridOf(objective.map((value) => value - level)),
    limits: limits
      .filter(({ excess }) => hasEdge(excess))
      .map(({ constraint, excess }) => ({ constraint, excess: gridOf(excess) })),
  };
}

/** The heights where every constraint holds. Beyond them the objective may do anything. */
export const allowedHeights = ({ heights, limits }: Pick<Field, "heights" | "limits">): Grid =>
  heights.map((height, i) => (limits.some(({ excess }) => (excess[i] ?? 0) > 0) ? null : height));

/** Every constraint where there are few. Otherwise those that made a cut, then those that the scouts cross. */
function likelyLimits(history: History, scouts: readonly Spot[]): number[] {
  const all = history.constraints.map((_, constraint) => constraint);
  if (all.length <= MOST_LIMITS) return all;
  const crossed = all.filter((k) => changesSign(scouts.map((spot) => spot.excess[k])));
  const cutters = new Set(history.steps.map((step) => step.constraint));
  crossed.sort((a, b) => Number(cutters.has(b)) - Number(cutters.has(a)));
  return crossed.slice(0, MOST_LIMITS);
}

const changesSign = (values: Point) => values.some((value) => value < 0) && values.some((value) => value > 0);

/** An equality that holds all over the view changes sign too, but among a few multiples of the rounding. */
const hasEdge = (excess: Point) => changesSign(excess) && new Set(excess).size >= COARSEST;

/** Five digits are plenty for a picture, and keep a report small. */
const gridOf = (values: Point): Grid =>
  values.map((value) => (Number.isFinite(value) ? Number(value.toPrecision(5)) : null));
