import { formatArea, formatCell, type Area, type Cell } from "../formula/workbook/address.js";
import { Refusal } from "../formula/refusal.js";
import { ErrorValue, type Scalar } from "../formula/values/scalar.js";
import type { Workbook } from "../formula/workbook/workbook.js";
import { listed } from "../solver/reasons/phrases.js";
import { joined } from "./cells.js";

const MOST_QUOTED = 40;
const MOST_LISTED = 6;

/** A workbook as seen from one sheet, whose cells go without the sheet's name. */
export class Viewpoint {
  constructor(
    readonly workbook: Workbook,
    readonly sheet: number,
  ) {}

  cell(cell: Cell): string {
    return formatCell(cell, cell.sheet === this.sheet ? undefined : this.workbook.sheets);
  }

  area(area: Area): string {
    return formatArea(area, area.sheet === this.sheet ? undefined : this.workbook.sheets);
  }

  /** "B2, B3 and D7". Long runs are given as ranges, and a long list is cut short. */
  cells(cells: readonly Cell[]): string {
    const few = cells.length <= MOST_LISTED;
    return listed(few ? cells.map((cell) => this.cell(cell)) : joined(cells).map((area) => this.area(area)));
  }

  /** A refusal whose sentence begins with the cell's address. */
  refusal(cell: Cell, rest: string): Refusal {
    return new Refusal(`${this.cell(cell)} ${rest}`, cell);
  }
}

export const either = (words: readonly string[]): string => listed(words).replace(/ and (?!.* and )/, " or ");

/** A user's text on one line, and no longer than this. */
export function shortened(text: string, most: number): string {
  const line = text.replace(/\s+/g, " ").trim();
  return line.length <= most ? line : `${line.slice(0, most - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}

/** A cell's contents, as a message shows them. */
export function quoted(value: Scalar): string {
  if (value === null) return "a blank";
  if (value instanceof ErrorValue) return value.code;
  if (typeof value === "string") return `"${shortened(value, MOST_QUOTED)}"`;
  return typeof value === "number" ? String(Number(value.toPrecision(10))) : String(value).toUpperCase();
}

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
