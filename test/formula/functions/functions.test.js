import { describe, expect, it } from "vitest";
import { CATEGORIES } from "../../../src/formula/functions/categories.js";
import { agree, calculate } from "../calculate.js";
import { ironCalc } from "../iron-calc.js";
import { CROSS_CHECKS, WORKED } from "./examples.js";

const NAMES = Object.values(CATEGORIES).flatMap(Object.keys);

describe("worksheet functions", () => {
  it("agree with IronCalc", () => {
    const results = CROSS_CHECKS.map((formula) => ({
      formula,
      ours: calculate(formula),
      theirs: ironCalc(formula),
    }));
    expect(results.filter(({ ours, theirs }) => !agree(ours, theirs, 1e-9))).toEqual([]);
  }, 60_000);

  it.each(WORKED)("%s is %j", (formula, expected) => {
    const result = calculate(formula);
    expect(agree(result, expected, 1e-14) ? expected : result).toEqual(expected);
  });

  it("each have an example, and one category", () => {
    const formulas = [...CROSS_CHECKS, ...WORKED.map(([formula]) => formula)];
    const called = new Set(formulas.join(" ").match(/[A-Z][A-Z\d.]*(?=\()/g));
    expect(NAMES.filter((name) => !called.has(name))).toEqual([]);
    expect(new Set(NAMES).size).toBe(NAMES.length);
  });

  it("find the same with an index as by scanning", () => {
    const keys = (row) => [`k${row % 13}`, `K${row % 7}`, row % 11, `${row % 5}`, true][row % 5];
    const rows = Array.from({ length: 80 }, (_, row) => [
      [`A${row + 1}`, keys(row)],
      [`B${row + 1}`, row],
    ]);
    const sheets = { Data: Object.fromEntries(rows.flat()) };
    const search = (key) => `SUMIF(A:A,${key},B:B)&"/"&IFNA(MATCH(${key},A:A,0),0)`;
    const together = calculate(`MAP(A1:A30,LAMBDA(key,${search("key")}))`, { sheets });
    expect(together).toEqual(together.map((_, row) => [calculate(search(`A${row + 1}`), { sheets })]));
  });
});
