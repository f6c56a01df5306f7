import { dot, dotSize, type Vector } from "../../numerics/vectors.js";
import { boundsOf, linearRows } from "../presolve/linear-part.js";
import type { Linear, Point, Problem, Sample, Search, Settings } from "../problem.js";

/** A constraint other than a bound: its excess must be ≤ 0, or 0 for an equality. */
export interface Limit {
  /** Null for an edge of the model's domain. */
  readonly constraint: number | null;
  readonly equality: boolean;
  readonly linear: Linear | undefined;
}

/** The model at one point. */
export interface Trial {
  readonly point: Point;
  /** Infinity where the model has no value. */
  readonly value: number;
  /** Left − right for each limit. */
  readonly excess: Vector;
  /** The larger side of each limit. */
  readonly sizes: Vector;
}

/** Ends a search from any depth. Whoever made the terrain catches it, and takes the best point so far. */
export class Halt extends Error {
  constructor(readonly reason: "time" | "runaway" | "goal") {
    super(reason);
  }
}

/** The share of its size by which a constraint is met when rounding is all that is left. */
export const TIGHT = 1e-13;
/** People type such bounds to mean that there is none. */
const NO_REAL_BOUND = 1e20;
const FARTHEST = 1e150;

/** A problem as the local search sees it: a box, the other limits, and the best feasible point so far. */
export class Terrain {
  readonly lower: number[];
  readonly upper: number[];
  readonly limits: readonly Limit[];
  /** The inputs that their bounds leave room to move. */
  readonly free: number[];
  readonly start: Point;
  best: Trial | null = null;
  evaluations = 0;
  /** The size of an ordinary value, which says what is small where the best value is near 0. */
  typical = 0;
  /** Whether a descent has kept running into kinks. */
  hasKinks = false;
  /** False once the search is over, so that the few last looks at its answer run to their end. */
  mayHalt = true;

  constructor(
    readonly problem: Problem,
    readonly settings: Settings,
    /** A value that can't be bettered, where one is known. */
    private readonly goal = -Infinity,
  ) {
    const { lower, upper } = boundsOf(linearRows(problem), problem.inputs.length);
    this.lower = lower.map((bound) => Math.max(bound, -FARTHEST));
    this.upper = upper.map((bound) => Math.min(bound, FARTHEST));
    this.limits = [
      ...problem.constraints
        .map(({ equality, shape: { linear } }, constraint) => ({ constraint, equality, linear }))
        .filter(({ linear }) => linear?.coefficients.filter((entry) => entry !== 0).length !== 1),
      ...(problem.domain ?? []).map((linear) => ({ constraint: null, equality: false, linear })),
    ];
    this.free = [...this.lower.keys()].filter((i) => this.lower[i] < this.upper[i]);
    this.start = this.clip(problem.inputs.map(({ start }) => start));
  }

  get isCurved(): boolean {
    return this.limits.some(({ linear }) => !linear);
  }

  /** Whether an input has no bound on this side. */
  isOpen(i: number, side: number): boolean {
    return side > 0 ? this.upper[i] === FARTHEST : this.lower[i] === -FARTHEST;
  }

  /** The distance between an input's bounds, or Infinity where it lacks one. */
  width(i: number): number {
    const width = this.upper[i] - this.lower[i];
    return width < NO_REAL_BOUND ? width : Infinity;
  }

  /** A first guess at how far an input must move from here to matter. */
  size(point: Point, i: number): number {
    const width = this.width(i);
    if (width < Infinity) return Math.min(width, Math.abs(point[i]) || width);
    return Math.abs(point[i]) || Math.abs(this.start[i]) || 1;
  }

  clip(point: Point): number[] {
    return point.map((x, i) => (x > this.lower[i] ? Math.min(x, this.upper[i]) : this.lower[i]));
  }

  /** The least gain on this value that is worth having. */
  margin(value: number): number {
    return 1e-11 * Math.abs(value) + 1e-22 * this.typical;
  }

  /** Evaluates the points, each first moved within the bounds. */
  *probe(points: readonly Point[]): Search<Trial[]> {
    if (points.length === 0) return [];
    if (this.mayHalt && this.evaluations > 0 && this.settings.outOfTime?.()) throw new Halt("time");
    const clipped = points.map((point) => this.clip(point));
    const samples = yield Object.assign(clipped, { valuesOnly: true });
    this.evaluations += points.length;
    const trials = clipped.map((point, k) => this.read(point, samples[k]));
    for (const trial of trials) if (this.holds(trial)) this.offer(trial);
    return trials;
  }

  *probeOne(point: Point): Search<Trial> {
    return (yield* this.probe([point]))[0];
  }

  read(point: Point, { values }: Sample): Trial {
    const excess: number[] = [];
    const sizes: number[] = [];
    for (const { constraint, linear } of this.limits) {
      const left = constraint === null ? dot(linear!.coefficients, point) : values[1 + 2 * constraint];
      const right = constraint === null ? -linear!.constant : values[2 + 2 * constraint];
      excess.push(left - right);
      sizes.push(Math.max(Math.abs(left), Math.abs(right), linear ? dotSize(linear.coefficients, point) : 0));
    }
    const hasValue = Number.isFinite(values[0]) && excess.every(Number.isFinite);
    return { point, value: hasValue ? values[0] : Infinity, excess, sizes };
  }

  /** By how much a limit is broken: 0 where it holds, NaN where it has no value. */
  breach({ excess }: Trial, k: number): number {
    return this.limits[k].equality ? Math.abs(excess[k]) : Math.max(excess[k], 0);
  }

  /** Whether there is a value here, and every limit is met to within rounding. */
  holds(trial: Trial): boolean {
    return trial.value < Infinity && trial.sizes.every((size, k) => this.breach(trial, k) <= TIGHT * size);
  }

  /** Takes note of a feasible point. */
  offer(trial: Trial): void {
    if (this.best && trial.value >= this.best.value) return;
    this.best = trial;
    if (this.mayHalt && trial.value <= this.goal) throw new Halt("goal");
  }
}

export function byValue(a: Trial, b: Trial): number {
  return a.value === b.value ? 0 : a.value - b.value;
}
