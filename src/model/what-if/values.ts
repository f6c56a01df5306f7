import { withSheets } from "../../formula/evaluate/loading.js";
import { Refusal } from "../../formula/refusal.js";
import type { Scalar } from "../../formula/values/scalar.js";
import { cellsOf, width, type Area } from "../../formula/workbook/address.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import type { Attempt } from "../attempt.js";
import { calculationOf } from "../cells.js";
import { checkSize } from "../request/arguments.js";
import type { Argument } from "../request/request.js";

/** Values by row, and how many make one. */
export interface Block {
  readonly values: readonly Scalar[];
  readonly columns: number;
}

/** What some areas show. One keeps its shape, and several make a column. */
export async function blockIn(workbook: Workbook, areas: readonly Area[]): Promise<Block> {
  const calculation = calculationOf(workbook);
  const cells = areas.flatMap((area) => [...cellsOf(area)]);
  const values = await withSheets(workbook, () =>
    cells.map(({ sheet, row, column }) => calculation.value(sheet, row, column)),
  );
  return { values, columns: areas.length === 1 ? width(areas[0]) : 1 };
}

/** The `values` argument, be it cells, an array or one value. */
export async function valuesOf(
  argument: Argument | undefined,
  { workbook, timeLeft }: Attempt,
): Promise<Block> {
  if (!argument) throw new Refusal("The values are missing. Put them in cells, and give their range.");
  if ("areas" in argument) {
    checkSize(argument.areas, "values");
    return blockIn(workbook, argument.areas);
  }
  const rows = (await argument.solveRows?.(timeLeft)) ?? argument.rows ?? [[argument.value]];
  return { values: rows.flat(), columns: rows[0].length };
}
