import { cellCount, cellsOf, findSheet, type Area, type Cell } from "../../formula/address.js";
import { parseFormula } from "../../formula/parse.js";
import { Refusal } from "../../formula/refusal.js";
import { childrenOf, placeRange, type Expression, type RangeNode } from "../../formula/syntax.js";
import type { Workbook } from "../../formula/workbook.js";
import type { Table } from "./table.js";

/** Enough of a range to tell which lines and places it is on. */
const MOST_CELLS = 8;

export function treeOf(text: string | undefined, cell: Cell): Expression | null {
  try {
    return text === undefined ? null : parseFormula(text, cell);
  } catch (error) {
    if (error instanceof Refusal) return null;
    throw error;
  }
}

export function treeIn(workbook: Workbook, cell: Cell): Expression | null {
  return treeOf(workbook.formula(cell.sheet, cell.row, cell.column)?.text, cell);
}

/** Null for a range through several sheets, or on one that is gone. */
export function areaOfRange(range: RangeNode, home: Cell, { sheets }: Workbook): Area | null {
  const sheet = range.sheets.length ? findSheet(sheets, range.sheets[0]) : home.sheet;
  return sheet < 0 || range.sheets.length > 1 ? null : placeRange(range, home, sheet);
}

/** The cells whose addresses stand in a cell's formula. A long range gives only its corners. */
export function cellsReadBy(cell: Cell, table: Table): Cell[] {
  const { workbook } = table.found.attempt;
  const cells: Cell[] = [];
  const pending = [treeIn(workbook, cell) ?? []].flat();
  for (let tree = pending.pop(); tree; tree = pending.pop()) {
    const area = tree.kind === "range" && areaOfRange(tree, cell, workbook);
    if (!area) pending.push(...childrenOf(tree));
    else if (cellCount(area) <= MOST_CELLS) cells.push(...cellsOf(area));
    else
      cells.push(
        { sheet: area.sheet, row: area.top, column: area.left },
        { sheet: area.sheet, row: area.bottom, column: area.right },
      );
  }
  return cells;
}
