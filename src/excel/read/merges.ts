import { width, type Area } from "../../formula/workbook/address.js";
import { readEach, slice, type Band } from "./bands.js";
import { areaOfRange, rangeAt } from "../host/place.js";
import { failedWith, TIMEOUT } from "../host/round-trip.js";

/** Excel fails to list the merged areas of a range that has more than this. */
const MOST_MERGES = 512;

/** Null if Excel refuses. Microsoft doesn't say with which error. */
function mergesIn(bands: readonly Band[]): Promise<Area[][] | null> {
  return readEach(bands, (context, { id, area }) => {
    const merged = rangeAt(context, { sheet: id, area }).getMergedAreasOrNullObject().untrack();
    merged.load("areas/items/address");
    return () => (merged.isNullObject ? [] : merged.areas.items.map((each) => areaOfRange(each, area.sheet)));
  }).catch((error) => {
    if (failedWith(error, TIMEOUT)) throw error;
    return null;
  });
}

/**
 * The merged areas that start in the bands, or null if this Excel won't say. office.js flags the request as
 * a write, which may clear the undo list, so make it only where the answer matters.
 */
export async function readMerges(bands: readonly Band[]): Promise<Area[] | null> {
  if (!Office.context.requirements.isSetSupported("ExcelApi", "1.13")) return null;
  const whole = await mergesIn(bands);
  if (whole?.every(({ length }) => length < MOST_MERGES)) return whole.flat();
  const slices = bands.flatMap((band) =>
    slice(band, Math.max(1, Math.floor(MOST_MERGES / width(band.area)))),
  );
  return (await mergesIn(slices))?.flat() ?? null;
}
