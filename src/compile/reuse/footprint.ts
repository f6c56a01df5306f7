import { type Area, type Cell, areaOf, cellCount, intersect } from "../../formula/workbook/address.js";
import type { CellFormula, Workbook } from "../../formula/workbook/workbook.js";
import { SMALL_AREA } from "../dependencies/areas.js";
import type { Book } from "../dependencies/book.js";
import type { Survey } from "../dependencies/dependency-scan.js";

/** All that a survey saw of a workbook, but for the values. It doesn't hold on to the workbook. */
export class Footprint {
  readonly cellCount: number;
  private readonly sheets: readonly number[];
  /** The cells that are read. */
  private readonly areas: readonly Area[];
  /** The large ranges, of which only what is in use is read. */
  private readonly ranges: readonly Area[];
  /** Those of the areas, column by column. */
  private readonly formulas: readonly (CellFormula | undefined)[];
  private readonly directory: string;
  private readonly layout: string;

  /**
   * @param sheets are those that matter, of all that the survey has been on.
   * @param homes are cells whose own formulas matter, though nothing refers to them.
   */
  constructor({ book, links, long, readers }: Survey, sheets: readonly number[], homes: readonly Cell[]) {
    const { workbook } = book;
    this.sheets = sheets.filter((sheet) => book.isLoaded(sheet));
    const matters = ({ sheet }: Area) => this.sheets.includes(sheet);
    const linked = this.sheets.flatMap((sheet) => links.areasOn(sheet));
    this.areas = [...linked, ...long.areasOf(() => true), ...homes.map(areaOf)].filter(matters);
    this.ranges = readers.filter(
      (reader): reader is Area => "top" in reader && cellCount(reader) > SMALL_AREA && matters(reader),
    );
    this.cellCount = this.areas.reduce((count, area) => count + cellCount(area), 0);
    this.formulas = this.formulasIn(workbook);
    this.directory = directoryOf(workbook);
    this.layout = this.layoutOf(workbook);
  }

  /** Whether a survey of this other workbook would see the same. */
  async fits(book: Book): Promise<boolean> {
    const { workbook } = book;
    if (directoryOf(workbook) !== this.directory) return false;
    await book.load(this.sheets);
    if (this.layoutOf(workbook) !== this.layout) return false;
    return this.formulasIn(workbook).every((formula, at) => areSame(formula, this.formulas[at]));
  }

  private formulasIn(workbook: Workbook): (CellFormula | undefined)[] {
    const formulas = new Array<CellFormula | undefined>(this.cellCount);
    let at = 0;
    for (const { sheet, top, left, bottom, right } of this.areas) {
      for (let column = left; column <= right; column++) {
        for (let row = top; row <= bottom; row++) formulas[at++] = workbook.formula(sheet, row, column);
      }
    }
    return formulas;
  }

  /** The settings, the arrays that fill any of the cells, and how much of each range is in use. */
  private layoutOf(workbook: Workbook): string {
    const arrays = this.sheets
      .flatMap((sheet) => workbook.arrayAreas(sheet))
      .filter((array) => this.areas.some((area) => intersect(area, array)))
      .map((array) => [array, workbook.formula(array.sheet, array.top, array.left)]);
    const inUse = this.ranges.map((range) => {
      const parts = workbook.usedAreas(range.sheet).flatMap((used) => intersect(range, used) ?? []);
      return parts.length === 1 && cellCount(parts[0]) === cellCount(range) ? true : parts;
    });
    return JSON.stringify([workbook.settings, arrays, inUse]);
  }
}

const directoryOf = ({ sheets, names, tables }: Workbook): string => JSON.stringify([sheets, names, tables]);

function areSame(a: CellFormula | undefined, b: CellFormula | undefined): boolean {
  if (!a || !b) return a === b;
  return (
    a.text === b.text &&
    a.kind === b.kind &&
    (a.area === b.area || JSON.stringify(a.area) === JSON.stringify(b.area))
  );
}
