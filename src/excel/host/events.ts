import { isHeld } from "../calls/hold.js";
import { Listeners } from "./listeners.js";
import { read } from "./round-trip.js";

type Register = (sheets: Excel.WorksheetCollection, handler: () => Promise<void>) => void;

/** A way to follow some of Excel's events. They are registered once, when the first listener comes. */
export function sheetEvents(register: Register): (listener: () => void) => () => void {
  const listeners = new Listeners<void>();
  let registering: Promise<unknown> | undefined;
  return (listener) => {
    registering ??= read((context) =>
      register(context.workbook.worksheets, async () => listeners.tell()),
    ).catch(() => (registering = undefined));
    return listeners.add(listener);
  };
}

const followEdits = sheetEvents((sheets, handler) => {
  sheets.onChanged.add(handler);
  sheets.onDeleted.add(handler);
});

/** Tells of edits to cells and of deleted sheets, but not of trial values. */
export const followChanges = (listener: () => void): (() => void) =>
  followEdits(() => isHeld() || listener());
