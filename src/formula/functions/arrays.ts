import { spend } from "../evaluate/budget.js";
import { toLogical, toNumber } from "../values/coerce.js";
import { unlessError } from "../evaluate/arguments.js";
import type { Context } from "../evaluate/context.js";
import type { Value } from "../evaluate/value.js";
import { Grid } from "../values/grid.js";
import { CALC, ErrorValue, NA, VALUE, type Scalar } from "../values/scalar.js";
import { sequence, sum } from "./arithmetic.js";
import { declare, ensure } from "./declare.js";
import { Block } from "./parts.js";
import { matchKey, order } from "./search.js";

/** Does to columns, if asked, what `change` does to rows. */
function along(byColumns: boolean, grid: Grid, change: (grid: Grid) => Grid): Grid {
  return byColumns ? change(grid.transposed()).transposed() : change(grid);
}

function pickRows(grid: Grid, rows: readonly number[]): Grid {
  ensure(rows.length > 0, CALC);
  return new Grid(rows.length, grid.columns, (row, column) => grid.at(rows[row], column));
}

const integersIn = (grid: Grid) => grid.values().map((value) => Math.trunc(unlessError(toNumber(value))));

/** Blanks come last whichever way it sorts, and errors count as the greatest values. */
function sortOrder(a: Scalar, b: Scalar, direction: number): number {
  if (a === null || b === null) return Number(a === null) - Number(b === null);
  if (!(a instanceof ErrorValue || b instanceof ErrorValue)) return direction * order(a, b);
  return direction * (Number(a instanceof ErrorValue) - Number(b instanceof ErrorValue));
}

function sortRows(grid: Grid, keys: { values: Scalar[]; direction: number }[]): Grid {
  ensure(
    keys.every(({ values, direction }) => values.length === grid.rows && Math.abs(direction) === 1),
    VALUE,
  );
  spend(20 * grid.rows);
  const compareRows = (a: number, b: number) =>
    keys.reduce((result, { values, direction }) => result || sortOrder(values[a], values[b], direction), 0);
  return pickRows(grid, sequence(grid.rows).sort(compareRows));
}

function sort(whole: Grid, indexes = Grid.single(1), orders = Grid.single(1), byColumns = false): Grid {
  const directions = integersIn(orders);
  return along(byColumns, whole, (grid) => {
    const keys = integersIn(indexes).map((index, i) => {
      ensure(index >= 1 && index <= grid.columns, VALUE);
      return {
        values: grid.part(0, index - 1, grid.rows, 1).values(),
        direction: directions[i] ?? directions[0],
      };
    });
    return sortRows(grid, keys);
  });
}

function sortBy(whole: Grid, first: Grid, rest: (Grid | undefined)[]): Grid {
  const args = [first, ...rest];
  const keys = sequence(Math.ceil(args.length / 2)).map((i) => {
    const [by, direction] = args.slice(2 * i);
    ensure(by?.hasShapeOf(first) && by.isLine, VALUE);
    return { values: by!.values(), direction: direction ? integersIn(direction)[0] : 1 };
  });
  return along(first.columns > 1, whole, (grid) => sortRows(grid, keys));
}

function uniqueRows(grid: Grid, onlyOnce: boolean): Grid {
  const seen = new Map<string, number[]>();
  for (let row = 0; row < Math.min(grid.rows, grid.distinctRows + 1); row++) {
    const key = JSON.stringify(grid.part(row, 0, 1, grid.columns).values().map(matchKey));
    if (!seen.get(key)?.push(row)) seen.set(key, [row]);
    spend(20);
  }
  return pickRows(
    grid,
    [...seen.values()].flatMap((rows) => (onlyOnce && rows.length > 1 ? [] : rows[0])),
  );
}

function filter(whole: Grid, include: Grid, ifEmpty: Value = CALC): Value {
  const byRows = include.columns === 1 && include.rows === whole.rows;
  ensure(byRows || (include.rows === 1 && include.columns === whole.columns), VALUE);
  const endsOut = byRows && !include.at(include.rows - 1, 0);
  const flags = include.values(endsOut ? include.distinctRows : include.rows);
  const kept = sequence(flags.length).filter((i) => unlessError(toLogical(flags[i])));
  return kept.length ? along(!byRows, whole, (grid) => pickRows(grid, kept)) : ifEmpty;
}

