import type { Area } from "../../formula/workbook/address.js";
import type { CalculationSettings, DefinedName, Table } from "../../formula/workbook/workbook.js";
import { areaOfRange, brief, parsePlace } from "../host/place.js";
import { read, readNames } from "../host/round-trip.js";
import { englishFormula } from "./name-formulas.js";

export interface SheetOutline {
  readonly id: string;
  readonly name: string;
  readonly used: Area | null;
  readonly isProtected: boolean;
}

/** All of a workbook but its cells. */
export interface WorkbookOutline {
  readonly sheets: readonly SheetOutline[];
  readonly names: readonly DefinedName[];
  readonly tables: readonly Table[];
  readonly settings: Omit<CalculationSettings, "date1904">;
}

const NAME_FIELDS = "items/name,items/formula,items/value,items/scope";

/** A defined name as Excel gives it. */
interface GivenName extends DefinedName {
  readonly value: unknown;
}

function namesOf(collection: Excel.NamedItemCollection, sheet: number | null): GivenName[] {
  return collection.items
    .filter(({ scope }) => (scope === "Workbook") === (sheet === null))
    .map(({ name, formula, value }) => ({
      name: name.slice(name.lastIndexOf("!") + 1),
      sheet,
      formula,
      value,
    }));
}

function inEnglish(names: readonly GivenName[], decimalSeparator: string): DefinedName[] {
  const notation = {
    decimalSeparator,
    onTheWeb: Office.context.platform === Office.PlatformType.OfficeOnline,
  };
  const known = new Set(names.map(({ name }) => name.toUpperCase()));
  const isName = (word: string) => known.has(word.toUpperCase());
  return names.map((given) => ({
    name: given.name,
    sheet: given.sheet,
    formula: englishFormula(given, notation, isName),
  }));
}

function askContents({ workbook }: Excel.RequestContext) {
  workbook.load("usePrecisionAsDisplayed");
  const application = workbook.application.load(["calculationMode", "decimalSeparator"]);
  const sheets = workbook.worksheets.load("items/id,items/name");
  const names = workbook.names.load(NAME_FIELDS);
  const tables = workbook.tables.load("items/name,items/showHeaders,items/showTotals");
  return () => ({
    sheets: sheets.items.map(({ id, name }) => ({ id, name })),
    names: namesOf(names, null),
    decimalSeparator: application.decimalSeparator,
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
  const { sheets, names, decimalSeparator, tables, settings } = await read(askContents);
  return readNames(({ workbook }) => {
    const onSheets = sheets.map(({ id }) => {
      const sheet = workbook.worksheets.getItem(id);
      const used = brief(sheet.getUsedRangeOrNullObject(true)).load("address");
      return { used, names: sheet.names.load(NAME_FIELDS), protection: sheet.protection.load("protected") };
    });
    const inTables = tables.map(({ name }) => {
      const table = workbook.tables.getItem(name);
      return { range: brief(table.getRange()).load("address"), columns: table.columns.load("items/name") };
    });
    const sheetOf = (range: Excel.Range) =>
      sheets.findIndex(({ name }) => name === parsePlace(range.address).sheet);
    return () => ({
      sheets: onSheets.map(({ used, protection }, i) => ({
        ...sheets[i],
        used: used.isNullObject ? null : areaOfRange(used, i),
        isProtected: protection.protected,
      })),
      names: inEnglish(
        [...names, ...onSheets.flatMap((sheet, i) => namesOf(sheet.names, i))],
        decimalSeparator,
      ),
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
