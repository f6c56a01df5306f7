import { describe, expect, it } from "vitest";
import { outputOf } from "../../../src/model/result/output.js";
import { ask, column, NEAREST } from "./ask.js";

const near = (value) => expect.closeTo(value, 5);
const bests = async (cells, formula) => {
  const { sweep, answer } = await ask(cells, formula);
  return sweep?.answers.map(({ objective, status }) => objective ?? status) ?? answer.message;
};
const saved = (formula, value) => ({ formula, value });

describe("CGSWEEP", () => {
  it.each([
    ["is a limit", {}, "F1", [3, 7, 20], [118, 102, 100]],
    ["feeds a limit", { G1: 10, F1: saved("=G1/2", 5) }, "G1", [6, 14], [118, 102]],
    ["holds a formula", { G1: 10, F1: saved("=G1/2", 5) }, "F1", [3, 7], [118, 102]],
    ["feeds the objective", {}, "C1", [0, 2, 6], [100, 102, 118]],
    ["feeds a left side, and is 0 at first", { G1: 1, D1: "=G1*B1+B2" }, "G1", [0, 1], [100, 108]],
    ["is a limit and feeds the objective", { C1: "=F1-1" }, "F1", [3, 9], [108, 108]],
    ["is inside a condition", { G1: 5, D1: "=B1+B2<=G1", E1: null, F1: null }, "G1", [3, 7], [118, 102]],
    ["is the operator", {}, "E1", ['">="', '"<="'], [100, 108]],
    ["is read only for some inputs", { G1: 0, G2: 0, C1: "=OFFSET(G1,1,0)" }, "G2", [2, 6], [102, 118]],
  ])("follows a cell that %s", async (_, changes, cell, values, wanted) => {
    const formula = `=CGSWEEP(D1:F1,B3,"min",${cell},{${values}},B1:B2)`;
    expect(await bests({ ...NEAREST, ...changes }, formula)).toEqual(wanted.map(near));
  });

  it("follows a coefficient, and a bound that is blank in the sheet", async () => {
    const coefficients = { ...NEAREST, D1: 1, E1: 1, F1: "<=", G1: 5 };
    expect(await bests(coefficients, '=CGSWEEP(D1:G1,B3,"min",D1,{0,1},B1:B2)')).toEqual(
      [100, 108].map(near),
    );
    const bounds = { B1: "Value", C1: "Min", D1: "Max", A2: "x", B2: 0, C2: 0, F1: "=(B2-4)^2" };
    expect(await bests(bounds, '=CGSWEEP(A1:D2,F1,"min",D2,{1,3},B2)')).toEqual([9, 1].map(near));
  });

  it("maximises over many inputs, and leaves blanks where there is no answer", async () => {
    const cells = {
      ...column("A", 8, () => 0),
      ...column("B", 8, (row) => row),
      ...{ C1: "=SUMPRODUCT(A1:A8,B1:B8)", D1: "=SUM(A1:A8)", E1: "<=", F1: 1 },
      ...{ D2: "=AND(A1:A8>=0,A1:A8<=1)", H1: 2, H3: -1, H4: 3 },
    };
    const lines = outputOf(await ask(cells, '=CGSWEEP(D1:F2,C1,"MAX",F1,H1:H5,A1:A8)'));
    expect(lines.map((line) => [line[0], line[9], line[11]]).slice(1)).toEqual([
      [2, near(15), "optimal"],
      [-1, "", "infeasible"],
      [3, near(21), "optimal"],
    ]);
  });

  it("labels each answer's prices with its own limit", async () => {
    const { sweep } = await ask(NEAREST, '=CGSWEEP(D1:F1,B3,"min",F1,{3,7},B1:B2)');
    expect(sweep.answers.map(({ prices }) => prices[0].label)).toEqual(["x ≤ 3", "x ≤ 7"]);
  });

  it("isn't held in the last answer's valley", async () => {
    const cells = { B1: 0, C1: 0, B3: "=MIN((B1-1)^2,(B1-9)^2+C1)" };
    expect(await bests(cells, '=CGSWEEP(,B3,"min",C1,{1,-1,1},B1)')).toEqual([0, -1, 0].map(near));
  });

  it("has a line for every value when time runs out, and stands by the whole table", async () => {
    const standings = [];
    const onStanding = (standing) => standings.push(standing());
    const formula = '=CGSWEEP(D1:F1,B3,"min",F1,{3,7},B1:B2)';
    await ask(NEAREST, formula, { onStanding });
    expect(standings.at(-1).sweep.answers.map(({ status }) => status)).toEqual(["optimal", "stopped"]);
    const { sweep } = await ask(NEAREST, formula, { timeLimit: 0 });
    expect(sweep.answers.map(({ status }) => status)).toEqual(["stopped", "stopped"]);
  });

  it.each([
    ['"min",B1,{1}', /^B1 is an input/],
    ['"min",D1,{1}', /^D1 is calculated from the inputs/],
    ['"min",F1:F2,{1}', /must be one cell, not F1:F2/],
    ['"min",A1,{1}', /^A1 is used by neither/],
    ['"min",5,{1}', /cell argument is 5/],
    [",F1,{1}", /goal argument is a blank/],
    ['"best",F1,{1}', /"min" or "max"/],
    ['"min",F1,K1:K3', /all blank/],
    ['"min",F1,{1,#N/A}', /include #N\/A/],
  ])("refuses %s", async (middle, message) =>
    expect(await bests(NEAREST, `=CGSWEEP(D1:F1,B3,${middle},B1:B2)`)).toMatch(message),
  );
});
