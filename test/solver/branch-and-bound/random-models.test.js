import { describe, expect, it } from "vitest";
import { answerOf } from "../../sweep/judge.js";
import { faultsOnGrid, randomJumpModel } from "../../sweep/random-jumps.js";

describe("a model with jumps, faces and ties", () => {
  it.each(Array.from({ length: 60 }, (_, k) => k + 1))(
    "makes no claim that a grid disproves, on seed %i",
    async (seed) => {
      const model = await randomJumpModel(seed);
      expect(await faultsOnGrid(model, await answerOf(model))).toEqual([]);
    },
  );
});

describe("the grid's judge", () => {
  const model = {
    cells: { A1: 0, D1: "=IF(A1>=1,-3,0)+A1", F1: "=A1" },
    sign: 1,
    axes: [{ lower: 0, upper: 4 }],
    rows: [["=A1", "<=", 2]],
  };
  const truth = {
    status: "optimal",
    certificate: "branching",
    objective: -2,
    bound: -2,
    gap: 0,
    inputs: [{ value: 1 }],
  };
  const verdict = async (claim) => (await faultsOnGrid(model, { ...truth, ...claim })).join();

  it("passes the truth, and catches each kind of false claim", async () => {
    expect(await verdict({})).toBe("");
    expect(await verdict({ objective: 0, bound: 0, inputs: [{ value: 0 }] })).toContain("false bound");
    expect(await verdict({ inputs: [{ value: 1 - 1e-9 }] })).toContain("not the value");
    expect(await verdict({ objective: 0, inputs: [{ value: 3 }] })).toContain("breaks a constraint");
    expect(await verdict({ gap: 0.1 })).toContain("with a gap");
    expect(await verdict({ status: "infeasible", objective: null })).toContain("the grid has -2");
  });
});
