import { areaOf, contains, topLeft, type Cell } from "../../formula/workbook/address.js";
import { mentionsCall } from "../../model/request/request.js";
import { readBands, readEach, withoutEmptyParts, type Band } from "../read/bands.js";
import { isFormula } from "../host/entries.js";
import { readOutline, type SheetOutline } from "../read/outline.js";
import { pagePace } from "./pace.js";
import { areaOfRange, brief, formatPlace, parsePlace, rangeAt } from "../host/place.js";

/** A cell whose formula calls CGMIN, CGMAX or CGSEEK. */
export interface FormulaCell {
  readonly cell: string;
  /** With its "=". */
  readonly formula: string;
  /** Its spill, or the cell itself. */
  readonly range: string;
}

/** Sheets of plain data, which may be huge, are not read. */
async function bandsWithFormulas(sheets: readonly SheetOutline[]): Promise<Band[]> {
  const used = sheets.flatMap(({ id, used }) => (used ? [{ id, area: used }] : []));
  const hasFormulas = await readEach(used, (context, { id, area }) => {
    const cells = rangeAt(context, { sheet: id, area }).getSpecialCellsOrNullObject("Formulas");
    cells.untrack().load("areaCount");
    return () => !cells.isNullObject;
    // Excel's Go To Special is barred on a protected sheet, so this may be too.
  }).catch(() => used.map(() => true));
  return (await Promise.all(used.filter((_, i) => hasFormulas[i]).map(withoutEmptyParts))).flat();
}

/** The workbook's CG formulas, by sheet and then by row. */
export async function listFormulas(): Promise<FormulaCell[]> {
  const { sheets } = await readOutline();
  const pace = pagePace();
  const found: { cell: Cell; formula: string }[] = [];
  await readBands(await bandsWithFormulas(sheets), ["formulas"], async ({ formulas }, { area }) => {
    for (const [r, row] of formulas.entries()) {
      row.forEach((formula, c) => {
        if (typeof formula !== "string" || !formula.startsWith("=") || !mentionsCall(formula)) return;
        found.push({ cell: { sheet: area.sheet, row: area.top + r, column: area.left + c }, formula });
      });
      if (pace.due()) await pace.pause();
    }
  });
  found.sort(({ cell: a }, { cell: b }) => a.sheet - b.sheet || a.row - b.row || a.column - b.column);
  const listed = await readEach(found, (context, { cell, formula }) => {
    const { id, name } = sheets[cell.sheet];
    const area = areaOf(cell);
    const range = rangeAt(context, { sheet: id, area }).load("values");
    const spill = brief(range.getSpillingToRangeOrNullObject()).load("address");
    return () => {
      if (!isFormula(formula, range.values[0][0])) return [];
      const filled = spill.isNullObject ? area : areaOfRange(spill, cell.sheet);
      return [
        {
          cell: formatPlace({ sheet: name, area }),
          formula,
          range: formatPlace({ sheet: name, area: filled }),
        },
      ];
    };
  });
  return listed.flat();
}

/** The formula whose result covers the first cell of a selection. */
export function formulaAt(formulas: readonly FormulaCell[], selection: string): FormulaCell | undefined {
  const first = /^('([^']|'')*'|[^',]*)![^,]*/.exec(selection)?.[0];
  if (!first) return undefined;
  const selected = parsePlace(first);
  return formulas.find(({ range }) => {
    const { sheet, area } = parsePlace(range);
    return sheet === selected.sheet && contains(area, topLeft(selected.area));
  });
}
