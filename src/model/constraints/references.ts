import { cellCount, cellsOf, findSheet, type Area, type Cell } from "../../formula/workbook/address.js";
import { parseFormula } from "../../formula/syntax/parse.js";
import { Refusal } from "../../formula/refusal.js";
import {
  childrenOf,
  placeRange,
  type BinaryNode,
  type Expression,
  type RangeNode,
} from "../../formula/syntax/expression.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import type { Table } from "./table.js";

/** Enough of a range to tell which lines and places it is on. */
const MOST_CELLS = 8;
const MOST_DEPTH = 20;

function treeOf(text: string | undefined, cell: Cell): Expression | null {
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

export const compares = (tree: Expression): tree is BinaryNode =>
  tree.kind === "binary" && /^[<=>]+$/.test(tree.operator);

/** Whether a formula gives TRUE or FALSE, even if it gives an error just now. */
export function isTest(text: string, cell: Cell): boolean {
  const tree = treeOf(text, cell);
  return tree !== null && (compares(tree) || (tree.kind === "call" && /^(AND|OR|NOT)$/.test(tree.name)));
}

/** Whether a formula is nothing but tests turned into words or numbers, as IF(B2<5,"OK","Over") and --(B2<5) are. */
export function isFlag(tree: Expression, depth = 0): boolean {
  if (depth > MOST_DEPTH) return false;
  if (compares(tree) || (tree.kind === "call" && /^(AND|OR|NOT)$/.test(tree.name))) return true;
  const parts = childrenOf(tree).filter(({ kind }) => kind !== "constant");
  return parts.length > 0 && parts.every((part) => isFlag(part, depth + 1));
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
