import type { Interval } from "../../ir/interval.js";
import { difference, type Form, multiple, shifted, sizeAt, total, valueAt } from "./form.js";
import type { LinearModel, Row, Side } from "./linear-model.js";

/** A function of one number that is convex (1) or concave (−1) over its operand's range. */
export interface Bent {
  readonly bend: Side;
  at(x: number): number;
  slope(x: number): number;
}

export interface Curve extends Bent {
  readonly self: Form;
  readonly operand: Form;
  readonly range: Interval;
  /** Where this literal is 0, the operand is `x`. */
  off?: { readonly literal: Form; readonly x: number };
}

export interface Tangent {
  readonly curve: Curve;
  readonly x: number;
  readonly row: Row;
}

export const PARABOLA: Bent = { bend: 1, at: (x) => x * x, slope: (x) => 2 * x };

const FIRST_TANGENTS = 8;
/** Over a wider range they would be too steep to scale, so they spread out from near 0 instead. */
const WIDEST_SPREAD = 1e6;
/** The most rows that sharing tangents may add at once. */
const MOST_SHARED = 2000;

/** Columns that stand for curves, held on their convex side by tangents: outer approximation. */
export class Curves {
  /** Those that some row needs. */
  readonly needed: Curve[] = [];
  private readonly byColumn = new Map<number, Curve>();
  private readonly twins = new Map<string, Curve[]>();
  private readonly touched = new Set<string>();

  constructor(private readonly model: LinearModel) {}

  /** @param exactly gives a linear form for the curve, for the side that tangents can't hold. */
  add(bent: Bent, operand: Form, values: Interval, exactly: () => Form): Form {
    const { model } = this;
    const self = model.column(values, false, (_, side) => {
      if (side !== bent.bend) return model.require({ form: multiple(side, difference(exactly(), self)) });
      this.needed.push(curve);
      this.demandOperand(bent, operand);
    });
    const curve: Curve = { ...bent, self, operand, range: model.rangeOf(operand) };
    this.byColumn.set(self.columns[0], curve);
    return self;
  }

  of(column: number): Curve | undefined {
    return this.byColumn.get(column);
  }

  /** Holds a curve's operand on each side from which it could flatter the curve. */
  demandOperand({ bend, slope }: Bent, operand: Form): void {
    const range = this.model.rangeOf(operand);
    if (!(bend * slope(range.hi) <= 0)) this.model.demand(operand, 1);
    if (!(bend * slope(range.lo) >= 0)) this.model.demand(operand, -1);
  }

  /** Gives each curve its first tangents. */
  outline(): void {
    for (const curve of this.needed) {
      const shape = shapeOf(curve);
      if (!this.twins.has(shape)) this.twins.set(shape, []);
      this.twins.get(shape)!.push(curve);
      for (const x of spreadOver(curve.range)) this.touch(curve, x);
    }
  }

  /** A tangent for each curve that a point of the model is beyond. */
  tangentsAt(point: ArrayLike<number>): Tangent[] {
    return this.needed.flatMap((curve) => {
      const { operand, off, range } = curve;
      // Where a literal is only partly 1, the tightest cut is at the value that the operand has for that part.
      const share = off ? valueAt(off.literal, point) : 1;
      const mean = valueAt(operand, point);
      const x = off && share > 1e-6 ? off.x + (mean - off.x) / share : mean;
      const tangent = this.tangentOf(curve, Math.min(Math.max(x, range.lo), range.hi));
      return tangent && valueAt(tangent.row.form, point) > 1e-12 * sizeAt(tangent.row.form, point)
        ? tangent
        : [];
    });
  }

  /** Adds tangents to the model, and to the curves of the same shape, between which HiGHS could else swap. */
  keep(tangents: readonly Tangent[]): void {
    for (const { curve, x } of tangents) {
      const twins = this.twins.get(shapeOf(curve)) ?? [curve];
      for (const twin of twins.length * tangents.length <= MOST_SHARED ? twins : [curve]) this.touch(twin, x);
    }
  }

  private touch(curve: Curve, near: number): void {
    const tangent = this.tangentOf(curve, near);
    const key = `${curve.self.columns[0]} ${tangent?.x.toPrecision(12)}`;
    if (!tangent || this.touched.has(key)) return;
    this.touched.add(key);
    this.model.rows.push(tangent.row);
  }

  private tangentOf(curve: Curve, near: number): Tangent | null {
    const { bend, self, operand, off } = curve;
    const { x, slope } = this.lineAt(curve, near);
    if (!Number.isFinite(slope * curve.at(x))) return null;
    let line = shifted(multiple(slope, operand), curve.at(x) - slope * x);
    // A perspective cut: where the literal is 0, the line is lifted to the curve.
    const lift = off ? curve.at(off.x) - curve.at(x) - slope * (off.x - x) : 0;
    if (off && bend * lift > 0) line = total([shifted(line, lift), multiple(-lift, off.literal)]);
    return { curve, x, row: { form: multiple(bend, difference(line, self)) } };
  }

  /** Between evenly spaced values a chord is a tighter line than a tangent. */
  private lineAt({ at, slope, operand, range }: Curve, near: number): { x: number; slope: number } {
    const step = this.model.stepOf(operand);
    if (step) {
      const below = operand.constant + step * Math.floor((near - operand.constant) / step + 1e-6);
      const x = below + step > range.hi ? below - step : below;
      if (x >= range.lo) return { x, slope: (at(x + step) - at(x)) / step };
    }
    if (Number.isFinite(slope(near))) return { x: near, slope: slope(near) };
    const x = near + (near === range.lo ? 1e-9 : -1e-9) * Math.min(range.hi - range.lo, 1e6);
    return { x, slope: slope(x) };
  }
}

function spreadOver({ lo, hi }: Interval): number[] {
  const places = Array.from({ length: FIRST_TANGENTS + 1 }, (_, at) => at);
  if (hi - lo <= WIDEST_SPREAD * Math.max(1, Math.min(Math.abs(lo), Math.abs(hi))))
    return places.map((at) => lo + ((hi - lo) * at) / FIRST_TANGENTS);
  const centre = Math.min(Math.max(0, lo), hi);
  const reaches = places.flatMap((at) => [centre - 5 ** at, centre + 5 ** at]);
  return [centre, ...reaches].filter((x) => x >= lo && x <= hi);
}

function shapeOf({ at, range }: Curve): string {
  return [range.lo, range.hi, ...spreadOver(range).slice(0, 3).map(at)].join();
}
