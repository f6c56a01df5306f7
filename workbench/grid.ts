import { columnName, contains, topLeft, type Cell } from "../src/formula/workbook/address.js";
import { ErrorValue, type Scalar } from "../src/formula/values/scalar.js";
import { keyOf } from "./host/engine.js";
import type { Spreadsheet } from "./host/spreadsheet.js";
import { wholeSheet } from "./host/workbook.js";

/** Only this many rows and columns are drawn, round the selection. */
const [ROWS, COLUMNS] = [200, 40];
const [MIN_ROWS, MIN_COLUMNS] = [45, 14];
const PIXELS_PER_CHARACTER = 7;
const [MIN_WIDTH, MAX_WIDTH, HEADER_WIDTH] = [56, 220, 36];

function shown(value: Scalar): string {
  if (value instanceof ErrorValue) return value.code;
  if (typeof value !== "number")
    return typeof value === "boolean" ? String(value).toUpperCase() : (value ?? "");
  if (value !== 0 && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e11))
    return value.toExponential(2).toUpperCase();
  return String(Number(value.toPrecision(Math.abs(value) < 1e8 ? 8 : 11)));
}

function drawCell(book: Spreadsheet, cell: Cell, td: HTMLTableCellElement): void {
  const value = book.value(cell);
  const format = Object.assign({}, ...book.formats.filter(({ area }) => contains(area, cell)));
  td.textContent = shown(value);
  td.dataset.key = String(keyOf(cell));
  const classes = {
    number: typeof value === "number",
    error: value instanceof ErrorValue,
    long: typeof value === "string" && book.value({ ...cell, column: cell.column + 1 }) === null,
    spill: book.engine.anchors.has(keyOf(cell)),
    selected: book.selection.some((area) => contains(area, cell)),
    active: keyOf(cell) === keyOf(topLeft(book.selection[0])),
  };
  for (const [name, applies] of Object.entries(classes)) td.classList.toggle(name, applies);
  if (format.bold) td.style.fontWeight = "600";
  if (format.fill) Object.assign(td.style, { background: format.fill, color: "#242424" });
}

/** The positions to draw: the page that holds the selection, as far as it is in use. */
function span(selected: number, lastUsed: number, least: number, most: number): number[] {
  const first = Math.max(0, Math.floor(selected / most) * most - 1);
  const count = Math.min(most + 2, Math.max(least, lastUsed + 4 - first, selected + 4 - first));
  return Array.from({ length: count }, (_, i) => first + i);
}

const heading = (textContent: string) => Object.assign(document.createElement("th"), { textContent });

/** The active sheet as a table, with each column as wide as its contents. */
export function drawGrid(book: Spreadsheet): HTMLTableElement {
  const { sheet, top, left } = book.selection[0];
  const used = book.usedWithin(wholeSheet(sheet));
  const columns = span(left, used?.right ?? 0, MIN_COLUMNS, COLUMNS);
  const widths = columns.map(() => MIN_WIDTH);
  const table = document.createElement("table");
  const headings = [heading(""), ...columns.map((column) => heading(columnName(column)))];
  table.insertRow().append(...headings);
  for (const row of span(top, used?.bottom ?? 0, MIN_ROWS, ROWS)) {
    const tr = table.insertRow();
    tr.append(heading(String(row + 1)));
    columns.forEach((column, i) => {
      const td = tr.insertCell();
      drawCell(book, { sheet, row, column }, td);
      if (!td.classList.contains("long"))
        widths[i] = Math.max(widths[i], td.textContent!.length * PIXELS_PER_CHARACTER);
    });
  }
  [HEADER_WIDTH, ...widths].forEach(
    (width, i) => (headings[i].style.width = `${Math.min(width, MAX_WIDTH)}px`),
  );
  return table;
}
