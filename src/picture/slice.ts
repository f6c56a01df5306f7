import { excessOf, sizeOf, type Probe } from "../model/result/probe.js";
import { addTo, dot, dotSize, plus, scaled, unit } from "../numerics/vectors.js";
import type { Point } from "../solver/problem.js";

/** A line or plane through a point, along which some inputs move and the linear equalities keep holding. */
export interface Slice {
  readonly inputs: readonly number[];
  /** For each of `inputs`, how every input moves as it grows by one. */
  readonly directions: readonly Point[];
  /** The equalities that hold all over it, as places among the limits. */
  readonly kept: readonly number[];
  /** The inputs that neither show nor follow. */
  readonly held: readonly number[];
}

/** A limit's excess as value + slopes · move. */
export interface Flat {
  readonly value: number;
  readonly slopes: readonly number[];
}

/** Moves that no kink or symmetry of a model is likely to share. */
const TRIALS = [0.618, -1.414, 0.173].map(
  (seed) => (k: number) => seed * (1 + ((k * 0.755) % 1)) * (-1) ** k,
);

/** Each limit along some directions, or null where it is curved. It is only tested: no answer rests on it. */
export function flatLimits(probe: Probe, anchor: Point, directions: readonly Point[]): (Flat | null)[] {
  const readAt = (move: Point) =>
    probe.at(move.reduce<Point>((at, by, k) => plus(at, directions[k], by), anchor));
  const origin = probe.at(anchor);
  const axes = directions.map((_, k) => readAt(unit(directions.length, k)));
  const moves = TRIALS.map((trial) => directions.map((_, k) => trial(k)));
  const trials = moves.map(readAt);
  return probe.limits.map((_, at) => {
    const value = excessOf(probe.limits, origin, at);
    const size = sizeOf(origin, at);
    const rises = axes.map((reading) => excessOf(probe.limits, reading, at) - value);
    const fits = moves.every((move, k) => {
      const miss = excessOf(probe.limits, trials[k], at) - value - dot(rises, move);
      return Math.abs(miss) <= 1e-9 * (size + dotSize(rises, move)) + 1e-12;
    });
    return fits ? { value, slopes: rises.map((rise) => (Math.abs(rise) > 1e-12 * size ? rise : 0)) } : null;
  });
}

/** A distance on each input's own scale. */
export const scalesOf = ({ start }: Probe, anchor: Point): number[] =>
  anchor.map((value, i) => {
    const scale = Math.max(Math.abs(value), Math.abs(start[i] - value));
    return scale > 1e-7 ? scale : 1;
  });

/** The slices through one point of a model with a few inputs. */
export class Slicer {
  private readonly scales: number[];
  private readonly equalities: { limit: number; slopes: Point }[];
  /** The inputs with room to move both ways come first. */
  private readonly preferred: number[];

  constructor(probe: Probe, anchor: Point) {
    this.scales = scalesOf(probe, anchor);
    const axes = this.scales.map((scale, i) => unit(anchor.length, i, scale));
    const flats = flatLimits(probe, anchor, axes);
    this.equalities = flats.flatMap((flat, limit) =>
      flat && probe.limits[limit].relation === "=" ? [{ limit, slopes: flat.slopes }] : [],
    );
    const isOnBound = (i: number) =>
      flats.some(
        (flat, at) => probe.limits[at].input === i && Math.abs(flat?.value ?? 1) < 1e-6 * this.scales[i],
      );
    this.preferred = [...anchor.keys()].sort((a, b) => Number(isOnBound(a)) - Number(isOnBound(b)));
  }

  /** How many inputs can be chosen freely. */
  get freedom(): number {
    return this.scales.length - this.eliminate([...this.scales.keys()]).pivots.size;
  }

  /** The inputs that show the most. Two inputs always get their plane, where an equality is a line. */
  get first(): number[] {
    const all = [...this.scales.keys()];
    if (all.length <= 2) return all;
    const order = this.freedom > 2 ? this.preferred : all;
    const late = this.freedom > 2 ? [...order.slice(2), order[1], order[0]] : [...all].reverse();
    const { pivots } = this.eliminate(late);
    return order
      .filter((i) => !pivots.has(i))
      .slice(0, 2)
      .sort((a, b) => a - b);
  }

  on(inputs: readonly number[]): Slice {
    const others = this.preferred.filter((i) => !inputs.includes(i));
    const { rows, pivots } = this.eliminate(others);
    const directions = inputs.map((shown) =>
      this.scales.map((scale, i) =>
        pivots.has(i) ? (-pivots.get(i)![shown] * scale) / this.scales[shown] : Number(i === shown),
      ),
    );
    const followed = new Set(pivots.values());
    const kept = this.equalities
      .filter((_, k) => followed.has(rows[k]) || inputs.every((i) => Math.abs(rows[k][i]) < 1e-9))
      .map(({ limit }) => limit);
    return { inputs, directions, kept, held: others.filter((i) => !pivots.has(i)) };
  }

  /** Gauss–Jordan elimination of the equalities, by as many of these inputs as it takes. */
  private eliminate(inputs: readonly number[]) {
    const rows = this.equalities.map(({ slopes }) => scaled(slopes, 1 / (Math.hypot(...slopes) || 1)));
    const pivots = new Map<number, number[]>();
    let open = rows;
    for (const i of inputs) {
      const pivot = open.reduce((most, row) => (Math.abs(row[i]) > Math.abs(most[i]) ? row : most), open[0]);
      if (!pivot || Math.abs(pivot[i]) < 1e-9) continue;
      scaled(pivot, 1 / pivot[i]).forEach((value, k) => (pivot[k] = value));
      for (const row of rows) if (row !== pivot) addTo(row, pivot, -row[i]);
      pivots.set(i, pivot);
      open = open.filter((row) => row !== pivot);
    }
    return { rows, pivots };
  }
}
