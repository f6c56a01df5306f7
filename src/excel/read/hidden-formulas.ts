import { cellCount, cellsOf, formatCell, type Area } from "../../formula/workbook/address.js";
import { Refusal } from "../../formula/refusal.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import { cut, readEach, type Band } from "./bands.js";
import { rangeAt } from "../host/place.js";

const PARTS = 8;

/**
 * Refuses the bands of a protected sheet if Excel may have given hidden formulas as values, which would pass
 * for constants. One hidden formula that was read shows that it doesn't.
 */
export async function checkNothingConcealed(bands: readonly Band[], cells: Workbook): Promise<void> {
  const hasFormula = (area: Area) =>
    [...cellsOf(area)].some(({ sheet, row, column }) => cells.formula(sheet, row, column));
  const hidden: Area[] = [];
  while (bands.length) {
    const flags = await readEach<Band, boolean | null>(bands, (context, { id, area }) => {
      const protection = rangeAt(context, { sheet: id, area }).format.protection.load("formulaHidden");
      return () => protection.formulaHidden;
    });
    const areas = bands.filter((_, i) => flags[i]).map(({ area }) => area);
    if (areas.some(hasFormula)) return;
    hidden.push(...areas);
    // Null means that only some of the cells are hidden.
    bands = bands.flatMap((band, i) =>
      flags[i] === null && cellCount(band.area) > 1 ? cut(band, PARTS) : [],
    );
  }
  for (const cell of hidden.flatMap((area) => [...cellsOf(area)])) {
    if (cells.value(cell.sheet, cell.row, cell.column) === null) continue;
    throw new Refusal(
      `${formatCell(cell, cells.sheets)} is hidden on a protected sheet, so CGMIN can't tell whether it holds a formula. ` +
        "Choose Review > Unprotect Sheet, or clear Hidden under Format Cells > Protection.",
      cell,
    );
  }
}
