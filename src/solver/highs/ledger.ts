import { type Evaluation, evaluationOf, isFeasible } from "../evaluation.js";
import { NINE_DIGITS, SIX_DIGITS } from "../gap-tolerance.js";
import type { Problem, Settings } from "../problem.js";
import { shortened } from "../snapping.js";
import type { Step } from "../step.js";

/** A number this near a short one is that one but for HiGHS's rounding. */
const NEARLY_SHORT = 2e-13;
/** As a share of a value or of the inputs. */
const MOST_NOISE = 1e-9;
const NO_REGION = { dimension: 0, vertices: [], faces: [] };

/** The best point and bound of a run. Only what the sheet's own evaluator finds feasible gets in. */
export class Ledger {
  best: Evaluation | null = null;
  bound = -Infinity;
  /** How far the arithmetic behind the bound may have blurred it. */
  blur = 0;
  isBranching = false;
  iterations = 0;
  readonly steps: Step[] = [];

  constructor(
    readonly problem: Problem,
    readonly settings: Settings,
  ) {}

  get value(): number {
    return this.best?.levels[0] ?? Infinity;
  }

  get timeLeft(): number {
    return this.settings.outOfTime?.() ? 0 : (this.settings.timeLeft?.() ?? Infinity);
  }

  /** What the objective's rounding may hide. */
  get noise(): number {
    return this.best ? 4 * this.best.noise[0] + this.blur : 0;
  }

  /** The gap that counts as closed. */
  get tolerance(): number {
    const share = this.isBranching ? SIX_DIGITS : NINE_DIGITS;
    return this.settings.eps ?? Math.max(share * Math.abs(this.value), this.noise);
  }

  get isClosed(): boolean {
    return this.best !== null && this.value - this.bound <= this.tolerance;
  }

  /** Recalculates the sheet at the inputs among some columns, tidied if that does no harm. Null if infeasible. */
  offer(
    columns: ArrayLike<number>,
    ranges: { lower: ArrayLike<number>; upper: ArrayLike<number> },
  ): Evaluation | null {
    const plain = this.problem.inputs.map(({ whole }, input) => {
      const x = Math.min(Math.max(columns[input], ranges.lower[input]), ranges.upper[input]);
      return (whole ? Math.round(x) : x) + 0;
    });
    const tidy = plain.map((x) => shortened(x, 10, NEARLY_SHORT));
    const first = this.evaluate(tidy);
    const second = tidy.some((x, at) => x !== plain[at]) ? this.evaluate(plain) : null;
    const isWorse =
      first &&
      second &&
      first.levels[0] - second.levels[0] > 1e-11 * Math.abs(first.levels[0]) + 4 * first.noise[0];
    const found = (!isWorse && first) || second;
    // A later point is better placed, so it wins a tie.
    if (found && found.levels[0] <= this.value + found.noise[0]) {
      this.best = found;
      if (this.refutes(this.bound)) this.bound = -Infinity;
      this.settings.onIncumbent?.(found.point, this.value);
      this.note(this.bound);
    }
    return found;
  }

  evaluate(point: readonly number[]): Evaluation | null {
    const { problem } = this;
    const { values, rounding } = problem.formulas!.evaluate(point, true);
    // At the edge of a jump, the estimate of rounding is the whole jump.
    const small = Math.min(MOST_NOISE * point.reduce((most, x) => Math.max(most, Math.abs(x)), 0), 1e-4);
    const smooth = Float64Array.from(rounding!, (noise, slot) => {
      const { linear } = slot ? problem.constraints[(slot - 1) >> 1].shape : problem.objective;
      return linear || noise <= small + MOST_NOISE * Math.abs(values[slot]) ? noise : 0;
    });
    const evaluation = evaluationOf(problem, point, { values, rounding: smooth });
    return isFeasible(evaluation) ? evaluation : null;
  }

  /** Whether the best point is clearly below a supposed bound. */
  refutes(bound: number): boolean {
    return bound > this.value + this.noise + NINE_DIGITS * Math.abs(this.value);
  }

  raiseBound(bound: number): void {
    if (!(bound > this.bound) || this.refutes(bound)) return;
    this.bound = bound;
    this.note(bound);
  }

  /** Adds a line to the log, if it has news. It has no points or regions: there would be too many columns. */
  note(proved: number): void {
    if (!this.settings.record || !this.best) return;
    const best = this.value;
    const bound = proved > -Infinity ? Math.min(proved, best) : null;
    const last = this.steps.at(-1);
    const isBetter = !last || best < last.best! - this.noise;
    if (!isBetter && !((bound ?? -Infinity) > (last.bound ?? -Infinity))) return;
    this.steps.push({
      kind: "split",
      point: [],
      placed: "model",
      value: best,
      constraint: null,
      cut: null,
      bestPoint: null,
      best,
      bound,
      gap: bound === null ? null : best - bound,
      before: NO_REGION,
      after: NO_REGION,
      volume: NaN,
      promisedVolume: NaN,
      faces: NaN,
    });
  }
}
