import { describe, expect, it, vi } from "vitest";
import { filled } from "../compile/models.js";
import { block, expectRefusal, solve } from "./workshop.js";

const ROWS = 41;

/** One input, B1, and the sum of a formula over the rows 1 to 41, whose numbers are in column G. */
function solveRows(formula, constraints = [["=B1", ">=", -100]], start = 50, method = "auto") {
  const rows = filled(ROWS, (row) => ({
    G: row,
    H: formula.replace(/#/g, row).replace(/\bx\b/g, () => "$B$1"),
  }));
  const cells = { B1: start, B5: `=SUM(H1:H${ROWS})`, ...rows, ...block("D1", constraints) };
  return solve(`=CGMIN(D1:F${constraints.length},B5,,B1,,"${method}")`, cells);
}

describe("a sum over filled rows", () => {
  it("is proved for all of them at once", async () => {
    const answer = await solveRows("=ABS(x-G#)");
    expect(answer).toMatchObject({
      status: "optimal",
      convexity: "proved",
      objective: expect.closeTo(420, 6),
    });
  });

  it("is proved row by row where that shows more, and its notes come once", async () => {
    const regrouped = await solveRows("=2*(x-G#)^2-(x-G#)^2", [
      ["=B1", ">=", -100],
      ["=G1*1", "<=", 2],
    ]);
    expect(regrouped).toMatchObject({ convexity: "proved", objective: expect.closeTo(5740, 4) });
    expect(regrouped.message.match(/holds whatever the inputs are/g)).toHaveLength(1);
  });

  it("is solved row by row if the code for filled rows can't be fetched", async () => {
    const fetching = vi.fn(() => Promise.reject(new Error("offline")));
    vi.resetModules();
    vi.doMock("../../src/compile/vectorise/index.js", fetching);
    const offline = await import("./workshop.js");
    const cells = {
      B1: 50,
      B5: "=SUM(H1:H41)",
      ...filled(ROWS, (row) => ({ G: row, H: `=ABS($B$1-G${row})` })),
    };
    const answer = await offline.solve("=CGMIN(,B5,,B1)", cells);
    expect(fetching).toHaveBeenCalled();
    expect(answer).toMatchObject({ status: "optimal", objective: expect.closeTo(420, 6) });
  });

  it("names the row's own cell where the proof stops", async () => {
    const { message } = await solveRows("=SQRT(ABS(x-G#))", undefined, 50, "centroid");
    expect(message).toMatch(/proof of convexity stops at H\d+/);
  });

  it("keeps within where every row has a value", async () => {
    const answer = await solveRows("=1000*x-LN(x-G#)");
    expect(answer).toMatchObject({ status: "optimal", convexity: "proved" });
    expect(answer.inputs[0].value).toBeCloseTo(41, 3);
  });

  it("names the row's own cell that has no value", async () => {
    expectRefusal(await solveRows("=EXP(x+G#)", [["=B1", ">=", 800]]), /^H1 /);
  });
});
