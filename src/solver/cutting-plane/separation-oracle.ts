import { simplexCorners } from "../../numerics/finite-differences.js";
import { between, mean, plus } from "../../numerics/vectors.js";
import type { Point, Search } from "../problem.js";
import type { Measurement } from "./differences.js";
import { edgePlane } from "./domain-edge.js";
import { floorAt, type Plane } from "./minorant.js";
import { isFeasible, OBJECTIVE, type Reading } from "./evaluator.js";
import type { State } from "./state.js";

const MOST_SHORTER_STEPS = 5;
const MOST_HALVINGS = 6;
/** The way back from a point with no value shrinks by this factor until there is one. */
const RETREAT = 8;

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
    if (first.reading.hasValue || first.planes.length > 0 || !this.hasSeenValue) return first;
    const beside = yield* this.beside(point);
    const nearby = beside ?? (yield* this.uphillOnTheWayTo(point));
    const { reader, part, region } = this.state;
    const second = nearby && (yield* this.measureNear(nearby.point, step));
    const rulesOut = (plane: Plane): boolean =>
      floorAt(plane, point) > (plane.source === OBJECTIVE ? this.state.level : 0);
    if (second && (beside ? second.planes.length > 0 : second.planes.some(rulesOut))) return second;
    const edge = yield* edgePlane(reader, part, region, mean(this.valued), point);
    return Number.isFinite(edge.doubt) ? { ...first, planes: [edge] } : (second ?? first);
  }

  /** Backs away from the edge, with a shorter step, for as long as a probe has no value. */
  private *measureNear(point: Point, step: number): Search<Measurement> {
    const { differences, region } = this.state;
    let measurement = yield* differences.measure(point, region, step);
    for (let retreats = 0; measurement.reading.hasValue; retreats++) {
      this.noteValueAt(point);
      if (measurement.planes.length > 0 || retreats === MOST_SHORTER_STEPS) break;
      point = between(point, mean(this.valued), 0.05);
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

  /**
   * Before the edge the objective has often turned uphill, or a constraint is broken, and a cut there takes
   * the outer point too. Values get noisy just before an overflow, so it is better to stop well short.
   */
  private *uphillOnTheWayTo(outer: Point): Search<Reading | null> {
    const { reader } = this.state;
    const inner = reader.best?.point ?? mean(this.valued);
    const { best } = this.state;
    const isUphill = (reading: Reading): boolean =>
      reading.hasValue && (!isFeasible(reading) || reading.levels[OBJECTIVE] > best);
    let [near, far] = [0, 1];
    for (let halvings = 0; halvings < MOST_HALVINGS && far > 1e-16; halvings += Number(near > 0)) {
      const share = near > 0 || far === 1 ? (near + far) / 2 : far / RETREAT;
      const reading = yield* reader.readOne(between(inner, outer, share));
      if (isUphill(reading)) {
        const nearer = yield* reader.readOne(between(inner, outer, share / 2));
        return isUphill(nearer) ? nearer : reading;
      }
      if (reading.hasValue) this.noteValueAt(reading.point);
      [near, far] = reading.hasValue ? [share, far] : [near, share];
    }
    return null;
  }
}
