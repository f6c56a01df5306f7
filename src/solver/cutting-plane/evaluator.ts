import { dotSize, ROUNDOFF } from "../../numerics/vectors.js";
import { evaluationOf, isFeasible, OBJECTIVE, type Evaluation as Reading } from "../evaluation.js";
import { withinBounds, type Bounds } from "../presolve/linear-part.js";
import type { Point, Problem, Search, Shape } from "../problem.js";

export { isFeasible, OBJECTIVE, type Reading };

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
    const readings = held.map((point, i) =>
      evaluationOf(this.problem, point, samples[i], samples[i].rounding ?? shared),
    );
    for (const reading of readings.filter(isFeasible)) {
      const [value, best] = [reading.levels[OBJECTIVE], this.best?.levels[OBJECTIVE]];
      this.hasVaried ||= best !== undefined && value !== best;
      const margin = this.threshold > 0 ? this.threshold + this.inputNoise(reading.point) : 0;
      if (best === undefined || value + margin + reading.noise[OBJECTIVE] < best) this.best = reading;
    }
    return readings;
  }
}
