import { sheetEvents } from "./events.js";
import { formatPlace, parsePlace, rangeOn } from "./place.js";
import { act, read, type Ask } from "./round-trip.js";

const askSelection: Ask<string> = (context) => {
  const areas = context.workbook.getSelectedRanges().untrack().areas.load("items/address");
  return () => areas.items.map((range) => formatPlace(parsePlace(range.address))).join(",");
};

/** The selected areas, each with its sheet, joined by commas. */
export const readSelection = (): Promise<string> => act(askSelection);

const followMoves = sheetEvents((sheets, handler) => {
  sheets.onSelectionChanged.add(handler);
  sheets.onActivated.add(handler);
});

export function followSelection(listener: (address: string) => void): () => void {
  let following = true;
  let queued = false;
  const stop = followMoves(() => {
    // An arrow key held down sends many events, and a read that has not yet started serves them all.
    if (queued) return;
    queued = true;
    read((context) => {
      queued = false;
      return askSelection(context);
    }).then(
      (address) => following && listener(address),
      // What is selected may be a chart, which has no address.
      () => (queued = false),
    );
  });
  return () => {
    following = false;
    stop();
  };
}

export async function select(address: string): Promise<void> {
  const place = parsePlace(address);
  await act((context) => {
    const sheet = context.workbook.worksheets.getItem(place.sheet);
    sheet.activate();
    rangeOn(sheet, place.area).select();
  });
}

/** The active sheet's name. */
export function readActiveSheet(): Promise<string> {
  return act(({ workbook }) => {
    const sheet = workbook.worksheets.getActiveWorksheet().load("name");
    return () => sheet.name;
  });
}
