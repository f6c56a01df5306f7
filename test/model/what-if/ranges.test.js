import { describe, expect, it } from "vitest";
import { outputOf } from "../../../src/model/result/output.js";
import { Inquiry } from "../../../src/model/what-if/inquiry.js";
import { ask, column, NEAREST } from "./ask.js";

const near = (value) => (typeof value === "number" ? expect.closeTo(value, 4) : value);
const endsOf = async (cells, formula, options) => {
  const output = outputOf(await ask(cells, formula, options));
  return output.message ?? output.slice(1).flatMap((line) => line.slice(3));
};

describe('the output "ranges"', () => {
  it.each([
    ["a bowl", "=(B1-4)^2+100", "", [3, 5]],
    ["a bowl below 0", "=(B1-4)^2-400", "", [2, 6]],
    ["a best of 0, given eps", "=(B1-4)^2", "9", [1, 7]],
    ["a second valley", "=MIN((B1-4)^2,(B1-50)^2+0.75)+100", "", [3, 50.5]],
    ["a second valley that is too high", "=MIN((B1-4)^2,(B1-50)^2+2)+100", "", [3, 5]],
    ["a plain", "=MAX(0,4-B1)+100", "", [3, "none"]],
    ["a plateau within the band", "=MIN((B1-4)^2,0.5)+100", "", ["none", "none"]],
    ["a cliff", "=(B1-4)^2+IF(B1>4.5,20,0)+100", "", [3, 4.5]],
    ["the edge of a formula's domain", "=SQRT(B1)+100", "", [0, 1]],
  ])("finds the ends of %s", async (_, B3, eps, ends) =>
    expect(await endsOf({ B1: 1, B3 }, `=CGMIN(,B3,${eps},B1,"ranges")`)).toEqual(ends.map(near)),
  );

  it("lets the other inputs follow, also when maximising", async () => {
    const cells = { B1: 0, B2: 0, B3: "=100-(B1-B2)^2-(B2-5)^2" };
    const ends = [5 - Math.SQRT2, 5 + Math.SQRT2, 4, 6];
    expect(await endsOf(cells, '=CGMAX(,B3,,B1:B2,"ranges")')).toEqual(ends.map(near));
  });

  it("keeps whole inputs whole", async () => {
    const cells = { B1: 0, B3: "=(B1-4)^2+100", D1: "=B1", E1: "int" };
    expect(await endsOf(cells, '=CGMIN(D1:E1,B3,5,B1,"ranges")')).toEqual([2, 6]);
  });

  const many = (objective) => ({
    ...column("A", 10, () => 0),
    ...column("B", 10, (row) => row),
    ...{ C1: objective, D1: "=SUM(A1:A10)<=1", D2: "=AND(A1:A10>=0)", D3: "=AND(A1:A10>=0,A1:A10<=20)" },
  });

  it("takes many inputs of a linear model", async () => {
    const ends = await endsOf(many("=SUMPRODUCT(A1:A10,B1:B10)"), '=CGMAX(D1:D2,C1,,A1:A10,"ranges")');
    const losers = Array.from({ length: 9 }, (_, at) => [0, 0.1 / (9 - at)]);
    expect(ends).toEqual([...losers.flat(), 0.9, 1].map(near));
  });

  it("takes many inputs of a curved model", async () => {
    const ends = await endsOf(many("=SUMXMY2(A1:A10,B1:B10)+25"), '=CGMIN(D3,C1,,A1:A10,"ranges")');
    expect(ends).toEqual(Array.from({ length: 10 }, (_, at) => [at + 0.5, at + 1.5].map(near)).flat());
  });

  it("asks for eps where the best is 0, and isn't for CGSEEK", async () => {
    expect(await endsOf({ B1: 1, B3: "=(B1-PI())^2" }, '=CGMIN(,B3,,B1,"ranges")')).toMatch(/^B3 is 0.*eps/);
    expect(await endsOf(NEAREST, '=CGSEEK(,B3,120,B1,"ranges")')).toMatch(/CGSEEK has no best/);
  });

  it("calls no end proved that wasn't reached in time", async () => {
    const standings = [];
    await ask(NEAREST, '=CGMIN(,B3,,B1:B2,"ranges")', {
      onStanding: (standing) => standings.push(standing()),
    });
    const { answer } = standings.find(({ answer }) => typeof answer.inputs[0]?.highest === "number");
    expect(answer.inputs[0]).toMatchObject({
      highest: near(5),
      lowest: "not proved",
      lowestReached: near(4),
    });
    expect(answer.message).toMatch(/For x and y, an end of the range wasn't proved/);
  });

  it("calls no end proved that a cell which wasn't read could move", async () => {
    const cells = {
      B1: "Value",
      C1: "Min",
      D1: "Demand",
      A2: "x",
      B2: 0,
      C2: 0,
      D2: 4.5,
      F1: "=(B2-4)^2+100",
    };
    expect(await endsOf(cells, '=CGMIN(A1:D2,F1,,B2,"ranges")')).toEqual([near(3), "not proved: reached 4"]);
  });
});

describe("an inquiry", () => {
  async function inquiryInto(cells, formula) {
    let solved;
    const run = await ask(cells, formula, { onSolved: (given) => (solved = given) });
    return new Inquiry(solved, run);
  }

  it("finds the answers that tie", async () => {
    const cells = { B1: 0, B2: 0, B3: "=B1+B2", D1: "=B1+B2<=5", D2: "=AND(B1:B2>=1)" };
    const inquiry = await inquiryInto(cells, "=CGMAX(D1:D2,B3,,B1:B2)");
    expect(await inquiry.ranges("tied", {})).toEqual(Array(2).fill({ lowest: near(1), highest: near(4) }));
  });

  it("sweeps a cell by its address, and refuses one in every answer", async () => {
    const inquiry = await inquiryInto(NEAREST, "=CGMIN(D1:F1,B3,,B1:B2)");
    const answers = await inquiry.sweep("Model!F1", [3, 7], {});
    expect(answers.map(({ objective }) => objective)).toEqual([118, 102].map(near));
    expect(await inquiry.sweep("Model!B1", [3, 7], {})).toMatchObject(Array(2).fill({ status: "error" }));
  });

  it("says how far each culprit must give, as a change to its right side", async () => {
    const cells = { ...NEAREST, D2: "=2*B1", E2: ">=", F2: 8, D3: "=B2", E3: "=", F3: 4 };
    const inquiry = await inquiryInto(cells, "=CGMIN(D1:F3,B3,,B1:B2)");
    const gives = Object.fromEntries((await inquiry.gives({})).map(({ address, by }) => [address, by]));
    expect(gives).toEqual({ "Model!D1": near(3), "Model!D2": near(-6), "Model!D3": near(-3) });
  });

  it("finds no amount for a culprit that isn't enough by itself", async () => {
    const cells = { ...NEAREST, D1: "=B1<=1", D2: "=B1>=2", D3: "=B2<=1", D4: "=B2>=2", E1: null, F1: null };
    const inquiry = await inquiryInto(cells, "=CGMIN(D1:D4,B3,,B1:B2)");
    expect((await inquiry.gives({})).map(({ by }) => by)).toEqual([null, null]);
  });
});
