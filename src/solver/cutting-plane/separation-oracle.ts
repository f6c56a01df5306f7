import { simplexCorners } from "../../numerics/finite-differences.js";
import { between, mean, plus } from "../../numerics/vectors.js";
import type { Point, Search } from "../problem.js";
import type { Measurement } from "./differences.js";
import { edgeMinorant } from "./domain-edge.js";
import { leastAt, type Minorant } from "./minorant.js";
import { isFeasible, OBJECTIVE, type Evaluation } from "../evaluation.js";
import type { State } from "./state.js";

const MOST_SHORTER_STEPS = 5;
const MOST_HALVINGS = 6;
/** The way back from a point with no value shrinks by this factor until there is one. */
const RETREAT = 8;

/** Measures minorants at a point or, where the model has no value there, finds some other cut that removes it. */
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
    if (first.evaluation.hasValue || first.minorants.length > 0 || !this.hasSeenValue) return first;
    const beside = yield* this.beside(point);
    const nearby = beside ?? (yield* this.uphillOnTheWayTo(point));
    const { evaluator, part, region } = this.state;
    const second = nearby && (yield* this.measureNear(nearby.point, step));
    const rulesOut = (minorant: Minorant): boolean =>
      leastAt(minorant, point) > (minorant.source === OBJECTIVE ? this.state.level : 0);
    if (second && (beside ? second.minorants.length > 0 : second.minorants.some(rulesOut))) return second;
    const edge = yield* edgeMinorant(evaluator, part, region, mean(this.valued), point);
    return Number.isFinite(edge.slopeError) ? { ...first, minorants: [edge] } : (second ?? first);
  }

  /** Backs away from the edge, with a shorter step, for as long as a probe has no value. */
  private *measureNear(point: Point, step: number): Search<Measurement> {
    const { differences, region } = this.state;
    let measurement = yield* differences.measure(point, region, step);
    for (let retreats = 0; measurement.evaluation.hasValue; retreats++) {
      this.noteValueAt(point);
      if (measurement.minorants.length > 0 || retreats === MOST_SHORTER_STEPS) break;
      point = between(point, mean(this.valued), 0.05);
      step = Math.max(step / 30, differences.shortestStep(region));
      measurement = yield* differences.measure(point, region, step);
    }
    return measurement;
  }

  /** The error may be at this point alone, as 0/0 is. */
  private *beside(point: Point): Search<Evaluation | null> {
    const { region, evaluator } = this.state;
    const [corner] = simplexCorners(region.dimension);
    const distance = Math.max(0, Math.min(0.02, region.clearance(point) / 2));
    const evaluation = yield* evaluator.at(
      region.frame.pointAt(plus(region.frame.localOf(point), corner, distance)),
    );
    return evaluation.hasValue ? evaluation : null;
  }

  /**
   * Before the edge the objective has often turned uphill, or a constraint is broken, and a cut there takes
   * the outer point too. Values get noisy just before an overflow, so it is better to stop well short.
   */
  private *uphillOnTheWayTo(outer: Point): Search<Evaluation | null> {
    const { evaluator } = this.state;
    const inner = evaluator.best?.point ?? mean(this.valued);
    const { best } = this.state;
    const isUphill = (evaluation: Evaluation): boolean =>
      evaluation.hasValue && (!isFeasible(evaluation) || evaluation.levels[OBJECTIVE] > best);
    let [near, far] = [0, 1];
    for (let halvings = 0; halvings < MOST_HALVINGS && far > 1e-16; halvings += Number(near > 0)) {
      const share = near > 0 || far === 1 ? (near + far) / 2 : far / RETREAT;
      const evaluation = yield* evaluator.at(between(inner, outer, share));
      if (isUphill(evaluation)) {
        const nearer = yield* evaluator.at(between(inner, outer, share / 2));
        return isUphill(nearer) ? nearer : evaluation;
      }
      if (evaluation.hasValue) this.noteValueAt(evaluation.point);
      [near, far] = evaluation.hasValue ? [share, far] : [near, share];
    }
    return null;
  }
}
