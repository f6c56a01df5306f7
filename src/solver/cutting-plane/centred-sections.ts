import { outlineOf, type Outline } from "../../geometry/outline.js";
import { Evaluator } from "../evaluation.js";
import { NEARLY_CLOSED } from "../gap-tolerance.js";
import type { LinearPart } from "../presolve/linear-part.js";
import {
  isConvex,
  startOf,
  type Batch,
  type Point,
  type Problem,
  type Sample,
  type Search,
  type Settings,
} from "../problem.js";
import { roundestWithin } from "../snapping.js";
import { BoxExpansion } from "./box-expansion.js";
import { RULES } from "./centre-rules.js";
import { ConvexityTest } from "./convexity-test.js";
import { CutPool } from "./cut-pool.js";
import { LONGEST_STEP, shortestStep } from "./differences.js";
import { findFirstValue } from "./domain-edge.js";
import type { Ending } from "./ending.js";
import { dropThinnestDimension } from "./flattening.js";
import { Gap } from "./gap.js";
import { Localisation } from "./localisation.js";
import { cuttingPlaneLoop, type CuttingPlaneSearch } from "./loop.js";
import { Progress } from "./progress.js";
import { QueryRule, type StencilQuery } from "./query-rule.js";
import { SeparationOracle, type MeasuredSeparation } from "./separation-oracle.js";
import { snap } from "./snap.js";
import { StepLog } from "./step-log.js";
import { TrialBox } from "./trial-box.js";

/** Far more steps, per dimension, than crossing the whole range of numbers takes. */
const MOST_STEPS = 3000;

export interface SectionsResult {
  readonly ending: Ending;
  /** It holds the best point. */
  readonly evaluator: Evaluator;
  readonly gap: Gap;
  readonly log: StepLog;
  /** The last region, if recorded. */
  readonly region: Outline | null;
  /** Whether convexity rests on samples rather than on the problem's own word. */
  readonly tested: boolean;
}

/** Minimises by centred sections over a polytope of one dimension or more, and tests what it had to assume. */
export function* searchBySections(
  problem: Problem,
  part: LinearPart,
  settings: Settings,
): Search<SectionsResult> {
  const forecasts = problem.inputs.flatMap(({ forecast }) => forecast ?? []);
  if (forecasts.length === problem.inputs.length && isConvex(problem)) {
    const [values, reaches] = [forecasts.map(({ value }) => value), forecasts.map(({ reach }) => reach)];
    const result = yield* new CentredSections(
      problem,
      part,
      settings,
      new TrialBox(part, values, reaches),
    ).run();
    // A region that came clear of its walls is a proof in any box. All other endings go by the usual box's size.
    const { ending } = result;
    if (ending.kind === "time" || (ending.kind === "closed" && !ending.flatTowards && !ending.isNoiseBeyond))
      return result;
  }
  return yield* new CentredSections(problem, part, settings, new TrialBox(part, startOf(problem))).run();
}

/** The cutting-plane loop on a model's inputs, with gradients by finite differences. */
class CentredSections implements CuttingPlaneSearch<
  StencilQuery,
  MeasuredSeparation,
  Ending,
  Batch,
  readonly Sample[]
