import { areaOf, cellCount, enclose, type Area, type Cell } from "./address.js";
import { AreaIndex } from "./area-index.js";
import { CellStore } from "./cell-store.js";
import { cluster, isDense } from "./used-areas.js";
import type { Scalar } from "../values/scalar.js";
import type {
  CalculationSettings,
  CellFormula,
  DefinedName,
  RowHiding,
  Table,
  Workbook,
} from "./workbook.js";

/** A workbook held whole in memory, filled in cell by cell. */
export class StoredWorkbook implements Workbook {
  readonly names: DefinedName[] = [];
  readonly tables: Table[] = [];
  private readonly values = new CellStore<Scalar | undefined>();
  private readonly formulas = new CellStore<CellFormula>();
  private readonly hidings = new CellStore<RowHiding>();
  private readonly formats = new CellStore<string>();
  private readonly merges: Area[][] = [];
  private readonly used: Area[] = [];
  private readonly usedCounts: number[] = [];
  private readonly clusters: (readonly Area[] | undefined)[] = [];
  private readonly arrays: Area[][];
  private readonly arrayIndexes: (AreaIndex | undefined)[] = [];

  constructor(
    readonly sheets: readonly string[],
    readonly settings: CalculationSettings,
  ) {
    this.arrays = sheets.map(() => []);
  }

  setValue(cell: Cell, value: Scalar): void {
    this.values.set(cell.sheet, cell.row, cell.column, value);
    this.use(areaOf(cell));
  }

  setFormula(cell: Cell, formula: CellFormula, saved: Scalar | undefined): void {
    this.formulas.set(cell.sheet, cell.row, cell.column, formula);
    this.values.set(cell.sheet, cell.row, cell.column, saved);
    this.use(formula.area ?? areaOf(cell));
    if (!formula.area || cellCount(formula.area) === 1) return;
    this.arrays[cell.sheet].push(formula.area);
    this.arrayIndexes[cell.sheet] = undefined;
  }

  setNumberFormat({ sheet, row, column }: Cell, format: string): void {
    this.formats.set(sheet, row, column, format);
  }

  /** Undefined for General. */
  numberFormat({ sheet, row, column }: Cell): string | undefined {
    return this.formats.get(sheet, row, column);
  }

  hideRow(sheet: number, row: number, hiding: RowHiding): void {
    this.hidings.set(sheet, row, 0, hiding);
  }

  merge(area: Area): void {
    (this.merges[area.sheet] ??= []).push(area);
  }

  private use(area: Area): void {
    this.used[area.sheet] = enclose(this.used[area.sheet] ?? area, area);
    this.usedCounts[area.sheet] = (this.usedCounts[area.sheet] ?? 0) + cellCount(area);
    this.clusters[area.sheet] = undefined;
  }

  load(): Promise<void> {
    return Promise.resolve();
  }

  usedArea(sheet: number): Area | null {
    return this.used[sheet] ?? null;
  }

  usedAreas(sheet: number): readonly Area[] {
    return (this.clusters[sheet] ??= this.clustersOf(sheet));
  }

  private clustersOf(sheet: number): Area[] {
    const used = this.used[sheet];
    if (!used || isDense(used, this.usedCounts[sheet])) return used ? [used] : [];
    return cluster([...this.values.runs(sheet), ...this.arrays[sheet]]);
  }

  value(sheet: number, row: number, column: number): Scalar | undefined {
    const value = this.values.get(sheet, row, column);
    if (value !== undefined || this.formula(sheet, row, column)) return value;
    const array = (this.arrayIndexes[sheet] ??= new AreaIndex(this.arrays[sheet])).find(row, column);
    return array ? undefined : null;
  }

  formula(sheet: number, row: number, column: number): CellFormula | undefined {
    return this.formulas.get(sheet, row, column);
  }

  arrayAreas(sheet: number): readonly Area[] {
    return this.arrays[sheet];
  }

  rowHiding(sheet: number, row: number): RowHiding | undefined {
    return this.hidings.get(sheet, row, 0);
  }

  mergedAreas(sheet: number): readonly Area[] {
    return this.merges[sheet] ?? [];
  }

  /** The cells of a sheet that hold formulas, row by row. */
  formulaCells(sheet: number): Cell[] {
    const cells: Cell[] = [];
    this.formulas.forEach(sheet, (_, row, column) => cells.push({ sheet, row, column }));
    return cells.sort((a, b) => a.row - b.row || a.column - b.column);
  }
}
