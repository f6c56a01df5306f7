import { findSheet, topLeft } from "../workbook/address.js";
import { Lambda, Reference } from "../evaluate/value.js";
import { Grid } from "../values/grid.js";
import { ERRORS, ErrorValue, NA, type Scalar } from "../values/scalar.js";
import { declare, STRICT } from "./declare.js";

const is = (test: (value: Scalar) => boolean) => declare("any", test);

export const INFORMATION = {
  ISBLANK: is((value) => value === null),
  ISERR: is((value) => value instanceof ErrorValue && value !== NA),
  ISERROR: is((value) => value instanceof ErrorValue),
  ISLOGICAL: is((value) => typeof value === "boolean"),
  ISNA: is((value) => value === NA),
  ISNONTEXT: is((value) => typeof value !== "string"),
  ISNUMBER: is((value) => typeof value === "number"),
  ISTEXT: is((value) => typeof value === "string"),
  ISEVEN: declare("integer", (n) => n % 2 === 0, STRICT),
  ISODD: declare("integer", (n) => n % 2 !== 0, STRICT),
  ISREF: declare("value", (value) => value instanceof Reference),
  ISFORMULA: declare("context area", ({ workbook, reader }, area) => {
    const { sheet, row, column } = topLeft(area);
    const { rows, columns, distinctRows } = reader.area(area);
    const at = (down: number, across: number) =>
      Boolean(workbook.formula(sheet, row + down, column + across));
    return new Grid(rows, columns, at, distinctRows);
  }),
  NA: declare("", () => NA),
  N: declare("context value", ({ reader }, value) => {
    const numberOf = (item: Scalar) =>
      item instanceof ErrorValue ? item : typeof item === "string" ? 0 : Number(item);
    return value instanceof Grid ? value.map(numberOf) : numberOf(reader.grid(value).at(0, 0));
  }),
  "ERROR.TYPE": declare("any", (value) =>
    value instanceof ErrorValue ? ERRORS.indexOf(value) + 1 || NA : NA,
  ),
  TYPE: declare("context value", ({ reader, site }, value) => {
    if (value instanceof Lambda) return 128;
    const contents = value instanceof Grid ? value : reader.operand(value, site);
    if (contents instanceof Grid) return 64;
    if (contents instanceof ErrorValue) return 16;
    return typeof contents === "string" ? 2 : typeof contents === "boolean" ? 4 : 1;
  }),
  SHEET: declare("context value?", ({ workbook, site }, value) => {
    if (value === undefined) return site.home.sheet + 1;
    if (value instanceof Reference) return value.areas[0].sheet + 1;
    if (value instanceof ErrorValue) return value;
    return findSheet(workbook.sheets, String(value)) + 1 || NA;
  }),
  SHEETS: declare("context reference?", ({ workbook }, reference) =>
    reference ? new Set(reference.areas.map(({ sheet }) => sheet)).size : workbook.sheets.length,
  ),
};