> {
  private readonly evaluator: Evaluator;
  private readonly set: Localisation;
  private readonly pool: CutPool;
  private readonly gap: Gap;
  private readonly log: StepLog;
  private readonly queryRule: QueryRule;
  private readonly oracle: SeparationOracle;
  private readonly expansion: BoxExpansion;
  private readonly test: ConvexityTest;
  private readonly progress: Progress;
  private steps = 0;
  /** Set where a measurement shows that there is no going on. */
  private ending: Ending | null = null;

  constructor(
    problem: Problem,
    private readonly part: LinearPart,
    private readonly settings: Settings,
    private readonly box: TrialBox,
  ) {
    const evaluator = (this.evaluator = new Evaluator(problem, part));
    this.set = new Localisation(box.region(), RULES[settings.method ?? "auto"]);
    const pool = (this.pool = new CutPool(this.set));
    const gap = (this.gap = new Gap(evaluator, pool, box, settings.eps));
    this.log = new StepLog(settings.record, () => gap.standing);
    this.queryRule = new QueryRule(pool, gap, evaluator);
    this.oracle = new SeparationOracle(evaluator, part, pool, gap);
    this.expansion = new BoxExpansion(box, pool, gap, evaluator, this.log);
    this.test = new ConvexityTest(evaluator, part, pool);
    this.progress = new Progress(gap);
  }

  *run(): Search<SectionsResult> {
    const { evaluator, set, gap, log, test, settings } = this;
    let ending: Ending = yield* cuttingPlaneLoop(this, set, log);
    if (test.isNeeded && ["closed", "noise", "empty", "runaway"].includes(ending.kind))
      ending = (yield* this.testChords()) ?? ending;
    if (evaluator.best && ["closed", "noise"].includes(ending.kind))
      yield* snap(evaluator, this.part, this.pool, gap);
    const region = settings.record ? outlineOf(set.region) : null;
    return { ending, evaluator, gap, log, region, tested: test.isNeeded };
  }

  *review(): Search<Ending | null> {
    const { set, expansion, progress } = this;
    let ending = this.ending ?? (this.steps > 0 ? expansion.review() : null);
    while (!ending) {
      if (this.steps >= MOST_STEPS * this.part.space.free.length)
        return { kind: this.evaluator.best ? "noise" : "no room" };
      if (this.steps++ > 0 && this.settings.outOfTime?.()) return { kind: "time" };
      const isFlat = shortestStep(set.region) > LONGEST_STEP;
      if (isFlat && set.region.dimension > 1) {
        this.gap.afterFlattening(yield* dropThinnestDimension(set, this.evaluator));
        this.log.add({ kind: "flatten" }, set.region);
      } else if (isFlat || progress.hasStalled(set.region.dimension)) {
        ending = expansion.afterStall();
        progress.reset();
      } else break;
    }
    return ending;
  }

  query(): StencilQuery {
    const wall = this.expansion.toClear();
    return this.queryRule.next(this.progress.failures, wall && this.box.insideOf(wall));
  }

  *separate(query: StencilQuery): Search<MeasuredSeparation | null> {
    const { oracle } = this;
    const outsider = oracle.separateOutsider(query, this.box);
    if (outsider) return outsider;
    if (query.placed === "model" && (yield* this.isValueEnough(query.point))) return null;
    const measurement = yield* oracle.measure(query.point, query.step);
    if (!oracle.hasSeenValue && measurement.minorants.length === 0) return yield* this.restartWhereValued();
    const violation = this.test.check(measurement);
    if (!violation) return oracle.separate(measurement);
    this.ending = { kind: "not convex", violation };
    return null;
  }

  *bound(
    query: StencilQuery,
    { evaluation, minorant }: MeasuredSeparation,
    tookShare: boolean,
  ): Search<void> {
    if (!evaluation) return;
    if (this.set.rules.usesModel) this.pool.deepen(this.gap.level);
    this.gap.update();
    this.queryRule.note(query, evaluation, minorant);
    yield* this.tryOneValue();
    this.progress.note(tookShare);
  }

  /** Near the end, takes the value at a point before its probes, which are saved if that closes the gap. */
  private *isValueEnough(point: Point): Search<boolean> {
    const { evaluator, pool, gap } = this;
    const isNear = gap.inBox > gap.eps && gap.inBox < NEARLY_CLOSED * gap.eps;
    if (!isNear || !evaluator.isNoiseReported || this.test.isNeeded) return false;
    yield* evaluator.at(point);
    if (gap.inBox > gap.eps) return false;
    pool.deepen(gap.level);
    gap.update();
    return true;
  }

  /** A single value may close the gap, or be the first that is feasible, where a gradient would cost several. */
  private *tryOneValue(): Search<void> {
    const { evaluator, gap } = this;
    const { best } = evaluator;
    const isStarved = !best && this.log.iterations % 16 === 15;
    const point = isStarved ? roundestWithin(this.set.region) : this.queryRule.finishingPoint();
    if (!point) return;
    yield* evaluator.at(point);
    if (evaluator.best === best) return;
    this.pool.deepen(gap.level);
    gap.update();
  }

  private *restartWhereValued(): Search<null> {
    const found = yield* findFirstValue(this.evaluator, this.part, this.set.region, this.settings);
    if (found) {
      this.oracle.noteValueAt(found);
      this.queryRule.suggest(found);
      this.expansion.restartAt(found);
    } else this.ending = { kind: "no value" };
    return null;
  }

  private *testChords(): Search<Ending | null> {
    const { evaluator, settings } = this;
    // A sample may not displace the answer: one that is better than the bound allows is a sign against convexity.
    evaluator.threshold = Math.max(evaluator.threshold, this.gap.eps);
    const violation = yield* this.test.sampleChords(this.box, settings);
    evaluator.threshold = 0;
    if (violation) return { kind: "not convex", violation };
    return settings.outOfTime?.() ? { kind: "time" } : null;
  }
}
