import {
  cellCount,
  cellsOf,
  findSheet,
  topLeft,
  type Area,
  type Cell,
} from "../../formula/workbook/address.js";
import { Reference } from "../../formula/evaluate/value.js";
import { parseFormula } from "../../formula/syntax/parse.js";
import { Refusal } from "../../formula/refusal.js";
import {
  childrenOf,
  placeRange,
  type BinaryNode,
  type Expression,
  type RangeNode,
} from "../../formula/syntax/expression.js";
import type { Scalar } from "../../formula/values/scalar.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import { calculationOf, sameCell } from "../cells.js";
import type { Item, Table } from "./table.js";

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

export function referenceTo({ sheet, row, column }: Cell, sheets: readonly string[]): Expression {
  const [top, left] = [row, column].map((index) => ({ index, relative: false }));
  return { kind: "range", sheets: [sheets[sheet]], top, left, bottom: top, right: left };
}

/** The area that a range or a part of a table stands for. */
export function areaReferredTo(tree: Expression, home: Cell, workbook: Workbook): Area | null {
  if (tree.kind === "range") return areaOfRange(tree, home, workbook);
  const part = tree.kind === "table" && calculationOf(workbook).evaluator.references.table(tree, home);
  return part instanceof Reference ? part.areas[0] : null;
}

/** The cell that another merely repeats, as =B2 does. */
export function repeatedBy(cell: Cell, workbook: Workbook): Cell | null {
  let tree = treeIn(workbook, cell);
  if (tree?.kind === "unary" && tree.operator === "+") tree = tree.operand;
  if (tree?.kind === "name")
    tree = calculationOf(workbook).evaluator.references.definition(tree, cell) ?? null;
  const area = tree && areaReferredTo(tree, cell, workbook);
  return area && cellCount(area) === 1 ? topLeft(area) : null;
}

/** The input that a cell is or repeats. */
export function inputBehind({ cell, input }: Item, { found }: Table): Cell | null {
  const source = input ? cell : repeatedBy(cell, found.attempt.workbook);
  return source && found.roles.isInput(source) ? source : null;
}

/** The values that are typed into a cell's formula. */
export function constantsIn(cell: Cell, table: Table): Scalar[] {
  const trees = [treeIn(table.found.attempt.workbook, cell) ?? []].flat();
  for (const tree of trees) trees.push(...childrenOf(tree));
  return trees.flatMap((tree) => (tree.kind === "constant" ? [tree.value] : []));
}

/** Whether these are some cells, and no more than this one or what it reads. */
export function isCalculatedFrom(cells: readonly Cell[], { cell }: Item, table: Table): boolean {
  const own = [cell, ...cellsReadBy(cell, table)];
  return cells.length > 0 && cells.every((read) => own.some((each) => sameCell(each, read)));
}

/** Whether one cell's formula reads the other, or both read the same cell. */
export function areRelated(a: Item, b: Item, table: Table): boolean {
  const [first, second] = [a, b].map(({ cell }) => [cell, ...cellsReadBy(cell, table)]);
  return first.some((cell) => second.some((other) => sameCell(cell, other)));
}

/** The cells whose addresses stand in a cell's formula. A long range gives only its corners. */
export function cellsReadBy(cell: Cell, table: Table): Cell[] {
  const { workbook } = table.found.attempt;
  const cells: Cell[] = [];
  const pending = [treeIn(workbook, cell) ?? []].flat();
  for (let tree = pending.pop(); tree; tree = pending.pop()) {
    const area = areaReferredTo(tree, cell, workbook);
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
