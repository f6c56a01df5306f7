import { Book } from "../../compile/dependencies/book.js";
import { Reach } from "../../compile/dependencies/reach.js";
import { roughlyAgree } from "../../compile/lower/agreement.js";
import { mismatch } from "../../compile/lower/lowering-refusals.js";
import type { Source } from "../../compile/source.js";
import { Refusal } from "../../formula/refusal.js";
import { Grid } from "../../formula/values/grid.js";
import type { Scalar } from "../../formula/values/scalar.js";
import { areaOf, cellKey, cellsOf, contains, type Cell } from "../../formula/workbook/address.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import { joined, keyOf } from "../cells.js";

/** What is left of a cancellation differs from Excel's by any share of itself. */
const NEGLIGIBLE = 1e-12;

const isNegligible = (value: Scalar) => typeof value === "number" && Math.abs(value) < NEGLIGIBLE;

/** The formulas that may change when some cells do, and views of the workbook in which those hold other values. */
export class Dependents {
  private readonly checked = new Set<number>();

  private constructor(
    private readonly book: Book,
    private readonly reach: Reach,
    private readonly cells: readonly Cell[],
  ) {}

  /** @param sources are what will be read. Any formula that they don't lead to is taken to change. */
  static async of(
    workbook: Workbook,
    cells: readonly Cell[],
    sources: readonly Source[],
  ): Promise<Dependents> {
    const book = Book.of(workbook);
    return new Dependents(book, await Reach.of(book, cells, sources, { wary: true }), cells);
  }

  has({ sheet, row, column }: Cell): boolean {
    return this.changingFormula(sheet, row, column) !== null;
  }

  /** The workbook with a value in each of the cells. What depends on them has no saved result, so it is calculated. */
  given(values: readonly Scalar[]): Workbook {
    const { workbook } = this.book;
    const changed = new Map(this.cells.map((cell, at) => [keyOf(cell), values[at]]));
    const unused = joined(
      this.cells.filter((cell) => !workbook.usedAreas(cell.sheet).some((area) => contains(area, cell))),
    );
    const { sheets, names, tables, settings } = workbook;
    return {
      ...{ sheets, names, tables, settings },
      load: (wanted) => workbook.load(wanted),
      usedArea: (sheet) => workbook.usedArea(sheet),
      usedAreas: (sheet) => [...workbook.usedAreas(sheet), ...unused.filter((area) => area.sheet === sheet)],
      arrayAreas: (sheet) => workbook.arrayAreas(sheet),
      rowHiding: workbook.rowHiding?.bind(workbook),
      mergedAreas: workbook.mergedAreas?.bind(workbook),
      loadMerges: workbook.loadMerges?.bind(workbook),
      formula: (sheet, row, column) =>
        changed.has(cellKey(sheet, row, column)) ? undefined : workbook.formula(sheet, row, column),
      value: (sheet, row, column) => {
        const given = changed.get(cellKey(sheet, row, column));
        if (given !== undefined) return given;
        const saved = workbook.value(sheet, row, column);
        const home = saved === undefined ? null : this.changingFormula(sheet, row, column);
        if (!home) return saved;
        this.check(home);
        return undefined;
      },
    };
  }

  private changingFormula(sheet: number, row: number, column: number): Cell | null {
    const home = this.book.formulaCell(sheet, row, column);
    return home && this.reach.hasFormula(home) !== false ? home : null;
  }

  /** A formula is trusted with other values only if, as the sheet stands, we get from it what Excel got. */
  private check(home: Cell): void {
    if (this.checked.has(keyOf(home))) return;
    const { workbook, present } = this.book;
    const result = present.outcome(home);
    // One that can't be calculated is refused when it is needed.
    if (!(result instanceof Refusal)) {
      const grid = result instanceof Grid ? result : Grid.single(result);
      for (const cell of cellsOf(workbook.formula(home.sheet, home.row, home.column)!.area ?? areaOf(home))) {
        const [down, across] = [cell.row - home.row, cell.column - home.column];
        const ours = down < grid.rows && across < grid.columns ? grid.at(down, across) : null;
        const saved = workbook.value(cell.sheet, cell.row, cell.column);
        if (saved === undefined || roughlyAgree(ours, saved) || [ours, saved].every(isNegligible)) continue;
        throw mismatch(cell, ours, saved, workbook);
      }
    }
    this.checked.add(keyOf(home));
  }
}
