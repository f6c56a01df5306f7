import { areaOf, cellsOf, height, topLeft, type Area } from "../../formula/workbook/address.js";
import { Refusal } from "../../formula/refusal.js";
import { isFormula, literal, type Entry } from "../host/entries.js";
import { formatPlace, rangeAt, type Place } from "../host/place.js";
import type { Ask } from "../host/round-trip.js";

export interface CellPlace {
  /** The sheet's name or id. */
  readonly sheet: string;
  readonly row: number;
  readonly column: number;
}

/** What some cells hold, as plain data that can be written back. */
export type Contents = readonly (CellPlace & { readonly entry: Entry })[];

/** The cells in their order, with those that follow each other down a column as one place. */
function runsOf(cells: readonly CellPlace[]): Place[] {
  const runs: { sheet: string; area: Area }[] = [];
  for (const { sheet, row, column } of cells) {
    const run = runs.at(-1);
    if (run?.sheet === sheet && run.area.left === column && run.area.bottom === row - 1) {
      run.area = { ...run.area, bottom: row };
    } else runs.push({ sheet, area: areaOf({ sheet: 0, row, column }) });
  }
  return runs;
}

const downColumns = <T extends CellPlace>(cells: readonly T[]): T[] =>
  [...cells].sort((a, b) => a.sheet.localeCompare(b.sheet) || a.column - b.column || a.row - b.row);

function entryAt({ formulas, values, valueTypes }: Excel.Range, row: number): Entry {
  const [entry, value] = [formulas[row][0], values[row][0]];
  if (entry === "" || isFormula(entry, value) || valueTypes[row][0] === "Error") return entry;
  return literal(value);
}

function checkWritable(range: Excel.Range, sheet: Excel.Worksheet, area: Area): void {
  const address = formatPlace({ sheet: sheet.name, area });
  if (sheet.protection.protected && range.format.protection.locked !== false) {
    throw new Refusal(
      `The sheet ${sheet.name} is protected, so ${address} can't be changed. ` +
        "Choose Review > Unprotect Sheet, and try again.",
    );
  }
  if (range.valueTypes.some(([type]) => type === "RichValue")) {
    throw new Refusal(
      `${address} holds a data type or picture, which CGMIN couldn't put back. Clear it first.`,
    );
  }
}

/** Asks what cells hold, before they are written to. Refuses any that can't be changed and changed back. */
export function askContents(cells: readonly CellPlace[]): Ask<Contents> {
  return (context) => {
    const asked = runsOf(downColumns(cells)).map((place) => {
      const sheet = context.workbook.worksheets.getItem(place.sheet).load(["id", "name"]);
      const range = rangeAt(context, place).load(["formulas", "values", "valueTypes"]);
      sheet.protection.load("protected");
      range.format.protection.load("locked");
      return { sheet, range, area: place.area };
    });
    return () =>
      asked.flatMap(({ sheet, range, area }) => {
        checkWritable(range, sheet, area);
        // The id outlasts a change of the sheet's name.
        return [...cellsOf(area)].map(({ row, column }, i) => ({
          sheet: sheet.id,
          row,
          column,
          entry: entryAt(range, i),
        }));
      });
  };
}

export function writeContents(context: Excel.RequestContext, contents: Contents): void {
  const sorted = downColumns(contents);
  let next = 0;
  for (const place of runsOf(sorted)) {
    rangeAt(context, place).formulas = sorted
      .slice(next, (next += height(place.area)))
      .map(({ entry }) => [entry]);
  }
}

export const firstCellOf = ({ sheet, area }: Place): CellPlace => ({ ...topLeft(area), sheet });
