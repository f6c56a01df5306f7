import { excess, type HalfSpace } from "../../geometry/half-space.js";
import type { LinearRow } from "../presolve/linear-part.js";
import type { Point, Search } from "../problem.js";
import { roundestWithin } from "../snapping.js";
import type { StepKind } from "../step.js";
import type { ConvexityTest } from "./convexity-test.js";
import type { Cut } from "./cut-pool.js";
import { LONGEST_STEP, type Measurement } from "./differences.js";
import type { Ending } from "./ending.js";
import { findFirstValue } from "./first-value.js";
import { dropThinnestDimension } from "./flattening.js";
import { encloseIfDue } from "./centre-rules.js";
import { QueryRule, type Query } from "./query-rule.js";
import { EDGE } from "./minorant.js";
import { Progress } from "./progress.js";
import { OBJECTIVE } from "../evaluation.js";
import type { State } from "./state.js";
import { Surveyor } from "./separation-oracle.js";
import { TrialBox } from "./trial-box.js";
import { BoxExpansion } from "./box-expansion.js";

/** A cut that takes less than this share of the region's depth has failed. */
const SHALLOW = 0.1;
/** Far more steps, per dimension, than crossing the whole range of numbers takes. */
const MOST_STEPS = 3000;
/** With this many curved constraints or more, only the minorants that cut the region are kept. */
const MANY_CONSTRAINTS = 24;

/** The loop that every method shares: place a point, take the gradient there, cut, and raise the bound. */
export class Sections {
  private readonly walls: BoxExpansion;
  private readonly surveyor: Surveyor;
  private readonly placer: QueryRule;
  private readonly progress: Progress;

  constructor(
    private readonly state: State,
    private readonly test: ConvexityTest,
  ) {
    this.walls = new BoxExpansion(state);
    this.progress = new Progress(state);
    this.surveyor = new Surveyor(state);
    this.placer = new QueryRule(state);
  }

  *run(): Search<Ending> {
    const { state } = this;
    for (let steps = 0; steps < MOST_STEPS * state.part.space.free.length; steps++) {
      if (steps > 0 && state.settings.outOfTime?.()) return { kind: "time" };
      if (encloseIfDue(state.region, state.rules)) state.log({ kind: "enclose" });
      const isFlat = state.differences.shortestStep(state.region) > LONGEST_STEP;
      let ending: Ending | null = null;
      if (isFlat && state.region.dimension > 1) yield* dropThinnestDimension(state);
      else if (isFlat || this.progress.hasStalled) {
        ending = this.walls.afterStall();
        this.progress.reset();
      } else ending = (yield* this.step()) ?? this.walls.review();
      if (ending) return ending;
    }
    return { kind: state.evaluator.best ? "noise" : "no room" };
  }

  private *step(): Search<Ending | null> {
    const { state } = this;
    const query = this.placer.next(this.progress.failures, this.walls.toClear());
    if (this.cutsOffOutsider(query)) return null;
    const measurement = yield* this.surveyor.survey(query.point, query.step);
    if (!this.surveyor.hasSeenValue && measurement.minorants.length === 0)
      return yield* this.restartWhereValued();
    const violation = this.test.check(measurement);
    if (violation) return { kind: "not convex", violation };

    const { evaluation } = measurement;
    const main = this.takePlanes(measurement);
    const half = main && state.pool.keptSide(main, state.level);
    const kind = main && half ? this.cut(main, half) : "shallow";
    if (state.rules.usesModel) state.pool.deepen(state.level);
    state.updateBounds();
    this.placer.note(query, evaluation, main?.minorant ?? null);
    yield* this.tryShortcuts();

    this.progress.note(kind !== "shallow");
    state.log({
      kind,
      point: evaluation.point,
      placed: query.placed,
      value: evaluation.hasValue ? evaluation.levels[OBJECTIVE] : null,
      constraint: main && main.minorant.source > OBJECTIVE ? main.minorant.source - 1 : null,
      cut: half && measuredFrom(evaluation.point, half),
    });
    return null;
  }

