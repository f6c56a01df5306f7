import { findSheet, parseAddress, parseArea, parseCell, width, type Area } from "./address.js";
import { StoredWorkbook } from "./stored-workbook.js";
import { ErrorValue, type Scalar } from "../values/scalar.js";
import type { CalculationSettings, CellFormula } from "./workbook.js";

export interface FormulaEntry {
  readonly formula: string;
  /** "dynamic" unless given. */
  readonly kind?: CellFormula["kind"];
  /** The cells that it fills, such as "C1:C3". A formula that spills needs it. */
  readonly area?: string;
  /** Its saved result. */
  readonly value?: Scalar;
}

/** A text that starts with "=" is a formula with no saved result. */
export type CellEntry = Scalar | FormulaEntry;

export interface WorkbookExtras {
  /** Such as `{ Rate: "Data!$B$1", "Model!Local": "0.5" }`. */
  readonly names?: Readonly<Record<string, string>>;
  /** Each range starts with its header row, which names the columns. */
  readonly tables?: readonly { name: string; range: string; hasTotals?: boolean }[];
  /** Such as `["Model!E2:E5"]`. */
  readonly merges?: readonly string[];
  readonly settings?: Partial<CalculationSettings>;
}

function required<T>(parsed: T | null, text: string): T {
  if (parsed === null) throw new Error(`"${text}" is not an address in this workbook.`);
  return parsed;
}

function enter(workbook: StoredWorkbook, sheet: number, address: string, given: CellEntry): void {
  const cell = required(parseCell(address, sheet), address);
  const entry = typeof given === "string" && /^=[^=<]/.test(given) ? { formula: given } : given;
  if (entry === null) return;
  if (typeof entry !== "object" || entry instanceof ErrorValue) return workbook.setValue(cell, entry);
  const { formula, kind = "dynamic", area, value } = entry as FormulaEntry;
  const filled = area ? { area: required(parseArea(area, sheet), area) } : {};
  workbook.setFormula(cell, { text: formula.replace(/^=/, ""), kind, ...filled }, value);
}

function headersOf(workbook: StoredWorkbook, area: Area): string[] {
  return Array.from({ length: width(area) }, (_, i) =>
    String(workbook.value(area.sheet, area.top, area.left + i)),
  );
}

/** A workbook written out as `{ Sheet1: { A1: 5, B1: "=A1*2" } }`. */
export function memoryWorkbook(
  sheets: Readonly<Record<string, Readonly<Record<string, CellEntry>>>>,
  { names = {}, tables = [], merges = [], settings }: WorkbookExtras = {},
): StoredWorkbook {
  const defaults = { date1904: false, manual: false, precisionAsDisplayed: false };
  const workbook = new StoredWorkbook(Object.keys(sheets), { ...defaults, ...settings });
  Object.values(sheets).forEach((cells, sheet) => {
    for (const [address, entry] of Object.entries(cells)) enter(workbook, sheet, address, entry);
  });
  for (const [scoped, formula] of Object.entries(names)) {
    const mark = scoped.lastIndexOf("!");
    const sheet = mark < 0 ? null : findSheet(workbook.sheets, scoped.slice(0, mark).replace(/^'|'$/g, ""));
    workbook.names.push({ name: scoped.slice(mark + 1), sheet, formula: formula.replace(/^=/, "") });
  }
  for (const { name, range, hasTotals = false } of tables) {
    const area = required(parseAddress(range, workbook.sheets, 0), range);
    workbook.tables.push({ name, area, columns: headersOf(workbook, area), hasHeader: true, hasTotals });
  }
  for (const range of merges) workbook.merge(required(parseAddress(range, workbook.sheets, 0), range));
  return workbook;
}
