import { memoryWorkbook } from "../../../src/formula/workbook/memory-workbook.js";
import { callsIn, solveCall } from "../../../src/model/request/call.js";

/**
 * A sheet with one line per item from row 2: inputs in H and on, and `columns` filled down, each with a
 * formula (# is its row) or a function of the item's number. The objective, in B1, is SUM(P) unless given.
 * `rows` are the constraints. In them and in the objective, @ is the last row.
 */
export function table({
  count,
  width = 1,
  columns,
  objective = "SUM(P2:P@)",
  rows = [],
  sense = "MIN",
  eps = "",
}) {
  const last = count + 1;
  const formula = (text) => (typeof text === "string" ? `=${text.replaceAll("@", last)}` : text);
  const cells = { B1: formula(objective) };
  for (let row = 2; row <= last; row++)
    for (const [column, content] of Object.entries(columns))
      cells[column + row] =
        typeof content === "string" ? formula(content.replaceAll("#", row)) : content(row - 2);
  rows.forEach((row, at) => {
    const [left, operator, right] = Array.isArray(row) ? row : [`AND(${row})`];
    Object.assign(
      cells,
      { [`D${at + 2}`]: formula(left) },
      operator && { [`E${at + 2}`]: operator, [`F${at + 2}`]: formula(right) },
    );
  });
  const constraints = rows.length > 0 ? `D2:F${rows.length + 1}` : "";
  const [call] = callsIn(`=CG${sense}(${constraints},B1,${eps},H2:${"HIJKLM"[width - 1]}${last})`, 0);
  return { workbook: memoryWorkbook({ Model: cells }), call };
}

export async function solveTable(model, options) {
  const { workbook, call } = table(model);
  return solveCall(workbook, call, options);
}

/** Untidy but repeatable data between two limits. */
export const varied =
  (low, high, salt = 1) =>
  (item) =>
    Number((low + (high - low) * (((item + 1) * Math.sqrt(salt + 1.3)) % 1)).toPrecision(5));
