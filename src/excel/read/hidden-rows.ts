import { height } from "../../formula/workbook/address.js";
import type { RowHiding, Table } from "../../formula/workbook/workbook.js";
import { readEach, slice, type Band } from "./bands.js";
import { rangeAt } from "../host/place.js";
import { read } from "../host/round-trip.js";

const SLICE_ROWS = 50;
/** Each question is small enough for this many to fit in a request. */
const SLICES_PER_TRIP = 4000;

export interface HiddenRow {
  readonly sheet: number;
  readonly row: number;
  readonly hiding: RowHiding;
}

/** `getRowProperties` would tell of many rows at once, but office.js flags it as a write. */
async function hiddenParts(bands: readonly Band[]): Promise<Band[]> {
  const hidden: Band[] = [];
  for (const rows of [SLICE_ROWS, 1]) {
    const slices = bands.flatMap((band) => slice(band, rows));
    const flags = await readEach<Band, boolean | null>(
      slices,
      (context, { id, area }) => {
        const range = rangeAt(context, { sheet: id, area }).load("rowHidden");
        return () => range.rowHidden;
      },
      SLICES_PER_TRIP,
    );
    slices.forEach((part, i) => flags[i] && hidden.push(part));
    // Null means that only some of the rows are hidden.
    bands = slices.filter((_, i) => flags[i] === null);
  }
  return hidden;
}

function readFiltered(sheetIds: readonly string[], tables: readonly Table[]) {
  return read(({ workbook }) => {
    const onSheets = sheetIds.map((id) => workbook.worksheets.getItem(id).autoFilter.load("isDataFiltered"));
    const inTables = tables.map(({ name }) =>
      workbook.tables.getItem(name).autoFilter.load("isDataFiltered"),
    );
    return () => ({
      sheetIds: sheetIds.filter((_, i) => onSheets[i].isDataFiltered),
      tables: tables.filter((_, i) => inTables[i].isDataFiltered),
    });
  });
}

/**
 * The hidden rows of the bands. Excel doesn't say why a row is hidden, so, as in a file, it counts as
 * filtered if its sheet or its table is.
 */
export async function readHiddenRows(bands: readonly Band[], tables: readonly Table[]): Promise<HiddenRow[]> {
  const hidden = await hiddenParts(bands);
  if (!hidden.length) return [];
  const filtered = await readFiltered([...new Set(hidden.map(({ id }) => id))], tables);
  return hidden.flatMap(({ id, area }) =>
    Array.from({ length: height(area) }, (_, i) => {
      const [sheet, row] = [area.sheet, area.top + i];
      const isFiltered =
        filtered.sheetIds.includes(id) ||
        filtered.tables.some(({ area }) => area.sheet === sheet && row >= area.top && row <= area.bottom);
      return { sheet, row, hiding: isFiltered ? "filtered" : "hidden" };
    }),
  );
}
