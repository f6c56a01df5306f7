import { expect } from "vitest";
import { block } from "../../examples/source/layout.js";
import { memoryWorkbook } from "../../src/formula/workbook/memory-workbook.js";
import { callsIn, solveCall } from "../../src/model/request/call.js";

export { block };

/**
 * The tests' own model. Under LIMITS the best plan is 20 benches and 30 stools, for 2,900:
 * the margins there are 60 and 50, which is 14 × (3, 1) + 18 × (1, 2).
 */
export const WORKSHOP = {
  A2: "Benches",
  B2: 1,
  A3: "Stools",
  B3: 1,
  A5: "Profit",
  B5: "=80*B2+50*B3-0.5*B2^2",
};
export const TIMBER = "=3*B2+B3";
export const HOURS = "=B2+2*B3";
export const LIMITS = [
  [TIMBER, "<=", 90],
  [HOURS, "<=", 80],
  ["=B2", ">=", 0],
  ["=B3", ">=", 0],
];

export async function run(formula, cells, extras = {}, options = {}) {
  const workbook = memoryWorkbook({ Model: cells, ...extras.sheets }, extras);
  return solveCall(workbook, callsIn(formula, 0)[0], options);
}

export const solve = async (...args) => (await run(...args)).answer;

/** Maximises the workshop's profit under rows that start at D10. */
export function solveRows(rows, { inputs = "B2:B3", more = {} } = {}) {
  const last = `${"DEFGHIJKLMNOP"[Math.max(...rows.map((row) => row.length)) - 1]}${9 + rows.length}`;
  return solve(`=CGMAX(D10:${last},B5,,${inputs})`, { ...WORKSHOP, ...block("D10", rows), ...more });
}

export function expectPlan(answer, plan = [20, 30]) {
  expect(answer.status, answer.message).toBe("optimal");
  expect(answer.inputs.map(({ value }) => value)).toEqual(plan.map((value) => expect.closeTo(value, 2)));
}

export function expectRefusal(answer, pattern) {
  expect({ status: answer.status, message: answer.message }).toEqual({
    status: "error",
    message: expect.stringMatching(pattern),
  });
}

export function transposed(rows) {
  const width = Math.max(...rows.map((row) => row.length));
  return Array.from({ length: width }, (_, column) => rows.map((row) => row[column] ?? null));
}
