import {
  columnName,
  height,
  MAX_COLUMNS,
  MAX_ROWS,
  quoteSheet,
  width,
  type Area,
  type Cell,
} from "../workbook/address.js";
import type { Context } from "../evaluate/context.js";
import { Reference, type Value } from "../evaluate/value.js";
import { forEachPlace, Grid } from "../values/grid.js";
import { parseFormula } from "../syntax/parse.js";
import { Refusal } from "../refusal.js";
import type { Expression } from "../syntax/expression.js";
import { Unsupported } from "../unsupported.js";
import { REF, VALUE } from "../values/scalar.js";
import { declare, ensure } from "./declare.js";
import { Block } from "./parts.js";

function index(value: Value, first: number, second?: number, areaNumber = 1): Value {
  ensure(first >= 0 && (second ?? 0) >= 0 && areaNumber >= 1, VALUE);
  ensure(areaNumber <= (value instanceof Reference ? value.areas.length : 1), REF);
  const block = new Block(value instanceof Reference ? Reference.to(value.areas[areaNumber - 1]) : value);
  const { rows, columns } = block;
  // With one index, a range must be a line; an array gives that row.
  ensure(second !== undefined || rows === 1 || columns === 1 || !(value instanceof Reference), REF);
  const [row, column] = second === undefined && rows === 1 ? [0, first] : [first, second ?? 0];
  ensure(row <= rows && column <= columns, REF);
  return block.part(Math.max(row - 1, 0), Math.max(column - 1, 0), row ? 1 : rows, column ? 1 : columns);
}

/** The first and last of `count` rows or columns from `start`. A negative count runs backwards, and a half counts as 1. */
function span(start: number, count: number, limit: number): [number, number] {
  const end = start + Math.sign(count) * Math.max(Math.trunc(Math.abs(count)) - 1, 0);
  ensure(count !== 0 && Math.min(start, end) >= 0 && Math.max(start, end) < limit, REF);
  return [Math.min(start, end), Math.max(start, end)];
}

function offset(
  area: Area,
  down: number,
  across: number,
  rows = height(area),
  columns = width(area),
): Reference {
  const [top, bottom] = span(area.top + down, rows, MAX_ROWS);
  const [left, right] = span(area.left + across, columns, MAX_COLUMNS);
  return Reference.to({ sheet: area.sheet, top, left, bottom, right });
}

/** Rewrites "Data!R2C[-1]:R9C[-1]" in A1 style, and leaves a name as it is. */
function fromR1C1(text: string, home: Cell): string {
  const start = text.lastIndexOf("!") + 1;
  const place = (part: string, own: number) =>
    /^\d/.test(part) ? Number(part) - 1 : own + Number(part.slice(1, -1));
  const corners = text.slice(start).split(":");
  const matches = corners.map((corner) => /^(?:R(\d*|\[-?\d+\]))?(?:C(\d*|\[-?\d+\]))?$/i.exec(corner));
  if (matches.includes(null)) {
    ensure(!/^\$?[A-Z]{1,3}\$?\d+$/i.test(corners[0]), REF);
    return text;
  }
  const written = matches.map((match) => {
    const row = match![1] === undefined ? undefined : place(match![1], home.row);
    const column = match![2] === undefined ? undefined : place(match![2], home.column);
    ensure((row ?? 0) >= 0 && (column ?? 0) >= 0 && (column ?? 0) < MAX_COLUMNS, REF);
    return (column === undefined ? "" : columnName(column)) + (row === undefined ? "" : row + 1);
  });
  return `${text.slice(0, start)}${written[0]}:${written.at(-1)}`;
}

function isAddress(node: Expression): boolean {
  if (node.kind === "external") throw new Unsupported(`a link to another workbook (${node.text})`);
  if (node.kind === "unary") return node.operator === "#" && isAddress(node.operand);
  if (node.kind === "binary") return node.operator === ":" && isAddress(node.left) && isAddress(node.right);
  return node.kind === "range" ? node.sheets.length < 2 : node.kind === "name" || node.kind === "table";
}

