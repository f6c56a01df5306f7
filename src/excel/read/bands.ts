import { cellCount, height, width, type Area } from "../../formula/workbook/address.js";
import { areaOfRange, brief, rangeOn } from "../host/place.js";
import { failedWith, read } from "../host/round-trip.js";

/** Well within what Excel on the web allows, and no more than office.js unpacks in about 20 ms without a pause. */
const TARGET_BYTES = 1_000_000;
const FIRST_CELLS = 20_000;
const SPARSE_CELLS = 100_000;
const WIDE = 256;
const SLICES = 32;
const BANDS_PER_TRIP = 64;

/** An area of a sheet, and the sheet's id. */
export interface Band {
  readonly id: string;
  readonly area: Area;
}

export const cellsIn = (bands: readonly Band[]): number =>
  bands.reduce((sum, { area }) => sum + cellCount(area), 0);

export function slice({ id, area }: Band, rows: number): Band[] {
  return Array.from({ length: Math.ceil(height(area) / rows) }, (_, i) => {
    const top = area.top + i * rows;
    return { id, area: { ...area, top, bottom: Math.min(area.bottom, top + rows - 1) } };
  });
}

/** Some equal parts of a band, in order, cut across its longer side. */
export function cut(band: Band, parts: number): Band[] {
  const { id, area } = band;
  if (height(area) >= width(area)) return slice(band, Math.ceil(height(area) / parts));
  const columns = Math.ceil(width(area) / parts);
  return Array.from({ length: Math.ceil(width(area) / columns) }, (_, i) => {
    const left = area.left + i * columns;
    return { id, area: { ...area, left, right: Math.min(area.right, left + columns - 1) } };
  });
}

/** Whether it costs less to ask where a band is empty than to read it. Few tables are wide. */
const mayBeSparse = ({ area }: Band) => cellCount(area) > (width(area) > WIDE ? FIRST_CELLS : SPARSE_CELLS);

/** Stray cells far away make a used range vast. This finds the parts of it that hold something. */
export async function withoutEmptyParts(used: Band): Promise<Band[]> {
  let bands = [used];
  while (bands.some(mayBeSparse)) {
    const parts = await readEach<Band, Band[]>(
      bands,
      (context, band) => {
        if (!mayBeSparse(band)) return () => [band];
        const sheet = context.workbook.worksheets.getItem(band.id);
        const ranges = cut(band, Math.min(SLICES, Math.ceil(cellCount(band.area) / FIRST_CELLS))).map(
          ({ area }) => brief(rangeOn(sheet, area).getUsedRangeOrNullObject(true)).load("address"),
        );
        return () =>
          ranges
            .filter((range) => !range.isNullObject)
            .map((range) => ({ id: band.id, area: areaOfRange(range, band.area.sheet) }));
      },
      BANDS_PER_TRIP,
    );
    bands = parts.flat();
  }
  return bands;
}

/** The first rows of the bands, of about this many cells in all, and the rest. */
function divide(bands: readonly Band[], cells: number): [Band[], Band[]] {
  const taken: Band[] = [];
  for (const [i, band] of bands.entries()) {
    const { id, area } = band;
    const rows = Math.max(Math.floor(cells / width(area)), taken.length ? 0 : 1);
    if (rows < height(area)) {
      if (rows) taken.push({ id, area: { ...area, bottom: area.top + rows - 1 } });
      return [taken, [{ id, area: { ...area, top: area.top + rows } }, ...bands.slice(i + 1)]];
    }
    taken.push(band);
    cells = Math.max(0, cells - cellCount(area));
  }
  return [taken, []];
}

/** The size of a range's reply, judged from some of its rows. */
function bytesOf(range: Excel.Range): number {
  const grids = Object.values(range.toJSON()).filter(Array.isArray);
  const step = Math.ceil(grids[0].length / 50);
  const sample = grids.map((rows) => rows.filter((_, row) => row % step === 0));
  return new Blob([JSON.stringify(sample)]).size * step;
}

/** Loads properties of the bands' cells, in as few round trips as Excel's limit on a reply allows. */
export async function readBands(
  bands: readonly Band[],
  properties: string[],
  take: (range: Excel.Range, band: Band) => Promise<void>,
): Promise<void> {
  let cells = FIRST_CELLS;
  while (bands.length) {
    const [now, later] = divide(bands, cells);
    const ranges = await read((context) => {
      const { worksheets } = context.workbook;
      const loading = now.map(({ id, area }) => rangeOn(worksheets.getItem(id), area).load(properties));
      return () => loading;
    }).catch((error) => {
      if (cells > 1 && failedWith(error, "ResponsePayloadSizeLimitExceeded")) return null;
      throw error;
    });
    if (!ranges) {
      cells = Math.floor(Math.min(cells, cellsIn(now)) / 4);
      continue;
    }
    for (const [i, range] of ranges.entries()) await take(range, now[i]);
    cells = (cellsIn(now) * TARGET_BYTES) / ranges.reduce((sum, range) => sum + bytesOf(range), 0);
    bands = later;
  }
}

/** Asks something of each of many items, a safe number in each round trip. */
export async function readEach<Item, T>(
  items: readonly Item[],
  ask: (context: Excel.RequestContext, item: Item) => () => T,
  perTrip = 500,
): Promise<T[]> {
  const results: T[] = [];
  for (let first = 0; first < items.length; first += perTrip) {
    const answers = await read((context) => {
      const readers = items.slice(first, first + perTrip).map((item) => ask(context, item));
      return () => readers.map((reader) => reader());
    });
    results.push(...answers);
  }
  return results;
}
