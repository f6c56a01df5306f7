import { MAX_COLUMNS, MAX_ROWS, type Cell } from "../workbook/address.js";

const DOLLAR = 36;
const isCapital = (code: number) => code >= 65 && code <= 90;
const isDigit = (code: number) => code >= 48 && code <= 57;
/** Letters, digits and $ . ? \ _ */
const isWordPart = (code: number) =>
  isCapital(code & ~32) ||
  isDigit(code) ||
  code > 127 ||
  code === DOLLAR ||
  code === 46 ||
  code === 63 ||
  code === 92 ||
  code === 95;

/** A cell's address within a formula's text. */
interface Mention {
  readonly row: number;
  readonly column: number;
  readonly fixedRow: boolean;
  readonly fixedColumn: boolean;
}

/** Reads the word from `start` to `end` as an address, if it is one. */
function readMention(text: string, start: number, end: number): Mention | null {
  let at = start;
  let column = 0;
  let row = 0;
  const fixedColumn = text.charCodeAt(at) === DOLLAR;
  if (fixedColumn) at++;
  while (isCapital(text.charCodeAt(at))) column = column * 26 + text.charCodeAt(at++) - 64;
  const fixedRow = text.charCodeAt(at) === DOLLAR;
  if (fixedRow) at++;
  while (isDigit(text.charCodeAt(at))) row = row * 10 + text.charCodeAt(at++) - 48;
  if (at !== end || column < 1 || column > MAX_COLUMNS || row < 1 || row > MAX_ROWS) return null;
  const next = text[end];
  if (next === "(" || next === "!" || next === "[") return null;
  return { row: row - 1, column: column - 1, fixedRow, fixedColumn };
}

/** Where the text in quotes or square brackets that opens at `start` ends. */
function skipEnclosed(text: string, start: number): number {
  if (text[start] !== "[") return text.indexOf(text[start], start + 1) + 1 || text.length;
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    if (text[at] === "'") at++;
    else if (text[at] === "[") depth++;
    else if (text[at] === "]" && --depth === 0) return at + 1;
  }
  return text.length;
}

/**
 * A text that is the same for all the cells of a fill, and how many addresses it made relative.
 * It is a quick scan, not a parse: the caller checks that count against the real tokens.
 */
export function relativeKey(text: string, home: Cell): { key: string; addresses: number } {
  let addresses = 0;
  let key = "";
  let copied = 0;
  for (let at = 0; at < text.length;) {
    const start = at;
    while (isWordPart(text.charCodeAt(at))) at++;
    if (at === start) {
      at = text[at] === '"' || text[at] === "'" || text[at] === "[" ? skipEnclosed(text, at) : at + 1;
      continue;
    }
    const mention = readMention(text, start, at);
    if (!mention) continue;
    const column = mention.fixedColumn ? `$${mention.column}` : mention.column - home.column;
    const row = mention.fixedRow ? `$${mention.row}` : mention.row - home.row;
    key += `${text.slice(copied, start)}\0${column},${row}\0`;
    copied = at;
    addresses++;
  }
  return { key: key + text.slice(copied), addresses };
}
