import { cellKey, cellsOf, formatArea, topLeft, type Area } from "../../formula/workbook/address.js";
import { Refusal } from "../../formula/refusal.js";
import { StoredWorkbook } from "../../formula/workbook/stored-workbook.js";
import { ArrayFinder, type FilledArea } from "./arrays.js";
import { cellsIn, readBands, withoutEmptyParts, type Band } from "./bands.js";
import { isFormula, scalarOf } from "../host/entries.js";
import { checkNothingConcealed } from "./hidden-formulas.js";
import { readHiddenRows } from "./hidden-rows.js";
import { readMerges } from "./merges.js";
import { readDate1904, type WorkbookOutline } from "./outline.js";
import { pagePace } from "../calls/pace.js";

const MAX_SHEET_CELLS = 5_000_000;
const PROPERTIES = ["values", "valueTypes", "formulas", "hasSpill", "savedAsArray"];
const CALENDAR_FUNCTION = /(DATE|DAY|WEEK|MONTH|YEAR|TEXT|VALUE)[A-Z0-9.]*\(/;
const SKIPS_HIDDEN_ROWS = /(SUBTOTAL|AGGREGATE)\(/i;

/** Copies sheets from Excel into memory. */
export class SheetReader {
  readonly cells: StoredWorkbook;
  /** The cells of array formulas after the first, for which Excel repeats the formula. */
  readonly insideArrays = new Set<number>();
  private readonly settings;
  private readonly pace = pagePace();
  private usesCalendar = false;
  private skipsHiddenRows = false;
  private readonly bands: Band[] = [];
  /** How many of the bands have had their hidden rows read. A subtotal may refer to a sheet read before its own. */
  private examined = 0;
  private examining = Promise.resolve();

  constructor(private readonly outline: WorkbookOutline) {
    this.settings = { ...outline.settings, date1904: false };
    this.cells = new StoredWorkbook(
      outline.sheets.map(({ name }) => name),
      this.settings,
    );
    this.cells.tables.push(...outline.tables);
    for (const { formula } of outline.names) this.noteFunctions(formula);
  }

  private noteFunctions(formula: string): void {
    this.usesCalendar ||= CALENDAR_FUNCTION.test(formula);
    this.skipsHiddenRows ||= SKIPS_HIDDEN_ROWS.test(formula);
  }

  async read(sheets: readonly number[]): Promise<void> {
    const bands: Band[] = [];
    for (const sheet of sheets) bands.push(...(await this.bandsOf(sheet)));
    const ids = this.outline.sheets.map(({ id }) => id);
    const finder = new ArrayFinder(this.cells, ids, this.pace);
    await readBands(bands, PROPERTIES, (range, { area }) => this.store(range, area, finder));
    const onProtected = bands.filter(({ area }) => this.outline.sheets[area.sheet].isProtected);
    await checkNothingConcealed(onProtected, this.cells);
    for (const filled of await finder.find()) this.storeArray(filled);
    this.bands.push(...bands);
    // Most models have no dates or subtotals, and are spared these round trips.
    if (this.usesCalendar) this.settings.date1904 = await readDate1904();
    if (this.skipsHiddenRows) await (this.examining = this.examining.then(() => this.storeHiddenRows()));
  }

  /** For a sheet that has been read. False if Excel won't say which of its cells are merged. */
  async storeMerges(sheet: number): Promise<boolean> {
    const merges = await readMerges(this.bands.filter(({ area }) => area.sheet === sheet));
    merges?.forEach((area) => this.cells.merge(area));
    return merges !== null;
  }

  private async storeHiddenRows(): Promise<void> {
    const bands = this.bands.slice(this.examined);
    this.examined = this.bands.length;
    const hidden = await readHiddenRows(bands, this.outline.tables);
    for (const { sheet, row, hiding } of hidden) this.cells.hideRow(sheet, row, hiding);
  }

  private async bandsOf(sheet: number): Promise<Band[]> {
    const { id, used } = this.outline.sheets[sheet];
    if (!used) return [];
    const bands = await withoutEmptyParts({ id, area: used });
    if (cellsIn(bands) <= MAX_SHEET_CELLS) return bands;
    throw new Refusal(
      `${formatArea(used, this.cells.sheets)} has more than the ${MAX_SHEET_CELLS.toLocaleString("en")} cells ` +
        "that CGMIN reads from one sheet. Move what the model doesn't use to another sheet.",
    );
  }

  private async store(range: Excel.Range, { sheet, top, left }: Area, finder: ArrayFinder): Promise<void> {
    const { values, valueTypes, formulas } = range;
    for (let r = 0; r < values.length; r++) {
      for (let c = 0; c < values[r].length; c++) {
        const entry = formulas[r][c];
        const value = scalarOf(values[r][c], valueTypes[r][c]);
        const cell = { sheet, row: top + r, column: left + c };
        if (isFormula(entry, values[r][c])) {
          this.cells.setFormula(cell, { text: entry.slice(1), kind: "dynamic" }, value);
          this.noteFunctions(entry);
          finder.noteFormula(cell, range);
        } else if (value !== null) {
          this.cells.setValue(cell, value);
          // A constraint may be written as text.
          if (typeof value === "string") this.skipsHiddenRows ||= SKIPS_HIDDEN_ROWS.test(value);
          if (entry === "" && range.hasSpill !== false) finder.noteSpilled(cell, value);
        }
      }
      if (this.pace.due()) await this.pace.pause();
    }
  }

  private storeArray({ area, kind }: FilledArea): void {
    const anchor = topLeft(area);
    const { text } = this.cells.formula(anchor.sheet, anchor.row, anchor.column)!;
    if (kind === "array") {
      const [, ...others] = cellsOf(area);
      for (const { sheet, row, column } of others) this.insideArrays.add(cellKey(sheet, row, column));
    }
    this.cells.setFormula(
      anchor,
      { text, kind, area },
      this.cells.value(anchor.sheet, anchor.row, anchor.column),
    );
  }
}
