import type { Region } from "../../geometry/region.js";
import { dotSize, norm, ROUNDOFF } from "../../numerics/vectors.js";
import type { LinearPart } from "../presolve/linear-part.js";
import type { Point, Problem, Settings } from "../problem.js";
import type { StepKind } from "../step.js";
import { CutPool, type LowerBound } from "./cut-pool.js";
import { Differences } from "./differences.js";
import { StepLog, type Entry } from "./step-log.js";
import { RULES, type MethodRules } from "./centre-rules.js";
import { steepness, type Minorant } from "./minorant.js";
import { OBJECTIVE, Evaluator } from "../evaluation.js";
import { TrialBox } from "./trial-box.js";

const NINE_DIGITS = 1e-9;
const FEWEST_DIGITS = 1e-5;
const LARGEST_SCALE = 1e4;
/** Differences can't close the gap much below this many times the noise, per probe. */
const NOISE_LIMIT = 100;
/** Zero has no significant digits, so a minimum of 0 is sought to this share of the objective's scale. */
const AS_GOOD_AS_ZERO = 1e-18;

/** What a search by centred sections knows so far. */
export class State {
  readonly rules: MethodRules;
  readonly evaluator: Evaluator;
  readonly differences: Differences;
  readonly journal: StepLog;
  iterations = 0;
  box: TrialBox;
  pool: CutPool;
  /** The latest bound within the trial box, and where the minorants reach it. */
  floor: LowerBound | null = null;
  /** The greatest bound that holds within the present trial box. */
  boxBound = -Infinity;
  /** The greatest bound that holds everywhere. */
  bound = -Infinity;
  /** What the objective may gain across the thickness that flattening has ignored. */
  flatLoss = 0;
  /** The minorants of the latest step. */
  newest: readonly Minorant[] = [];
  /** The most that the objective has risen across a region, up to a limit: its size, where its value is near 0. */
  private scale = 0;
  /** The objective's minorant with the least value. */
  private lowest: Minorant | null = null;

  constructor(
    readonly problem: Problem,
    readonly part: LinearPart,
    readonly settings: Settings,
  ) {
    this.rules = RULES[settings.method ?? "auto"];
    this.evaluator = new Evaluator(problem, part);
    this.differences = new Differences(this.evaluator);

    this.box = new TrialBox(part, this.start);
    this.pool = new CutPool(this.box.region(), this.rules);
    this.journal = new StepLog(settings.record ?? false);
    this.journal.begin(this.region);
  }

  get start(): Point {
    return this.problem.inputs.map(({ start }) => start);
  }

  get region(): Region {
    return this.pool.region;
  }

  /** The best feasible value so far. */
  get best(): number {
    return this.evaluator.best?.levels[OBJECTIVE] ?? Infinity;
  }

  get boxGap(): number {
    return this.best - this.boxBound;
  }

  /** The rounding noise in the best value, with what the rounding of the inputs themselves adds. */
  get noise(): number {
    const { best } = this.evaluator;
    if (!best) return 0;
    // A minorant from far uphill may be steeper than anything near the best point, by any factor.
    const minorant = best.noiseKnown ? null : this.lowest;
    const isNear = minorant && minorant.value - this.best <= Math.max(Math.abs(this.best), this.scale);
    return best.noise[OBJECTIVE] + (isNear ? ROUNDOFF * dotSize(minorant.gradient, best.point) : 0);
  }

  /** The gap at which the search may end. */
  get eps(): number {
    if (this.settings.eps !== undefined) return this.settings.eps;
    if (!this.evaluator.best) return NINE_DIGITS * Math.abs(this.newest[0]?.value ?? 0);
    const zero = AS_GOOD_AS_ZERO * this.scale;
    const mayBeZero = this.boxBound <= 0 && Math.abs(this.best) <= zero;
    const noiseLimit = this.allowedByNoise(NOISE_LIMIT * (this.region.dimension + 1));
    return Math.max(NINE_DIGITS * Math.abs(this.best), noiseLimit, mayBeZero ? 2 * zero : 0);
  }

  /** This many times the noise, but never so much that too few digits are left to call an answer. */
  allowedByNoise(multiple: number): number {
    return Math.min(multiple * this.noise || 0, FEWEST_DIGITS * Math.max(Math.abs(this.best), this.scale));
  }

  /** Where the objective is cut: just above the best, so that the region keeps some volume round it. */
  get level(): number {
    return this.best + this.noise + this.eps / 1000;
  }

  /** How much a minorant rises over one unit of isotropic coordinates. */
  riseOf(minorant: Minorant): number {
    return norm(this.region.frame.slopeOf(minorant.gradient));
  }

  notePlanes(minorants: readonly Minorant[]): void {
    this.newest = minorants;
    if (!this.evaluator.isNoiseReported) this.evaluator.slopes = steepness(minorants[0]);
    this.scale = Math.min(Math.max(this.scale, this.riseOf(minorants[0])), LARGEST_SCALE);
    if (!(this.lowest && this.lowest.value < minorants[0].value)) this.lowest = minorants[0];
  }

  /** Raises the bounds to what the minorants now prove. */
  updateBounds(): void {
    const { pool, evaluator, box } = this;

    this.floor = pool.isEmpty ? null : pool.floor();
    const lowest = pool.isEmpty ? Infinity : (this.floor?.value ?? -Infinity);
    const proved = this.flatLoss < Infinity ? Math.min(lowest, this.best) - this.flatLoss : -Infinity;
    this.boxBound = Math.min(Math.max(this.boxBound, proved), this.best);
    if (this.floor) pool.prune(this.floor.value);
    // The region holds every point in the box that is as good as the best. If it is clear of the walls
    // then, by convexity, nothing outside is any better.
    const isClear = pool.isEmpty
      ? evaluator.best && box.walls().every((wall) => box.nearness(wall, evaluator.best!.point) < 0.99)
      : evaluator.best && box.touchedBy(this.region).length === 0;
    this.bound = Math.min(isClear ? Math.max(this.bound, this.boxBound) : this.bound, this.best);
  }

  /** Begins again in the present trial box, with every cut so far. */
  rebuild(kind: StepKind): void {
    this.pool.replay(this.box.region(), this.level);
    this.boxBound = this.bound;
    this.flatLoss = 0;
    this.updateBounds();
    this.log({ kind });
  }

  log(entry: Partial<Entry> & Pick<Entry, "kind">): void {
    if (entry.cut) this.iterations++;
    if (!this.settings.record) return;
    const { best } = this.evaluator;
    const defaults = {
      point: this.region.frame.origin,
      placed: "centre",
      value: null,
      constraint: null,
      cut: null,
    } as const;
    const bound = best && this.bound > -Infinity ? this.bound : null;
    this.journal.add(
      { ...defaults, bestPoint: best?.point ?? null, best: best && this.best, bound, ...entry },
      this.region,
    );
  }
}
