import {
  cellCount,
  contains,
  formatArea,
  formatCell,
  MAX_COLUMNS,
  MAX_ROWS,
} from "../formula/workbook/address.js";
import { parseArea, parseCell, type Area, type Cell } from "../formula/workbook/address.js";
import { Calendar } from "../formula/values/calendar.js";
import type { StoredWorkbook } from "../formula/workbook/stored-workbook.js";
import { textToDate } from "../formula/values/text-to-number.js";
import { ERRORS, ErrorValue, type Scalar } from "../formula/values/scalar.js";
import type { CellFormula } from "../formula/workbook/workbook.js";
import type { Allowance } from "./allowance.js";
import { damaged } from "./file-kinds.js";
import { sharedFormula } from "./shared-formula.js";
import { isFilterRule } from "./workbook-part.js";
import { isTrue, TextRuns, unescaped, type Attributes, type Visitor } from "./xml.js";

/** What reading a sheet needs from the rest of the file. */
export interface Surroundings {
  readonly workbook: StoredWorkbook;
  readonly texts: readonly string[];
  /** The number format of each cell style. */
  readonly formats: readonly (string | undefined)[];
  readonly awaitsCalculation: boolean;
  readonly allowance: Allowance;
}

/** A what-if data table. Naming its headings as arguments shows what it depends on. */
function dataTableText(area: Area): string {
  const [above, before] = [Math.max(area.top - 1, 0), Math.max(area.left - 1, 0)];
  const headings = [
    { ...area, top: above, bottom: above, left: before },
    { ...area, left: before, right: before },
  ];
  return `TABLE(${headings.map((heading) => formatArea(heading)).join(",")})`;
}

/** Puts one sheet's cells into the workbook as they stream past. */
export class SheetVisitor implements Visitor {
  readonly hiddenRows = new Set<number>();
  isFiltered = false;
  private inData = false;
  private cell: Cell;
  private valueText: string | undefined;
  private formula: CellFormula | undefined;
  private isDynamic = false;
  private readonly runs = new TextRuns();
  private readonly shared = new Map<string | undefined, (cell: Cell) => string>();
  /** The array formula with no saved result that last covered each column. */
  private readonly unsavedArrays: Area[] = [];

  constructor(
    private readonly sheet: number,
    private readonly file: Surroundings,
  ) {
    this.cell = { sheet, row: -1, column: -1 };
  }

  open(name: string, attributes: Attributes): void {
    if (name === "sheetData") this.inData = true;
    else if (name === "mergeCell") this.merge(attributes);
    else if (!this.inData) this.isFiltered ||= isFilterRule(name);
    else if (name === "c") this.startCell(attributes);
    else if (name === "row") {
      const row = attributes.r ? Number(attributes.r) - 1 : this.cell.row + 1;
      this.cell = { sheet: this.sheet, row, column: -1 };
      if (isTrue(attributes.hidden)) this.hiddenRows.add(row);
    }
  }

  close(name: string, text: string, attributes: Attributes): void {
    if (!this.inData) return;
    if (name === "v") this.valueText = text;
    else if (name === "c") this.endCell(attributes);
    else if (name === "f") this.formula = this.readFormula(unescaped(text).replace(/^=/, ""), attributes);
    else if (name === "is") this.valueText = this.runs.take();
    else if (name === "sheetData") this.inData = false;
    else this.runs.close(name, text);
  }

  private merge({ ref = "" }: Attributes): void {
    const area = parseArea(ref, this.sheet);
    if (area) this.file.workbook.merge(area);
  }

  private startCell({ r, cm, s }: Attributes): void {
    const cell = r ? parseCell(r, this.sheet) : { ...this.cell, column: this.cell.column + 1 };
    if (
      !cell ||
      !Number.isInteger(cell.row) ||
      cell.row < 0 ||
      cell.row >= MAX_ROWS ||
      cell.column >= MAX_COLUMNS
    ) {
      throw damaged(`a cell of ${this.file.workbook.sheets[this.sheet]} lies outside the sheet`);
    }
    this.cell = cell;
    const format = this.file.formats[Number(s)];
    if (format) this.file.workbook.setNumberFormat(cell, format);
    this.isDynamic = cm !== undefined;
    this.valueText = this.formula = undefined;
  }

  private endCell({ t: type = "n" }: Attributes): void {
    const { cell, formula, valueText } = this;
    const { workbook, awaitsCalculation } = this.file;
    if (cell.column < 0 || cell.row < 0)
      throw damaged(`a cell of ${workbook.sheets[this.sheet]} is out of place`);
    const value = valueText === undefined ? undefined : this.readValue(valueText, type);
    if (formula) {
      // Tools that can't calculate save a 0 or nothing, and ask Excel to recalculate on opening.
      const saved = awaitsCalculation && (value === 0 || value === "") ? undefined : value;
      const { area } = formula;
      this.file.allowance.take(formula.text.length, area ? cellCount(area) : 1);
      workbook.setFormula(cell, formula, saved);
      if (!area || saved !== undefined) return;
      for (let column = area.left; column <= area.right; column++) this.unsavedArrays[column] = area;
    } else if (value !== undefined) {
      const array = this.unsavedArrays[cell.column];
      if (!(array && contains(array, cell))) workbook.setValue(cell, value);
    }
  }

  private fault(what: string): Error {
    return damaged(`${formatCell(this.cell, this.file.workbook.sheets)} ${what}`);
  }

  private readValue(text: string, type: string): Scalar | undefined {
    if (type === "inlineStr") return text;
    if (type === "str") return (this.formula && ERRORS.find(({ code }) => code === text)) || unescaped(text);
    if (text.trim() === "") return undefined;
    if (type === "b") return isTrue(text.toLowerCase());
    if (type === "e") return ErrorValue.of(text.slice(0, 32));
    const value =
      type === "s" ? this.file.texts[Number(text)] : type === "d" ? this.readDate(text) : Number(text);
    if (typeof value === "string" || Number.isFinite(value)) return value;
    if (this.formula) return undefined;
    throw this.fault("holds a value that can't be read");
  }

  /** Files in the strict format write dates and times as ISO 8601 does. */
  private readDate(text: string): number | undefined {
    const written = text.replace(/^(1899-12-3[01])?T|Z$/g, "").replace("T", " ");
    if (!/^(\d{4}-\d\d-\d\d( |$))?(\d+:[\d:.]+)?$/.test(written)) return undefined;
    return textToDate(written, Calendar.of(this.file.workbook.settings.date1904));
  }

  private readFormula(text: string, { t: type, si, ref }: Attributes): CellFormula | undefined {
    const { cell } = this;
    if (type === "shared" && text) this.shared.set(si, sharedFormula(text, cell));
    else if (type === "shared") {
      const textAt = this.shared.get(si);
      if (!textAt) throw this.fault("shares a formula that is missing");
      return { text: textAt(cell), kind: "single" };
    }
    if (type !== "dataTable" && !text) return undefined;
    if (type !== "dataTable" && type !== "array") return { text, kind: "single" };
    const area = parseArea(ref ?? formatCell(cell), this.sheet);
    if (area?.top !== cell.row || area.left !== cell.column)
      throw this.fault("has an array that starts elsewhere");
    if (type === "dataTable") return { text: dataTableText(area), kind: "array", area };
    return { text, kind: this.isDynamic ? "dynamic" : "array", area };
  }
}
