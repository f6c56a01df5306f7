import { Bisection } from "../../numerics/scalar-search.js";
import { between, plus, unit } from "../../numerics/vectors.js";
import { LocalProblem, type Trial } from "../local/local-problem.js";
import type { Point, Problem, Search, Settings } from "../problem.js";

/** A miss of this share of the target is the rounding of a few operations. */
const ROUNDING = 2e-14;
const MOST_HALVINGS = 70;

/** Measures a model against its target, and remembers the nearest miss among feasible points. */
export class Gauge {
  readonly task: LocalProblem;
  nearest: Trial | null = null;
  /** The nearest misses below and above the target. */
  private readonly sides: (Trial | undefined)[] = [];

  constructor(
    problem: Problem,
    readonly target: number,
    settings: Settings,
  ) {
    this.task = new LocalProblem(problem, settings);
  }

  /** 1 if every feasible point so far has been above the target, −1 if below, and otherwise 0. */
  get side(): 1 | 0 | -1 {
    const [below, above] = this.sides;
    return !below === !above ? 0 : above ? 1 : -1;
  }

  /** Value − target, or NaN where there is no value. */
  miss({ value }: Trial): number {
    return value < Infinity ? value - this.target : NaN;
  }

  distance(trial: Trial): number {
    return Math.abs(trial.value - this.target);
  }

  *probe(points: readonly Point[]): Search<Trial[]> {
    const trials = yield* this.task.probe(points);
    for (const trial of trials) if (this.holds(trial)) this.offer(trial);
    return trials;
  }

  *probeOne(point: Point): Search<Trial> {
    return (yield* this.probe([point]))[0];
  }

  holds(trial: Trial): boolean {
    const { inputs } = this.task.problem;
    return (
      this.task.holds(trial) && inputs.every(({ whole }, i) => !whole || Number.isInteger(trial.point[i]))
    );
  }

  /** Takes note of a feasible point. */
  offer(trial: Trial): void {
    const isNearer = (known?: Trial | null): boolean => !known || this.distance(trial) < this.distance(known);
    const side = Number(trial.value > this.target);
    if (isNearer(this.nearest)) this.nearest = trial;
    if (isNearer(this.sides[side])) this.sides[side] = trial;
  }

  /** Whether only rounding keeps this point from the target. */
  *isMet(trial: Trial): Search<boolean> {
    const { task } = this;
    const distance = this.distance(trial);
    if (distance <= ROUNDING * Math.abs(this.target)) return true;
    if (distance === Infinity) return false;
    const rounding = yield* this.roundingAt(trial);
    for (const i of task.free) {
      const size = Math.max(Math.abs(trial.point[i]), 1e-4 * task.size(task.start, i));
      const { whole } = task.problem.inputs[i];
      // At a pole, or where large terms swamp the result, the rounding is as large as all that an input does.
      if (rounding !== null && distance <= 4 * rounding) {
        if (distance <= 1e-3 * (yield* this.change(trial, i, whole ? 1 : 1e-2 * size))) return true;
      } else if (whole) {
        if (rounding === null && distance <= 1e-10 * (yield* this.change(trial, i, 1))) return true;
      } else if (yield* this.isWithinLastDigits(trial, i, size, rounding === null ? 1e-11 : 1e-13))
        return true;
    }
    return false;
  }

  /** The evaluator's own estimate, if it has one. On the edge of a jump that is the jump's height, so look beside it too. */
  private *roundingAt({ point }: Trial): Search<number | null> {
    const { task } = this;
    let least = Infinity;
    for (const share of [0, 1e-11, -1e-11]) {
      const moved = point.map((x, i) => (task.problem.inputs[i].whole ? x : x * (1 + share * (1 + i / 7))));
      const [{ values, rounding }] = yield [task.clip(moved)];
      if (!rounding) return null;
      if (Number.isFinite(values[0])) least = Math.min(least, rounding[0]);
    }
    return least;
  }

