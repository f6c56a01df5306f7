import { type Area, type Cell, cellCount, cellsOf, contains } from "../../formula/workbook/address.js";
import type { FilledRows, RowFinder } from "../vectorise/filled-rows.js";
import { MOST_MOVING_CELLS, tooLarge } from "../limits.js";
import type { Source } from "../source.js";
import type { Book } from "./book.js";
import { NO_LINK } from "./links.js";
import { isCell, sharedSurvey, type Survey } from "./dependency-scan.js";

/** The formulas and ranges that references lead to from the inputs. Finding them costs only what they number. */
export class Reach {
  /** How many cells the formulas that were reached fill. */
  cellCount = 0;
  /** And how many more there may be in filled rows. */
  unsurveyedCount = 0;
  /** One for each reader that was surveyed in time. */
  private readonly reached: Uint8Array;
  private readonly pending: number[] = [];
  /** Those of the filled rows that were not reached. */
  private fixedAreas: readonly Area[] = [];

  private constructor(
    readonly survey: Survey,
    readerCount: number,
    private readonly foldsRows: boolean,
  ) {
    this.reached = new Uint8Array(readerCount);
  }

  /**
   * `wary` also counts every dynamic reference as reached, since it may lead anywhere. `findRows` is as for the
   * survey.
   */
  static async of(
    book: Book,
    inputs: readonly Cell[],
    sources: readonly Source[],
    { wary, findRows }: { wary?: boolean; findRows?: RowFinder } = {},
  ): Promise<Reach> {
    const survey = sharedSurvey(book);
    const reach = new Reach(survey, await survey.explore(sources, findRows), !!findRows);
    await book.load(inputs.map(({ sheet }) => sheet));
    for (const input of inputs) reach.takeInput(input);
    if (wary) for (const reader of survey.dynamic) reach.take(reader);
    reach.spread();
    if (findRows) reach.fixedAreas = survey.long.areasOf((reader) => reach.has(reader) === false);
    return reach;
  }

  /** Undefined for a formula that no reference was seen to lead to. */
  hasFormula(cell: Cell): boolean | undefined {
    const has = this.has(this.survey.formulaReader(cell.sheet, cell.row, cell.column));
    return has ?? (this.fixedAreas.some((area) => contains(area, cell)) ? false : undefined);
  }

  /** Undefined for a range that was not surveyed as such. */
  hasRange(area: Area): boolean | undefined {
    return this.has(this.survey.rangeReader(area));
  }

  filledRowsIn(area: Area): FilledRows | null {
    return this.foldsRows ? this.survey.long.rowsIn(area) : null;
  }

  private has(reader: number | undefined): boolean | undefined {
    return reader === undefined || reader >= this.reached.length ? undefined : this.reached[reader] === 1;
  }

  private takeInput(input: Cell): void {
    const { survey } = this;
    this.takeAll(survey.links.firstOfCell(input.sheet, input.row, input.column));
    if (this.foldsRows) for (const reader of survey.long.readersOf(input)) this.take(reader);
    if (survey.book.workbook.usedAreas(input.sheet).some((used) => contains(used, input))) return;
    // Large ranges are linked only to the part of the sheet that is in use, which a blank input may lie outside.
    survey.readers.forEach((place, reader) => {
      if ("top" in place && contains(place, input)) this.take(reader);
    });
  }

  private spread(): void {
    const { links, readers } = this.survey;
    while (this.pending.length > 0) {
      const reader = this.pending.pop()!;
      const place = readers[reader];
      if (isCell(place)) this.spreadFromFormula(place);
      else this.takeAll(links.firstOfRange(reader));
      if ("top" in place) this.unsurveyedCount += this.filledRowsIn(place)?.formulaCount ?? 0;
    }
  }

  private spreadFromFormula(cell: Cell): void {
    const { links, book } = this.survey;
    const filled = book.workbook.formula(cell.sheet, cell.row, cell.column)!.area;
    this.cellCount += filled ? cellCount(filled) : 1;
    if (this.cellCount > MOST_MOVING_CELLS) {
      throw tooLarge("more than # cells that depend on the inputs", MOST_MOVING_CELLS, cell, book.workbook);
    }
    if (!filled) return this.takeAll(links.firstOfCell(cell.sheet, cell.row, cell.column));
    for (const { sheet, row, column } of cellsOf(filled)) this.takeAll(links.firstOfCell(sheet, row, column));
  }

  private takeAll(first: number): void {
    const { links } = this.survey;
    for (let link = first; link !== NO_LINK; link = links.next(link)) this.take(links.reader(link));
  }

  private take(reader: number): void {
    if (this.reached[reader] !== 0) return;
    this.reached[reader] = 1;
    this.pending.push(reader);
  }
}
