import {
  areaOf,
  cellKey,
  cellOfKey,
  enclose,
  formatCell,
  topLeft,
  type Area,
  type Cell,
} from "../workbook/address.js";
import { AreaIndex } from "../workbook/area-index.js";
import { CellStore } from "../workbook/cell-store.js";
import { Grid } from "../values/grid.js";
import { Refusal } from "../refusal.js";
import { SPILL, type Scalar } from "../values/scalar.js";
import type { Workbook } from "../workbook/workbook.js";
import { areaFilled, cellResult } from "./cell-result.js";
import { Evaluator } from "./evaluator.js";
import { TooDeep } from "./refusals.js";
import type { Cells } from "./value.js";

export interface CalculationOptions {
  /** Calculates every formula that is read, even if it has a saved result. */
  readonly afresh?: boolean;
  /** With `afresh`: the formulas whose saved results stand all the same. */
  readonly keeps?: (cell: Cell) => boolean;
  /** With `afresh`: a formula that can't be calculated is refused, and its saved result is no fallback. */
  readonly strict?: boolean;
  /** Values that take the place of the cells' own, by `cellKey`. */
  readonly changed?: ReadonlyMap<number, Scalar>;
}

class CircularReference extends Refusal {}

/** How many formulas may wait for one another on the call stack. */
const MAX_NESTING = 32;
/** Thrown to clear the call stack. The formulas that were waiting start again, the innermost first. */
const UNWIND = Symbol("unwind");
const WAITING = Symbol("waiting");

/** A formula is calculated here only for want of a saved result. */
function withCureBySaving(refusal: Refusal): Refusal {
  if (!refusal.excelCouldCalculate) return refusal;
  const cure =
    "If the cell doesn't depend on the inputs, it is enough to open the workbook in Excel and save it.";
  return new Refusal(`${refusal.message} ${cure}`, refusal.cell, true);
}

/** The values of a workbook's cells: as saved, or else calculated when they are first read. */
export class Calculation implements Cells {
  readonly unchanging = true;
  readonly evaluator: Evaluator;
  private readonly results = new CellStore<Scalar | Grid | Refusal | typeof WAITING | undefined>();
  /** The formulas under way, each waiting for the next. */
  private readonly path: Cell[] = [];
  private nesting = 0;
  private readonly arrays: AreaIndex[] = [];
  private readonly changedAreas: Area[] = [];

  constructor(
    private readonly workbook: Workbook,
    private readonly options: CalculationOptions = {},
  ) {
    this.evaluator = new Evaluator(workbook, this);
    for (const key of options.changed?.keys() ?? []) {
      const area = areaOf(cellOfKey(key));
      this.changedAreas[area.sheet] = enclose(this.changedAreas[area.sheet] ?? area, area);
    }
  }

  value(sheet: number, row: number, column: number): Scalar {
    const changed = this.options.changed?.get(cellKey(sheet, row, column));
    if (changed !== undefined) return changed;
    const saved = this.workbook.value(sheet, row, column);
    if (saved !== undefined && !this.options.afresh) return saved;
    const source = this.sourceOf(sheet, row, column);
    if (!source) return saved ?? null;
    const result = this.outcome(source);
    if (result instanceof Refusal) {
      if (saved === undefined || this.options.strict || result instanceof CircularReference) throw result;
      return saved;
    }
    const [down, across] = [row - source.row, column - source.column];
    if (!(result instanceof Grid)) return down + across === 0 ? result : null;
    return down < result.rows && across < result.columns ? result.at(down, across) : null;
  }

  spillArea(cell: Cell): Area | null {
    const { sheet, row, column } = cell;
    const formula = this.workbook.formula(sheet, row, column);
    if (!formula || this.value(sheet, row, column) === SPILL) return null;
    const result = this.results.get(sheet, row, column);
    if (result === undefined || result instanceof Refusal) return formula.area ?? areaOf(cell);
    return result instanceof Grid ? areaFilled(cell, result) : areaOf(cell);
  }

  usedAreas(sheet: number): readonly Area[] {
    const used = this.workbook.usedAreas(sheet);
    const changed = this.changedAreas[sheet];
    return changed ? [...used, changed] : used;
  }

  /** What the formula in this cell comes to, whatever was saved for it, or why it can't be calculated. */
  outcome(cell: Cell): Scalar | Grid | Refusal {
    const known = this.results.get(cell.sheet, cell.row, cell.column);
    if (known === WAITING) throw this.circularity(cell);
    if (known !== undefined) return known;
    this.results.set(cell.sheet, cell.row, cell.column, WAITING);
    this.path.push(cell);
    if (this.nesting === 0) this.finishPath();
    else if (this.nesting < MAX_NESTING) this.finishLast();
    else throw UNWIND;
    return this.outcome(cell);
  }

  /** The cell whose formula must be calculated for this one's value, if any. */
  private sourceOf(sheet: number, row: number, column: number): Cell | null {
    const array = (this.arrays[sheet] ??= new AreaIndex(this.workbook.arrayAreas(sheet))).find(row, column);
    const source = array ? topLeft(array) : { sheet, row, column };
    if (!this.workbook.formula(sheet, source.row, source.column)) return null;
    return this.options.keeps?.(source) ? null : source;
  }

  private finishPath(): void {
    while (this.path.length > 0) {
      try {
        this.finishLast();
      } catch (error) {
        if (error === UNWIND) continue;
        for (const { sheet, row, column } of this.path.splice(0))
          this.results.set(sheet, row, column, undefined);
        throw error;
      }
    }
  }

  private finishLast(): void {
    const length = this.path.length;
    const cell = this.path[length - 1];
    let result: Scalar | Grid | Refusal;
    this.nesting++;
    try {
      result = cellResult(cell, this.workbook, this.evaluator);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // A formula is too deep only if it had the whole stack to itself.
      const ranOut = error instanceof TooDeep && error.cell === cell && this.nesting > 1;
      if (ranOut || this.path.length > length) throw UNWIND;
      result = error.cell === cell && !this.options.afresh ? withCureBySaving(error) : error;
    } finally {
      this.nesting--;
    }
    this.results.set(cell.sheet, cell.row, cell.column, result);
    this.path.pop();
  }

  private circularity(cell: Cell): Refusal {
    const name = (each: Cell) => formatCell(each, this.workbook.sheets);
    const last = name(this.path[this.path.length - 1]);
    const route = last === name(cell) ? "" : ` through ${last}`;
    return new CircularReference(
      `${name(cell)} depends on itself${route}. Remove the circular reference: CGMIN doesn't iterate.`,
      cell,
    );
  }
}