  /** Keeps the new minorants, and returns the one that this step cuts with: the deepest of those the point fails. */
  private takePlanes({ evaluation, minorants }: Measurement): Cut | null {
    const { state } = this;
    if (minorants.length === 0) return null;
    if (minorants[0].source !== OBJECTIVE) return minorants.map((minorant) => state.pool.add(minorant))[0];
    const kept = minorants.filter(
      (minorant) =>
        minorants.length <= MANY_CONSTRAINTS ||
        minorant.source === OBJECTIVE ||
        minorant.value > -2 * state.region.radius * state.riseOf(minorant),
    );
    state.notePlanes(kept);
    const cuts = kept.map((minorant) => state.pool.add(minorant));
    const failed = cuts.filter(({ minorant }) =>
      minorant.source === OBJECTIVE
        ? minorant.value > state.best
        : evaluation.broken.includes(minorant.source - 1),
    );
    const depth = (cut: Cut): number =>
      -state.pool.keptSide(cut, state.level).offset / state.riseOf(cut.minorant);
    return failed.length > 0 ? failed.reduce((a, b) => (depth(b) > depth(a) ? b : a)) : cuts[0];
  }

  private cut({ minorant }: Cut, half: HalfSpace): StepKind {
    const { state } = this;
    const [least, greatest] = state.region.range(half);
    const isDeep = half.offset < -0.01 * (greatest - least);
    const outcome = state.pool.apply(half);
    if (outcome === "missed" || greatest < SHALLOW * (greatest - least)) return "shallow";
    if (minorant.source !== OBJECTIVE) return minorant.source === EDGE ? "edge" : "constraint";
    return isDeep ? "deep" : "central";
  }

  /** A single value may close the gap, or be the first that is feasible, where a gradient would cost several. */
  private *tryShortcuts(): Search<void> {
    const { state } = this;
    const { best } = state.evaluator;
    const isStarved = !best && state.iterations % 16 === 15;
    const point = isStarved ? roundestWithin(state.region) : this.placer.finishingPoint();
    if (!point) return;
    yield* state.evaluator.at(point);
    if (state.evaluator.best === best) return;
    state.pool.deepen(state.level);
    state.updateBounds();
  }

  /**
   * An enclosing simplex, or a rough first region, reaches past the linear constraints.
   * A point out there is cut off by the one that it breaks most.
   */
  private cutsOffOutsider({ point, step }: Query): boolean {
    const { state } = this;
    if (!state.rules.facesToEnclose && !state.box.isRough) return false;
    const limits: LinearRow[] = [
      ...state.part.rows,
      ...state.box.walls().map((wall) => ({ ...state.box.insideOf(wall), constraint: null })),
    ];
    const room = state.region.clearances(
      point,
      limits.map((limit) => state.region.frame.rowOf(limit)),
    );
    const nearest = room.reduce((best, distance, i) => (distance < room[best] ? i : best), 0);
    if (
      !(room[nearest] < step) ||
      state.pool.apply(limits[nearest], room[nearest] < 0 ? 0 : SHALLOW) === "missed"
    )
      return false;
    state.log({
      kind: "constraint",
      point,
      constraint: limits[nearest].constraint,
      cut: measuredFrom(point, limits[nearest]),
    });
    return true;
  }

  private *restartWhereValued(): Search<Ending | null> {
    const { state } = this;
    const found = yield* findFirstValue(state);
    if (!found) return { kind: "no value" };
    this.surveyor.noteValueAt(found);
    this.placer.suggest(found);
    state.box = new TrialBox(state.part, found);
    state.rebuild("restart");
    return null;
  }
}

function measuredFrom(point: Point, half: HalfSpace): { normal: Point; offset: number } {
  return { normal: half.normal, offset: -excess(half, point) };
}
