import { describe, expect, it } from "vitest";
import { Derivatives } from "../../src/ir/analysis/derivatives/derivatives.js";
import { enclosures } from "../../src/ir/analysis/intervals.js";
import { smoothnessOf } from "../../src/ir/analysis/smoothness.js";
import { filled, modelOf } from "../compile/models.js";

async function formulaOf(formula, bounds) {
  const model = await modelOf({ A1: 1, A2: 2, B1: formula }, "A1:A2", "B1");
  const { graph } = model.compiled;
  const [node] = model.nodes;
  const derivatives = new Derivatives(graph, [node], bounds);
  function gradientAt(...point) {
    const gradient = [0, 0];
    derivatives.at(point);
    return derivatives.gradient([{ node, weight: 1 }], gradient) ? gradient : null;
  }
  return { model, graph, node, derivatives, gradientAt };
}

describe("derivatives", () => {
  it.each([
    "=A1*A2-A1/A2+EXP(A1)*LN(A2)+A1^A2-SQRT(A2)",
    "=MAX(A1,A2,1)*ABS(A1-3)+IF(A1<A2,A1^3,LN(-1))",
    "=IFERROR(LN(-A1),A2^2)+SUM(A1:A2)",
    "=GAMMALN(A1*A2)*A1",
    "=MDETERM(A1*{1,0;0,1}+A2*{0,1;2,0})",
  ])("match differences of %s, as a gradient and a Jacobian", async (formula) => {
    const { model, node, derivatives, gradientAt } = await formulaOf(formula);
    const gradient = gradientAt(1.3, 2.1);
    expect(derivatives.valueOf(node)).toBe(model.at(1.3, 2.1)[0]);
    for (const [input, [dx, dy]] of [
      [1, 0],
      [0, 1],
    ].entries()) {
      const [after, before] = [1e-6, -1e-6].map((h) => model.at(1.3 + h * dx, 2.1 + h * dy)[0]);
      expect(gradient[input]).toBeCloseTo((after - before) / 2e-6, 6);
      expect(derivatives.jacobianOf([node]).columns([input])[0][0]).toBeCloseTo(gradient[input], 12);
    }
  });

  it.each([
    ["=MAX(0,A1)-MAX(0,-A1)+A1^2", 0],
    ["=IF(A1>0,A1,0)-IF(A1<0,-A1,0)", 0],
    ["=(A1>0)*A1+MIN(A1,0)", 0],
    ["=ABS(A1)+A1-ABS(-A1)", 0],
    ["=MAX(0,A1-0.3)-MAX(0,0.1*3-A1)", 0.1 * 3],
    ["=VLOOKUP(-A1,{-9,0;0,1},2)*A1+MAX(A1,0)", 0],
  ])("break the ties of %s all one way", async (formula, x) => {
    const { gradientAt } = await formulaOf(formula);
    expect(gradientAt(x, 0)[0]).toBeCloseTo(1, 12);
  });

  it.each([
    ["=MAX(0,$A$1-C#)-MAX(0,C#-$A$1)"],
    ["=ABS($A$1-C#)+$A$1-ABS(C#-$A$1)"],
    ["=IF($A$1>C#,$A$1-C#,0)-IF($A$1<C#,C#-$A$1,0)"],
    ["=($A$1>C#)*($A$1-C#)+MIN($A$1-C#,0)"],
    ["=VLOOKUP(C#-$A$1,{-99,0;0,1},2)*($A$1-C#)+MAX($A$1-C#,0)"],
  ])("break the tie in one row of a column of %s", async (formula) => {
    const rows = filled(20, (row) => ({ C: row, D: formula.replaceAll("#", row) }));
    const { compiled, nodes } = await modelOf({ A1: 1, ...rows, B1: "=SUM(D1:D20)" }, "A1", "B1");
    const derivatives = new Derivatives(compiled.graph, nodes);
    const gradient = [0];
    for (const x of [7, 7.5]) {
      derivatives.at([x]);
      expect(derivatives.gradient([{ node: nodes[0], weight: 1 }], gradient)).toBe(true);
      expect(gradient[0]).toBeCloseTo(20, 12);
    }
  });

  it("break ties into the region", async () => {
    const { gradientAt } = await formulaOf("=-ABS(A1)-ABS(A2)", { lower: [-1, 0], upper: [0, 1] });
    expect(gradientAt(0, 0)).toEqual([1, -1]);
  });

  it("take the sheet's own side of a jump", async () => {
    const { gradientAt, derivatives, node } = await formulaOf("=IF(A1>0,100+2*A1,7*A1)");
    expect(gradientAt(0, 0)).toEqual([7, 0]);
    expect(derivatives.valueOf(node)).toBe(0);
    expect(gradientAt(1, 0)).toEqual([2, 0]);
  });

  it("say where there is no gradient", async () => {
    expect((await formulaOf("=SQRT(A1)")).gradientAt(0, 1)).toBeNull();
    expect((await formulaOf("=SIN(A1)")).gradientAt(1e9, 1)).toBeNull();
    expect((await formulaOf("=LN(A1)")).gradientAt(-1, 1)).toBeNull();
    expect((await formulaOf('=LEN(A1&"")*A2')).gradientAt(1, 1)).toBeNull();
    expect((await formulaOf("=SQRT(A1^2+A2^2)")).gradientAt(0, 0)).toEqual([0, 0]);
  });

  it("bound the rounding of a cancellation", async () => {
    const { derivatives, node } = await formulaOf("=(A1+1E9)-1E9");
    derivatives.at([0.1, 0]);
    expect(derivatives.roundingError(node)).toBeGreaterThan(Math.abs(derivatives.valueOf(node) - 0.1));
    expect(derivatives.roundingError(node)).toBeLessThan(1e-6);
  });
});

describe("the interval pass", () => {
  const box = { lower: [0, 1], upper: [4, 3] };

  it.each([
    ["=3*A1-A2*A2+2", { lo: -7, hi: 13, mayFail: false }],
    ["=IF(A1>=0,A2,1/0)", { lo: 1, hi: 3, mayFail: false }],
    ["=IFERROR(1/A1,-1)", { lo: -1, hi: Infinity, mayFail: false }],
    ["=LN(-A2)", { lo: Infinity, hi: -Infinity, mayFail: true }],
    ["=MIN(5,ABS(GAMMALN(A1)))", { lo: 0, hi: 5, mayFail: true }],
  ])("encloses %s", async (formula, expected) => {
    const { graph, node } = await formulaOf(formula);
    expect(enclosures(graph, [node], box)[node]).toEqual(expected);
  });

  it("tells which switches can turn", async () => {
    const { graph, node } = await formulaOf("=IF(A2>0,ABS(A1-1),5)");
    expect(smoothnessOf(graph, [node])).toEqual({ jumps: true, kinks: true, opaque: false });
    expect(smoothnessOf(graph, [node], box)).toEqual({ jumps: false, kinks: true, opaque: false });
  });
});
