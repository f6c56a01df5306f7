import type { Cell } from "../../formula/workbook/address.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import type { Source } from "../source.js";
import { Book } from "./book.js";
import { NO_LINK } from "./links.js";
import { Survey } from "./dependency-scan.js";

/** Some constant or blank cells. Of a large range's blanks, only those in the sheet's used area count. */
export interface Precedents {
  has(cell: Cell): boolean;
  /** Whether a cell is read at all, even one that holds a formula. */
  reaches(cell: Cell): boolean;
  cells(): Iterable<Cell>;
}

/** The constant and blank cells that feed these sources. A lookup reads its whole table, and OFFSET its present target. */
export async function precedents(workbook: Workbook, sources: readonly Source[]): Promise<Precedents> {
  const book = Book.of(workbook);
  const constants: Cell[] = [];
  const survey = new Survey(book, (cell) => constants.push(cell));
  await survey.explore(sources);
  const { links } = survey;
  const reaches = ({ sheet, row, column }: Cell) => links.firstOfCell(sheet, row, column) !== NO_LINK;
  return {
    has: (cell) => reaches(cell) && !book.formulaCell(cell.sheet, cell.row, cell.column),
    reaches,
    cells: () => constants,
  };
}
