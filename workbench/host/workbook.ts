import { tokenize } from "@borgar/fx";
import {
  areaOf,
  findSheet,
  MAX_COLUMNS,
  MAX_ROWS,
  parseArea,
  type Area,
} from "../../src/formula/workbook/address.js";
import type { Table } from "../../src/formula/workbook/workbook.js";
import { collection, HostError, type HostObject, type Session } from "./host-object.js";
import { range, rangeAreas } from "./range.js";

const DAYS_IN_YEAR = 365.25;

export const sheetId = (sheet: number): string =>
  `{00000000-0001-0000-${String(sheet).padStart(4, "0")}-000000000000}`;

export const wholeSheet = (sheet: number): Area => ({
  sheet,
  top: 0,
  left: 0,
  bottom: MAX_ROWS - 1,
  right: MAX_COLUMNS - 1,
});

const GERMAN: Record<string, string> = { ",": ";", TRUE: "WAHR", FALSE: "FALSCH", SUM: "SUMME" };

function inGerman(formula: string): string {
  let inArray = false;
  return tokenize(formula)
    .map(({ type, value }) => {
      if (value === "{" || value === "}") inArray = value === "{";
      if (type === "number") return value.replace(".", ",");
      return inArray && value === "," ? "." : (GERMAN[value] ?? value);
    })
    .join("");
}

function names({ book, options, behind }: Session, sheet: number | null): HostObject {
  if (behind && sheet !== null) throw new HostError(behind, "Another workbook is in front.");
  const isLocalised = options.german && options.platform !== "OfficeOnline";
  const items = book.names
    .filter((defined) => defined.sheet === sheet)
    .map(({ name, formula }) => ({
      type: "NamedItem",
      Name: () => name,
      Formula: () => `=${isLocalised ? inGerman(formula) : formula}`,
      // Of any formula but a constant, Excel gives the result or the address.
      Value: () =>
        /^(TRUE|FALSE)$/.test(formula)
          ? formula === "TRUE"
          : Number.isNaN(Number(formula))
            ? formula
            : Number(formula),
      Scope: () => (sheet === null ? "Workbook" : "Worksheet"),
    }));
  return collection("NamedItemCollection", items);
}

/** A filtered row within a table is put down to the table's filter, and any other to its sheet's. */
function autoFilter({ book }: Session, sheet: number, table?: string): HostObject {
  const tableAt = (row: number) =>
    book.tables.find(({ area }) => area.sheet === sheet && row >= area.top && row <= area.bottom)?.name;
  return {
    type: "AutoFilter",
    IsDataFiltered: () =>
      book.book.hiddenRows.some(
        (hidden) => hidden.sheet === sheet && hidden.hiding === "filtered" && tableAt(hidden.row) === table,
      ),
  };
}

function table(session: Session, { name, area, columns, hasHeader, hasTotals }: Table): HostObject {
  const column = (title: string, i: number) => ({ type: "TableColumn", Id: () => i + 1, Name: () => title });
  return {
    type: "Table",
    Id: () => name,
    Name: () => name,
    ShowHeaders: () => hasHeader,
    ShowTotals: () => hasTotals,
    Columns: () => collection("TableColumnCollection", columns.map(column)),
    AutoFilter: () => autoFilter(session, area.sheet, name),
    GetRange: () => range(session, area),
  };
}

function worksheet(session: Session, sheet: number): HostObject {
  const { book } = session;
  return {
    type: "Worksheet",
    Id: () => sheetId(sheet),
    Name: () => book.sheets[sheet],
    Names: () => names(session, sheet),
    AutoFilter: () => autoFilter(session, sheet),
    Protection: () => ({ type: "WorksheetProtection", Protected: () => book.protectedSheets.has(sheet) }),
    Shapes: () => ({
      type: "ShapeCollection",
      AddImage(picture: string) {
        session.change(() => book.pictures.push(picture));
        return { type: "Shape" };
      },
    }),
    Activate: () =>
      book.selection[0].sheet === sheet || session.select([areaOf({ sheet, row: 0, column: 0 })]),
    GetRange(address: string) {
      const area = parseArea(address, sheet);
      if (!area) throw new HostError("InvalidArgument", `${address} is not an address.`);
      return range(session, area);
    },
    GetUsedRangeOrNullObject() {
      const used = book.usedWithin(wholeSheet(sheet));
      return used && range(session, used);
    },
  };
}

function worksheets(session: Session): HostObject {
  const { book } = session;
  const items = book.sheets.map((_, sheet) => worksheet(session, sheet));
  return collection("WorksheetCollection", items, {
    GetActiveWorksheet: () => items[book.selection[0].sheet],
    Add(name: string) {
      if (findSheet(book.sheets, name) >= 0)
        throw new HostError("ItemAlreadyExists", "A sheet has that name.");
      session.change(() => book.addSheet(name));
      return worksheet(session, book.sheets.length - 1);
    },
  });
}

function settings(session: Session): HostObject {
  const stored = session.book.settings;
  const setting = (key: string) => ({
    type: "Setting",
    Value: () => stored.get(key),
    Delete: () => session.change(() => stored.delete(key)),
  });
  return {
    type: "SettingCollection",
    GetItemOrNullObject: (key: string) => (stored.has(key) ? setting(key) : null),
    Add(key: string, value: unknown) {
      session.change(() => stored.set(key, value));
      return setting(key);
    },
  };
}

/** The root of the API: as much of it as the add-in uses. */
export function workbook(session: Session): HostObject {
  const { book } = session;
  const { date1904, precisionAsDisplayed } = book.book.settings;
  const yearOf = (day: number) => (date1904 ? 1904 : 1900) + Math.floor(day / DAYS_IN_YEAR);
  return {
    type: "Workbook",
    Worksheets: () => worksheets(session),
    Names: () => names(session, null),
    Tables: () =>
      collection(
        "TableCollection",
        book.tables.map((each) => table(session, each)),
      ),
    Settings: () => settings(session),
    UsePrecisionAsDisplayed: () => precisionAsDisplayed,
    GetSelectedRanges: () => rangeAreas(session, book.selection),
    Functions: () => ({
      type: "Functions",
      Year: (day: number) => ({ type: "FunctionResult", Value: () => yearOf(day) }),
    }),
    Application: () => ({
      type: "Application",
      DecimalSeparator: () => (session.options.german ? "," : "."),
      CalculationMode: () => book.calculationMode,
      setCalculationMode: (mode: string) => session.change(() => (book.calculationMode = mode)),
      Calculate: () => session.change(() => book.calculate()),
    }),
  };
}
