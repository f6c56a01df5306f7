import { expect, it } from "vitest";
import { memoryWorkbook } from "../../../src/formula/workbook/memory-workbook.js";
import { callsIn, requestOf } from "../../../src/model/request/call.js";
import { jobsIn } from "../../../src/model/request/jobs.js";
import { solveByRecalculation } from "../../../src/model/solve/solve-by-recalculation.js";
import { expectPlan, expectRefusal, LIMITS, solveRows, WORKSHOP } from "../workshop.js";

const WHOLE = [
  ["=B2", "int"],
  ["=B3", "int"],
];

// Along the limit on hours the profit is 2000 + 55b - b²/2, and along that on timber 4500 - 70b - b²/2.
it.each([
  ["an OR", [["=OR(B2<=10,B2>=22)"]], [22, 24]],
  ["an OR of two inputs", [["=OR(B2<=18,B3<=10)"]], [18, 31]],
  ["none or at least a batch", [["=OR(B2=0,B2>=29)"]], [29, 3]],
  ["NOT of an AND", [["=NOT(AND(B2>10,B2<22))"]], [22, 24]],
  ["one test that implies another", [["=IF(B2>15,B3<=10,TRUE)"]], [15, 32.5]],
  ["<> between whole numbers", [["=B2<>20"], ...WHOLE], [19, 30]],
])("keeps to %s", async (_title, rows, plan) => {
  const answer = await solveRows([...LIMITS, ...rows]);
  expectPlan(answer, plan);
  expect(answer.certificate).toBe("branching");
});

it("proves that neither of two things is possible", async () => {
  const answer = await solveRows([...LIMITS, ["=OR(B2>=40,B3>=50)"]]);
  expect(answer.status).toBe("infeasible");
  expect(answer.message).not.toMatch(/^No point was found/);
});

it("refuses an either-or that only Excel can calculate", async () => {
  const macro = { formula: "=WEAR(B2)", value: 1 };
  const workbook = memoryWorkbook({ Model: { ...WORKSHOP, D1: "=OR(K1<=5,B3<=5)", K1: macro } });
  const request = await requestOf(workbook, callsIn("=CGMAX(D1,B5,,B2:B3)", 0)[0]);
  const { answer } = await solveByRecalculation(workbook, request, () => expect.unreachable());
  expectRefusal(answer, /^D1 is a test that CGMIN can't steer by/);
});

it.each([4, 9])("imports Solver's all different on %i cells", async (count) => {
  // The least sum of weight × place gives the first place to the greatest weight.
  const weights = [5, 9, 2, 7, 8, 1, 6, 3, 4].slice(0, count);
  const cells = Object.fromEntries(
    weights.flatMap((weight, at) => [
      [`A${at + 1}`, weight],
      [`B${at + 1}`, 1],
    ]),
  );
  const range = `Model!$B$1:$B$${count}`;
  const saved = {
    opt: "Model!$D$1",
    adj: range,
    typ: "2",
    num: "1",
    lhs1: range,
    rel1: "6",
    rhs1: "AllDifferent",
  };
  const names = Object.fromEntries(
    Object.entries(saved).map(([name, text]) => [`Model!solver_${name}`, text]),
  );
  const workbook = memoryWorkbook(
    { Model: { ...cells, D1: `=SUMPRODUCT(A1:A${count},B1:B${count})` } },
    { names },
  );
  const [job] = await jobsIn(workbook, {});
  const places = weights.map((weight) => weights.filter((other) => other >= weight).length);
  expectPlan((await job.solve()).answer, places);
});
