import type { Area } from "../../formula/workbook/address.js";
import type { CalculationSettings, DefinedName, Table } from "../../formula/workbook/workbook.js";
import { areaOfRange, brief, parsePlace } from "../host/place.js";
import { read } from "../host/round-trip.js";

export interface SheetOutline {
  readonly id: string;
  readonly name: string;
  readonly used: Area | null;
}

/** All of a workbook but its cells. */
export interface WorkbookOutline {
  readonly sheets: readonly SheetOutline[];
  readonly names: readonly DefinedName[];
  readonly tables: readonly Table[];
  readonly settings: Omit<CalculationSettings, "date1904">;
}

const NAME_FIELDS = "items/name,items/formula,items/scope";

function namesOf(collection: Excel.NamedItemCollection, sheet: number | null): DefinedName[] {
  return collection.items
    .filter(({ scope }) => (scope === "Workbook") === (sheet === null))
    .map(({ name, formula }) => ({
      name: name.slice(name.lastIndexOf("!") + 1),
      sheet,
      formula: String(formula).replace(/^=/, ""),
    }));
}

function askContents({ workbook }: Excel.RequestContext) {
  workbook.load("usePrecisionAsDisplayed");
  const application = workbook.application.load("calculationMode");
  const sheets = workbook.worksheets.load("items/id,items/name");
  const names = workbook.names.load(NAME_FIELDS);
  const tables = workbook.tables.load("items/name,items/showHeaders,items/showTotals");
  return () => ({
    sheets: sheets.items.map(({ id, name }) => ({ id, name })),
    names: namesOf(names, null),
    tables: tables.items.map((table) => ({
      name: table.name,
      hasHeader: table.showHeaders,
      hasTotals: table.showTotals,
    })),
    settings: {
      manual: application.calculationMode === "Manual",
      precisionAsDisplayed: workbook.usePrecisionAsDisplayed,
    },
  });
}

/** Takes two round trips: one to list the sheets and tables, and one to ask about each. */
export async function readOutline(): Promise<WorkbookOutline> {
  const { sheets, names, tables, settings } = await read(askContents);
  return read(({ workbook }) => {
    const onSheets = sheets.map(({ id }) => {
      const sheet = workbook.worksheets.getItem(id);
      const used = brief(sheet.getUsedRangeOrNullObject(true)).load("address");
      return { used, names: sheet.names.load(NAME_FIELDS) };
    });
    const inTables = tables.map(({ name }) => {
      const table = workbook.tables.getItem(name);
      return { range: brief(table.getRange()).load("address"), columns: table.columns.load("items/name") };
    });
    const sheetOf = (range: Excel.Range) =>
      sheets.findIndex(({ name }) => name === parsePlace(range.address).sheet);
    return () => ({
      sheets: onSheets.map(({ used }, i) => ({
        ...sheets[i],
        used: used.isNullObject ? null : areaOfRange(used, i),
      })),
      names: [...names, ...onSheets.flatMap((sheet, i) => namesOf(sheet.names, i))],
      tables: inTables.map(({ range, columns }, i) => ({
        ...tables[i],
        area: areaOfRange(range, sheetOf(range)),
        columns: columns.items.map(({ name }) => name),
      })),
      settings,
    });
  });
}

let date1904: boolean | undefined;

/**
 * Whether dates count from 1904. No released API says, but the year of day 1000 does. office.js flags this
 * request as a write, so it is made once, and a read-only workbook may refuse it. A wrong guess is caught
 * when the moving cells are checked against Excel's values.
 */
export async function readDate1904(): Promise<boolean> {
  return (date1904 ??= await read(({ workbook }) => {
    const year = workbook.functions.year(1000).load("value");
    return () => year.value > 1904;
  }).catch(() => false));
}
