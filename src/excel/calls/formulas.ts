import { areaOf, contains, findSheet, topLeft, type Cell } from "../../formula/workbook/address.js";
import { Refusal } from "../../formula/refusal.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import type { Run } from "../../model/result/answer.js";
import { callsIn, mentionsCall, requestOf, solveCall, type Call } from "../../model/request/call.js";
import type { Request } from "../../model/request/request.js";
import { solveRequest } from "../../model/solve/solve-request.js";
import { readBands, readEach, withoutEmptyParts, type Band } from "../read/bands.js";
import { isFormula } from "../host/entries.js";
import { untilReleased } from "./hold.js";
import { readWorkbook } from "../read/live-workbook.js";
import { readOutline, type SheetOutline } from "../read/outline.js";
import { pagePace } from "./pace.js";
import { areaOfRange, brief, formatPlace, parsePlace, rangeAt } from "../host/place.js";
import { rememberRun } from "./runs.js";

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

async function callAt(workbook: Workbook, address: string): Promise<Call> {
  const place = parsePlace(address);
  const cell = { ...topLeft(place.area), sheet: findSheet(workbook.sheets, place.sheet) };
  if (cell.sheet >= 0) {
    await workbook.load([cell.sheet]);
    const formula = workbook.formula(cell.sheet, cell.row, cell.column);
    const [call] = formula ? callsIn(formula.text, cell.sheet, cell) : [];
    if (call) return call;
  }
  throw new Refusal(`${address} no longer holds a CGMIN, CGMAX or CGSEEK formula.`);
}

export const requestAt = async (workbook: Workbook, cell: string): Promise<Request> =>
  requestOf(workbook, await callAt(workbook, cell));

export interface InspectOptions {
  /** False gives the answer alone, without its history. */
  readonly record?: boolean;
  /** A method to use in place of the formula's own. */
  readonly method?: string;
}

/** Solves a cell's formula afresh. Solving is deterministic, so this is the run that the cell shows. */
export async function inspectFormula(
  cell: string,
  signal?: AbortSignal,
  { record = true, method }: InspectOptions = {},
): Promise<Run> {
  await untilReleased();
  const workbook = await readWorkbook();
  const options = { pace: pagePace(signal), record };
  if (method) {
    return solveRequest(
      workbook,
      { ...(await requestAt(workbook, cell)), method: { value: method } },
      options,
    );
  }
  const run = await solveCall(workbook, await callAt(workbook, cell), options);
  rememberRun(cell, run);
  return run;
}

export { inspectAll } from "./inspect.js";
