import type { Row } from "../../numerics/linear-program.js";
import { combine, times, type Matrix } from "../../numerics/matrices.js";
import { nearestPoint } from "../../numerics/quadratic-program.js";
import { dot, dotSize, filled, minus, plus, scaled, type Vector } from "../../numerics/vectors.js";
import type { Point, Search } from "../problem.js";
import { isFeasible, LOOSE } from "./feasible.js";
import { TIGHT, type Terrain, type Trial } from "./local-problem.js";

const MOST_CORRECTIONS = 14;

export interface Move {
  /** Along the axes. */
  readonly local: Vector;
  /** One per limit. */
  readonly multipliers: Vector;
}

/** The limits that bind, by their index, and the inputs that lie on a bound, by ~index. */
type Binding = ReadonlySet<number>;

/** The limits near a feasible point, taken as flat, and the axes that say which moves are short. */
export class Footing {
  constructor(
    readonly terrain: Terrain,
    readonly axes: Matrix,
    readonly slopes: Matrix,
  ) {}

  /** The move nearest the wanted one that flat limits would allow, or null if they allow none. */
  allow(from: Pick<Trial, "point" | "excess" | "sizes">, wanted: Vector, keep?: Binding): Move | null {
    const { terrain, axes } = this;
    const rows: Row[] = [];
    const sides = this.slopes.map((inputSlope, k) => {
      const slope = times(axes, inputSlope);
      // Limits that say the same thing twice must not conflict over their rounding.
      const play = (TIGHT / 100) * this.sizeOf(from, k);
      const first = rows.push({ slope, limit: play - from.excess[k] }) - 1;
      const twoSided = terrain.limits[k].equality || keep?.has(k);
      if (twoSided) rows.push({ slope: scaled(slope, -1), limit: play + from.excess[k] });
      return { first, twoSided };
    });
    for (const i of terrain.free) {
      const slope = axes.map((axis) => axis[i]);
      const held = keep?.has(~i);
      rows.push({ slope, limit: held ? 0 : terrain.upper[i] - from.point[i] });
      rows.push({ slope: scaled(slope, -1), limit: held ? 0 : from.point[i] - terrain.lower[i] });
    }
    const nearest = nearestPoint(wanted, rows);
    if (!nearest?.point.every(Number.isFinite)) return null;
    const { point, multipliers: of } = nearest;
    return {
      local: point,
      multipliers: sides.map(({ first, twoSided }) => of[first] - (twoSided ? of[first + 1] : 0)),
    };
  }

  /** Where a move ends. An input that reaches a bound lands on it exactly. */
  landing(point: Point, local: Vector): Point {
    const { lower, upper } = this.terrain;
    return plus(point, combine(this.axes, local)).map((x, i) => {
      const rounding = 1e-11 * this.axes.reduce((sum, axis, j) => sum + Math.abs(axis[i] * local[j]), 0);
      return x <= lower[i] + rounding ? lower[i] : x >= upper[i] - rounding ? upper[i] : x;
    });
  }

  /** Makes the move, then comes back to where the limits bend away from flat. Null if that fails. */
  *step(from: Trial, local: Vector): Search<Trial | null> {
    const point = this.landing(from.point, local);
    const move = minus(point, from.point);
    const binding = new Set<number>();
    this.slopes.forEach((slope, k) => {
      if (from.excess[k] + dot(slope, move) >= -1e-9 * dotSize(slope, move)) binding.add(k);
    });
    for (const i of this.terrain.free)
      if (point[i] === this.terrain.lower[i] || point[i] === this.terrain.upper[i]) binding.add(~i);
    return yield* this.restore(yield* this.terrain.probeOne(point), binding);
  }

  /** Corrects a point until it is feasible, keeping to the binding limits where it can. */
  *restore(from: Trial, binding: Binding = new Set()): Search<Trial | null> {
    const { terrain } = this;
    let [trial, footing] = [from, this as Footing];
    for (let round = 0; round < MOST_CORRECTIONS && trial.excess.every(Number.isFinite); round++) {
      const hasLeft = round < 2 && trial.excess.some((e, k) => binding.has(k) && e < -LOOSE * trial.sizes[k]);
      if (!hasLeft && this.meets(trial, TIGHT)) break;
      const still = filled(this.axes.length);
      const move = footing.allow(trial, still, binding) ?? footing.allow(trial, still);
      if (!move) break;
      const next = yield* terrain.probeOne(this.landing(trial.point, move.local));
      if (!this.meets(next, TIGHT) && !this.isNearer(next, trial, round === 0 ? 3 : 0.8)) break;
      footing = footing.learn(trial, next, move.local);
      trial = next;
    }
    if (trial.value === Infinity || !this.meets(trial, LOOSE) || !(yield* isFeasible(terrain, trial)))
      return null;
    terrain.offer(trial);
    return trial;
  }

  /** A side may be 0 only because its terms cancel, and then they set the rounding. */
  private sizeOf({ point, sizes }: Pick<Trial, "point" | "sizes">, k: number): number {
    return Math.max(sizes[k], dotSize(this.slopes[k], point));
  }

  meets(trial: Trial, share: number): boolean {
    return trial.sizes.every((size, k) => {
      const allowed = share * size + (TIGHT / 10) * this.sizeOf(trial, k);
      return this.terrain.breach(trial, k) <= allowed;
    });
  }

  /** Whether the worst breach, as a distance along the axes, has come down to this share. */
  isNearer(next: Trial, last: Trial, share: number): boolean {
    let [before, after] = [0, 0];
    this.slopes.forEach((slope, k) => {
      const steepness = Math.hypot(...times(this.axes, slope)) || 1;
      before = Math.max(before, this.terrain.breach(last, k) / steepness);
      after = Math.max(after, this.terrain.breach(next, k) / steepness);
    });
    return after < share * before;
  }

  /** Mends the curved limits' slopes by what a move showed (Broyden's update). */
  private learn(from: Trial, to: Trial, local: Vector): Footing {
    const move = minus(to.point, from.point);
    const slopes = this.slopes.map((slope, k) => {
      const expected = dot(slope, move);
      const ratio = (to.excess[k] - from.excess[k]) / expected;
      if (this.terrain.limits[k].linear) return slope;
      const isAcross = expected ** 2 > 0.01 * dot(local, local) * Math.hypot(...times(this.axes, slope)) ** 2;
      return isAcross && ratio > 0.01 && ratio < 100 ? scaled(slope, ratio) : slope;
    });
    return new Footing(this.terrain, this.axes, slopes);
  }
}