  /**
   * Whether the last digits of an input make more difference than the miss, whichever way they go. At a jump
   * one side is level, and at a pole the miss is vast. A value that only touches the target gets fewer digits.
   */
  private *isWithinLastDigits(trial: Trial, i: number, size: number, share: number): Search<boolean> {
    const distance = this.distance(trial);
    const sides = yield* this.beside(trial, i, share * size);
    if (!(distance <= leastChange(trial, sides))) return false;
    const crosses = sides.some((side) => this.miss(side) * Math.sign(this.miss(trial)) <= 0);
    if (!crosses && distance > (yield* this.change(trial, i, 2e-15 * size))) return false;
    return distance <= 1e-4 * (yield* this.change(trial, i, 1e-5 * size));
  }

  private *change(trial: Trial, i: number, step: number): Search<number> {
    return leastChange(trial, yield* this.beside(trial, i, step));
  }

  private *beside({ point }: Trial, i: number, step: number): Search<Trial[]> {
    const sides = yield* this.task.probe(
      [step, -step].map((move) => plus(point, unit(point.length, i, move))),
    );
    return sides.filter((side) => side.value < Infinity && side.point[i] !== point[i]);
  }

  /** Whether the target lies in a jump between feasible points, rather than at a pole or where constraints forbid. */
  *stepsOver(): Search<boolean> {
    yield* this.lookAcross();
    let [below, above] = this.sides;
    if (!below || !above) return false;
    const { inputs } = this.task.problem;
    const widest = Math.max(this.distance(below), this.distance(above));
    const [from, to] = [below.point, above.point];
    const edge = new Bisection(0, 1);
    for (let halvings = 0; halvings < MOST_HALVINGS && !edge.isClosed; halvings++) {
      const middle = between(from, to, edge.middle).map((x, i) => (inputs[i].whole ? Math.round(x) + 0 : x));
      const known: Trial | undefined = [below, above].find(({ point }) =>
        point.every((x, i) => x === middle[i]),
      );
      const trial: Trial = known ?? (yield* this.probeOne(middle));
      if (!known && !this.holds(trial)) return false;
      if (this.miss(trial) < 0) below = trial;
      else above = trial;
      edge.note(trial === below);
    }
    return Math.min(this.distance(below), this.distance(above)) < 1e4 * widest;
  }

  /** A search that closed in from one side may never have tried the other. */
  private *lookAcross(): Search<void> {
    const { task, nearest } = this;
    for (const share of [1e-4, 1e-2, 0.3]) {
      if (!nearest || !this.side) return;
      const { point } = nearest;
      const stepOf = (i: number): number => {
        const step = share * task.span(point, i);
        return task.problem.inputs[i].whole ? Math.ceil(step) : step;
      };
      yield* this.probe(
        task.free.flatMap((i) => [1, -1].map((way) => plus(point, unit(point.length, i, stepOf(i)), way))),
      );
    }
  }

  /**
   * The input, if any, that has been driven so far that the value only rounds to the target, as x/(1 + x)
   * does to 1: from well before here to far beyond, nothing changes but the last digits.
   */
  *fadingInput({ point, value }: Trial, startValue: number): Search<number | undefined> {
    const { task, target } = this;
    const faint = 1e-11 * Math.abs(target) + 1e-100 * Math.min(Math.abs(startValue), 1);
    for (const i of task.free) {
      const way = point[i] - task.start[i];
      if (way === 0 || task.problem.inputs[i].whole) continue;
      const along = (share: number): Point => plus(point, unit(point.length, i, share * way));
      const [far, before, origin] = yield* task.probe([along(3), along(-0.05), along(-1)]);
      const isLevel = [far, before].every((trial) => Math.abs(trial.value - value) <= faint);
      if (!isLevel || origin.value === value || far.point[i] === point[i]) continue;
      // A step is level too, but nothing on the way to it is merely near the target.
      const edge = new Bisection(-0.05, -1);
      while (!edge.isClosed) {
        const change = Math.abs((yield* task.probeOne(along(edge.middle))).value - value);
        if (change > 0 && change <= faint) return i;
        edge.note(change === 0);
      }
      if (before.value !== value) return i;
    }
    return undefined;
  }
}

function leastChange(from: Trial, sides: readonly Trial[]): number {
  return sides.length > 0 ? Math.min(...sides.map(({ value }) => Math.abs(value - from.value))) : 0;
}
