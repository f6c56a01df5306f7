import { dot, dotSize, type Vector } from "../../numerics/vectors.js";
import { feasibilityTolerance, violationOf } from "../evaluation.js";
import { boundsOf, linearRows } from "../presolve/linear-part.js";
import type { Linear, Point, Problem, Sample, Search, Settings } from "../problem.js";
import { Box } from "./box.js";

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
  /** The model's own value, where `value` has had its rounding added. */
  readonly level?: number;
  /** Left − right for each limit. */
  readonly excess: Vector;
  /** The larger side of each limit. */
  readonly sizes: Vector;
}

/** Ends a search from any depth. Whoever made the problem catches it, and takes the best point so far. */
export class Halt extends Error {
  constructor(readonly reason: "time" | "runaway" | "goal") {
    super(reason);
  }
}

/** The search corrects a point until its limits are met to this share of their size, which is well within feasible. */
export const TIGHT = 1e-13;

/** Where every start is absurdly far out, their values say nothing of what is small. */
const MOST_TYPICAL = 1e12;

/** A problem as the local search sees it: a box, the other limits, and the best feasible point so far. */
export class LocalProblem extends Box {
  readonly limits: readonly Limit[];
  best: Trial | null = null;
  evaluations = 0;
  /** The size of an ordinary value, which says what is small where the best value is near 0. */
  typical = 0;
  /** Whether a descent has kept running into kinks. */
  hasKinks = false;
  /** False once the search is over, so that the few last looks at its answer run to their end. */
  mayHalt = true;
  /** Whether a new best point is taken at the worst that its rounding allows, so that noise can't pass for a gain. */
  discountsNoise = false;
  /** The last such point, if its rounding was slight. */
  private quiet: Point | null = null;

  constructor(
    readonly problem: Problem,
    readonly settings: Settings,
    /** A value that can't be bettered, where one is known. */
    private readonly goal = -Infinity,
  ) {
    const { lower, upper } = boundsOf(linearRows(problem), problem.inputs.length);
    super(
      lower,
      upper,
      problem.inputs.map(({ start }) => start),
    );
    this.limits = [
      ...problem.constraints
        .map(({ equality, shape: { linear } }, constraint) => ({ constraint, equality, linear }))
        .filter(({ linear }) => linear?.coefficients.filter((entry) => entry !== 0).length !== 1),
      ...(problem.domain ?? []).map((linear) => ({ constraint: null, equality: false, linear })),
    ];
  }

  get isCurved(): boolean {
    return this.limits.some(({ linear }) => !linear);
  }

  noteTypical(values: readonly number[]): void {
    this.typical = smallish(values);
  }

  /** The least gain on this value that is worth having. */
  margin(value: number): number {
    return 1e-11 * Math.abs(value) + 1e-22 * Math.min(this.typical, MOST_TYPICAL);
  }

  /** Evaluates the points, each first moved within the bounds. */
  *probe(points: readonly Point[]): Search<Trial[]> {
    if (points.length === 0) return [];
    if (this.mayHalt && this.evaluations > 0 && this.settings.outOfTime?.()) throw new Halt("time");
    const clipped = points.map((point) => this.clip(point));
    const samples = yield Object.assign(clipped, { valuesOnly: true });
    this.evaluations += points.length;
    const trials = clipped.map((point, k) => this.read(point, samples[k]));
    for (const [k, trial] of trials.entries()) {
      if (this.discountsNoise && this.mayBeNoise(trial)) trials[k] = yield* this.discounted(trial);
      if (this.holds(trial)) this.offer(trials[k]);
    }
    return trials;
  }

  /** Rounding is dear to estimate, and stays slight until an input changes severalfold. */
  private mayBeNoise({ point, value }: Trial): boolean {
    const { best, quiet } = this;
    if (!(value < (best?.value ?? Infinity))) return false;
    return (
      !quiet ||
      point.some((x, i) => Math.abs(x) > 4 * Math.abs(quiet[i]) || Math.abs(x) < Math.abs(quiet[i]) / 4)
    );
  }

  private *discounted(trial: Trial): Search<Trial> {
    const [{ rounding }] = yield [trial.point];
    this.discountsNoise = rounding !== undefined;
    const isSlight = !rounding || rounding[0] <= 1e-11 * Math.abs(trial.value);
    this.quiet = isSlight ? trial.point : null;
    return isSlight ? trial : { ...trial, value: trial.value + rounding[0], level: trial.value };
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
  violation({ excess }: Trial, k: number): number {
    return violationOf(excess[k], this.limits[k].equality);
  }

  /** The violation with which a limit still holds. */
  tolerance({ sizes }: Trial, k: number): number {
    const { equality, linear } = this.limits[k];
    return feasibilityTolerance(equality, !!linear, sizes[k]);
  }

  /** Whether there is a value here, and no limit needs correcting. */
  holds(trial: Trial): boolean {
    return trial.value < Infinity && trial.sizes.every((size, k) => this.violation(trial, k) <= TIGHT * size);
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

/** The size that a tenth of these stay under, zeros apart. Points spread over many scales swamp a mean. */
export function smallish(values: readonly number[]): number {
  const sizes = values.map(Math.abs).filter((size) => size > 0 && size < Infinity);
  return sizes.sort((a, b) => a - b)[Math.floor(sizes.length / 10)] ?? 0;
}
