import { formatArea, parseArea, type Area } from "../../formula/workbook/address.js";
import { Refusal } from "../../formula/refusal.js";

/** An area on a sheet known by its name or id, where there is no Workbook to number the sheets. */
export interface Place {
  readonly sheet: string;
  readonly area: Area;
}

/** Reads "Model!B2:C5". Excel may or may not quote the sheet's name, and may put "[Book1]" before it. */
export function parsePlace(address: string): Place & { readonly book: string } {
  const [, prefix = "", cells = ""] = /^(.*)!([^!]*)$/s.exec(address) ?? [];
  const unquoted = /^'.*'$/s.test(prefix) ? prefix.slice(1, -1).replaceAll("''", "'") : prefix;
  const nameStart = unquoted.lastIndexOf("]") + 1;
  const area = parseArea(cells, 0);
  if (!area) throw new Refusal(`${address} is not one range of cells. Choose a single rectangle.`);
  return { book: unquoted.slice(0, nameStart), sheet: unquoted.slice(nameStart), area };
}

export const formatPlace = ({ sheet, area }: Place): string => formatArea({ ...area, sheet: 0 }, [sheet]);

/** The area of a range whose address has been loaded. */
export const areaOfRange = (range: Excel.Range, sheet: number): Area => ({
  ...parsePlace(range.address).area,
  sheet,
});

/** Marks a range as needed for one round trip only. Otherwise office.js spends another on releasing it. */
export const brief = (range: Excel.Range): Excel.Range => range.untrack();

export const rangeOn = (sheet: Excel.Worksheet, area: Area): Excel.Range =>
  brief(sheet.getRange(formatArea(area)));

export const rangeAt = (context: Excel.RequestContext, { sheet, area }: Place): Excel.Range =>
  rangeOn(context.workbook.worksheets.getItem(sheet), area);
