import { MAX_ROWS } from "../../formula/workbook/address.js";
import { ErrorValue, REF, type Scalar } from "../../formula/values/scalar.js";
import { type Interval, include, isPoint } from "../interval.js";
import { type Enclosure, enclosure, failure, finite, flat, type Operator } from "./operator.js";

/** A box that holds more windows than this is not looked into. */
const MOST_WINDOWS = 256;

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
    const end = start + Math.sign(height) * Math.max(Math.trunc(Math.abs(height)) - 1, 0);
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

/** One number for each different thing that OFFSET makes of those in a range; null if they are too many. */
function wholesIn({ lo, hi }: Interval): number[] | null {
  if (!(hi - lo < MOST_WINDOWS && Math.abs(lo) < 2 * MAX_ROWS)) return lo === hi ? [lo] : null;
  const found = [lo];
  for (let whole = Math.floor(lo) + 1; whole < hi; whole++) found.push(whole);
  if (lo < 0 && hi >= 0) found.push(Math.max(lo, -0.5));
  if (lo <= 0 && hi > 0) found.push(Math.min(hi, 0.5));
  return lo === hi ? found : [...found, hi];
}

/** Its operands are the row to start from, how far down to go, and the height. */
export function windowOperator(name: string, window: Window): Operator {
  function valueAt(row: number, down: number, height: number): number {
    const result = window.at(Math.trunc(row), down, height);
    return typeof result === "number" ? finite(result) : NaN;
  }

  function interval(r: readonly Interval[]): Enclosure {
    const [rows, downs, heights] = r.map(wholesIn);
    if (!rows || !downs || !heights || rows.length * downs.length * heights.length > MOST_WINDOWS)
      return enclosure(-Infinity, Infinity, true, r);
    const values = { ...failure(), mayFail: false };
    for (const value of rows.flatMap((row) =>
      downs.flatMap((down) => heights.map((height) => valueAt(row, down, height))),
    )) {
      include(values, value, value);
      values.mayFail ||= Number.isNaN(value);
    }
    return enclosure(values.lo, values.hi, values.mayFail, r);
  }

  function isLevel(r: readonly Interval[]): boolean {
    const values = interval(r.map(({ lo, hi }) => ({ lo, hi })));
    return isPoint(values) && !values.mayFail;
  }

  return {
    name,
    jumps: true,
    kinks: false,
    value: (x) => valueAt(x[0], x[1], x[2]),
    partials(_x, _value, out) {
      out.fill(0, 0, 3);
    },
    interval,
    slopes: (r) => (isLevel(r) ? flat(3) : null),
    bend: (r) => (isLevel(r) ? "affine" : null),
  };
}
