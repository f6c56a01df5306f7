import { plus, unit } from "../../numerics/vectors.js";
import { Terrain, type Trial } from "../local/local-problem.js";
import type { Point, Problem, Search, Settings } from "../problem.js";

/** A miss of this share of the target is the rounding of a few operations. */
const ROUNDING = 2e-14;

/** Measures a model against its target, and remembers the nearest miss among feasible points. */
export class Gauge {
  readonly terrain: Terrain;
  nearest: Trial | null = null;

  constructor(
    problem: Problem,
    readonly target: number,
    settings: Settings,
  ) {
    this.terrain = new Terrain(problem, settings);
  }

  /** Value − target, or NaN where there is no value. */
  miss({ value }: Trial): number {
    return value < Infinity ? value - this.target : NaN;
  }

  distance(trial: Trial): number {
    return Math.abs(trial.value - this.target);
  }

  *probe(points: readonly Point[]): Search<Trial[]> {
    const trials = yield* this.terrain.probe(points);
    for (const trial of trials) if (this.holds(trial)) this.offer(trial);
    return trials;
  }

  *probeOne(point: Point): Search<Trial> {
    return (yield* this.probe([point]))[0];
  }

  holds(trial: Trial): boolean {
    const { inputs } = this.terrain.problem;
    return (
      this.terrain.holds(trial) && inputs.every(({ whole }, i) => !whole || Number.isInteger(trial.point[i]))
    );
  }

  /** Takes note of a feasible point. */
  offer(trial: Trial): void {
    if (!this.nearest || this.distance(trial) < this.distance(this.nearest)) this.nearest = trial;
  }

  /**
   * Whether only rounding keeps this point from the target: the miss is small beside what a minute move of
   * an input does, whichever way it goes. At a jump one side is level, and at a pole the miss is vast.
   */
  *isMet(trial: Trial): Search<boolean> {
    const { terrain } = this;
    const distance = this.distance(trial);
    if (distance <= ROUNDING * Math.abs(this.target)) return true;
    if (distance === Infinity) return false;
    const [{ rounding }] = yield [trial.point];
    for (const i of terrain.free) {
      const isWhole = terrain.problem.inputs[i].whole;
      const size = Math.max(Math.abs(trial.point[i]), 1e-4 * terrain.size(terrain.start, i));
      const [wide, narrow] = isWhole ? [1, 0] : [1e-5 * size, 1e-8 * size];
      const change = yield* this.leastChange(trial, i, wide);
      if (distance <= (isWhole ? 1e-10 : 0) * change) return true;
      if (distance <= Math.min(4 * (rounding?.[0] ?? 0), 1e-3 * change)) return true;
      if (distance <= 1e-6 * change && distance <= 1e-3 * (yield* this.leastChange(trial, i, narrow)))
        return true;
    }
    return false;
  }

  private *leastChange(trial: Trial, i: number, step: number): Search<number> {
    const sides = yield* this.terrain.probe(
      [step, -step].map((move) => plus(trial.point, unit(trial.point.length, i, move))),
    );
    const usable = sides.filter(({ point, value }) => value < Infinity && point[i] !== trial.point[i]);
    return usable.length > 0 ? Math.min(...usable.map(({ value }) => Math.abs(value - trial.value))) : 0;
  }

  /**
   * The input, if any, that has been driven so far that the value only rounds to the target, as x/(1 + x)
   * does to 1: from well before here to far beyond, nothing changes but the last digits.
   */
  *fadingInput({ point, value }: Trial, startValue: number): Search<number | undefined> {
    const { terrain, target } = this;
    const faint = 1e-11 * Math.abs(target) + 1e-100 * Math.min(Math.abs(startValue), 1);
    for (const i of terrain.free) {
      const way = point[i] - terrain.start[i];
      if (way === 0 || terrain.problem.inputs[i].whole) continue;
      const along = (share: number): Point => plus(point, unit(point.length, i, share * way));
      const [far, before, origin] = yield* terrain.probe([along(3), along(-0.05), along(-1)]);
      const isLevel = [far, before].every((trial) => Math.abs(trial.value - value) <= faint);
      if (!isLevel || origin.value === value || far.point[i] === point[i]) continue;
      // A step is level too, but nothing on the way to it is merely near the target.
      let [inside, outside] = [-0.05, -1];
      for (let halvings = 0; halvings < 60; halvings++) {
        const middle = (inside + outside) / 2;
        const change = Math.abs((yield* terrain.probeOne(along(middle))).value - value);
        if (change > 0 && change <= faint) return i;
        if (change === 0) inside = middle;
        else outside = middle;
      }
      if (before.value !== value) return i;
    }
    return undefined;
  }
}
