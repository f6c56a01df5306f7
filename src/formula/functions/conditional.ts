import { height, MAX_COLUMNS, MAX_ROWS, width, type Area } from "../workbook/address.js";
import { unlessError } from "../evaluate/arguments.js";
import type { Context } from "../evaluate/context.js";
import { forEachPlace, type Grid } from "../values/grid.js";
import { VALUE, type Scalar } from "../values/scalar.js";
import { largest, mean, smallest, sum } from "./arithmetic.js";
import { criterionKey, criterionOf } from "./criteria.js";
import { declare, ensure } from "./declare.js";
import { Indexes } from "./search.js";

type Condition = [range: Area, criterion: Scalar];
type Visit = (row: number, column: number, count: number) => void;

const indexes = new Indexes(criterionKey);

/** Visits the places that meet every condition. `others` are grids of the same shape that the visit reads. */
function forEachMatch(context: Context, conditions: Condition[], others: Grid[], visit: Visit): void {
  const grids = conditions.map(([area]) => context.reader.area(area));
  const criteria = conditions.map(([, given]) => criterionOf(given, context.calendar));
  const [first] = grids;
  ensure(
    [...grids, ...others].every((grid) => grid.hasShapeOf(first)),
    VALUE,
  );
  const visitIfMet: Visit = (row, column, count) => {
    if (criteria.every(({ test }, i) => test(grids[i].at(row, column)))) visit(row, column, count);
  };
  // The index reads dates in texts by the 1900 calendar, and knows nothing of the blanks that end a column.
  const sought =
    first.columns === 1 && !context.workbook.settings.date1904 ? (criteria[0].equals ?? null) : null;
  const rows =
    sought === null ? undefined : indexes.find(first, first.distinctRows, (row) => first.at(row, 0), sought);
  if (rows) for (const row of rows) visitIfMet(row, 0, 1);
  else forEachPlace([...grids, ...others], visitIfMet);
}

function countMatches(context: Context, conditions: Condition[]): number {
  let total = 0;
  forEachMatch(context, conditions, [], (_row, _column, count) => (total += count));
  return total;
}

function matchingNumbers(context: Context, area: Area, conditions: Condition[]): number[] {
  const grid = context.reader.area(area);
  const numbers: number[] = [];
  forEachMatch(context, conditions, [grid], (row, column) => {
    const value = unlessError(grid.at(row, column));
    if (typeof value === "number") numbers.push(value);
  });
  return numbers;
}

/** SUMIF takes only the top left cell of the range to add up, and gives it the shape of the range tested. */
function ifOne(aggregate: (numbers: number[]) => number) {
  return declare("context area any area?", (context, tested, criterion, added) => {
    const { sheet, top, left } = added ?? tested;
    const rows = Math.min(height(tested), MAX_ROWS - top) - 1;
    const columns = Math.min(width(tested), MAX_COLUMNS - left) - 1;
    const fitting = { ...tested, bottom: tested.top + rows, right: tested.left + columns };
    const area = { sheet, top, left, bottom: top + rows, right: left + columns };
    return aggregate(matchingNumbers(context, area, [[fitting, criterion]]));
  });
}

function ifAll(aggregate: (numbers: number[]) => number) {
  return declare("context area ...area any", (context, area, conditions) =>
    aggregate(matchingNumbers(context, area, conditions)),
  );
}

export const CONDITIONAL = {
  SUMIF: ifOne(sum),
  AVERAGEIF: ifOne(mean),
  COUNTIF: declare("context area any", (context, area, criterion) =>
    countMatches(context, [[area, criterion]]),
  ),
  SUMIFS: ifAll(sum),
  AVERAGEIFS: ifAll(mean),
  MAXIFS: ifAll(largest),
  MINIFS: ifAll(smallest),
  COUNTIFS: declare("context ...area any", countMatches),
  COUNTBLANK: declare("context area", (context, area) => countMatches(context, [[area, ""]])),
};
