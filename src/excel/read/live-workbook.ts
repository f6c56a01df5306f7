import { cellKey, type Area } from "../../formula/workbook/address.js";
import type { StoredWorkbook } from "../../formula/workbook/stored-workbook.js";
import type { Scalar } from "../../formula/values/scalar.js";
import { SheetNotLoaded } from "../../formula/workbook/workbook.js";
import type {
  CalculationSettings,
  CellFormula,
  DefinedName,
  RowHiding,
  Table,
  Workbook,
} from "../../formula/workbook/workbook.js";
import { readOutline, type WorkbookOutline } from "./outline.js";
import { SheetReader } from "./sheet-reader.js";

/** The open workbook. Each sheet is read when it is first needed, and then stays as it was read. */
class LiveWorkbook implements Workbook {
  readonly sheets: readonly string[];
  readonly names: readonly DefinedName[];
  readonly tables: readonly Table[];
  readonly settings: CalculationSettings;
  private readonly reader: SheetReader;
  /** A failure is kept too, or each of a thousand formulas would wait for it in turn. */
  private readonly loads: Promise<void>[] = [];
  private readonly mergeLoads: Promise<boolean>[] = [];
  private readonly isLoaded: boolean[] = [];

  constructor(outline: WorkbookOutline) {
    this.reader = new SheetReader(outline);
    this.sheets = this.reader.cells.sheets;
    this.settings = this.reader.cells.settings;
    this.names = outline.names;
    this.tables = outline.tables;
  }

  async load(sheets: readonly number[]): Promise<void> {
    const unread = [...new Set(sheets)].filter((sheet) => !this.loads[sheet]);
    if (unread.length) {
      const loading = this.reader
        .read(unread)
        .then(() => unread.forEach((sheet) => (this.isLoaded[sheet] = true)));
      for (const sheet of unread) this.loads[sheet] = loading;
    }
    await Promise.all(sheets.map((sheet) => this.loads[sheet]));
  }

  private holding(sheet: number): StoredWorkbook {
    if (!this.isLoaded[sheet]) throw new SheetNotLoaded(sheet);
    return this.reader.cells;
  }

  usedArea(sheet: number): Area | null {
    return this.holding(sheet).usedArea(sheet);
  }

  usedAreas(sheet: number): readonly Area[] {
    return this.holding(sheet).usedAreas(sheet);
  }

  value(sheet: number, row: number, column: number): Scalar | undefined {
    return this.holding(sheet).value(sheet, row, column);
  }

  formula(sheet: number, row: number, column: number): CellFormula | undefined {
    const formula = this.holding(sheet).formula(sheet, row, column);
    return formula && this.reader.insideArrays.has(cellKey(sheet, row, column)) ? undefined : formula;
  }

  arrayAreas(sheet: number): readonly Area[] {
    return this.holding(sheet).arrayAreas(sheet);
  }

  rowHiding(sheet: number, row: number): RowHiding | undefined {
    return this.holding(sheet).rowHiding(sheet, row);
  }

  loadMerges(sheet: number): Promise<boolean> {
    return (this.mergeLoads[sheet] ??= this.load([sheet]).then(() => this.reader.storeMerges(sheet)));
  }

  mergedAreas(sheet: number): readonly Area[] {
    return this.holding(sheet).mergedAreas(sheet);
  }
}

/** A fresh view of the open workbook, with no sheet loaded yet. */
export async function readWorkbook(): Promise<Workbook> {
  return new LiveWorkbook(await readOutline());
}
