import type { Scalar } from "../values/scalar.js";
import { cellKey, type Area } from "./address.js";
import type { StoredWorkbook } from "./stored-workbook.js";
import { SheetNotLoaded } from "./workbook.js";
import type {
  CalculationSettings,
  CellFormula,
  DefinedName,
  RowHiding,
  Table,
  Workbook,
} from "./workbook.js";

/** Copies sheets from where they are into `cells`. */
export interface SheetSource {
  readonly cells: StoredWorkbook;
  /** The keys of cells whose stored formula only repeats that of their array. */
  readonly insideArrays?: ReadonlySet<number>;
  read(sheets: readonly number[]): Promise<void>;
  /** For a sheet that has been read. False if its merged cells can't be had. */
  storeMerges(sheet: number): Promise<boolean>;
}

/** A workbook that is elsewhere. Each sheet is read when it is first needed, and then stays as it was read. */
export class LazyWorkbook implements Workbook {
  readonly sheets: readonly string[];
  readonly settings: CalculationSettings;
  /** A failure is kept too, or each of a thousand formulas would wait for it in turn. */
  private readonly loads: Promise<void>[] = [];
  private readonly mergeLoads: Promise<boolean>[] = [];
  private readonly isLoaded: boolean[] = [];

  constructor(
    readonly names: readonly DefinedName[],
    readonly tables: readonly Table[],
    private readonly reader: SheetSource,
  ) {
    this.sheets = reader.cells.sheets;
    this.settings = reader.cells.settings;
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
    return formula && this.reader.insideArrays?.has(cellKey(sheet, row, column)) ? undefined : formula;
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
