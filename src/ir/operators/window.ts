import { MAX_ROWS } from "../../formula/workbook/address.js";
import { ErrorValue, REF, type Scalar } from "../../formula/values/scalar.js";
import { type Interval, include, isPoint } from "../interval.js";
import { type Enclosure, enclosure, finite, flat, type Operator } from "./operator.js";

/** A box that holds more windows than this is not looked into. */
const MOST_WINDOWS = 256;

/** The whole height that OFFSET makes of a number. It never falls as the number rises. */
const wholeHeight = (height: number): number => Math.trunc(height) || Math.sign(height);

/** A function of the numbers in some neighbouring rows of one fixed column, as in AVERAGE(OFFSET(B9,0,0,-n)). */
export class Window {
  private readonly numbers: number[] = [];
  /** How many of the numbers are above each row. */
  private readonly above = [0];

  /** @param cells from the first row on. Those below them are blank. */
  constructor(
    cells: readonly Scalar[],
    private readonly calculate: (numbers: number[]) => Scalar,
  ) {
    for (const cell of cells)
      this.above.push(typeof cell === "number" ? this.numbers.push(cell) : this.numbers.length);
  }

  /** The rows are those that OFFSET takes: a negative height runs upwards, and a half counts as 1. */
  at(row: number, down: number, height: number): Scalar {
    const start = row + Math.trunc(down);
    const end = start + wholeHeight(height) - Math.sign(height);
    const top = Math.min(start, end);
    const bottom = Math.max(start, end);
    if (!(height !== 0 && top >= 0 && bottom < MAX_ROWS)) return REF;
    const { above } = this;
    const last = above.length - 1;
    try {
      return this.calculate(
        this.numbers.slice(above[Math.min(top, last)], above[Math.min(bottom + 1, last)]),
      );
    } catch (error) {
      if (error instanceof ErrorValue) return error;
      throw error;
    }
  }
}

/** Its operands are the row to start from, how far down to go, and the height. */
export function windowOperator(name: string, window: Window): Operator {
  /** A search bounds the same windows again and again. By starting row, then by height, upward and downward in turn. */
  const known = new Map<number, number[]>();
  const placeOf = (height: number) => 2 * Math.abs(height) + +(height < 0);

  function valueAt(start: number, height: number): number {
    const result = window.at(start, 0, height);
    return typeof result === "number" ? finite(result) : NaN;
  }

  function interval(r: readonly Interval[]): Enclosure {
    const first = Math.trunc(r[0].lo) + Math.trunc(r[1].lo);
    const last = Math.trunc(r[0].hi) + Math.trunc(r[1].hi);
    const least = wholeHeight(r[2].lo);
    const most = wholeHeight(r[2].hi);
    const isNear = Math.max(-first, last, -least, most) <= MAX_ROWS && first <= last && least <= most;
    if (!isNear || (last - first + 1) * (most - least + 1) > MOST_WINDOWS)
      return enclosure(-Infinity, Infinity, true, r);
    const values = { lo: Infinity, hi: -Infinity };
    let mayFail = false;
    for (let start = first; start <= last; start++) {
      if (!known.has(start)) known.set(start, []);
      const byHeight = known.get(start)!;
      for (let height = least; height <= most; height++) {
        const value = (byHeight[placeOf(height)] ??= valueAt(start, height));
        include(values, value, value);
        mayFail ||= Number.isNaN(value);
      }
    }
    return enclosure(values.lo, values.hi, mayFail, r);
  }

  function isLevel(r: readonly Interval[]): boolean {
    const values = interval(r.map(({ lo, hi }) => ({ lo, hi })));
    return isPoint(values) && !values.mayFail;
  }

  return {
    name,
    jumps: true,
    kinks: false,
    isFlat: true,
    value(x) {
      const start = Math.trunc(x[0]) + Math.trunc(x[1]);
      return known.get(start)?.[placeOf(wholeHeight(x[2]))] ?? valueAt(start, x[2]);
    },
    partials(_x, _value, out) {
      out.fill(0, 0, 3);
    },
    interval,
    slopes: (r) => (isLevel(r) ? flat(3) : null),
    bend: (r) => (isLevel(r) ? "affine" : null),
  };
}
