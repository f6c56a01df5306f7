import { dotSize } from "../../numerics/vectors.js";
import { feasibilityTolerance, violationOf } from "../evaluation.js";
import { type Bounds, boundsOf, linearRows, withinBounds } from "../presolve/linear-part.js";
import type { Point, Shape } from "../problem.js";
import { type Choice, ROUNDING } from "./subproblem.js";
import type { Block } from "./split-problem.js";

/** A bound as far out as this is how people write "none", and would only swamp the arithmetic. */
export const NO_BOUND = 1e20;

/** Recalculates one block, and knows its inputs' bounds. */
export class BlockEvaluator implements Bounds {
  readonly lower: Point;
  readonly upper: Point;
  /** How many of the values are the objective and the shares. */
  readonly width: number;
  /** From the last `read`, in the order that `Block.evaluate` gives. */
  readonly values: Float64Array;
  /** Of the objective and the shares. */
  readonly shapes: readonly Shape[];
  /** The own constraints that aren't linear. */
  readonly curved: readonly number[];
  private errors: Float64Array | null = null;

  /** `hints` are likely sizes of the inputs, or Infinity. */
  constructor(
    readonly block: Block,
    private readonly hints: Point,
  ) {
    this.shapes = [block.objective, ...block.shares];
    this.curved = block.constraints.flatMap(({ shape }, constraint) => (shape.linear ? [] : constraint));
    this.width = this.shapes.length;
    this.values = new Float64Array(this.width + 2 * block.constraints.length);
    ({ lower: this.lower, upper: this.upper } = boundsOf(linearRows(block), block.inputs.length));
  }

  /** Whether the objective and the shares are known to have no kinks. */
  get isSmooth(): boolean {
    return this.shapes.every(({ linear, smooth }) => linear || smooth);
  }

  /** Recalculates at the point, and gives the objective and the shares. */
  read(point: Point): number[] {
    this.block.evaluate(point, this.values);
    const parts: number[] = [];
    for (let part = 0; part < this.width; part++) parts.push(this.values[part]);
    return parts;
  }

  /** How far rounding may have moved each of the last values. */
  rounding(): Float64Array {
    const errors = (this.errors ??= new Float64Array(this.values.length));
    this.block.rounding?.(errors);
    for (let at = 0; at < errors.length; at++) {
      const told = this.block.rounding && Number.isFinite(errors[at]);
      errors[at] = told ? errors[at] : ROUNDING * Math.abs(this.values[at]);
    }
    return errors;
  }

  /** An own constraint's left side less its right, at the last point. */
  excess(constraint: number): number {
    const at = this.width + 2 * constraint;
    return this.values[at] - this.values[at + 1];
  }

  /** Each curved constraint's excess. */
  excesses(): number[] {
    return this.curved.map((constraint) => this.excess(constraint));
  }

  /** The rounding in a constraint's excess. */
  errorOf(constraint: number, errors: Float64Array): number {
    const at = this.width + 2 * constraint;
    return errors[at] + errors[at + 1];
  }

  /** The size of a constraint's terms at the point, which must be the last one read. */
  sizeOf(constraint: number, point: Point): number {
    const { linear } = this.block.constraints[constraint].shape;
    const at = this.width + 2 * constraint;
    return Math.max(
      Math.abs(this.values[at]),
      Math.abs(this.values[at + 1]),
      linear ? dotSize(linear.coefficients, point) : 0,
    );
  }

  /** Whether the point, which must be the last one read, meets the block's own constraints. */
  isFeasible(point: Point): boolean {
    return this.block.constraints.every(({ equality, shape: { linear } }, constraint) => {
      const violation = violationOf(this.excess(constraint), equality);
      if (violation === 0) return true;
      const size = this.sizeOf(constraint, point);
      if (violation <= feasibilityTolerance(equality, !!linear, size)) return true;
      // With 0 on one side, only the rounding shows the size of the terms that cancelled.
      const noise = this.errorOf(constraint, this.rounding());
      return violation <= feasibilityTolerance(equality, false, noise / ROUNDING, noise);
    });
  }

  /** Null where the block has no value, or breaks an own constraint. */
  choiceAt(point: Point): Choice | null {
    const values = this.read(point);
    return values.every(Number.isFinite) && this.isFeasible(point) ? { point, values } : null;
  }

  contains(point: Point): boolean {
    return point.every((x, input) => x >= this.lower[input] && x <= this.upper[input]);
  }

  /** The inputs' start values, moved within their bounds. */
  start(): Point {
    return withinBounds(
      this.block.inputs.map(({ start }) => start),
      this,
    );
  }

  /** A length that suits the input's units, as far as its hint, start and bounds show them. */
  scale(input: number): number {
    const [lower, upper, hint] = [this.lower[input], this.upper[input], this.hints[input]];
    const known = (bound: number) => (Math.abs(bound) < NO_BOUND ? Math.abs(bound) : 0);
    const size = hint < Infinity ? Math.max(hint, lower, -upper) : Math.max(known(lower), known(upper));
    return Math.min(Math.max(size, Math.abs(this.block.inputs[input].start)) || 1, upper - lower);
  }
}

/** The one input that a row with these coefficients limits, or −1 if it is no bound. */
export function boundedInput(coefficients: Point): number {
  const first = coefficients.findIndex((c) => c !== 0);
  return coefficients.some((c, input) => c !== 0 && input > first) ? -1 : first;
}
