// A quadratic under the objective. Planes charge each term for its own bend; here bends of opposite signs cancel.
import { identity } from "../../../numerics/matrices.js";
import { ofDoubles, type Vector } from "../../../numerics/vectors.js";
import type { AffineBounds } from "./affine-bounds.js";
import { NORM, PRODUCT, QUOTIENT, SQUARE } from "./curved-rules.js";
import type { Network } from "./network.js";
import type { Sweeper, Tangents } from "./sweeps.js";
import { type Edge, ROUNDING, type Term } from "./term.js";

/** level + slopes · t + t · bends · t, where an input is its centre + its radius × t, and t is within ±1. */
export interface Quadratic {
  readonly centre: Vector;
  readonly radii: Vector;
  readonly level: number;
  readonly slopes: Vector;
  /** Symmetric. */
  readonly bends: number[][];
}

/** How far an edge moves from its value at the centre: slopes · t + a constant, which comes last, give or take the error. */
class Move {
  readonly line: number[];
  /** The most that the line can be in size. */
  reach = NaN;
  error = NaN;

  constructor(count: number) {
    this.line = ofDoubles(count + 1);
  }
}

/**
 * A smooth term is its tangent plus a multiple of a product of two moves. The reverse sweep chains the tangents, and
 * each product is summed here, with its moves read from the affine bounds. What is lost falls as the cube of the
 * box's width. Any other term gives its facet, as it does to a plane.
 */
export class SecondOrder implements Tangents {
  private readonly first: Move;
  private readonly second: Move;
  private centre: Vector = [];
  private radii: Vector = [];
  /** The products of the moves' lines, and what their errors and rounding may take from those. */
  private products: number[][] = [];
  private loss = NaN;

  constructor(
    private readonly network: Network,
    private readonly sweeper: Sweeper,
    private readonly affine: AffineBounds,
  ) {
    this.first = new Move(network.inputs.length);
    this.second = new Move(network.inputs.length);
  }

  /** For a box with ends, whose affine bounds have been made. Null if there is no such quadratic. */
  under(centre: Vector): Quadratic | null {
    const { network, sweeper } = this;
    const { inputs, objective } = network;
    const count = inputs.length;
    const radii = ofDoubles(count);
    for (let j = 0; j < count; j++)
      radii[j] = Math.max(inputs[j].hi - centre[j], centre[j] - inputs[j].lo) * (1 + ROUNDING);
    const products = (this.products = identity(count + 1, 0));
    this.centre = centre;
    this.radii = radii;
    this.loss = 0;
    sweeper.evaluate(centre);
    sweeper.clamp();
    const plane = sweeper.seed(objective, 1).under(0, this);
    const slopes = ofDoubles(count);
    const bends = identity(count, 0);
    let size = Math.abs(plane.level);
    for (let j = 0; j < count; j++) {
      slopes[j] = plane.slopes[j] * radii[j] + products[j][count] + products[count][j];
      size += Math.abs(plane.slopes[j] * radii[j]);
      for (let k = 0; k < count; k++) bends[j][k] = (products[j][k] + products[k][j]) / 2;
    }
    const level = plane.level + products[count][count] - this.loss - ROUNDING * size;
    return Number.isFinite(level) ? { centre, radii, level, slopes, bends } : null;
  }

  take(term: Term, adjoint: number, slopes: Float64Array): number {
    const { rule, operands, operator } = term;
    if (!operator || rule === NORM || term.mayFail || !(term.lo < term.hi)) return NaN;
    const { first, second } = this;
    const { 0: a, 1: b } = operands;
    if (rule === PRODUCT) {
      if (!this.read(a, a.value, first) || !this.read(b, b.value, second)) return NaN;
      this.addProduct(adjoint);
      rule.gradient(term, slopes);
      return a.value * b.value;
    }
    if (rule === QUOTIENT && a.lo < a.hi) {
      // a / b is its tangent, less the product of its own move and b's, over b.
      const ratio = a.value / b.value;
      if (!this.read(term.self, ratio, first) || !this.read(b, b.value, second)) return NaN;
      this.addProduct(-adjoint / b.value);
      rule.gradient(term, slopes);
      return ratio;
    }
    const moving = b && a.lo === a.hi ? 1 : 0;
    if (operands.length > 2 || (b && moving === 0 && b.lo < b.hi)) return NaN;
    if (rule !== SQUARE && !operator.bendsSteadily?.(operands)) return NaN;
    const value = rule.value(term);
    rule.gradient(term, slopes);
    if (b) slopes[1 - moving] = 0;
    const edge = operands[moving];
    const bend =
      rule === SQUARE
        ? adjoint
        : Math.min(
            bendTowards(edge.lo, term, moving, value, slopes[moving], adjoint),
            bendTowards(edge.hi, term, moving, value, slopes[moving], adjoint),
          );
    if (!Number.isFinite(bend) || !this.read(edge, edge.value, first)) return NaN;
    this.addSquare(bend);
    return value;
  }

