import { readFile } from "node:fs/promises";
import { convertBinary } from "@borgar/xlsx-convert";
import { findSheet, parseArea, parseCell } from "../formula/address.js";
import { Refusal } from "../formula/refusal.js";
import { StoredWorkbook } from "../formula/stored-workbook.js";
import { ErrorValue } from "../formula/values.js";

/** Reads an .xlsx or .xlsm file. Throws a Refusal that says what is wrong with any other. */
export async function readXlsx(bytes: Uint8Array): Promise<StoredWorkbook> {
  const options = { cellFormulas: true, skipMerged: false };
  const file = await convertBinary(new Uint8Array(bytes).buffer, "book.xlsx", options).catch(() => {
    throw new Refusal("The file is not an Excel workbook. Open it in Excel and save it as .xlsx.");
  });
  const sheets = file.sheets.map(({ name }) => name);
  const workbook = new StoredWorkbook(sheets, {
    date1904: file.calculationProperties?.epoch === 1904,
    manual: file.calculationProperties?.calcMode === "manual",
    precisionAsDisplayed: false,
  });
  file.sheets.forEach(({ cells = {} }, sheet) => {
    for (const [address, { v, t, f, F, cse }] of Object.entries(cells)) {
      const cell = parseCell(address, sheet)!;
      const value = t === "e" ? ErrorValue.of(String(v)) : (v ?? undefined);
      const kind = F ? (cse ? "array" : "dynamic") : "single";
      if (f)
        workbook.setFormula(
          cell,
          { text: String(f), kind, area: F ? parseArea(F, sheet)! : undefined },
          value,
        );
      else if (value !== undefined) workbook.setValue(cell, value);
    }
  });
  for (const { name, scope, value } of file.names ?? []) {
    workbook.names.push({ name, sheet: scope ? findSheet(sheets, scope) : null, formula: value });
  }
  for (const { name, sheet, ref, columns, headerRowCount, totalsRowCount } of file.tables ?? []) {
    const area = parseArea(ref, findSheet(sheets, sheet))!;
    const shape = { hasHeader: headerRowCount !== 0, hasTotals: Boolean(totalsRowCount) };
    workbook.tables.push({ name, area, columns: columns.map((column) => column.name), ...shape });
  }
  return workbook;
}

export async function readXlsxFile(path: string): Promise<StoredWorkbook> {
  const bytes = await readFile(path).catch(() => {
    throw new Refusal(`Can't open ${path}. Check the name and the folder.`);
  });
  return readXlsx(bytes);
}
