import { loadedGeneral } from "../../../src/solver/decomposition/general-subproblem.js";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { messageOf } from "../../../src/solver/reasons/index.js";
import { decompose } from "../../../src/solver/decomposition/decompose.js";
import { METHODS } from "../../../src/solver/problem.js";
import { randomProgram, solveWhole } from "./linear-programs.js";
import { BOWLS, plant, recalculate, solveSplit } from "./planted.js";

const SLOW = { timeout: 120_000 };
const forSeeds = (numRuns, test) =>
  fc.assert(fc.property(fc.nat(), test), { seed: 1965, numRuns, endOnFailure: true });

function expectPlanted(seed, options, settings) {
  const { problem, best, size, prices } = plant(seed, options);
  const solution = solveSplit(problem, settings);
  expect(solution.status, messageOf(solution)).toBe("optimal");
  const { value, broken } = recalculate(problem, solution.point);
  expect(broken).toBeLessThan(1e-9);
  expect(Math.abs(value - solution.value)).toBeLessThan(1e-12 * size);
  expect(solution.bound).toBeLessThanOrEqual(best + 1e-12 * size);
  expect(value - solution.bound).toBeLessThanOrEqual(1e-9 * Math.abs(value) + 1e-11 * size);
  // The planted multipliers are among the best ones, so each lies between the prices down and up.
  problem.links.forEach((_, link) => {
    const slack = 1e-3 * Math.abs(prices[link]);
    expect(solution.prices[link].up ?? Infinity).toBeGreaterThanOrEqual(prices[link] - slack);
    expect(solution.prices[link].down ?? -Infinity).toBeLessThanOrEqual(prices[link] + slack);
  });
  return solution;
}

describe("problems built backwards from their answers", SLOW, () => {
  it.each(Object.keys(BOWLS))("one-input blocks: %s", (bowl) => {
    forSeeds(
      10,
      (seed) => void expectPlanted(seed, { count: 12, links: seed % 5, bowls: [bowl], units: true }),
    );
  });

  it("linear blocks of up to six inputs", () => {
    forSeeds(
      10,
      (seed) =>
        void expectPlanted(seed, {
          count: 8,
          links: seed % 5,
          bowls: ["linear"],
          widths: [2, 3, 6],
          units: true,
        }),
    );
  });

  it.each(["quadratic", "exponential", "kinked"])("wider blocks: %s", (bowl) => {
    forSeeds(
      4,
      (seed) => void expectPlanted(seed, { count: 4, links: 1 + (seed % 2), bowls: [bowl], widths: [2, 3] }),
    );
  });

  it("wider blocks that are both curved and kinked", () => {
    expectPlanted(1, { count: 3, links: 1, bowls: ["curvedKink"], widths: [2] });
  });

  it("curved links", () => {
    forSeeds(
      6,
      (seed) =>
        void expectPlanted(seed, { count: 10, links: 2, bowls: Object.keys(BOWLS), curvedLinks: true }),
    );
  });

  it.each([1, 2])("says that blocks of width %i were only tested where they aren't proved", (width) => {
    const options = { count: 4, links: 1, bowls: ["exponential"], widths: [width] };
    expect(expectPlanted(3, options).convexity).toBe("proved");
    expect(expectPlanted(3, { ...options, proved: false }).convexity).toBe("tested");
  });

  it.each(METHODS)("by the method %s", (method) => {
    expectPlanted(5, { count: 10, links: 2, bowls: ["quadratic", "linear"] }, { method });
  });
});

