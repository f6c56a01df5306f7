import { dotSize, ROUNDOFF } from "../../numerics/vectors.js";
import { OBJECTIVE, type Evaluator } from "../evaluation.js";
import { NINE_DIGITS } from "../gap-tolerance.js";
import type { CutPool, LowerBound } from "./cut-pool.js";
import type { Minorant } from "./minorant.js";
import type { Standing } from "./step-log.js";
import type { TrialBox } from "./trial-box.js";

const FEWEST_DIGITS = 1e-5;
const LARGEST_SCALE = 1e4;
/** Differences can't close the gap much below this many times the noise, per probe. */
const NOISE_LIMIT = 100;
/** Zero has no significant digits, so a minimum of 0 is sought to this share of the objective's scale. */
const AS_GOOD_AS_ZERO = 1e-18;

/** The best value, the bound under it, and how near they must come. */
export class Gap {
  private latest: LowerBound | null = null;
  private boxBound = -Infinity;
  private trueBound = -Infinity;
  /** What the objective may gain across the thickness that flattening has ignored. */
  private flatLoss = 0;
  /** The most that the objective has risen across a region, up to a limit: its size, where its value is near 0. */
  private scale = 0;
  /** The objective's minorant with the least value. */
  private lowest: Minorant | null = null;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly pool: CutPool,
    private readonly box: TrialBox,
    private readonly givenEps: number | undefined,
  ) {}

  /** The best feasible value so far. */
  get best(): number {
    return this.evaluator.best?.levels[OBJECTIVE] ?? Infinity;
  }

  /** The greatest bound that holds everywhere. */
  get bound(): number {
    return this.trueBound;
  }

  /** The greatest bound that holds within the present trial box. */
  get boundInBox(): number {
    return this.boxBound;
  }

  /** The latest bound within the trial box, and where the minorants reach it. */
  get lowerBound(): LowerBound | null {
    return this.latest;
  }

  get inBox(): number {
    return this.best - this.boxBound;
  }

  get isClosed(): boolean {
    return this.best - this.bound <= this.eps;
  }

  get standing(): Standing {
    const { best } = this.evaluator;
    const bound = best && this.bound > -Infinity ? this.bound : null;
    return { bestPoint: best?.point ?? null, best: best && this.best, bound };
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
    if (this.givenEps !== undefined) return this.givenEps;
    if (!this.evaluator.best) return NINE_DIGITS * Math.abs(this.pool.newest[0]?.value ?? 0);
    const zero = AS_GOOD_AS_ZERO * this.scale;
    const mayBeZero = this.boxBound <= 0 && Math.abs(this.best) <= zero;
    const noiseLimit = this.allowedByNoise(NOISE_LIMIT * (this.pool.region.dimension + 1));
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

  /** Learns the objective's scale from a minorant of it. */
  note(minorant: Minorant): void {
    this.scale = Math.min(Math.max(this.scale, this.pool.riseOf(minorant)), LARGEST_SCALE);
    if (!(this.lowest && this.lowest.value < minorant.value)) this.lowest = minorant;
  }

  /** Raises the bounds to what the minorants now prove. */
  update(): void {
    const { pool, box } = this;
    const { isEmpty, region } = pool.set;
    const { best } = this.evaluator;
    this.latest = isEmpty ? null : pool.lowerBound();
    const lowest = isEmpty ? Infinity : (this.latest?.value ?? -Infinity);
    const proved = this.flatLoss < Infinity ? Math.min(lowest, this.best) - this.flatLoss : -Infinity;
    this.boxBound = Math.min(Math.max(this.boxBound, proved), this.best);
    if (this.latest) pool.prune(this.latest.value);
    // The region holds every point in the box that is as good as the best. If it is clear of the walls
    // then, by convexity, nothing outside is any better.
    const isClear = isEmpty
      ? best && box.walls().every((wall) => box.nearness(wall, best.point) < 0.99)
      : best && box.touchedBy(region).length === 0;
    this.trueBound = Math.min(isClear ? Math.max(this.bound, this.boxBound) : this.bound, this.best);
  }

  /** The region has lost a dimension, across which the objective may gain this much. */
  afterFlattening(loss: number): void {
    this.flatLoss += loss;
    this.update();
  }

  /** The trial box has changed, so what held only within it no longer counts. */
  afterRestart(): void {
    this.boxBound = this.bound;
    this.flatLoss = 0;
    this.update();
  }

  /** Takes a bound from a trial box as holding everywhere, once no larger box has shown anything better. */
  accept(bound: number): void {
    this.trueBound = bound;
  }
}
