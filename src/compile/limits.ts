import { type Cell, formatCell } from "../formula/workbook/address.js";
import { Refusal } from "../formula/refusal.js";
import type { Workbook } from "../formula/workbook/workbook.js";

export const MOST_MOVING_CELLS = 1_000_000;
/** Operations, constants and operands together. Each takes about 25 bytes. */
export const MOST_GRAPH_ITEMS = 15_000_000;
/** Cells in all the ranges that a model reads, each counted once. */
export const MOST_CELLS_READ = 10_000_000;

/** @param excess completes "it has …", with # for the limit. */
export function tooLarge(excess: string, limit: number, cell: Cell, { sheets }: Workbook): Refusal {
  return new Refusal(
    `The model is too large for CGMIN: by ${formatCell(cell, sheets)} it has ` +
      `${excess.replace("#", limit.toLocaleString("en"))}. Use fewer rows or smaller ranges, ` +
      'or use "Recalculate in Excel" in the CGMIN pane.',
    cell,
    true,
  );
}
