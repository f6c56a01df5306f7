import { simplexCorners } from "../../numerics/finite-differences.js";
import { Bisection } from "../../numerics/scalar-search.js";
import { between, mean, plus } from "../../numerics/vectors.js";
import type { Point, Search } from "../problem.js";
import { Differences, shortestStep, type Measurement } from "./differences.js";
import { edgeMinorant } from "./domain-edge.js";
import { EDGE, leastAt, steepness, type Minorant } from "./minorant.js";
import { isFeasible, OBJECTIVE, type Evaluation, type Evaluator } from "../evaluation.js";
import type { LinearPart, LinearRow } from "../presolve/linear-part.js";
import type { Cut, CutPool } from "./cut-pool.js";
import type { Gap } from "./gap.js";
import { LEAST_SHARE, type Separation } from "./loop.js";
import type { StencilQuery } from "./query-rule.js";
import type { TrialBox } from "./trial-box.js";

const MOST_SHORTER_STEPS = 5;
const MOST_HALVINGS = 6;
/** The way back from a point with no value shrinks by this factor until there is one. */
const RETREAT = 8;

/** With this many curved constraints or more, only the minorants that cut the region are kept. */
const MANY_CONSTRAINTS = 24;

export interface MeasuredSeparation extends Separation {
  /** Null for a point outside the linear constraints, where the model is not asked. */
  readonly evaluation: Evaluation | null;
  /** The one that makes the cut. */
  readonly minorant: Minorant | null;
}

/** Measures minorants at a point or, where the model has no value there, finds some other cut that removes it. */
export class SeparationOracle {
  private readonly differences: Differences;
  /** Points that had a value. Their mean lies well within the set of such points. */
  private readonly valued: Point[] = [];

  constructor(
    private readonly evaluator: Evaluator,
    private readonly part: LinearPart,
    private readonly pool: CutPool,
    private readonly gap: Gap,
  ) {
    this.differences = new Differences(evaluator);
  }

  get hasSeenValue(): boolean {
    return this.valued.length > 0;
  }

  noteValueAt(point: Point): void {
    this.valued.push(point);
  }

  /**
   * An enclosing simplex, or a rough first region, reaches past the linear constraints and the trial box.
   * A point out there, or too near for its probes, is cut off by the limit that it breaks most.
   */
  separateOutsider({ point, step }: StencilQuery, box: TrialBox): MeasuredSeparation | null {
    const { set, region } = this.pool;
    if (!set.rules.facesToEnclose && !box.isRough) return null;
    const limits: LinearRow[] = [
      ...this.part.rows,
      ...box.walls().map((wall) => ({ ...box.insideOf(wall), constraint: null })),
    ];
    const room = region.clearances(
      point,
      limits.map((limit) => region.frame.rowOf(limit)),
    );
    const nearest = room.reduce((best, distance, i) => (distance < room[best] ? i : best), 0);
    const keep = limits[nearest];
    if (!(room[nearest] < step) || !set.wouldCut(keep, room[nearest] < 0 ? 0 : LEAST_SHARE)) return null;
    return {
      point,
      value: null,
      constraint: keep.constraint,
      keep,
      source: "constraint",
      evaluation: null,
      minorant: null,
    };
  }

  /** Pools what was measured, and gives the deepest cut among the functions that the point fails. */
  separate(measurement: Measurement): MeasuredSeparation {
    const { evaluation } = measurement;
    const cut =
      measurement.minorants.length > 0 ? this.deepest(evaluation, this.keep(measurement.minorants)) : null;
    const source = cut?.minorant.source ?? OBJECTIVE;
    return {
      point: evaluation.point,
      value: evaluation.hasValue ? evaluation.levels[OBJECTIVE] : null,
      constraint: source > OBJECTIVE ? source - 1 : null,
      keep: cut && this.pool.keptSide(cut, this.gap.level),
      source: source === OBJECTIVE ? "objective" : source === EDGE ? "edge" : "constraint",
      evaluation,
      minorant: cut?.minorant ?? null,
    };
  }

