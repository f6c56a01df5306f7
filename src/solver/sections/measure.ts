import { between, mean, plus } from "../../geometry/vectors.js";
import type { Point, Search } from "../problem.js";
import { LONGEST_STEP, type Measurement } from "./differences.js";
import { edgePlane } from "./edge.js";
import { simplexCorners } from "./plane.js";
import { isFeasible, OBJECTIVE, type Reading } from "./reader.js";
import type { State } from "./state.js";

const FIRST_STEP = 1e-6;
/** Noise may loosen a cut by about one part in this many. */
const NOISE_MARGIN = 300;
const MOST_RETREATS = 8;

/** The step at which the error from curvature, which grows with it, and that from noise, which shrinks, balance. */
export function balancedStep(state: State): number {
  const { cuts, region } = state;
  let step = state.newest.length === 0 ? FIRST_STEP : 0;
  for (const plane of state.newest) {
    if (plane.probes.length === 0) continue;
    const kin = cuts.live.filter((cut) => cut.plane.source === plane.source);
    const isObjective = plane.source === OBJECTIVE;
    if (!isObjective && kin.every((cut) => region.range(cuts.keptSide(cut, 0))[1] < -state.riseOf(plane)))
      continue;
    const rise = Math.max(state.riseOf(plane), isObjective && state.boxGap < Infinity ? state.boxGap : 0);
    const steepest = Math.max(rise, ...kin.map((cut) => state.riseOf(cut.plane)));
    if (rise > 0)
      step = Math.max(step, Math.sqrt((4 * plane.noise) / steepest), (NOISE_MARGIN * plane.noise) / rise);
  }
  return Math.min(LONGEST_STEP, Math.max(step, state.differences.shortestStep(region)));
}

/** Measures planes at a point or, where the model has no value there, finds some other cut that removes it. */
export class Surveyor {
  /** Points that had a value. Their mean lies well within the set of such points. */
  private readonly valued: Point[] = [];

  constructor(private readonly state: State) {}

  get hasSeenValue(): boolean {
    return this.valued.length > 0;
  }

  noteValueAt(point: Point): void {
    this.valued.push(point);
  }

  *survey(point: Point, step: number): Search<Measurement> {
    const first = yield* this.measureNear(point, step);
    if (first.reading.hasValue || !this.hasSeenValue) return first;
    const nearby = (yield* this.beside(point)) ?? (yield* this.uphillOnTheWayTo(point));
    const second = nearby && (yield* this.measureNear(nearby.point, step));
    if (second && second.planes.length > 0) return second;
    const { reader, part, region } = this.state;
    const edge = yield* edgePlane(reader, part, region, mean(this.valued), point);
    return { ...first, planes: Number.isFinite(edge.doubt) ? [edge] : [] };
  }

  /** Backs away from the edge, with a shorter step, for as long as a probe has no value. */
  private *measureNear(point: Point, step: number): Search<Measurement> {
    const { differences, region } = this.state;
    let measurement = yield* differences.measure(point, region, step);
    for (let retreats = 0; measurement.reading.hasValue; retreats++) {
      this.noteValueAt(point);
      if (measurement.planes.length > 0 || retreats === 3) break;
      point = between(point, region.frame.origin, 0.01);
      step = Math.max(step / 30, differences.shortestStep(region));
      measurement = yield* differences.measure(point, region, step);
    }
    return measurement;
  }

  /** The error may be at this point alone, as 0/0 is. */
  private *beside(point: Point): Search<Reading | null> {
    const { region, reader } = this.state;
    const [corner] = simplexCorners(region.dimension);
    const distance = Math.max(0, Math.min(0.02, region.clearance(point) / 2));
    const reading = yield* reader.readOne(
      region.frame.pointAt(plus(region.frame.localOf(point), corner, distance)),
    );
    return reading.hasValue ? reading : null;
  }

  /** Before the edge the objective has often turned uphill, or a constraint is broken. A cut there takes the point too. */
  private *uphillOnTheWayTo(outer: Point): Search<Reading | null> {
    const { reader } = this.state;
    let inner = reader.best?.point ?? mean(this.valued);
    for (let retreats = 0; retreats < MOST_RETREATS; retreats++) {
      const best = this.state.best;
      const reading = yield* reader.readOne(between(inner, outer, 0.5));
      if (!reading.hasValue) outer = reading.point;
      else if (!isFeasible(reading) || reading.levels[OBJECTIVE] > best) return reading;
      else this.noteValueAt((inner = reading.point));
    }
    return null;
  }
}
