import type { Row } from "../../../numerics/linear-program.js";
import { combine, times, type Matrix } from "../../../numerics/matrices.js";
import { nearestPoint } from "../../../numerics/quadratic-program.js";
import { dot, dotSize, filled, minus, plus, scaled, type Vector } from "../../../numerics/vectors.js";
import type { Point, Search } from "../../problem.js";
import { isFeasible } from "./feasible.js";
import { TIGHT, type LocalProblem, type Trial } from "../local-problem.js";

const MOST_CORRECTIONS = 14;
/** A point is on a limit, or at least worth testing against it, within this share of the limit's size. */
const NEAR = 5e-10;

export interface Move {
  /** Along the axes. */
  readonly local: Vector;
  /** One per limit. */
  readonly multipliers: Vector;
}

/** The limits that bind, by their index, and the inputs that lie on a bound, by ~index. */
type Binding = ReadonlySet<number>;

/** The limits near a feasible point, taken as flat, and the axes that say which moves are short. */
export class LinearisedConstraints {
  constructor(
    readonly task: LocalProblem,
    readonly axes: Matrix,
    readonly slopes: Matrix,
  ) {}

  /** The move nearest the wanted one that flat limits would allow, or null if they allow none. */
  allow(from: Pick<Trial, "point" | "excess" | "sizes">, wanted: Vector, keep?: Binding): Move | null {
    const { task, axes } = this;
    const rows: Row[] = [];
    const sides = this.slopes.map((inputSlope, k) => {
      const slope = times(axes, inputSlope);
      // Limits that say the same thing twice must not conflict over their rounding.
      const play = (TIGHT / 100) * this.sizeOf(from, k);
      const first = rows.push({ slope, limit: play - from.excess[k] }) - 1;
      const twoSided = task.limits[k].equality || keep?.has(k);
      if (twoSided) rows.push({ slope: scaled(slope, -1), limit: play + from.excess[k] });
      return { first, twoSided };
    });
    for (const i of task.free) {
      const slope = axes.map((axis) => axis[i]);
      const held = keep?.has(~i);
      rows.push({ slope, limit: held ? 0 : task.upper[i] - from.point[i] });
      rows.push({ slope: scaled(slope, -1), limit: held ? 0 : from.point[i] - task.lower[i] });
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
    const { lower, upper } = this.task;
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
    for (const i of this.task.free)
      if (point[i] === this.task.lower[i] || point[i] === this.task.upper[i]) binding.add(~i);
    return yield* this.restore(yield* this.task.probeOne(point), binding);
  }

  /** Corrects a point until it is feasible, keeping to the binding limits where it can. */
  *restore(from: Trial, binding: Binding = new Set()): Search<Trial | null> {
    const { task } = this;
    let [trial, linearised] = [from, this as LinearisedConstraints];
    for (let round = 0; round < MOST_CORRECTIONS && trial.excess.every(Number.isFinite); round++) {
      const hasLeft = round < 2 && trial.excess.some((e, k) => binding.has(k) && e < -NEAR * trial.sizes[k]);
      if (!hasLeft && this.meets(trial, TIGHT)) break;
      const still = filled(this.axes.length);
      const move = linearised.allow(trial, still, binding) ?? linearised.allow(trial, still);
      if (!move) break;
      const next = yield* task.probeOne(this.landing(trial.point, move.local));
      if (!this.meets(next, TIGHT) && !this.isNearer(next, trial, round === 0 ? 3 : 0.8)) break;
      linearised = linearised.learn(trial, next, move.local);
      trial = next;
    }
    if (trial.value === Infinity || !this.meets(trial, NEAR) || !(yield* isFeasible(task, trial)))
      return null;
    task.offer(trial);
    return trial;
  }

  /** A side may be 0 only because its terms cancel, and then they set the rounding. */
  private sizeOf({ point, sizes }: Pick<Trial, "point" | "sizes">, k: number): number {
    return Math.max(sizes[k], dotSize(this.slopes[k], point));
  }

  meets(trial: Trial, share: number): boolean {
    return trial.sizes.every((size, k) => {
      const allowed = share * size + (TIGHT / 10) * this.sizeOf(trial, k);
      return this.task.violation(trial, k) <= allowed;
    });
  }

  /** Whether the worst violation, as a distance along the axes, has come down to this share. */
  isNearer(next: Trial, last: Trial, share: number): boolean {
    let [before, after] = [0, 0];
    this.slopes.forEach((slope, k) => {
      const steepness = Math.hypot(...times(this.axes, slope)) || 1;
      before = Math.max(before, this.task.violation(last, k) / steepness);
      after = Math.max(after, this.task.violation(next, k) / steepness);
    });
    return after < share * before;
  }

  /** Mends the curved limits' slopes by what a move showed (Broyden's update). */
  private learn(from: Trial, to: Trial, local: Vector): LinearisedConstraints {
    const move = minus(to.point, from.point);
    const slopes = this.slopes.map((slope, k) => {
      const expected = dot(slope, move);
      const ratio = (to.excess[k] - from.excess[k]) / expected;
      if (this.task.limits[k].linear) return slope;
      const isAcross = expected ** 2 > 0.01 * dot(local, local) * Math.hypot(...times(this.axes, slope)) ** 2;
      return isAcross && ratio > 0.01 && ratio < 100 ? scaled(slope, ratio) : slope;
    });
    return new LinearisedConstraints(this.task, this.axes, slopes);
  }
}
