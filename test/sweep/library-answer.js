import { minimize } from "../../src/index.js";

/** Solves a planted model as plain functions, which have no formulas to branch on. The answer has a sheet's shape. */
export function libraryAnswerOf({ cells, sign, eps, lower, upper, rows, valueAt }) {
  const result = minimize(valueAt, {
    start: lower.map((_, i) => cells[`A${i + 1}`]),
    lower,
    upper,
    eps: eps ?? undefined,
    constraints: rows.map(({ at, operator, limit }) => ({ left: at, operator, right: limit })),
  });
  const signed = (value) => (value === null ? null : sign * value);
  const inputs = (result.inputs ?? []).map((value) => ({ value }));
  return { ...result, objective: signed(result.objective), bound: signed(result.bound), inputs };
}