function choose(byColumns: boolean) {
  return declare("array ...array", (whole, choices) =>
    along(byColumns, whole, (grid) => {
      const places = choices.flatMap(integersIn);
      ensure(
        places.every((place) => place !== 0 && Math.abs(place) <= grid.rows),
        VALUE,
      );
      return pickRows(
        grid,
        places.map((place) => (place > 0 ? place - 1 : grid.rows + place)),
      );
    }),
  );
}

/** `kept` gives the start and length of what is kept of `size` rows or columns. */
function slice(kept: (count: number, size: number) => number[]) {
  return declare("arrayValue integer?? integer??", (value, rowCount, columnCount) => {
    const block = new Block(value);
    const [top, rows] = rowCount === undefined ? [0, block.rows] : kept(rowCount, block.rows);
    const [left, columns] = columnCount === undefined ? [0, block.columns] : kept(columnCount, block.columns);
    return rows > 0 && columns > 0 ? block.part(top, left, rows, columns) : CALC;
  });
}

function padded(grid: Grid, rows: number, columns: number, padding: Scalar = NA): Grid {
  const at = (row: number, column: number) =>
    row < grid.rows && column < grid.columns ? grid.at(row, column) : padding;
  return new Grid(rows, columns, at);
}

function stack({ reader }: Context, values: Value[], sideways: boolean): Grid {
  const grids = values.map((value) => (sideways ? reader.grid(value).transposed() : reader.grid(value)));
  const columns = Math.max(...grids.map((grid) => grid.columns));
  const rows = sum(grids.map((grid) => grid.rows));
  spend(10 * rows * columns);
  const stacked = Grid.of(
    rows,
    columns,
    grids.flatMap((grid) => padded(grid, grid.rows, columns).values()),
  );
  return sideways ? stacked.transposed() : stacked;
}

function toColumn(grid: Grid, ignore = 0, byColumns = false): Grid {
  ensure(ignore >= 0 && ignore <= 3, VALUE);
  const values = (byColumns ? grid.transposed() : grid)
    .values()
    .filter((value) => !(ignore & 1 && value === null) && !(ignore & 2 && value instanceof ErrorValue));
  ensure(values.length > 0, CALC);
  return Grid.column(values);
}

function wrapRows(line: Grid, length: number, padding: Scalar = NA): Grid {
  ensure(line.isLine, VALUE);
  ensure(length >= 1);
  const values = line.values();
  const at = (place: number) => (place < values.length ? values[place] : padding);
  return new Grid(Math.ceil(values.length / length), length, (row, column) => at(row * length + column));
}

function numbered(rows = 1, columns = 1, start = 1, step = 1): Grid {
  ensure(rows >= 0 && columns >= 0, VALUE);
  ensure(rows * columns > 0, CALC);
  ensure(Number.isFinite(start + rows * columns * step));
  return new Grid(rows, columns, (row, column) => start + (row * columns + column) * step);
}

export const ARRAYS = {
  TRANSPOSE: declare("context value!", ({ reader, site }, value) =>
    reader.grid(reader.operand(value, site.legacy ? { ...site, arrays: false } : site)).transposed(),
  ),
  SEQUENCE: declare("integer?? integer?? number?? number??", numbered, { givesOther: true }),
  FILTER: declare("array array value?", filter),
  SORT: declare("array array? array? logical?", sort),
  SORTBY: declare("array array ...array?", sortBy),
  UNIQUE: declare("array logical? logical?", (whole, byColumns = false, onlyOnce = false) =>
    along(byColumns, whole, (grid) => uniqueRows(grid, onlyOnce)),
  ),
  CHOOSEROWS: choose(false),
  CHOOSECOLS: choose(true),
  TAKE: slice((count, size) => [count < 0 ? Math.max(0, size + count) : 0, Math.min(size, Math.abs(count))]),
  DROP: slice((count, size) => [Math.max(0, count), size - Math.abs(count)]),
  EXPAND: declare(
    "array integer?? integer?? any??",
    (grid, rows = grid.rows, columns = grid.columns, padding) =>
      rows < grid.rows || columns < grid.columns ? VALUE : padded(grid, rows, columns, padding),
  ),
  VSTACK: declare("context ...arrayValue", (context, values) => stack(context, values, false)),
  HSTACK: declare("context ...arrayValue", (context, values) => stack(context, values, true)),
  TOCOL: declare("array integer? logical?", toColumn),
  TOROW: declare("array integer? logical?", (...args) => toColumn(...args).transposed()),
  WRAPROWS: declare("array integer any??", wrapRows),
  WRAPCOLS: declare("array integer any??", (...args) => wrapRows(...args).transposed()),
};
