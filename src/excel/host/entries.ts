import { ErrorValue, type Scalar } from "../../formula/values/scalar.js";

/** What office.js takes or gives for one cell. Written to a cell, a string is read as if it were typed. */
export type Entry = number | string | boolean;

/** Only the type tells a blank from an empty text, and an error from a text that looks like one. */
export function scalarOf(value: Entry, type: Excel.RangeValueType | `${Excel.RangeValueType}`): Scalar {
  if (type === "Empty") return null;
  return type === "Error" || type === "RichValue" ? ErrorValue.of(String(value)) : value;
}

/** The values of a range whose `values` and `valueTypes` have been loaded. */
export function scalarsOf({ values, valueTypes }: Excel.Range): Scalar[][] {
  return values.map((row, r) => row.map((value, c) => scalarOf(value, valueTypes[r][c])));
}

/** Whether an entry of `Range.formulas` is a formula. The text "=1+1" is there too, but is its own value. */
export const isFormula = (entry: Entry, value: Entry): entry is string =>
  typeof entry === "string" && entry.startsWith("=") && entry !== value;

/** The entry that makes a cell hold exactly this value. The apostrophe keeps "=1+1" or "1/2" as text. */
export const literal = (value: Entry): Entry => (typeof value === "string" && value ? `'${value}` : value);
