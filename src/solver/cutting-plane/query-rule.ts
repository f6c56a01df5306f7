import type { HalfSpace } from "../../geometry/half-space.js";
import type { Region } from "../../geometry/region.js";
import { between, dot, plus } from "../../numerics/vectors.js";
import { NEARLY_CLOSED } from "../gap-tolerance.js";
import type { Point } from "../problem.js";
import { spreadSequence } from "../../numerics/low-discrepancy.js";
import { LONGEST_STEP } from "./differences.js";
import { ModelStepRule } from "./model-step-rule.js";
import { CHEAP_DIMENSIONS, promisedShare } from "./centre-rules.js";
import type { Minorant } from "./minorant.js";
import { OBJECTIVE, type Evaluation, type Evaluator } from "../evaluation.js";
import { balancedStep, correctedStep } from "./step-length.js";
import type { Query } from "./loop.js";
import type { CutPool } from "./cut-pool.js";
import type { Gap } from "./gap.js";

export interface StencilQuery extends Query {
  /** Of the finite differences, in isotropic coordinates. */
  readonly step: number;
}

/** How far from the best point towards a wall a step goes that is meant to cut the wall off. */
const TOWARDS_WALL = 0.1;
/** A step this many times the balanced one has a second difference of a hundred times the noise. */
const STRETCH = 10;
const FAR_NOISIER = 1e4;
/** Every few failures the step is tried afresh, and longer, in case the corrections have led it astray. */
const FRESH_TRY = 4;

/** Chooses where each gradient is taken. */
export class QueryRule {
  private readonly modelSteps: ModelStepRule;
  private readonly nextJitter: () => number[];
  private suggestion: Point | null = null;
  private last: { query: StencilQuery; evaluation: Evaluation; minorant: Minorant | null } | null = null;
  /** The volume that the paper's rate allows this region by now. */
  private pace: { region: Region; volume: number } | null = null;

  constructor(
    private readonly pool: CutPool,
    private readonly gap: Gap,
    private readonly evaluator: Evaluator,
  ) {
    this.modelSteps = new ModelStepRule(pool, gap, evaluator);
    this.nextJitter = spreadSequence(pool.region.dimension);
  }

  suggest(point: Point): void {
    this.suggestion = point;
  }

  /** `failures` counts the steps running that have got nowhere. `wall` is one of the trial box's, to be cut off. */
  next(failures: number, wall: HalfSpace | null): StencilQuery {
    const { region, rules } = this.pool.set;
    const centre = rules.centre(region);
    const room = 0.9 * region.clearance(centre);
    const mayUseModel = rules.usesModel && this.keepsPace() && failures === 0;
    const step = Math.min(mayUseModel ? this.stepForModel() : this.balancedStep(), room);
    const local = mayUseModel && !wall && !this.suggestion ? this.modelSteps.next(step) : null;
    const chosen = this.suggestion ?? (wall ? this.towards(wall) : local && region.frame.pointAt(local));
    this.suggestion = null;
    if (!local) this.modelSteps.learn(null);
    if (chosen) return { point: pulledIn(region, chosen, centre, step), step, placed: "model" };
    return failures > 0 && this.last?.query.placed === "centre"
      ? this.retry(failures, centre, room)
      : { point: centre, step, placed: "centre" };
  }

  note(query: StencilQuery, evaluation: Evaluation, minorant: Minorant | null): void {
    this.last = { query, evaluation, minorant };
    this.modelSteps.learn(minorant && evaluation);
  }

  finishingPoint(): Point | null {
    const { rules, region } = this.pool.set;
    const point = rules.usesModel && this.last?.evaluation.hasValue ? this.modelSteps.finishingPoint() : null;
    return point && pulledIn(region, point, region.frame.origin, 0);
  }

  /** The centre gave no cut. Move off it, in case it is on a kink, and try another step. */
  private retry(failures: number, centre: Point, room: number): StencilQuery {
    const { gap, evaluator } = this;
    const { region } = this.pool;
    const { query, evaluation, minorant } = this.last!;
    const usual = this.balancedStep();
    const corrected = minorant
      ? correctedStep(region, minorant, query.step, evaluator.isNoiseReported)
      : usual;
    const step = Math.min(failures % FRESH_TRY === 0 ? usual * 30 : corrected, 0.75 * room);
    // Far uphill the values may be mostly noise. A cut between there and the best point takes as much away.
    const isNoisy =
      evaluator.best &&
      minorant &&
      minorant.source === OBJECTIVE &&
      evaluation.levels[OBJECTIVE] > gap.best &&
      minorant.noise > FAR_NOISIER * gap.noise;
    if (isNoisy && failures % FRESH_TRY > 0) {
      return {
        point: pulledIn(region, between(evaluation.point, evaluator.best!.point, 0.5), centre, usual),
        step: Math.min(usual, step),
        placed: "centre",
      };
    }
    const jitter = this.nextJitter().map((share) => share - 0.5);
    return {
      point: region.frame.pointAt(plus(region.frame.localOf(centre), jitter, room / 5)),
      step,
      placed: "centre",
    };
  }

  /** While there is much to gain, a cut can spare some sharpness for a second difference that shows the curvature. */
  private stepForModel(): number {
    const { modelSteps, gap, evaluator, pool } = this;
    const step = this.balancedStep(modelSteps.curvature());
    const isFar = pool.minorants.length > 0 && modelSteps.expectedGain() > NEARLY_CLOSED * gap.eps;
    return isFar && evaluator.isNoiseReported ? Math.min(STRETCH * step, LONGEST_STEP) : step;
  }

  private balancedStep(curvature = 0): number {
    return balancedStep(this.pool, this.gap, this.evaluator.isNoiseReported, curvature);
  }

  private towards(wall: HalfSpace): Point {
    const { region } = this.pool;
    const slope = region.frame.slopeOf(wall.normal);
    const corner = region.polytope.vertices.reduce((a, b) => (dot(slope, b.at) > dot(slope, a.at) ? b : a));
    return between(this.evaluator.best!.point, region.frame.pointAt(corner.at), TOWARDS_WALL);
  }

  /** Whether the region has shrunk as fast as cuts through the centre are sure to make it. Asked once a step. */
  private keepsPace(): boolean {
    const { region } = this.pool;
    const volume = region.dimension <= CHEAP_DIMENSIONS ? region.volume() : region.frame.unitVolume;
    const allowed = this.pace?.region === region ? this.pace.volume : volume;
    this.pace = { region, volume: allowed * promisedShare(region.dimension) };
    return volume <= 1.001 * allowed;
  }
}

/** Moves a point towards the centre until its probes lie within the region. */
function pulledIn(region: Region, point: Point, centre: Point, step: number): Point {
  const central = region.clearances(centre);
  const share = region.clearances(point).reduce((most, room, i) => {
    const short = 1.05 * step - room;
    return short > 0 ? Math.max(most, short / (central[i] - room)) : most;
  }, 0);
  return between(point, centre, Math.min(share, 1));
}
