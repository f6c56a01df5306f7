import type { Cell } from "../../formula/workbook/address.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import type { Source } from "../source.js";
import { Book } from "./book.js";
import { Reach } from "./reach.js";

/**
 * Which cells among and upstream of these sources have formulas that refer to an input, however indirectly.
 * It goes by references alone, so it takes any formula, and a lookup depends on its whole table.
 */
export async function movingCells(
  workbook: Workbook,
  inputs: readonly Cell[],
  sources: readonly Source[],
): Promise<{ has(cell: Cell): boolean }> {
  const book = Book.of(workbook);
  const reach = await Reach.of(book, inputs, sources);
  return {
    has({ sheet, row, column }) {
      const cell = book.isLoaded(sheet) && book.formulaCell(sheet, row, column);
      return !!cell && reach.hasFormula(cell) === true;
    },
  };
}
