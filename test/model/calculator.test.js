import { afterEach, describe, expect, it, vi } from "vitest";
import { Rounding } from "../../src/ir/vm/rounding.js";
import { memoryWorkbook } from "../../src/formula/workbook/memory-workbook.js";
import { callsIn, solveCall } from "../../src/model/request/call.js";

async function solved(objective, method = "auto") {
  const estimate = vi.spyOn(Rounding.prototype, "estimate");
  const workbook = memoryWorkbook({ Model: { B1: 1, B2: 2, B5: objective } });
  const { answer } = await solveCall(workbook, callsIn(`=CGMIN(,B5,,B1:B2,,"${method}")`, 0)[0]);
  return { ...answer, estimates: estimate.mock.calls.length };
}

afterEach(() => vi.restoreAllMocks());

describe("the estimate of rounding", () => {
  it("is made for each step of the sections", async () => {
    const { status, iterations, estimates } = await solved("=ABS(B1-3)+EXP(B2)-2*B2");
    expect(status).toBe("optimal");
    expect(estimates).toBeGreaterThanOrEqual(iterations);
  });

  it.each([
    ["branching", "auto", "optimal"],
    ["the local search", "centroid", "local"],
  ])("is spared for %s", async (_, method, expected) => {
    const { status, evaluations, estimates } = await solved("=SIN(3*B1)+B1^2/9+(B2-B1)^2", method);
    expect(status).toBe(expected);
    expect(estimates).toBeLessThan(evaluations / 20);
  });
});
