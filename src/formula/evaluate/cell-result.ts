import { areaOf, contains, formatCell, intersect, MAX_COLUMNS, MAX_ROWS } from "../workbook/address.js";
import { cellsOf, type Area, type Cell } from "../workbook/address.js";
import { Grid } from "../values/grid.js";
import { Refusal } from "../refusal.js";
import { SPILL, type Scalar } from "../values/scalar.js";
import type { CellFormula, Workbook } from "../workbook/workbook.js";
import { treeOf, type Evaluator } from "./evaluator.js";
import { siteOf } from "./value.js";

/** Whether a difference is less than eight units in the last place of what it was taken from. */
function isCancelled(difference: number, operand: number): boolean {
  return Math.abs(difference) < 2 ** (Math.floor(Math.log2(Math.abs(operand))) - 49);
}

export function areaFilled({ sheet, row, column }: Cell, { rows, columns }: Grid): Area {
  return { sheet, top: row, left: column, bottom: row + rows - 1, right: column + columns - 1 };
}

/** A spill must stay within the cells that the workbook records for it, since all others are read as they are. */
function checkSpill(result: Grid, formula: CellFormula, cell: Cell, workbook: Workbook): Scalar | Grid {
  const needed = areaFilled(cell, result);
  const recorded = formula.area ?? areaOf(cell);
  if (needed.bottom <= recorded.bottom && needed.right <= recorded.right) return result;
  if (needed.bottom >= MAX_ROWS || needed.right >= MAX_COLUMNS) return SPILL;
  for (const used of workbook.usedAreas(cell.sheet).flatMap((area) => intersect(area, needed) ?? [])) {
    for (const other of cellsOf(used)) {
      if (!contains(recorded, other) && workbook.value(other.sheet, other.row, other.column) !== null)
        return SPILL;
    }
  }
  throw new Refusal(
    `${formatCell(cell, workbook.sheets)} spills into more cells than the workbook records for it. ` +
      "Open the workbook in Excel, recalculate it and save it.",
    cell,
  );
}

/**
 * What a cell's formula puts on the sheet. As in Excel, a last subtraction that leaves only rounding error
 * gives 0. Moving cells don't come this way: the solver takes differences of them, so they keep every bit.
 */
export function cellResult(cell: Cell, workbook: Workbook, evaluator: Evaluator): Scalar | Grid {
  const formula = workbook.formula(cell.sheet, cell.row, cell.column)!;
  const tree = treeOf(formula, cell, workbook);
  const site = siteOf(cell, formula.kind);
  let value;
  if (tree.kind === "binary" && (tree.operator === "+" || tree.operator === "-") && !tree.bracketed) {
    const left = evaluator.contents(tree.left, site);
    value = evaluator.binary(tree.operator, left, evaluator.evaluate(tree.right, site), site);
    if (typeof value === "number" && typeof left === "number" && isCancelled(value, left)) {
      value = 0;
    }
  } else value = evaluator.evaluate(tree, site);
  const result = evaluator.asResult(value, formula, cell);
  return result instanceof Grid ? checkSpill(result, formula, cell, workbook) : result;
}
