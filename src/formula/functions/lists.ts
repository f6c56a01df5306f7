import type { Calendar } from "../values/calendar.js";
import { toNumber } from "../values/coerce.js";
import { unlessError } from "../evaluate/arguments.js";
import type { Grid } from "../values/grid.js";
import { NA, VALUE, type Scalar } from "../values/scalar.js";
import { ensure } from "./declare.js";

/** Two grids' numbers, without the places where either has anything else. */
export function numberPairs(first: Grid, second: Grid): [number[], number[]] {
  ensure(first.size === second.size, NA);
  const endsBlank = first.hasShapeOf(second) && first.columns === 1 && first.at(first.rows - 1, 0) === null;
  const rows = endsBlank ? Math.max(first.distinctRows, second.distinctRows) : undefined;
  const others = second.values(rows);
  const xs: number[] = [];
  const ys: number[] = [];
  first.values(rows).forEach((value, i) => {
    const [x, y] = [unlessError(value), unlessError(others[i])];
    if (typeof x !== "number" || typeof y !== "number") return;
    xs.push(x);
    ys.push(y);
  });
  return [xs, ys];
}

/** A grid's numbers as the Analysis ToolPak takes them: a blank is 0, and a logical is an error. */
export function strictNumbers(grid: Grid, calendar?: Calendar): number[] {
  return grid
    .values()
    .map((value) => unlessError(typeof value === "boolean" ? VALUE : toNumber(value, calendar)));
}

/** A grid that must hold numbers only, as rows. */
export function matrixOf(grid: Grid): number[][] {
  const values = grid.values().map(unlessError);
  ensure(
    values.every((value) => typeof value === "number"),
    VALUE,
  );
  return Array.from({ length: grid.rows }, (_, row) =>
    values.slice(row * grid.columns, (row + 1) * grid.columns),
  );
}

/** The numbers among some cells' values. An error among them is the function's result. */
export function numbersIn(values: readonly Scalar[]): number[] {
  return values.map(unlessError).filter((value) => typeof value === "number");
}
