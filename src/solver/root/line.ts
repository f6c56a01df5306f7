import { goldenSection, middleByDigits } from "../../numerics/scalar-search.js";
import type { Trial } from "../local/local-problem.js";
import type { Search } from "../problem.js";
import type { Gauge } from "./gauge.js";

/** Enough to halve any bracket down to neighbouring numbers, with room for steps that gain less. */
const MOST_STEPS = 400;

/** The model along its one free input: ways to close in on the target between points already tried. */
export class Line {
  readonly input: number;
  private readonly isWhole: boolean;

  constructor(readonly gauge: Gauge) {
    [this.input] = gauge.task.free;
    this.isWhole = gauge.task.problem.inputs[this.input].whole ?? false;
  }

  place({ point }: Trial): number {
    return point[this.input];
  }

  probe(places: readonly number[]): Search<Trial[]> {
    const { start } = this.gauge.task;
    return this.gauge.probe(places.map((place) => start.map((x, i) => (i === this.input ? place : x))));
  }

  /** The model at a place strictly between two, the wanted one if that will do. Null if there is no room. */
  private *inside(a: Trial, b: Trial, wanted = NaN): Search<Trial | null> {
    const [low, high] = [this.place(a), this.place(b)].sort((x, y) => x - y);
    const places = [wanted, middleByDigits(low, high), (low + high) / 2].map((x) =>
      this.isWhole ? Math.round(x) + 0 : x,
    );
    const place = places.find((x) => x > low && x < high);
    return place === undefined ? null : (yield* this.probe([place]))[0];
  }

  /** Whether the target lies after the first point, and no later than the second. */
  crosses(from: Trial, to: Trial): boolean {
    const [a, b] = [this.gauge.miss(from), this.gauge.miss(to)];
    return (a < 0 && b >= 0) || (a > 0 && b <= 0);
  }

  /** The points between two that may meet the target, at a crossing or where the model's values end. */
  *between(near: Trial, far: Trial): Search<Trial[]> {
    if (this.crosses(near, far)) return yield* this.crossing(near, far);
    if (near.value < Infinity === far.value < Infinity) return [];
    return yield* near.value < Infinity ? this.edge(near, far) : this.edge(far, near);
  }

  /** Secant steps, with a halving whenever the bracket has been slow to shrink. */
  private *crossing(from: Trial, to: Trial): Search<Trial[]> {
    const { gauge } = this;
    let [a, b, older, newer] = [from, to, from, to];
    let [width, isOnTarget] = [Infinity, false];
    for (let steps = 0; steps < MOST_STEPS; steps++) {
      const [x, y] = [this.place(a), this.place(b)];
      const slope = (newer.value - older.value) / (this.place(newer) - this.place(older));
      let wanted = this.place(newer) - gauge.miss(newer) / slope;
      if (steps % 3 === 2) [wanted, width] = [Math.abs(y - x) < width / 4 ? wanted : NaN, Math.abs(y - x)];
      // The target may hold over a stretch, and then its nearer end is wanted.
      if (gauge.miss(b) === 0 && !isOnTarget)
        wanted = y + 1e-9 * (Math.abs(y) || Math.abs(x)) * Math.sign(x - y);
      const next = yield* this.inside(a, b, isOnTarget ? NaN : wanted);
      if (!next) break;
      if (next.value === Infinity) return [...(yield* this.edge(a, next)), ...(yield* this.edge(b, next))];
      if (gauge.miss(b) === 0 && !isOnTarget) {
        if (gauge.miss(next) !== 0 && Math.abs(this.place(next) - y) <= 2e-9 * Math.abs(y || x)) return [b];
        isOnTarget = gauge.miss(next) === 0;
      }
      if (this.crosses(a, next)) b = next;
      else a = next;
      [older, newer] = [newer, next];
    }
    return [gauge.distance(a) < gauge.distance(b) ? a : b];
  }

  private *edge(valued: Trial, valueless: Trial): Search<Trial[]> {
    let [a, b] = [valued, valueless];
    for (let steps = 0; steps < MOST_STEPS && this.gauge.miss(a) !== 0; steps++) {
      const next = yield* this.inside(a, b);
      if (!next) break;
      if (this.crosses(a, next)) return yield* this.crossing(a, next);
      if (next.value < Infinity) a = next;
      else b = next;
    }
    return [a];
  }

  /**
   * Where the middle of three points comes nearest the target, the model may touch it or cross it twice
   * between them. A golden-section search finds out.
   */
  *dip(first: Trial, middle: Trial, last: Trial): Search<Trial[]> {
    const { gauge } = this;
    let [a, m, b] = [first, middle, last];
    const sides = [a, b].map((end) => gauge.miss(end) / gauge.miss(m));
    if (!(Math.min(...sides) >= 1 && Math.max(...sides) > 1 + 1e-9) || gauge.miss(m) === 0) return [];
    for (let steps = 0; steps < MOST_STEPS && gauge.miss(m) !== 0; steps++) {
      const reach = (end: Trial): number => Math.abs(this.place(end) - this.place(m));
      if (reach(a) > reach(b)) [a, b] = [b, a];
      if (steps > 3 && Math.max(gauge.distance(a), gauge.distance(b)) < 1.001 * gauge.distance(m)) return [];
      const next = yield* this.inside(m, b, goldenSection(this.place(m), this.place(b)));
      if (!next) break;
      if (gauge.miss(next) !== 0 && this.crosses(m, next))
        return [...(yield* this.crossing(m, next)), ...(yield* this.crossing(b, next))];
      if (gauge.distance(next) < gauge.distance(m)) [a, m] = [m, next];
      else b = next;
    }
    return [m];
  }
}
