import type { Region } from "../../geometry/region.js";
import { secondDifference, simplexCorners } from "../../numerics/finite-differences.js";
import { dotSize, minus, norm, ROUNDOFF, scaled, type Vector } from "../../numerics/vectors.js";
import type { Point, Search } from "../problem.js";
import { planeFrom, steepness, stencilAt, type Plane, type Stencil } from "./minorant.js";
import { OBJECTIVE, type Reader, type Reading } from "./evaluator.js";
import { noisePoints, SampledNoise } from "./sampled-noise.js";

/** The longest step, in round coordinates, where the region reaches about 1 each way. */
export const LONGEST_STEP = 0.25;
const SHORTEST_STEP = 1e-13;

export interface Measurement {
  /** At the point itself. */
  readonly reading: Reading;
  /**
   * One for the objective and for each curved constraint. Where the point or a probe had no value,
   * only for the broken constraints that still had one.
   */
  readonly planes: readonly Plane[];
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

  constructor(private readonly reader: Reader) {
    const { shapes } = reader;
    this.sources = [...shapes.keys()].filter((source) => source === OBJECTIVE || !shapes[source].linear);
    this.needsProbes = this.sources.some((source) => !shapes[source].linear);
  }

  /** The shortest step that the numbers' own spacing allows in this region. */
  shortestStep(region: Region): number {
    return Math.max(200 * Math.max(...region.frame.grain()), SHORTEST_STEP);
  }

  /** The point and its probes go in one batch, which is one round trip when Excel recalculates. */
  *measure(point: Point, region: Region, step: number): Search<Measurement> {
    const stencil = stencilAt(point, region, step);
    const points = this.needsProbes ? stencil.points.slice() : [stencil.points[0]];
    const wasTold = this.reader.isToldNoise;
    if (this.needsProbes && !wasTold) points.push(...noisePoints(stencil));
    const readings = yield* this.reader.read(points);
    if (this.needsProbes && wasTold && !this.reader.isToldNoise) {
      readings.push(...(yield* this.reader.read(noisePoints(stencil))));
    }
    const [reading] = readings;
    const isValued = (source: number): boolean =>
      readings.every(({ levels }) => Number.isFinite(levels[source]));
    const isWhole = readings.every(({ hasValue }) => hasValue);
    const sources = isWhole
      ? this.sources
      : this.sources.filter((source) => reading.broken.includes(source - 1) && isValued(source));

    // Equal values may only mean that the step is lost in the rounding of something larger.
    const isLevel = readings.every(({ levels }) => levels[OBJECTIVE] === reading.levels[OBJECTIVE]);
    const longer = Math.min(LONGEST_STEP, region.clearance(stencil.frame.origin));
    if (
      isWhole &&
      isLevel &&
      !this.reader.isToldNoise &&
      !this.reader.problem.objective.linear &&
      2 * step < longer
    ) {
      return yield* this.measure(point, region, Math.min(30 * step, longer));
    }

    let concave: number | null = null;
    const planes: Plane[] = [];
    for (const source of sources) {
      const { linear } = this.reader.shapes[source];
      if (linear) {
        planes.push(exactPlane(linear.coefficients, reading, region));
        continue;
      }
      const corners = stencil.points.map((_, i) => readings[i].levels[source]);
      const noise = yield* this.noiseOf(planeFrom(source, stencil, corners, 0), stencil, readings);
      if (secondDifference(corners) < -20 * corners.length * noise) concave = source;
      planes.push(planeFrom(source, stencil, corners, noise));
    }
    return { reading, planes, concave };
  }

  /** `rough` is the plane as it would be without noise. */
  private *noiseOf(rough: Plane, { frame, step }: Stencil, readings: readonly Reading[]): Search<number> {
    const { source } = rough;
    // A probe lands on the nearest numbers, not where it was aimed.
    const misses = simplexCorners(frame.dimension).map((corner, i) =>
      norm(minus(frame.localOf(readings[i + 1].point), scaled(corner, step))),
    );
    const misplaced = Math.max(...misses) * (norm(frame.slopeOf(rough.gradient)) + rough.doubt / step);
    const own = Math.max(...readings.map(({ noise }) => noise[source]));
    if (this.reader.isToldNoise) return own + misplaced;

    const inherited =
      source === OBJECTIVE && this.reader.threshold > 0 ? this.reader.inputNoise(rough.point) : 0;
    const least = own + Math.max(inherited, 4 * ROUNDOFF * dotSize(steepness(rough), rough.point));
    const sampled = (this.sampled[source] ??= new SampledNoise(this.reader, source));
    return (yield* sampled.estimate(readings, least)) + misplaced;
  }
}

function exactPlane(gradient: Vector, { point, levels, noise }: Reading, { dimension }: Region): Plane {
  const rounding = noise[OBJECTIVE] + 2 * ROUNDOFF * dotSize(gradient, point);
  return {
    source: OBJECTIVE,
    point,
    value: levels[OBJECTIVE],
    noise: rounding,
    gradient,
    doubt: 0,
    probes: [],
    dimension,
  };
}
