import type { HiddenRow } from "../src/excel/read/hidden-rows.js";
import { areaOf, cellsOf, contains, type Area, type Cell } from "../src/formula/workbook/address.js";
import type { StoredWorkbook } from "../src/formula/workbook/stored-workbook.js";
import { ErrorValue, type Scalar } from "../src/formula/values/scalar.js";
import type { Workbook } from "../src/formula/workbook/workbook.js";

export interface BookCell extends Cell {
  /** A constant, or a formula's saved result. */
  readonly value?: number | string | boolean | { error: string } | null;
  /** As Excel shows it, with its "=". */
  readonly formula?: string;
  /** The cells of a formula entered with Ctrl+Shift+Enter. */
  readonly array?: Area;
  readonly format?: string;
}

/** A workbook as JSON, which is how it reaches the stand-in in the browser. */
export interface Book extends Pick<Workbook, "sheets" | "names" | "tables" | "settings"> {
  readonly cells: readonly BookCell[];
  readonly merges: readonly Area[];
  readonly hiddenRows: readonly HiddenRow[];
}

/** Takes off what a file adds to newer functions and operators. */
const asShown = (formula: string) =>
  formula
    .replace(/_xl(fn|ws|pm)\.|_xldudf_/gi, "")
    .replace(/\bANCHORARRAY\(([^()]*)\)/g, "$1#")
    .replace(/\bSINGLE\(([^()]*)\)/g, "@$1");

const asJson = (value: Scalar | undefined) => (value instanceof ErrorValue ? { error: value.code } : value);

export const scalarFrom = ({ value = null }: BookCell): Scalar =>
  value && typeof value === "object" ? ErrorValue.of(value.error) : value;

function* cellsOnSheet(workbook: StoredWorkbook, sheet: number): Generator<BookCell> {
  for (const cell of workbook.usedAreas(sheet).flatMap((area) => [...cellsOf(area)])) {
    const formula = workbook.formula(sheet, cell.row, cell.column);
    const value = asJson(workbook.value(sheet, cell.row, cell.column));
    const format = workbook.numberFormat(cell);
    if (formula) {
      const array = formula.kind === "array" ? (formula.area ?? areaOf(cell)) : undefined;
      yield { ...cell, value, format, formula: `=${asShown(formula.text)}`, array };
    } else if (value !== null && !workbook.arrayAreas(sheet).some((area) => contains(area, cell))) {
      yield { ...cell, value, format };
    }
  }
}

function* hiddenRowsOf(workbook: StoredWorkbook, sheet: number): Generator<HiddenRow> {
  const bottom = workbook.usedArea(sheet)?.bottom ?? -1;
  for (let row = 0; row <= bottom; row++) {
    const hiding = workbook.rowHiding(sheet, row);
    if (hiding) yield { sheet, row, hiding };
  }
}

export function bookOf(workbook: StoredWorkbook): Book {
  const { sheets, names, tables, settings } = workbook;
  return {
    sheets,
    names: names.map((name) => ({ ...name, formula: asShown(name.formula) })),
    tables,
    settings,
    cells: sheets.flatMap((_, sheet) => [...cellsOnSheet(workbook, sheet)]),
    merges: sheets.flatMap((_, sheet) => workbook.mergedAreas(sheet)),
    hiddenRows: sheets.flatMap((_, sheet) => [...hiddenRowsOf(workbook, sheet)]),
  };
}
