import type { Area } from "./address.js";
import type { Scalar } from "../values/scalar.js";

export interface DefinedName {
  readonly name: string;
  /** The sheet that the name belongs to, or null for the whole workbook. */
  readonly sheet: number | null;
  /** What it refers to, without the leading "=". */
  readonly formula: string;
}

export interface Table {
  readonly name: string;
  /** The whole table, header and totals included. */
  readonly area: Area;
  readonly columns: readonly string[];
  readonly hasHeader: boolean;
  readonly hasTotals: boolean;
}

export interface CellFormula {
  /** In English and A1 style, without the leading "=". */
  readonly text: string;
  /**
   * "single": a formula from before dynamic arrays, with implicit intersection.
   * "array": entered with Ctrl+Shift+Enter over `area`.
   * "dynamic": today's kind, which may spill over `area`.
   */
  readonly kind: "single" | "array" | "dynamic";
  /** The cells that hold its results, where they are known to be more than its own. */
  readonly area?: Area;
}

export interface CalculationSettings {
  readonly date1904: boolean;
  readonly manual: boolean;
  readonly precisionAsDisplayed: boolean;
}

export type RowHiding = "hidden" | "filtered";

/** A read-only view of a saved file or of the live workbook. */
export interface Workbook {
  readonly sheets: readonly string[];
  readonly names: readonly DefinedName[];
  readonly tables: readonly Table[];
  readonly settings: CalculationSettings;

  /**
   * Makes these sheets readable; the methods below throw `SheetNotLoaded` for any other.
   * It may cost a round trip to Excel, so ask for all that is known to be needed at once.
   */
  load(sheets: readonly number[]): Promise<void>;
  /** The rectangle round all that is in use, or null if the sheet is empty. One stray cell can make it huge. */
  usedArea(sheet: number): Area | null;
  /** Disjoint rectangles that hold all that is in use, and are in proportion to it. Scans go by these. */
  usedAreas(sheet: number): readonly Area[];
  /** The value that Excel gave the cell; undefined for a formula's result that was never saved. */
  value(sheet: number, row: number, column: number): Scalar | undefined;
  formula(sheet: number, row: number, column: number): CellFormula | undefined;
  /** The areas that array formulas and spills fill. Each has its formula in its top left cell. */
  arrayAreas(sheet: number): readonly Area[];
  /** Whether a row is hidden, and if so whether a filter may be the cause. Without this, all count as shown. */
  rowHiding?(sheet: number, row: number): RowHiding | undefined;
  /** The areas of merged cells. Each shows the value of its top left cell; formulas see the others as blank. */
  mergedAreas?(sheet: number): readonly Area[];
  /** Where there is this, await it before `mergedAreas`, and only if they matter. False if they can't be had. */
  loadMerges?(sheet: number): Promise<boolean>;
}

/** Thrown by a read ahead of `Workbook.load`, as when INDIRECT names another sheet. Load it and try again. */
export class SheetNotLoaded extends Error {
  constructor(readonly sheet: number) {
    super(`Sheet ${sheet} has not been read yet.`);
  }
}