  /** Midway between an edge's two planes. False if it has none. */
  private read({ term, scale, offset, size }: Edge, from: number, move: Move): boolean {
    const { affine, centre, radii } = this;
    const { planes, anchor } = affine;
    const count = centre.length;
    const under = affine.startOf(term);
    if (under < 0) return false;
    const over = under + count + 1;
    let low = planes[under + count];
    let high = planes[over + count];
    let rounded = Math.abs(low) + Math.abs(high);
    let reach = 0;
    let spread = 0;
    for (let j = 0; j < count; j++) {
      const lowSlope = planes[under + j];
      const highSlope = planes[over + j];
      const shift = centre[j] - anchor[j];
      low += lowSlope * shift;
      high += highSlope * shift;
      rounded += (Math.abs(lowSlope) + Math.abs(highSlope)) * (Math.abs(shift) + radii[j]);
      spread += Math.abs(highSlope - lowSlope) * radii[j];
      reach += Math.abs((move.line[j] = (scale * (lowSlope + highSlope) * radii[j]) / 2));
    }
    move.line[count] = (scale * (low + high)) / 2 + offset - from;
    move.reach = reach + Math.abs(move.line[count]);
    move.error =
      (Math.abs(scale) * (Math.abs(high - low) + spread)) / 2 +
      ROUNDING * (Math.abs(scale) * rounded + size + Math.abs(from));
    this.sweeper.work += 2 * count;
    return move.reach + move.error < Infinity;
  }

  private addProduct(weight: number): void {
    const { first: a, second: b } = this;
    this.loss += Math.abs(weight) * (a.reach * b.error + b.reach * a.error + a.error * b.error);
    this.addLines(weight, a, b);
  }

  private addSquare(weight: number): void {
    const { first } = this;
    const { reach, error } = first;
    if (weight < 0) {
      this.loss -= weight * (2 * reach + error) * error;
      return this.addLines(weight, first, first);
    }
    // For any share, (line + error)² ≥ (1 − share) × line² − (1 / share − 1) × error². The ratio is the best share at
    // the box's corners, and a larger one does better along a valley, where the line is near 0.
    const ratio = error / reach;
    if (!(ratio < 1)) return;
    const share = Math.max(ratio, Math.sqrt(ratio) / 2, ROUNDING);
    this.loss += weight * (1 / share - 1) * error * error;
    this.addLines(weight * (1 - share), first, first);
  }

  private addLines(weight: number, a: Move, b: Move): void {
    const { products } = this;
    for (let j = 0; j < products.length; j++) {
      const row = products[j];
      const factor = weight * a.line[j];
      for (let k = 0; k < row.length; k++) row[k] += factor * b.line[k];
    }
    // Each entry is a sum with a part for every term.
    this.loss += ROUNDING * this.network.terms.length * Math.abs(weight) * a.reach * b.reach;
  }
}

/**
 * Adjoint × a term's rise over its tangent, as a multiple of the square of the move, at one end of its operand's
 * range; rounded down. Where the bend is steady this is monotone, so it is least at an end.
 */
function bendTowards(
  end: number,
  term: Term,
  moving: number,
  value: number,
  slope: number,
  adjoint: number,
): number {
  const { operands, values } = term;
  for (let at = 0; at < operands.length; at++) values[at] = at === moving ? end : operands[at].value;
  const there = term.operator!.value(values);
  const move = end - operands[moving].value;
  const rounding = 4 * ROUNDING * (Math.abs(there) + Math.abs(value) + Math.abs(slope * move));
  return (adjoint * (there - value - slope * move) - Math.abs(adjoint) * rounding) / (move * move);
}
