import type { Region } from "../../geometry/region.js";
import { secondDifference, simplexCorners } from "../../numerics/finite-differences.js";
import { dotSize, minus, norm, ROUNDOFF, scaled, type Vector } from "../../numerics/vectors.js";
import type { Point, Search } from "../problem.js";
import { minorantFrom, steepness, stencilAt, type Minorant, type Stencil } from "./minorant.js";
import { OBJECTIVE, type Evaluator, type Evaluation } from "../evaluation.js";
import { noisePoints, SampledNoise } from "./sampled-noise.js";

/** The longest step, in isotropic coordinates, where the region reaches about 1 each way. */
export const LONGEST_STEP = 0.25;
const SHORTEST_STEP = 1e-13;

/** The shortest step that the numbers' own spacing allows in a region. */
export function shortestStep(region: Region): number {
  return Math.max(200 * Math.max(...region.frame.grain()), SHORTEST_STEP);
}

export interface Measurement {
  /** At the point itself. */
  readonly evaluation: Evaluation;
  /**
   * One for the objective and for each curved constraint. Where the point or a probe had no value,
   * only for the broken constraints that still had one.
   */
  readonly minorants: readonly Minorant[];
  /** A function that curves the wrong way at this point. */
  readonly concave: number | null;
}

/** Takes gradients by finite differences, and knows how far to trust them. */
export class Differences {
  /** The objective, and the constraints that aren't linear. */
  private readonly sources: readonly number[];
  private readonly needsProbes: boolean;
  /** By function. */
  private readonly sampled: SampledNoise[] = [];

  constructor(private readonly evaluator: Evaluator) {
    const { shapes } = evaluator;
    this.sources = [...shapes.keys()].filter((source) => source === OBJECTIVE || !shapes[source].linear);
    this.needsProbes = this.sources.some((source) => !shapes[source].linear);
  }

  /** The point and its probes go in one batch, which is one round trip when Excel recalculates. */
  *measure(point: Point, region: Region, step: number): Search<Measurement> {
    const stencil = stencilAt(point, region, step);
    const points = this.needsProbes ? stencil.points.slice() : [stencil.points[0]];
    const wasTold = this.evaluator.isNoiseReported;
    if (this.needsProbes && !wasTold) points.push(...noisePoints(stencil));
    const evaluations = yield* this.evaluator.atCluster(points);
    if (this.needsProbes && wasTold && !this.evaluator.isNoiseReported) {
      evaluations.push(...(yield* this.evaluator.atCluster(noisePoints(stencil))));
    }
    const [evaluation] = evaluations;
    const isValued = (source: number): boolean =>
      evaluations.every(({ levels }) => Number.isFinite(levels[source]));
    const isWhole = evaluations.every(({ hasValue }) => hasValue);
    const sources = isWhole
      ? this.sources
      : this.sources.filter((source) => evaluation.broken.includes(source - 1) && isValued(source));

    // Equal values may only mean that the step is lost in the rounding of something larger.
    const isLevel = evaluations.every(({ levels }) => levels[OBJECTIVE] === evaluation.levels[OBJECTIVE]);
    const longer = Math.min(LONGEST_STEP, region.clearance(stencil.frame.origin));
    if (
      isWhole &&
      isLevel &&
      !this.evaluator.isNoiseReported &&
      !this.evaluator.problem.objective.linear &&
      2 * step < longer
    ) {
      return yield* this.measure(point, region, Math.min(30 * step, longer));
    }

    let concave: number | null = null;
    const minorants: Minorant[] = [];
    for (const source of sources) {
      const { linear } = this.evaluator.shapes[source];
      if (linear) {
        minorants.push(exactMinorant(linear.coefficients, evaluation, region));
        continue;
      }
      const corners = stencil.points.map((_, i) => evaluations[i].levels[source]);
      const noise = yield* this.noiseOf(minorantFrom(source, stencil, corners, 0), stencil, evaluations);
      if (secondDifference(corners) < -20 * corners.length * noise) concave = source;
      minorants.push(minorantFrom(source, stencil, corners, noise));
    }
    return { evaluation, minorants, concave };
  }

  /** `rough` is the minorant as it would be without noise. */
  private *noiseOf(
    rough: Minorant,
    { frame, step }: Stencil,
    evaluations: readonly Evaluation[],
  ): Search<number> {
    const { source } = rough;
    // A probe lands on the nearest numbers, not where it was aimed.
    const misses = simplexCorners(frame.dimension).map((corner, i) =>
      norm(minus(frame.localOf(evaluations[i + 1].point), scaled(corner, step))),
    );
    const misplaced = Math.max(...misses) * (norm(frame.slopeOf(rough.gradient)) + rough.slopeError / step);
    const own = Math.max(...evaluations.map(({ noise }) => noise[source]));
    if (this.evaluator.isNoiseReported) return own + misplaced;

    const inherited =
      source === OBJECTIVE && this.evaluator.threshold > 0 ? this.evaluator.inputNoise(rough.point) : 0;
    const least = own + Math.max(inherited, 4 * ROUNDOFF * dotSize(steepness(rough), rough.point));
    const sampled = (this.sampled[source] ??= new SampledNoise(this.evaluator, source));
    return (yield* sampled.estimate(evaluations, least)) + misplaced;
  }
}

function exactMinorant(
  gradient: Vector,
  { point, levels, noise }: Evaluation,
  { dimension }: Region,
): Minorant {
  const rounding = noise[OBJECTIVE] + 2 * ROUNDOFF * dotSize(gradient, point);
  return {
    source: OBJECTIVE,
    point,
    value: levels[OBJECTIVE],
    noise: rounding,
    gradient,
    slopeError: 0,
    probes: [],
    bend: null,
    dimension,
  };
}