function indirect(context: Context, text: string, isA1 = true): Value {
  const { home } = context.site;
  let tree: Expression;
  try {
    tree = parseFormula(isA1 ? text : fromR1C1(text, home), home);
  } catch (error) {
    throw error instanceof Refusal ? REF : error;
  }
  ensure(text[0] !== "=" && isAddress(tree), REF);
  const target = context.evaluate(tree);
  return target instanceof Reference ? target : REF;
}

function address(row: number, column: number, style = 1, isA1 = true, sheet?: string): string {
  ensure(style >= 1 && style <= 4, VALUE);
  const [fixedRow, fixedColumn] = [style <= 2, style % 2 === 1];
  const fits = (n: number, limit: number, fixed: boolean) =>
    isA1 || fixed ? n >= 1 && n <= limit : Math.abs(n) < limit;
  ensure(fits(row, MAX_ROWS, fixedRow) && fits(column, MAX_COLUMNS, fixedColumn), VALUE);
  const prefix = sheet === undefined ? "" : `${sheet && quoteSheet(sheet)}!`;
  if (isA1) return `${prefix}${fixedColumn ? "$" : ""}${columnName(column - 1)}${fixedRow ? "$" : ""}${row}`;
  const written = (n: number, fixed: boolean) => (fixed ? n : n ? `[${n}]` : "");
  return `${prefix}R${written(row, fixedRow)}C${written(column, fixedColumn)}`;
}

/** With no argument, ROW and COLUMN mean all the cells of an array formula. */
function ownArea({ workbook, site: { home } }: Context): Area {
  const formula = workbook.formula(home.sheet, home.row, home.column);
  const own = { sheet: home.sheet, top: home.row, left: home.column, bottom: home.row, right: home.column };
  return (formula?.kind === "array" && formula.area) || own;
}

/** Takes blank rows and columns off the start (1), the end (2) or both (3). */
function trimRange({ reader }: Context, value: Value, rowEnds = 3, columnEnds = 3): Value {
  ensure(Math.min(rowEnds, columnEnds) >= 0 && Math.max(rowEnds, columnEnds) <= 3, VALUE);
  const block = new Block(value);
  const grid = reader.grid(value);
  let [top, left, bottom, right] = [Infinity, Infinity, -1, -1];
  forEachPlace([grid], (row, column, count) => {
    if (grid.at(row, column) === null) return;
    [top, left] = [Math.min(top, row), Math.min(left, column)];
    [bottom, right] = [row + count - 1, Math.max(right, column)];
  });
  ensure(bottom >= 0, REF);
  if (!(rowEnds & 1)) top = 0;
  if (!(rowEnds & 2)) bottom = block.rows - 1;
  if (!(columnEnds & 1)) left = 0;
  if (!(columnEnds & 2)) right = block.columns - 1;
  return block.part(top, left, bottom - top + 1, right - left + 1);
}

export const REFERENCE = {
  INDEX: declare("arrayValue integer! integer? integer??", index),
  OFFSET: declare("area integer integer number?? number??", offset, { givesReferences: true }),
  INDIRECT: declare("context text logical?", indirect, { givesReferences: true }),
  ADDRESS: declare("integer integer integer?? logical?? text??", address, { givesOther: true }),
  AREAS: declare("reference", ({ areas }) => areas.length),
  ROWS: declare("arrayValue", (value) => new Block(value).rows),
  COLUMNS: declare("arrayValue", (value) => new Block(value).columns),
  ROW: declare("context area?", (context, area = ownArea(context)) =>
    context.site.arrays ? new Grid(height(area), 1, (row) => area.top + row + 1) : area.top + 1,
  ),
  COLUMN: declare("context area?", (context, area = ownArea(context)) =>
    context.site.arrays ? new Grid(1, width(area), (_, column) => area.left + column + 1) : area.left + 1,
  ),
  HYPERLINK: declare("text scalar?", (link, label) => (label === undefined ? link : label)),
  TRIMRANGE: declare("context value integer?? integer??", trimRange),
};