  private keep(minorants: readonly Minorant[]): Cut[] {
    const { pool, gap, evaluator } = this;
    const [first] = minorants;
    if (first.source !== OBJECTIVE) return pool.addAll(minorants).slice(0, 1);
    if (!evaluator.isNoiseReported) evaluator.slopes = steepness(first);
    gap.note(first);
    const mayCut = (minorant: Minorant) =>
      minorant === first || minorant.value > -2 * pool.region.radius * pool.riseOf(minorant);
    return pool.addAll(minorants.length > MANY_CONSTRAINTS ? minorants.filter(mayCut) : minorants);
  }

  private deepest({ broken }: Evaluation, cuts: readonly Cut[]): Cut {
    const { pool, gap } = this;
    const failed = cuts.filter(({ minorant: { source, value } }) =>
      source === OBJECTIVE ? value > gap.best : broken.includes(source - 1),
    );
    const depth = (cut: Cut): number => -pool.keptSide(cut, gap.level).offset / pool.riseOf(cut.minorant);
    return failed.length > 0 ? failed.reduce((a, b) => (depth(b) > depth(a) ? b : a)) : cuts[0];
  }

  *measure(point: Point, step: number): Search<Measurement> {
    const first = yield* this.measureNear(point, step);
    if (first.evaluation.hasValue || first.minorants.length > 0 || !this.hasSeenValue) return first;
    const beside = yield* this.beside(point);
    const nearby = beside ?? (yield* this.uphillOnTheWayTo(point));
    const { evaluator, part } = this;
    const { region } = this.pool;
    const second = nearby && (yield* this.measureNear(nearby.point, step));
    const rulesOut = (minorant: Minorant): boolean =>
      leastAt(minorant, point) > (minorant.source === OBJECTIVE ? this.gap.level : 0);
    if (second && (beside ? second.minorants.length > 0 : second.minorants.some(rulesOut))) return second;
    const edge = yield* edgeMinorant(evaluator, part, region, mean(this.valued), point);
    return Number.isFinite(edge.slopeError) ? { ...first, minorants: [edge] } : (second ?? first);
  }

  /** Backs away from the edge, with a shorter step, for as long as a probe has no value. */
  private *measureNear(point: Point, step: number): Search<Measurement> {
    const { differences } = this;
    const { region } = this.pool;
    let measurement = yield* differences.measure(point, region, step);
    for (let retreats = 0; measurement.evaluation.hasValue; retreats++) {
      this.noteValueAt(point);
      if (measurement.minorants.length > 0 || retreats === MOST_SHORTER_STEPS) break;
      point = between(point, mean(this.valued), 0.05);
      step = Math.max(step / 30, shortestStep(region));
      measurement = yield* differences.measure(point, region, step);
    }
    return measurement;
  }

  /** The error may be at this point alone, as 0/0 is. */
  private *beside(point: Point): Search<Evaluation | null> {
    const { evaluator } = this;
    const { region } = this.pool;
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
    const { evaluator } = this;
    const inner = evaluator.best?.point ?? mean(this.valued);
    const { best } = this.gap;
    const isUphill = (evaluation: Evaluation): boolean =>
      evaluation.hasValue && (!isFeasible(evaluation) || evaluation.levels[OBJECTIVE] > best);
    const edge = new Bisection(0, 1);
    for (
      let halvings = 0;
      halvings < MOST_HALVINGS && edge.outside > 1e-16;
      halvings += Number(edge.inside > 0)
    ) {
      const share = edge.inside > 0 || edge.outside === 1 ? edge.middle : edge.outside / RETREAT;
      const evaluation = yield* evaluator.at(between(inner, outer, share));
      if (isUphill(evaluation)) {
        const nearer = yield* evaluator.at(between(inner, outer, share / 2));
        return isUphill(nearer) ? nearer : evaluation;
      }
      if (evaluation.hasValue) this.noteValueAt(evaluation.point);
      edge.note(evaluation.hasValue, share);
    }
    return null;
  }
}
