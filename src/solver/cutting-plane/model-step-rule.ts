import type { Frame } from "../../geometry/frame.js";
import { times } from "../../numerics/matrices.js";
import { dot, minus, norm, plus, type Vector } from "../../numerics/vectors.js";
import type { Point } from "../problem.js";
import { levelStep, sqpStep, type ModelStep } from "./model-steps.js";
import { isFeasible, OBJECTIVE, type Evaluation, type Evaluator } from "../evaluation.js";
import type { CutPool } from "./cut-pool.js";
import type { Gap } from "./gap.js";

/** Where the objective has kinks, a step aims at a level this share of the gap above the bound. */
const WARY_AIM = 0.3;
const STEADY_AIM = 0.1;
const BOLD_AIM = 0.005;
const EXACT_AIM = 0.001;
/** A prediction was exact, or good, if it was off by less than these shares of the gain that it promised. */
const EXACT_MISS = 0.05;
const GOOD_MISS = 0.9;
/** A value is worth a recalculation of its own if it should leave no more than this share of the gap. */
const WORTH_A_VALUE = 0.3;

/** Says where the minorants so far put the minimum, and learns how far to trust that. */
export class ModelStepRule {
  private aim = WARY_AIM;
  /** The prediction behind the last step, in the inputs' own units, and the best value before it. */
  private last: { point: Point; value: number; isSmooth: boolean; best: number } | null = null;
  private wasExact = false;
  private wasOutside = false;
  /** Kept until the region next changes. */
  private smooth: { frame: Frame; minorants: number; prediction: ModelStep | null } | null = null;

  constructor(
    private readonly pool: CutPool,
    private readonly gap: Gap,
    private readonly evaluator: Evaluator,
  ) {}

  /** Where to take the next gradient, in isotropic coordinates. */
  next(step: number): Vector | null {
    const { pool, gap } = this;
    const prediction = gap.lowerBound && (this.sqpStep() ?? this.levelStep());
    if (!prediction) return null;
    const { local, value, hessian } = prediction;
    this.last = {
      point: pool.region.frame.pointAt(local),
      value,
      isSmooth: hessian !== null,
      best: gap.best,
    };
    return this.certifyingPoint(prediction, step) ?? local;
  }

  /** Compares the last prediction, if the step followed one, with what was found. */
  learn(evaluation: Evaluation | null): void {
    if (!evaluation?.hasValue) this.last = null;
    const { last } = this;
    this.wasExact = false;
    this.wasOutside = !!last && !!evaluation && !isFeasible(evaluation);
    if (!evaluation || !last || last.isSmooth) return;
    const miss = (evaluation.levels[OBJECTIVE] - last.value) / (last.best - last.value);
    this.wasExact = miss < EXACT_MISS && isFeasible(evaluation);
    if (this.wasExact) this.aim = EXACT_AIM;
    else if (miss < GOOD_MISS) this.aim = Math.max(BOLD_AIM, this.aim / 4);
    else this.aim = Math.min(WARY_AIM, Math.max(STEADY_AIM, this.aim * 2));
  }

  /** How much the objective bends across the region, if it seems smooth; otherwise 0. */
  curvature(): number {
    const hessian = this.gap.lowerBound && this.sqpStep()?.hessian;
    return hessian ? hessian.reduce((trace, row, i) => trace + row[i], 0) : 0;
  }

  /** By the quadratic model if there is one, and otherwise all that the bound allows. */
  expectedGain(): number {
    const { lowerBound, best, inBox } = this.gap;
    const smooth = lowerBound && this.sqpStep();
    return smooth ? best - smooth.value : inBox;
  }

  /** A point whose value alone is expected to close the gap. */
  finishingPoint(): Point | null {
    const { lowerBound, inBox, boundInBox, eps } = this.gap;
    const { region } = this.pool;
    if (!lowerBound || inBox <= eps) return null;
    if (this.evaluator.shapes.every(({ linear }) => linear)) return region.frame.pointAt(lowerBound.local);
    const smooth = this.sqpStep();
    // Steps that close in on a curved constraint from outside never improve the best, and so cut nothing.
    const isWorthIt =
      smooth &&
      (smooth.value - boundInBox <= 0.9 * eps ||
        (this.wasOutside && smooth.value - boundInBox < WORTH_A_VALUE * inBox));
    if (smooth) return isWorthIt ? region.frame.pointAt(smooth.local) : null;
    return this.wasExact ? region.frame.pointAt(lowerBound.local) : null;
  }

  private sqpStep(): ModelStep | null {
    const { pool, gap, evaluator, last } = this;
    const { frame } = pool.region;
    const minorants = pool.minorants.length;
    if (this.smooth?.frame !== frame || this.smooth.minorants !== minorants) {
      const near = last?.isSmooth ? last.point : (evaluator.best?.point ?? pool.newest[0].point);
      this.smooth = {
        frame,
        minorants,
        prediction: sqpStep(pool, evaluator.shapes, frame.localOf(near), gap.eps),
      };
    }
    return this.smooth.prediction;
  }

  private levelStep(): ModelStep | null {
    const { pool, gap, evaluator } = this;
    const { lowerBound } = gap;
    if (!evaluator.best || !lowerBound) return null;
    const from = pool.region.frame.localOf(pool.set.centre());
    return levelStep(pool, from, lowerBound.value + this.aim * (gap.best - lowerBound.value));
  }

  /**
   * Once a smooth minimum is found, another gradient there adds nothing. The bound needs minorants from round
   * it: as far off as costs half of eps, or as the minorants are loosened, towards the farthest corner.
   */
  private certifyingPoint({ local, value, hessian }: ModelStep, step: number): Vector | null {
    const { pool } = this;
    const { region } = pool;
    const { best, eps } = this.gap;
    if (!hessian || best - value > eps / 2) return null;
    const bend = (move: Vector): number => dot(move, times(hessian, move)) / 2;
    const moves = pool.live.map(({ minorant }) => minus(region.frame.localOf(minorant.point), local));
    if (!moves.some((move) => bend(move) < eps / 100 || norm(move) < 2 * step)) return null;
    const loose = Math.min(
      ...pool.live.filter(({ minorant }) => minorant.source === OBJECTIVE).map((cut) => cut.loose),
    );

    const corners = region.polytope.vertices.map(({ at }) => minus(at, local));
    const farthest = corners.reduce((a, b) => (bend(b) > bend(a) ? b : a));

    return plus(local, farthest, Math.min(0.5, Math.sqrt(Math.max(eps / 2, loose) / bend(farthest)) || 0.5));
  }
}
