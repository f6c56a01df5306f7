import { Calculation } from "../../src/formula/evaluate/calculation.js";
import { siteOf } from "../../src/formula/evaluate/value.js";
import { Grid } from "../../src/formula/values/grid.js";
import { memoryWorkbook } from "../../src/formula/workbook/memory-workbook.js";
import { parseFormula } from "../../src/formula/syntax/parse.js";
import { ErrorValue } from "../../src/formula/values/scalar.js";

/** A table of sales in A1:E7, odds and ends in G1:G7, dates in H1:H5, a matrix in J1:L3, criteria in N1:O3. */
const ROWS = [
  ["Region", "Item", "Units", "Price", "Flow", null, 4, 45000, null, 4, 1, 2, null, "Region", "Units"],
  ["North", "Bolt", 12, 2.5, -900, null, "text", 45100, null, 1, 5, 3, null, "North", ">10"],
  ["South", "Nut", 7, 3.25, 250, null, true, 45260, null, 2, 0, 7, null, "East"],
  ["north", "Screw", 30, 4, 310, null, null, 45420, null],
  ["East", "Washer", 7, 5.5, -40, null, -1.5, 45800],
  ["West", "Bolt", 18, 8, 420, null, "7"],
  ["South", "Rivet", 25, 9.75, 180, null, 0],
];

export const DATA = Object.fromEntries(
  ROWS.flatMap((row, r) => row.map((value, c) => [`${String.fromCharCode(65 + c)}${r + 1}`, value])),
);

const plain = (value) => (value instanceof ErrorValue ? value.code : value);

/** What a formula in row 3 of a far column comes to: errors as their codes, and an array as its rows. */
export function calculate(formula, { sheets = { Data: DATA }, kind, ...extras } = {}) {
  const home = { sheet: 0, row: 2, column: 30 };
  const { evaluator } = new Calculation(memoryWorkbook(sheets, extras));
  const result = evaluator.contents(parseFormula(formula, home), siteOf(home, kind));
  if (!(result instanceof Grid)) return plain(result);
  return Array.from({ length: result.rows }, (_, row) =>
    result.part(row, 0, 1, result.columns).values().map(plain),
  );
}

/** Whether two results are the same, numbers to within a relative tolerance. */
export function agree(a, b, tolerance) {
  if (Array.isArray(a)) return a.length === b?.length && a.every((item, i) => agree(item, b[i], tolerance));
  return (
    a === b || (typeof a === "number" && typeof b === "number" && Math.abs(a - b) <= tolerance * Math.abs(b))
  );
}
