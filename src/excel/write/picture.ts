import { act } from "../host/round-trip.js";

/** Puts a PNG picture on the active sheet. */
export function insertPicture(pngBase64: string): Promise<void> {
  return act((context) => void context.workbook.worksheets.getActiveWorksheet().shapes.addImage(pngBase64));
}
