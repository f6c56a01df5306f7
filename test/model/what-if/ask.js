import { memoryWorkbook } from "../../../src/formula/workbook/memory-workbook.js";
import { callsIn, solveCall } from "../../../src/model/request/call.js";

export const ask = (cells, formula, options) =>
  solveCall(memoryWorkbook({ Model: cells }), callsIn(formula, 0)[0], options);

/** The point nearest (C1, 5) with x + y at most F1. */
export const NEAREST = {
  ...{ A1: "x", B1: 1, C1: 4, A2: "y", B2: 1, B3: "=(B1-C1)^2+(B2-5)^2+100" },
  ...{ D1: "=B1+B2", E1: "<=", F1: 5 },
};

/** Cells of one column, from the first row down. */
export const column = (letter, count, entryAt) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`${letter}${at + 1}`, entryAt(at + 1)]));
