import { dotSize, ROUNDOFF } from "../../numerics/vectors.js";
import { sidesOf } from "../presolve/linear-equalities.js";
import { withinBounds, type Bounds } from "../presolve/linear-part.js";
import type { Point, Problem, Sample, Search, Shape } from "../problem.js";

/** The model's functions are numbered: the objective first, then left − right of each constraint. */
export const OBJECTIVE = 0;

/** The model at one point, by function. */
export interface Reading {
  readonly point: Point;
  readonly levels: readonly number[];
  /** How far rounding may have moved each level. */
  readonly noise: readonly number[];
  /** Whether the evaluator reported the noise. If not, it is only the least that there can be. */
  readonly noiseKnown: boolean;
  readonly hasValue: boolean;
  /** The constraints that don't hold. */
  readonly broken: readonly number[];
}

/** Shares of its size by which a constraint may be off. A linear one is only ever off by rounding. */
const CURVED_TOLERANCE = 1e-12;
const LINEAR_TOLERANCE = 1e-9;

export function isFeasible(reading: Reading): boolean {
  return reading.hasValue && reading.broken.length === 0;
}

/** Asks for the model's values, and remembers the best feasible point. */
export class Reader {
  best: Reading | null = null;
  /** By how much a point must beat the best to take its place, besides rounding. */
  threshold = 0;
  /** How steep the objective was along each input, when last measured. */
  slopes: Point = [];
  /** Whether the evaluator reports rounding noise; taken for granted until it answers. */
  isToldNoise = true;
  /** Whether the objective has had more than one value at feasible points. */
  hasVaried = false;
  /** By function. */
  readonly shapes: readonly Shape[];

  constructor(
    readonly problem: Problem,
    private readonly bounds: Bounds,
  ) {
    this.shapes = [problem.objective, ...problem.constraints.map(({ shape }) => shape)];
  }

  /** Points so close together that the noise reported for the first holds for all. */
  read(points: readonly Point[]): Search<Reading[]> {
    return this.readBatch(points, true);
  }

  readApart(points: readonly Point[]): Search<Reading[]> {
    return this.readBatch(points, false);
  }

  *readOne(point: Point): Search<Reading> {
    return (yield* this.read([point]))[0];
  }

  /** What the rounding of large inputs may add to the objective, where the evaluator doesn't report it. */
  inputNoise(point: Point): number {
    return this.isToldNoise ? 0 : 4 * ROUNDOFF * dotSize(this.slopes, point);
  }

  private *readBatch(points: readonly Point[], sharesNoise: boolean): Search<Reading[]> {
    const held = points.map((point) => withinBounds(point, this.bounds));
    const samples = yield held;
    this.isToldNoise = samples[0].rounding !== undefined;
    const shared = sharesNoise ? samples[0].rounding : undefined;
    const readings = held.map((point, i) => this.interpret(point, samples[i], samples[i].rounding ?? shared));
    for (const reading of readings.filter(isFeasible)) {
      const [value, best] = [reading.levels[OBJECTIVE], this.best?.levels[OBJECTIVE]];
      this.hasVaried ||= best !== undefined && value !== best;
      const margin = this.threshold > 0 ? this.threshold + this.inputNoise(reading.point) : 0;
      if (best === undefined || value + margin + reading.noise[OBJECTIVE] < best) this.best = reading;
    }
    return readings;
  }

  private interpret(point: Point, sample: Sample, rounding: ArrayLike<number> | undefined): Reading {
    const reported = (slot: number): number => (rounding && rounding[slot] < Infinity ? rounding[slot] : 0);
    const least = (rounding ? 1 : 8) * ROUNDOFF;
    const levels = [sample.values[0]];
    const noise = [Math.max(reported(0), least * Math.abs(levels[0]))];
    const broken: number[] = [];
    this.problem.constraints.forEach(({ equality, shape: { linear } }, c) => {
      const [left, right] = sidesOf(sample, c);
      const size = Math.max(
        Math.abs(left),
        Math.abs(right),
        linear ? dotSize(linear.coefficients, point) : 0,
      );
      const level = left - right;
      levels.push(level);
      noise.push(Math.max(reported(2 * c + 1) + reported(2 * c + 2), least * size));
      const tolerance = (linear ? LINEAR_TOLERANCE : CURVED_TOLERANCE) * size + 2 * noise[c + 1];
      if ((equality ? Math.abs(level) : level) > tolerance) broken.push(c);
    });
    return {
      point,
      levels,
      noise,
      noiseKnown: rounding !== undefined,
      hasValue: levels.every(Number.isFinite),
      broken,
    };
  }
}
