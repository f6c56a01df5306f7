import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { initSync, Model } from "@ironcalc/wasm";
import { parseCell } from "../../src/formula/workbook/address.js";
import { DATA } from "./calculate.js";

initSync({ module: readFileSync(createRequire(import.meta.url).resolve("@ironcalc/wasm/wasm_bg.wasm")) });

const [NUMBER, LOGICAL] = [1, 4];
const [ROW, COLUMN] = [3, 31];

function modelOfData() {
  const model = new Model("book", "en", "UTC", "en");
  model.pauseEvaluation();
  for (const [address, value] of Object.entries(DATA)) {
    const { row, column } = parseCell(address, 0);
    if (value !== null)
      model.setUserInput(0, row + 1, column + 1, typeof value === "string" ? `'${value}` : `${value}`);
  }
  model.resumeEvaluation();
  return model;
}

const model = modelOfData();

/** What `calculate` gives, but from IronCalc. */
export function ironCalc(formula) {
  model.setUserInput(0, ROW, COLUMN, `=${formula}`);
  // IronCalc shows few digits of a number, but joins all of them to a text.
  const textOf = (expression) => {
    model.setUserInput(0, 1, COLUMN - 1, `=${expression}&""`);
    return model.getFormattedCellValue(0, 1, COLUMN - 1);
  };
  const valueAt = (row, column) => {
    const type = model.getCellType(0, ROW + row, COLUMN + column);
    const text = textOf(`OFFSET(AE3,${row},${column})`);
    return type === NUMBER ? Number(text) : type === LOGICAL ? text === "TRUE" : text;
  };
  const [rows, columns] = ["ROWS(AE3#)", "COLUMNS(AE3#)"].map((size) => Number(textOf(size)) || 1);
  const values = Array.from({ length: rows }, (_, r) =>
    Array.from({ length: columns }, (_, c) => valueAt(r, c)),
  );
  model.rangeClearContents(0, 1, COLUMN - 1, ROW + rows, COLUMN + columns);
  return rows * columns === 1 ? values[0][0] : values;
}
