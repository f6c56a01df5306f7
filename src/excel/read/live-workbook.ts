import { LazyWorkbook } from "../../formula/workbook/lazy-workbook.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import { readOutline } from "./outline.js";
import { SheetReader } from "./sheet-reader.js";

/** A fresh view of the open workbook, with no sheet loaded yet. */
export async function readWorkbook(): Promise<Workbook> {
  const outline = await readOutline();
  return new LazyWorkbook(outline.names, outline.tables, new SheetReader(outline));
}