describe("linear problems, against the simplex method in one piece", SLOW, () => {
  const programOf = (seed) => randomProgram(seed, { count: 3 + (seed % 3), asFunctions: seed % 4 === 0 });

  it("agrees on the status and the value, and names a conflict or a runaway that is one", () => {
    const seen = new Set();
    forSeeds(150, (seed) => {
      const problem = programOf(seed);
      const [solution, whole] = [solveSplit(problem), solveWhole(problem)];
      seen.add(whole.kind);
      expect(solution.status).toBe(whole.kind);
      if (whole.kind === "optimal") expect(solution.value).toBeCloseTo(whole.value, 8);
      if (whole.kind === "unbounded") expect(messageOf(solution)).toMatch(/keeps improving as x\d/);
      if (whole.kind !== "infeasible" || solution.conflict[0] >= problem.links.length) return;
      const others = [...problem.links.keys()].filter((link) => !solution.conflict.includes(link));
      expect(solveWhole(problem, { dropped: others }).kind).toBe("infeasible");
      for (const link of solution.conflict)
        expect(solveWhole(problem, { dropped: [...others, link] }).kind).not.toBe("infeasible");
    });
    expect([...seen].sort()).toEqual(["infeasible", "optimal", "unbounded"]);
  });

  it("gives the prices that solving again with the limit moved shows", () => {
    const counts = { known: 0, unknown: 0, kinks: 0 };
    forSeeds(60, (seed) => {
      const problem = programOf(seed);
      const whole = solveWhole(problem);
      if (whole.kind !== "optimal") return;
      solveSplit(problem).prices.forEach(({ up, down }, moved) => {
        counts.kinks += Number(up !== null && down !== null && up !== down);
        for (const [price, by] of [
          [up, 2 ** -14],
          [down, -(2 ** -14)],
        ]) {
          const again = solveWhole(problem, { moved, by });
          if (price === null) counts.unknown += Number(again.kind === "optimal");
          else expect(price).toBeCloseTo((again.value - whole.value) / by, 4);
          counts.known += Number(price !== null);
        }
      });
    });
    expect(counts.kinks).toBeGreaterThan(5);
    expect(counts.unknown).toBeLessThan(counts.known / 10);
  });
});

describe("the search", SLOW, () => {
  const { problem, best } = plant(8, { count: 40, links: 2, bowls: ["quadratic"] });

  it("records the multipliers' region shrinking, without changing the answer", () => {
    const { steps, region, point } = solveSplit(problem, { record: true });
    expect(point).toEqual(solveSplit(problem).point);
    expect(region.dimension).toBe(2);
    expect(steps.at(-1).volume).toBeLessThan(1e-4 * steps[0].volume);
    expect(steps.at(-1).gap).toBeLessThan(1e-9 * Math.abs(best));
    for (const step of steps) {
      expect(step.point).toHaveLength(2);
      expect(step.best ?? -Infinity).toBeLessThanOrEqual(best);
      expect(step.bound ?? Infinity).toBeGreaterThanOrEqual(best - 1e-10 * Math.abs(best));
    }
  });

  it("stops at any moment with nothing false, and with feasible inputs once it has some", () => {
    const outcomes = new Set();
    for (const checks of [0, 10, 45, 60, 70, 80, 100, 130, 160]) {
      let asked = 0;
      const solution = solveSplit(problem, { outOfTime: () => asked++ >= checks });
      outcomes.add(`${solution.status} ${solution.point !== null}`);
      if (!solution.point) continue;
      expect(recalculate(problem, solution.point).broken).toBeLessThan(1e-9);
      expect(solution.bound).toBeLessThanOrEqual(best);
    }
    expect([...outcomes]).toEqual(expect.arrayContaining(["stopped false", "stopped true"]));
  });

  it("offers a pause every few blocks, however many there are", () => {
    const many = plant(2, { count: 400, links: 1, bowls: ["quadratic"] }).problem;
    const touched = new Set();
    const blocks = many.blocks.map((block) => ({
      ...block,
      evaluate: (...given) => (touched.add(block), block.evaluate(...given)),
    }));
    const work = decompose({ ...many, blocks }, {}, loadedGeneral);
    let most = 0;
    for (; !work.next().done; touched.clear()) most = Math.max(most, touched.size);
    expect(most).toBeGreaterThan(0);
    expect(most).toBeLessThanOrEqual(100);
  });

  it("needs about as many recalculations of each block, however many there are", () => {
    const perBlock = (count) => {
      const { problem } = plant(4, { count, links: 2, bowls: ["exponential"] });
      let calls = 0;
      const blocks = problem.blocks.map((block) => ({
        ...block,
        evaluate: (...given) => (calls++, block.evaluate(...given)),
      }));
      expect(solveSplit({ ...problem, blocks }).status).toBe("optimal");
      return calls / count;
    };
    expect(perBlock(500)).toBeLessThan(1.5 * perBlock(50));
  });
});
