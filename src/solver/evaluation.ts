import { dotSize, ROUNDOFF } from "../numerics/vectors.js";
import { withinBounds, type Bounds } from "./presolve/linear-part.js";
import type { Point, Problem, Sample, Search, Shape } from "./problem.js";

/** The model's functions are numbered: the objective first, then left − right of each constraint. */
export const OBJECTIVE = 0;

/** The model at one point, by function. */
export interface Evaluation {
  readonly point: Point;
  readonly levels: readonly number[];
  /** How far rounding may have moved each level. */
  readonly noise: readonly number[];
  /** Whether the sample reported the noise. If not, it is only the least that there can be. */
  readonly noiseKnown: boolean;
  readonly hasValue: boolean;
  /** The constraints that don't hold. */
  readonly broken: readonly number[];
}

/**
 * Shares of its size by which a constraint may be off. Points are placed on a linear one, and are off only by
 * rounding. A curved one is approached by search, which would take all the room that it was given.
 */
const LINEAR_TOLERANCE = 1e-9;
const CURVED_TOLERANCE = 1e-12;
/** A curved equality has no inside to keep to, so this stands in for its noise where that is not reported. */
const BLIND_EQUALITY_TOLERANCE = 5e-10;
/** Without a report, a value is taken to carry this many roundings. */
const UNREPORTED_ROUNDINGS = 8;

/**
 * Noise is an estimate, and a search picks the luckiest of many values. So a point that is noisier than another,
 * as where an input that cancels out has gone far, must beat it by this many times the extra noise.
 */
const NOISY_POINT_MARGIN = 30;

/** By how much a constraint is broken, given left − right: 0 where it holds exactly, NaN where it has no value. */
export function violationOf(level: number, equality: boolean): number {
  return equality ? Math.abs(level) : Math.max(level, 0);
}

/** The violation with which a constraint still holds, given the size of its terms and any report of their noise. */
export function feasibilityTolerance(
  equality: boolean,
  isLinear: boolean,
  size: number,
  noise?: number,
): number {
  const isBlind = equality && noise === undefined;
  const share = isLinear ? LINEAR_TOLERANCE : isBlind ? BLIND_EQUALITY_TOLERANCE : CURVED_TOLERANCE;
  return share * size + 2 * (noise ?? UNREPORTED_ROUNDINGS * ROUNDOFF * size);
}

export function isFeasible({ hasValue, broken }: Evaluation): boolean {
  return hasValue && broken.length === 0;
}

/** Whether the objective is lower than at another point by more than rounding can explain, and by a margin besides. */
export function isGain(evaluation: Evaluation, over: Evaluation, margin = 0): boolean {
  const noise = evaluation.noise[OBJECTIVE];
  const doubt = noise + NOISY_POINT_MARGIN * Math.max(0, noise - 2 * over.noise[OBJECTIVE]);
  return evaluation.levels[OBJECTIVE] + margin + doubt < over.levels[OBJECTIVE];
}

/** Judges a sample. `rounding` may be that of a point close by. */
export function evaluationOf(
  problem: Problem,
  point: Point,
  { values, rounding: own }: Sample,
  rounding = own,
): Evaluation {
  const reported = (slot: number): number => (rounding && rounding[slot] < Infinity ? rounding[slot] : 0);
  const least = (rounding ? 1 : UNREPORTED_ROUNDINGS) * ROUNDOFF;
  const levels = [values[0]];
  const noise = [Math.max(reported(0), least * Math.abs(levels[0]))];
  const broken: number[] = [];
  problem.constraints.forEach(({ equality, shape }, c) => {
    const [left, right] = [values[2 * c + 1], values[2 * c + 2]];
    const size = Math.max(Math.abs(left), Math.abs(right), sizeOfTerms(problem, c, point));
    const level = left - right;
    levels.push(level);
    noise.push(Math.max(reported(2 * c + 1) + reported(2 * c + 2), least * size));
    const tolerance = feasibilityTolerance(equality, !!shape.linear, size, rounding && noise[c + 1]);
    if (violationOf(level, equality) > tolerance) broken.push(c);
  });
  const hasValue = levels.every(Number.isFinite);
  return { point, levels, noise, noiseKnown: rounding !== undefined, hasValue, broken };
}

/** Of a linear constraint, whose sides may both be near 0 though its terms are large. */
function sizeOfTerms({ formulas, constraints }: Problem, c: number, point: Point): number {
  const { linear } = constraints[c].shape;
  const form = linear && formulas?.constraints[c]?.form;
  if (!form) return linear ? dotSize(linear.coefficients, point) : 0;
  let size = 0;
  for (let k = 0; k < form.inputs.length; k++) size += Math.abs(form.coefficients[k] * point[form.inputs[k]]);
  return size;
}

/** Asks for the model's values, and remembers the best feasible point. */
export class Evaluator {
  best: Evaluation | null = null;
  /** By how much a point must beat the best to take its place, besides rounding. */
  threshold = 0;
  /** How steep the objective was along each input, when last measured. */
  slopes: Point = [];
  /** Whether samples report rounding noise; taken for granted until it answers. */
  isNoiseReported = true;
  /** Whether the objective has had more than one value at feasible points. */
  hasVaried = false;
  /** By function. */
  readonly shapes: readonly Shape[];
  /** The last point that was asked for alone. */
  private last: { point: Point; sample: Sample } | null = null;

  constructor(
    readonly problem: Problem,
    private readonly bounds: Bounds,
  ) {
    this.shapes = [problem.objective, ...problem.constraints.map(({ shape }) => shape)];
  }

  /** Points so close together that the noise reported for the first holds for all. */
  atCluster(points: readonly Point[]): Search<Evaluation[]> {
    return this.atBatch(points, true);
  }

  atEach(points: readonly Point[]): Search<Evaluation[]> {
    return this.atBatch(points, false);
  }

  *at(point: Point): Search<Evaluation> {
    return (yield* this.atCluster([point]))[0];
  }

  /** What the rounding of large inputs may add to the objective, where samples don't report it. */
  inputNoise(point: Point): number {
    return this.isNoiseReported ? 0 : 4 * ROUNDOFF * dotSize(this.slopes, point);
  }

  private *atBatch(points: readonly Point[], sharesNoise: boolean): Search<Evaluation[]> {
    const held = points.map((point) => withinBounds(point, this.bounds));
    const { last } = this;
    const isKnown = sharesNoise && held.length > 1 && last?.point.every((x, i) => x === held[0][i]);
    const samples = isKnown
      ? [last!.sample, ...(yield Object.assign(held.slice(1), { valuesOnly: true }))]
      : yield held;
    this.last = held.length === 1 ? { point: held[0], sample: samples[0] } : null;
    this.isNoiseReported = samples[0].rounding !== undefined;
    const shared = sharesNoise ? samples[0].rounding : undefined;
    const evaluations = held.map((point, i) =>
      evaluationOf(this.problem, point, samples[i], samples[i].rounding ?? shared),
    );
    for (const evaluation of evaluations.filter(isFeasible)) {
      const { best } = this;
      this.hasVaried ||= best !== null && evaluation.levels[OBJECTIVE] !== best.levels[OBJECTIVE];
      const margin = this.threshold > 0 ? this.threshold + this.inputNoise(evaluation.point) : 0;
      if (!best || isGain(evaluation, best, margin)) this.best = evaluation;
    }
    return evaluations;
  }
}
