import { type Evaluation, evaluationOf, isFeasible, isGain, OBJECTIVE, violationOf } from "../evaluation.js";
import { NINE_DIGITS, SIX_DIGITS } from "../gap-tolerance.js";
import type { Point, Problem, Settings } from "../problem.js";
import type { Network } from "./relaxation/network.js";
import type { Sweeper } from "./relaxation/sweeps.js";
import type { Edge } from "./relaxation/term.js";

/** When nine digits are sought, and when six, the gap can't be less than this many times the rounding. */
const NOISE = { patient: 32, hurried: 1024 };
/**
 * A best value of 0 has no digits. Its gap is this share of the values met on the way, but no more than a
 * ten-billionth. A value counts as 0 if it is within its rounding, or as small as a square of roundings.
 */
const AT_ZERO = { share: 1e-12, most: 1e-10, squared: 1e-18 };
/** What the general evaluator takes over one cell, in the units of a pass. */
const OPAQUE_WORK = 2000;
/** The typical value is the median of so many. */
const FIRST_VALUES = 9;

/** A tangent's rounding is a bound, and may be this many times the sheet's estimate. */
const OVER_SHEETS_ROUNDING = 1000;

/** The best point so far, as the sheet's own evaluator judges it, and the cut-off that follows from it. */
export class Incumbent {
  best: Evaluation | null = null;
  /** Nothing at or above this is worth finding. It never rises. */
  cutOff = Infinity;
  private isHurried = false;
  private readonly firstValues: number[] = [];
  private typical = 0;

  constructor(
    private readonly problem: Problem,
    private readonly settings: Settings,
    private readonly network: Network,
    private readonly give: number,
    private readonly sweeper: Sweeper,
  ) {}

  get value(): number {
    return this.best?.levels[OBJECTIVE] ?? Infinity;
  }

  /** The least gap that rounding allows. */
  get noise(): number {
    const noise = (this.isHurried ? NOISE.hurried : NOISE.patient) * this.best!.noise[OBJECTIVE];
    // A far point that is all noise must not excuse the rest of the region.
    return Math.min(noise, Math.max(SIX_DIGITS * Math.abs(this.value), NINE_DIGITS * this.typical));
  }

  /** The gap that counts as closed. */
  get tolerance(): number {
    const { eps } = this.settings;
    if (eps !== undefined) return Math.max(eps, this.noise);
    const digits = (this.isHurried ? SIX_DIGITS : NINE_DIGITS) * Math.abs(this.value);
    const floor = Math.min(AT_ZERO.most, AT_ZERO.share * (this.typical || 1));
    const isZero = Math.abs(this.value) <= Math.max(this.noise, AT_ZERO.squared * floor);
    return Math.max(digits, this.noise, isZero ? floor : 0);
  }

  /** An objective that moves in steps, such as cents, can only gain a whole one. */
  get step(): number {
    const { term, scale } = this.network.objective;
    const step = term.unit * Math.abs(scale);
    return this.best && step > 4 * this.noise ? step : 0;
  }

  /** Settles for six digits. */
  hurry(): void {
    this.isHurried = true;
    this.lowerCutOff();
  }

  /**
   * The values are the sheet's. Their rounding is that of the piece that the point is in: the sheet's own estimate
   * takes in a whole jump at its edge, which is just where the best often lies.
   */
  judge(wanted: Point): Evaluation {
    const { problem, network, sweeper } = this;
    const { lower, upper, evaluate } = problem.formulas!;
    // Bounds hold exactly, even where that takes more than 15 digits.
    const point = wanted.map((x, j) =>
      problem.inputs[j].whole ? x : Math.min(Math.max(x, lower[j]), upper[j]),
    );
    const { values } = evaluate(point, false);
    sweeper.work += network.size + OPAQUE_WORK * network.opaque.length;
    const rounding = new Float64Array(values.length);
    const roundingOf = (edge: Edge) => Number.EPSILON * sweeper.tangent(edge).size || 0;
    sweeper.evaluate(point);
    rounding[0] = roundingOf(network.objective);
    let sheets: ArrayLike<number> | undefined;
    network.constraints.forEach(({ edge, equality }, c) => {
      const [left, right] = [2 * c + 1, 2 * c + 2];
      const violation = violationOf(values[left] - values[right], equality);
      if (!(violation > 0)) return;
      rounding[left] = roundingOf(edge);
      const size = Math.max(Math.abs(values[left]), Math.abs(values[right]));
      if (violation < SIX_DIGITS * size || violation > 3 * rounding[left]) return;
      // Rounding would excuse a miss as large as the sides. That is right where terms cancel, but not at a pole.
      sheets ??= evaluate(point, true).rounding!;
      rounding[left] = Math.min(rounding[left], OVER_SHEETS_ROUNDING * (sheets[left] + sheets[right]));
    });
    return evaluationOf(problem, point, { values, rounding });
  }

  /** Notes a value of the objective, feasible or not, for its scale. */
  notice(value: number): void {
    const { firstValues } = this;
    if (!Number.isFinite(value) || value === 0 || firstValues.length >= FIRST_VALUES) return;
    firstValues.push(Math.abs(value));
    this.typical = firstValues.sort((a, b) => a - b)[firstValues.length >> 1];
  }

  /** Keeps a point if it is feasible and better. Gives its value, or Infinity if it is not feasible. */
  offer(point: Point): number {
    const evaluation = this.judge(point);
    const value = evaluation.levels[OBJECTIVE];
    this.notice(value);
    if (!isFeasible(evaluation) || this.leansOnTolerance(evaluation)) return Infinity;
    if (!this.best || isGain(evaluation, this.best)) {
      this.best = evaluation;
      this.lowerCutOff();
      this.settings.onIncumbent?.(evaluation.point, value);
    }
    return value;
  }

  /** A point that misses a limit by far more than the boxes allow could be on a side of a jump that they rule out. */
  private leansOnTolerance({ levels, noise }: Evaluation): boolean {
    const roundings = (100 * this.give) / Number.EPSILON;
    return this.problem.constraints.some(
      ({ equality }, c) => violationOf(levels[c + 1], equality) > 2 * roundings * noise[c + 1],
    );
  }

  private lowerCutOff(): void {
    if (!this.best) return;
    // The rest of the tolerance is for rounding the answer.
    const gain = Math.max(0.75 * this.tolerance, this.step * (1 - 1e-6) - this.noise);
    this.cutOff = Math.min(this.cutOff, this.value - gain);
  }
}
