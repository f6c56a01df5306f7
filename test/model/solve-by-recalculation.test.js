import { describe, expect, it } from "vitest";
import { cellKey, formatArea } from "../../src/formula/workbook/address.js";
import { Calculation } from "../../src/formula/evaluate/calculation.js";
import { memoryWorkbook } from "../../src/formula/workbook/memory-workbook.js";
import { callsIn, requestOf, solveCall } from "../../src/model/request/call.js";
import { solveByRecalculation, unknownData } from "../../src/model/solve/solve-by-recalculation.js";
import { block, expectPlan, expectRefusal, LIMITS, WORKSHOP } from "./workshop.js";

/** K1 and K2 call macros. The host knows what they do, and we don't. */
const MACROS = { K1: { formula: "=WEAR(B2)", value: 0.5 }, K2: { formula: "=OFFCUTS(B2)", value: 3 } };
const KNOWN = { K1: "=0.5*B2^2", K2: "=3*B2" };
const MODEL = { ...WORKSHOP, B5: "=80*B2+50*B3-K1" };

async function recalculated(rows, { known = KNOWN, onBatch = () => {}, formula = "=CGMAX(D1:F4,B5)" } = {}) {
  const cells = { ...MODEL, ...block("D1", rows) };
  const workbook = memoryWorkbook({ Model: { ...cells, ...MACROS } });
  const host = memoryWorkbook({ Model: { ...cells, ...known } });
  const batches = [];
  const recalculate = async (batch) => {
    batches.push(batch);
    onBatch(batches.length);
    return batch.points.map((point) => {
      const changed = new Map(
        batch.inputs.map(({ sheet, row, column }, at) => [cellKey(sheet, row, column), point[at]]),
      );
      const calculation = new Calculation(host, { changed });
      const line = ({ left, right }, row) =>
        Array.from({ length: right - left + 1 }, (_, at) => calculation.value(0, row, left + at));
      return batch.reads.map((area) =>
        Array.from({ length: area.bottom - area.top + 1 }, (_, at) => line(area, area.top + at)),
      );
    });
  };
  const [call] = callsIn(formula, 0);
  const run = await solveByRecalculation(workbook, await requestOf(workbook, call), recalculate);
  return { ...run, batches, alone: await solveCall(workbook, call) };
}

describe("having Excel recalculate", () => {
  it("solves a model that calls a macro, reading only what we can't calculate", async () => {
    const { answer, batches, alone } = await recalculated(LIMITS);
    expect(alone).toMatchObject({ answer: { status: "error" }, excelCouldCalculate: true });
    expectPlan(answer);
    expect(answer.convexity).toBe("tested");
    expect(batches[0].reads.map((area) => formatArea(area))).toEqual(["B5"]);
    expect(batches[0].watched.map(({ name, area }) => [name, formatArea(area)])).toEqual([["WEAR", "K1"]]);
    expect(batches.flatMap(({ points }) => points)).toHaveLength(answer.evaluations);
    expect(batches.length).toBeLessThan(answer.evaluations);
  });

  it("gives no bound where a formula that we can see jumps, though no sample showed it", async () => {
    const rows = [...LIMITS.slice(0, 3), ["=B3+INT(B2/1000+0.5)", ">=", 0]];
    const { answer } = await recalculated(rows, { formula: "=CGMAX(D1:F4,B5,,B2:B3)" });
    expect(answer).toMatchObject({ status: "local", certificate: null, bound: null });
  });

  it.each([
    ["a cell", ["=K2+B3", "<=", "90"]],
    ["a test", ["=K2+B3<=90"]],
  ])("keeps to a constraint on a macro in %s", async (_title, row) => {
    const { answer } = await recalculated([row, ...LIMITS.slice(1)]);
    expectPlan(answer);
    expect(answer.prices[0].price).toBeCloseTo(14, 1);
  });

  it("finds the unknown functions in a model's data, through names and but for its own LAMBDAs", async () => {
    const cells = {
      A1: 0,
      A2: "=WEAR(A1)+SUM(C1:C5)",
      C1: { formula: "=QUOTE(1)", value: 1 },
      C2: { formula: "=QUOTE(2)", value: 1 },
      C3: "=Twice(1)+LET(f,LAMBDA(n,n),f(1))",
      C4: { formula: "=Price", value: 1 },
      C9: { formula: "=QUOTE(3)", value: 1 },
    };
    const workbook = memoryWorkbook(
      { Model: cells },
      { names: { Twice: "LAMBDA(n,2*n)", Price: "FETCH()" } },
    );
    const request = await requestOf(workbook, callsIn("=CGMIN(,A2,,A1)", 0)[0]);
    expect((await unknownData(workbook, request)).map((area) => formatArea(area))).toEqual(["C1:C2", "C4"]);
  });

  it("asks nothing of Excel for a model that it refuses", async () => {
    const { answer, batches } = await recalculated([
      [{ formula: "=OFFCUTS(B2)<=90", value: true }],
      ...LIMITS.slice(1),
    ]);
    expectRefusal(answer, /^D1 compares something that only Excel can calculate/);
    expect(batches).toEqual([]);
  });

  it("names the cell that never has a value", async () => {
    expectRefusal((await recalculated(LIMITS, { known: { K1: "=NA()" } })).answer, /^B5 gives #N\/A/);
  });

  it("passes a cancellation on", async () => {
    const onBatch = (count) => {
      if (count === 2) throw new Error("cancelled");
    };
    await expect(recalculated(LIMITS, { onBatch })).rejects.toThrow("cancelled");
  });
});
