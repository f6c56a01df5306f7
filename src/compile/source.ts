import type { Area, Cell } from "../formula/workbook/address.js";
import type { Expression } from "../formula/syntax/expression.js";
import type { Scalar } from "../formula/values/scalar.js";

/** Something to calculate: some cells, or a tree taken as an array formula in `cell`. */
export type Source = Area | { readonly cell: Cell; readonly tree: Expression };

/** One value of a source. */
export interface Entry {
  /** Holds it as a number: 0 for a blank, and NaN for an error or a text that is no number. */
  readonly node: number;
  readonly moving: boolean;
  /** Its value at the inputs' present values. */
  readonly value: Scalar;
}
