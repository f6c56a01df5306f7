import { describe, expect, it } from "vitest";
import { memoryWorkbook } from "../../src/formula/workbook/memory-workbook.js";
import { callsIn, findCalls, solveCall } from "../../src/model/request/call.js";
import { solveRequest } from "../../src/model/solve/solve-request.js";
import { block, expectPlan, expectRefusal, LIMITS, solve, WORKSHOP } from "./workshop.js";

const CELLS = { ...WORKSHOP, ...block("D1", LIMITS), H1: 0.5, H2: "ROW" };
const NAMES = { Limits: "Model!$D$1:$F$4", Gain: "Model!$B$5", Plan: "Model!$B$2:$B$3" };

describe("ways to write a call", () => {
  it.each([
    "=cgmax( D1:F4 , B5 )",
    "_xldudf_CGMAX(D:F,B5)",
    "=CG.CGMAX(Limits,Gain,,Plan)",
    "=_xldudf_CG_CGMAX(Limits,Gain)",
    "=CGMAX((D1:F1,D2:F4),B5,,(B2,B3))",
    '=CGMAX("D1:F1; D2:F4",B5,"","B2, Model!B3")',
    '=CGMAX(OFFSET(D1,0,0,4,3),INDEX(B:B,5),H1*1E-7,B2:B3,H2," Centroid ")',
    "=ROUND(INDEX(CGMAX(D1:F4,B5),1,2),2)",
    "=LET(limits,D1:F4,best,CGMAX(limits,B5),INDEX(best,1,2))",
    "=CGMAX(D1:F4,B5,,(B2:B3,B2))",
  ])("%s", async (formula) => expectPlan(await solve(formula, CELLS, { names: NAMES })));

  it("keeps the inputs in the order given", async () => {
    expectPlan(await solve("=CGMAX(D1:F4,B5,,(B3,B2))", CELLS), [30, 20]);
  });

  it("finds each call once, and none in text or in a longer name", async () => {
    const cells = {
      A1: '="CGMIN(1)"',
      A2: "=MYCGMIN(1)",
      A3: "=CGMIN(,B1)-CGMAX(,B1)",
      A4: "=CGSEEK(,B1,",
      A5: "CGMIN(,B1)",
    };
    const calls = await findCalls(memoryWorkbook({ Empty: {}, Model: cells }));
    expect(calls.map(({ name, cell }) => [name, cell.row])).toEqual([
      ["CGMIN", 2],
      ["CGMAX", 2],
      ["CGSEEK", 3],
    ]);
  });

  it("takes a request of plain values, as Excel passes them", async () => {
    const area = (top, left, bottom, right) => ({ areas: [{ sheet: 0, top, left, bottom, right }] });
    const request = {
      name: "CGMAX",
      sheet: 0,
      constraints: area(0, 3, 3, 5),
      objective: area(4, 1, 4, 1),
      eps: { value: null },
      inputs: { value: "B2:B3" },
    };
    expectPlan((await solveRequest(memoryWorkbook({ Model: CELLS }), request)).answer);
  });
});

describe("a wrong argument is named, with its cure", () => {
  it.each([
    ["=CGMAX(D1:F4)", /objective is missing/],
    ["=CGMAX(D1:F4,B5*2)", /objective argument is 259.*Put its formula in a cell/],
    ["=CGMAX(D1:F4,B4:B5)", /objective argument must be one cell, not B4:B5/],
    ["=CGMAX(D1:F4,B6)", /^B6 is blank/],
    ["=CGMAX(D1:F4,H1,,B2:B3)", /^H1 holds 0.5 and no formula/],
    ["=CGMAX(D1:F4,B5,,H1)", /^B5 doesn't depend on H1/],
    ["=CGMAX(Limts,B5)", /constraints argument is #NAME\?.*spelt/],
    ["=CGMAX(B2<=5,B5)", /constraints argument is TRUE.*in cells/],
    ["=CGMAX(D1:F4,B5,0)", /eps argument is 0.*above 0/],
    ["=CGMAX(D1:F4,B5,A2)", /eps argument is "Benches" in A2/],
    ["=CGMAX(D1:F4,B5,B2:B3)", /eps argument must be one cell.*second comma/],
    ["=CGMAX(D1:F4,B5,,A2:B3)", /^A2 holds the text "Benches"/],
    ["=CGMAX(D1:F4,B5,,7)", /inputs argument is 7/],
    ['=CGMAX(D1:F4,B5,,"Gone!B2")', /inputs argument is "Gone!B2"/],
    ["=CGMAX(D1:F4,B5,,B:B)", /1,048,576 cells/],
    ['=CGMAX(D1:F4,B5,,,"graph")', /output argument is "graph".*"table".*"prices"/],
    ['=CGMAX(D1:F4,B5,,,,"GRG")', /method argument is "GRG".*"auto"/],
    ["=CGMAX(D1:F4,B5,,B2,B3,,)", /too many arguments/],
    ["=CGSEEK(,B5,,B2)", /target argument is a blank/],
  ])("%s", async (formula, pattern) => expectRefusal(await solve(formula, CELLS), pattern));
});

describe("a formula that is part of its own model", () => {
  async function solveIn(address, formula, more = {}) {
    const workbook = memoryWorkbook({ Model: { ...CELLS, ...more, [address]: { formula, value: 1 } } });
    return (await solveCall(workbook, (await findCalls(workbook))[0])).answer;
  }

  it("is refused inside its constraints", async () => {
    expectRefusal(
      await solveIn("E9", "=CGMAX(D:F,B5)"),
      /^E9 holds this formula and lies inside its constraints/,
    );
  });

  it.each([
    ["an input", { B2: "=K1" }, /^B2 depends on this formula's own answer in K1/],
    ["a limit", { F1: "=K2", K2: "=90+K1" }, /^F1 depends on this formula's own answer in K1/],
  ])("is refused where it feeds %s", async (_title, more, pattern) => {
    expectRefusal(await solveIn("K1", '=CGMAX(D1:F4,B5,,B2:B3,"objective")', more), pattern);
  });
});

it("says that a formula can't be parsed", () => {
  expect(() => callsIn("=CGMIN(A1;B2", 0)).toThrow(/can't read/);
});
