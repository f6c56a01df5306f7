import { describe, expect, it } from "vitest";
import { answerOf } from "../sweep/judge.js";

const DISTANCE = "((A1-71.3)^2+(A2+48.9)^2)";

describe("a pit too narrow for samples to find", () => {
  it.each([
    ["an argument of MIN", `=MIN(A1^2+A2^2,1000*${DISTANCE}-3)`, -3],
    ["an argument of MAX", `=-MAX(-(A1^2)-A2^2,3-1000*${DISTANCE})`, -3],
    ["an exponent", `=SUMSQ(A1:A2)/1E12-3*EXP(-1000*${DISTANCE})`, -3],
    ["a comparison", `=IF(${DISTANCE}<0.001,-3,A1^2+A2^2)`, -3],
  ])("is found from %s", async (_, objective, least) => {
    const answer = await answerOf({ cells: { A1: 1, A2: 1, B1: objective }, formula: "=CGMIN(,B1,,A1:A2)" });
    expect(answer).toMatchObject({ status: "optimal", certificate: "branching" });
    expect(answer.objective).toBeCloseTo(least, 6);
  });
});

describe("a model with values only on a tiny set, far from the start", () => {
  it("is started again from inside it", async () => {
    const cells = { A1: 0, A2: 0, B1: "=7-SQRT(1-((A1-5123)/0.01)^2-((A2+0.77)/0.00002)^2)" };
    const answer = await answerOf({ cells, formula: "=CGMIN(,B1,0.000001,A1:A2)" });
    expect(answer.status).toBe("optimal");
    expect(answer.objective).toBeCloseTo(6, 5);
  });
});
