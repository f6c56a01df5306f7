import { cellCount, type Area, type Cell } from "../workbook/address.js";
import type { Grid } from "../values/grid.js";
import type { Scalar } from "../values/scalar.js";
import type { CellFormula } from "../workbook/workbook.js";

/** Some cells, not yet read. A union, or a range through several sheets, has several areas. */
export class Reference {
  constructor(readonly areas: readonly Area[]) {}

  static to(area: Area): Reference {
    return new Reference([area]);
  }

  get isOneCell(): boolean {
    return this.areas.length === 1 && cellCount(this.areas[0]) === 1;
  }
}

export class Lambda {
  /** @param call takes undefined for an argument that was left out. */
  constructor(readonly call: (args: readonly (Value | undefined)[]) => Value) {}
}

/** What an expression can come to. */
export type Value = Scalar | Grid | Reference | Lambda;

/** Where and how an expression is evaluated. */
export interface Site {
  readonly home: Cell;
  /** Whether a range in place of one value means all its values, or only the one in line with `home`. */
  readonly arrays: boolean;
  /** Whether the formula is from before dynamic arrays, so that `arrays` holds only where a function asks. */
  readonly legacy: boolean;
  /** The variables of LET and LAMBDA, in upper case. An argument that was left out is undefined. */
  readonly locals: ReadonlyMap<string, Value | undefined> | null;
}

export function siteOf(home: Cell, kind: CellFormula["kind"] = "dynamic"): Site {
  return { home, arrays: kind !== "single", legacy: kind === "single", locals: null };
}

/** How the evaluator reads cells. Whatever these methods throw passes through any formula. */
export interface Cells {
  value(sheet: number, row: number, column: number): Scalar;
  /** The cells that the formula in this cell fills, or null if it holds no formula. */
  spillArea(cell: Cell): Area | null;
  /** Told of each whole area that a formula may read, before any value in it is asked for. */
  observe?(area: Area): void;
  /** Where values may be, if that is more than the workbook's used areas. */
  usedAreas?(sheet: number): readonly Area[];
  /** Set if no value ever changes, so that ranges which are searched again and again can be indexed. */
  readonly unchanging?: boolean;
}
