import { Calculation } from "../../../src/formula/evaluate/calculation.js";
import { unlessRefused } from "../../../src/compile/dependencies/targets.js";
import { parseCell } from "../../../src/formula/workbook/address.js";
import { memoryWorkbook } from "../../../src/formula/workbook/memory-workbook.js";
import { filled } from "../models.js";

/** The cells of a sheet named Model, with each formula's result beside it, as Excel hands them over. */
export function withResults(cells, extras) {
  const calculation = new Calculation(memoryWorkbook({ Model: cells }, extras));
  const entries = Object.entries(cells).map(([address, content]) => {
    const entry = typeof content === "string" && /^=[^=<]/.test(content) ? { formula: content } : content;
    if (!entry?.formula) return [address, content];
    const { row, column } = parseCell(address, 0);
    return [address, { ...entry, value: unlessRefused(() => calculation.value(0, row, column)) }];
  });
  return Object.fromEntries(entries);
}

/** A line through the points in columns D and F. Its inputs are B1:B2, and B5 adds up the rows' losses. */
export const fit = (rows, loss = "IF(G#>F#,$K$1*(G#-F#),5*(F#-G#))") => ({
  B1: 1,
  B2: 0.5,
  B5: `=SUM(H1:H${rows})`,
  K1: 2,
  ...filled(rows, (row) => ({
    D: 1 + (row % 7),
    F: 2 + ((row * 37) % 23) / 4,
    G: `=$B$1+$B$2*D${row}`,
    H: `=${loss.replaceAll("#", row)}`,
  })),
});
