import { findSheet } from "../../formula/workbook/address.js";
import type { Entry } from "../host/entries.js";
import { brief, rangeOn } from "../host/place.js";
import { act } from "../host/round-trip.js";

const CELLS_PER_TRIP = 50_000;

/** A name that no sheet has: the stem, or the stem and a number. */
function freeName(stem: string): Promise<string> {
  return act(({ workbook }) => {
    const sheets = workbook.worksheets.load("items/name");
    return () => {
      const names = sheets.items.map(({ name }) => name);
      let name = stem;
      for (let n = 2; findSheet(names, name) >= 0; n++) name = `${stem} ${n}`;
      return name;
    };
  });
}

/** Adds a sheet with these rows, all of one length, and shows it. Returns its name. */
export async function addSheet(
  stem: string,
  rows: Entry[][],
  format: (range: (address: string) => Excel.Range) => void,
): Promise<string> {
  const name = await freeName(stem);
  const columns = rows[0].length;
  const rowsPerTrip = Math.ceil(CELLS_PER_TRIP / columns);
  for (let top = 0; top < rows.length; top += rowsPerTrip) {
    const some = rows.slice(top, top + rowsPerTrip);
    await act(({ workbook: { worksheets } }) => {
      const sheet = top === 0 ? worksheets.add(name) : worksheets.getItem(name);
      rangeOn(sheet, { sheet: 0, top, left: 0, bottom: top + some.length - 1, right: columns - 1 }).formulas =
        some;
      if (top + some.length < rows.length) return;
      sheet.activate();
      format((address) => brief(sheet.getRange(address)));
    });
  }
  return name;
}
