/** A cell's place. `sheet` indexes `Workbook.sheets`; rows and columns count from 0. */
export interface Cell {
  readonly sheet: number;
  readonly row: number;
  readonly column: number;
}

/** A rectangle of cells, both ends included. */
export interface Area {
  readonly sheet: number;
  readonly top: number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
}

export const MAX_ROWS = 1_048_576;
export const MAX_COLUMNS = 16_384;

export const height = (area: Area): number => area.bottom - area.top + 1;
export const width = (area: Area): number => area.right - area.left + 1;
export const cellCount = (area: Area): number => height(area) * width(area);
export const topLeft = ({ sheet, top, left }: Area): Cell => ({ sheet, row: top, column: left });

export function areaOf({ sheet, row, column }: Cell): Area {
  return { sheet, top: row, left: column, bottom: row, right: column };
}

export function contains(area: Area, { sheet, row, column }: Cell): boolean {
  return (
    sheet === area.sheet &&
    row >= area.top &&
    row <= area.bottom &&
    column >= area.left &&
    column <= area.right
  );
}

export function intersect(a: Area, b: Area): Area | null {
  const top = Math.max(a.top, b.top);
  const left = Math.max(a.left, b.left);
  const bottom = Math.min(a.bottom, b.bottom);
  const right = Math.min(a.right, b.right);
  if (a.sheet !== b.sheet || top > bottom || left > right) return null;
  return { sheet: a.sheet, top, left, bottom, right };
}

/** The smallest area that holds two areas of one sheet. */
export function enclose(a: Area, b: Area): Area {
  return {
    sheet: a.sheet,
    top: Math.min(a.top, b.top),
    left: Math.min(a.left, b.left),
    bottom: Math.max(a.bottom, b.bottom),
    right: Math.max(a.right, b.right),
  };
}

/** An area's cells, row by row. */
export function* cellsOf(area: Area): Generator<Cell> {
  for (let row = area.top; row <= area.bottom; row++) {
    for (let column = area.left; column <= area.right; column++) yield { sheet: area.sheet, row, column };
  }
}

/** One number per cell, for maps and sets. Keys sort by sheet, then row, then column. */
export function cellKey(sheet: number, row: number, column: number): number {
  return (sheet * MAX_ROWS + row) * MAX_COLUMNS + column;
}

export function cellOfKey(key: number): Cell {
  const line = Math.floor(key / MAX_COLUMNS);
  return { sheet: Math.floor(line / MAX_ROWS), row: line % MAX_ROWS, column: key % MAX_COLUMNS };
}

export function columnName(column: number): string {
  const last = String.fromCharCode(65 + (column % 26));
  return column < 26 ? last : columnName(Math.floor(column / 26) - 1) + last;
}

export function columnIndex(letters: string): number {
  let count = 0;
  for (let i = 0; i < letters.length; i++) count = count * 26 + (letters.charCodeAt(i) & 31);
  return count - 1;
}

const PLAIN_WORD = /^[\p{L}_][\p{L}\p{M}\p{N}_.]*$/u;
const RESERVED_WORD = /^(R\d*)?(C\d*)?$|^(TRUE|FALSE)$/i;

/** A sheet's name as it stands before the "!" of an address. */
export function quoteSheet(name: string): string {
  const isPlain = PLAIN_WORD.test(name) && !RESERVED_WORD.test(name) && !parseCell(name, 0);
  return isPlain ? name : `'${name.replaceAll("'", "''")}'`;
}

/** The position of the sheet of this name, in any letter case, or -1. */
export function findSheet(sheets: readonly string[], name: string): number {
  const exact = sheets.indexOf(name);
  if (exact >= 0) return exact;
  const fold = (text: string) => text.normalize().toUpperCase();
  return sheets.findIndex((sheet) => fold(sheet) === fold(name));
}

/** "B2", or "Model!B2" when given the sheets' names. */
export function formatCell(cell: Cell, sheets?: readonly string[]): string {
  return `${sheets ? `${quoteSheet(sheets[cell.sheet])}!` : ""}${columnName(cell.column)}${cell.row + 1}`;
}

/** "B2:C5", or "Model!B2:C5" when given the sheets' names. */
export function formatArea(area: Area, sheets?: readonly string[]): string {
  const first = formatCell(topLeft(area), sheets);
  return cellCount(area) === 1 ? first : `${first}:${columnName(area.right)}${area.bottom + 1}`;
}

/** Reads "B2" or "$B$2". */
export function parseCell(text: string, sheet: number): Cell | null {
  const match = /^\$?([A-Z]{1,3})\$?(\d{1,7})$/i.exec(text);
  if (!match) return null;
  const row = Number(match[2]) - 1;
  const column = columnIndex(match[1]);
  return row >= 0 && row < MAX_ROWS && column < MAX_COLUMNS ? { sheet, row, column } : null;
}

/** Reads "B2", "B2:C5", "B:C" or "2:5", with or without dollar signs. */
export function parseArea(text: string, sheet: number): Area | null {
  const corners = text
    .replace(/^(\$?[A-Z]+):(\$?[A-Z]+)$/i, (_, left, right) => `${left}1:${right}${MAX_ROWS}`)
    .replace(/^(\$?\d+):(\$?\d+)$/, "A$1:XFD$2")
    .split(":");
  const first = parseCell(corners[0], sheet);
  const last = parseCell(corners[corners.length - 1], sheet);
  return first && last && corners.length <= 2 ? enclose(areaOf(first), areaOf(last)) : null;
}

/** Reads an area that may name its sheet, such as "'My model'!B2:C5". */
export function parseAddress(text: string, sheets: readonly string[], defaultSheet: number): Area | null {
  const mark = text.lastIndexOf("!");
  if (mark < 0) return parseArea(text, defaultSheet);
  const prefix = text.slice(0, mark);
  const sheet = findSheet(
    sheets,
    /^'.*'$/s.test(prefix) ? prefix.slice(1, -1).replaceAll("''", "'") : prefix,
  );
  return sheet < 0 ? null : parseArea(text.slice(mark + 1), sheet);
}
