import { columnName } from "../../formula/workbook/address.js";
import { Refusal } from "../../formula/refusal.js";
import type { Run } from "../../model/result/answer.js";
import { outputOf } from "../../model/result/output.js";
import { literal } from "../host/entries.js";
import { addSheet } from "./new-sheet.js";

/** Writes a recorded run's log to a new sheet, and returns the sheet's name. */
export async function writeLog(run: Run): Promise<string> {
  const log = outputOf(run, "log");
  if (!Array.isArray(log)) throw new Refusal(`There is no log to write. ${log.message}`);
  const last = columnName(log[0].length - 1);
  const rows = log.map((row) => row.map(literal));
  return addSheet("CGMIN log", rows, (range) => {
    range(`A1:${last}1`).format.font.bold = true;
    range(`A:${last}`).format.autofitColumns();
  });
}
