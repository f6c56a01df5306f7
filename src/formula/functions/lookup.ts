import type { Grid } from "../values/grid.js";
import { Unsupported } from "../unsupported.js";
import { NA, REF, VALUE, type Scalar } from "../values/scalar.js";
import { declare, ensure } from "./declare.js";
import { Block } from "./parts.js";
import { Line, type Sought } from "./search.js";

function found(place: number): number {
  ensure(place >= 0, NA);
  return place;
}

function match(sought: Sought, line: Line, direction: number): number {
  ensure(sought !== null, NA);
  return found(direction === 0 ? line.exact(sought, true) : line.sorted(sought, direction));
}

function tableLookup(down: boolean) {
  return declare("scalar! grid integer! logical?", (sought, table, index, isSorted = true): Scalar => {
    ensure(index >= 1, VALUE);
    ensure(index <= (down ? table.columns : table.rows), REF);
    const place = match(sought, new Line(table, down), Number(isSorted));
    return down ? table.at(place, index - 1) : table.at(index - 1, place);
  });
}

function extendedMatch(sought: Sought, grid: Grid, matchMode = 0, searchMode = 1): number {
  if (matchMode === 3) throw new Unsupported("a lookup by regular expression");
  ensure(grid.isLine && matchMode >= -1 && matchMode <= 2 && [1, 2].includes(Math.abs(searchMode)), VALUE);
  const line = new Line(grid);
  if (Math.abs(searchMode) === 2) {
    ensure(matchMode !== 2, VALUE);
    return line.bisect(sought, Math.sign(searchMode), matchMode);
  }
  if (Math.abs(matchMode) === 1) return line.nearest(sought, matchMode, searchMode < 0);
  return line.exact(sought, matchMode === 2, searchMode < 0);
}

export const LOOKUP = {
  VLOOKUP: tableLookup(true),
  HLOOKUP: tableLookup(false),
  MATCH: declare("scalar grid number?", (sought, grid, direction = 1) =>
    grid.isLine ? match(sought, new Line(grid), Math.sign(direction)) + 1 : NA,
  ),
  LOOKUP: declare("scalar array array?", (sought, grid, results) => {
    const down = grid.rows >= grid.columns;
    const place = match(sought, new Line(grid, down), 1);
    if (!results) return down ? grid.at(place, grid.columns - 1) : grid.at(grid.rows - 1, place);
    ensure(results.isLine, NA);
    if (place >= results.size) throw new Unsupported("LOOKUP with fewer results than values to search");
    return results.columns === 1 ? results.at(place, 0) : results.at(0, place);
  }),
  XMATCH: declare("scalar array integer?? integer??", (...args) => found(extendedMatch(...args)) + 1),
  XLOOKUP: declare(
    "scalar array arrayValue value? integer?? integer??",
    (sought, grid, results, otherwise = NA, matchMode, searchMode) => {
      const block = new Block(results);
      const down = grid.columns === 1 && grid.rows === block.rows;
      ensure(down || (grid.rows === 1 && grid.columns === block.columns), VALUE);
      const place = extendedMatch(sought, grid, matchMode, searchMode);
      if (place < 0) return otherwise;
      return down ? block.part(place, 0, 1, block.columns) : block.part(0, place, block.rows, 1);
    },
  ),
  CHOOSE: declare("integer! ...branch", (index, branches) =>
    index >= 1 && index <= branches.length ? branches[index - 1]() : VALUE,
  ),
};
