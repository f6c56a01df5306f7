import { describe, expect, it } from "vitest";
import { maximizeBlocks, minimizeBlocks } from "../../../src/solver/decomposition/library/index.js";

const campaign = (reach) => ({
  start: [1],
  lower: 0,
  objective: ([spend]) => reach * Math.sqrt(spend),
  shares: [[1]],
});
const budget = { operator: "<=", right: 100, name: "the budget" };

describe("maximizeBlocks", () => {
  it.each([
    [undefined, "tested"],
    [true, "declared"],
  ])("spreads a budget, with convex: %s", (convex, convexity) => {
    const result = maximizeBlocks([3, 4].map(campaign), { links: [budget], convex });
    expect(result).toMatchObject({ status: "optimal", convexity, objective: expect.closeTo(50, 7) });
    expect(result.inputs).toEqual([[expect.closeTo(36, 3)], [expect.closeTo(64, 3)]]);
    expect(result.bound).toBeGreaterThanOrEqual(50);
    expect(result.prices).toEqual([
      { slack: 0, binds: true, price: expect.closeTo(0.25, 5), priceDown: expect.closeTo(0.25, 5) },
    ]);
  });

  it("never calls a function outside its bounds", () => {
    const spends = [];
    const watched = {
      ...campaign(9),
      upper: 20,
      objective: ([spend]) => (spends.push(spend), 9 * Math.sqrt(spend)),
    };
    expect(maximizeBlocks([watched, campaign(1)], { links: [budget] }).inputs[0]).toEqual([20]);
    expect([Math.min(...spends), Math.max(...spends)]).toEqual([0, 20]);
  });

  it("does not call a model optimal that isn't convex", () => {
    const sCurve = (half) => ({ ...campaign(0), objective: ([x]) => x ** 2 / (x ** 2 + half ** 2) });
    const result = maximizeBlocks([20, 30, 40, 50].map(sCurve), { links: [budget] });
    expect(result).toMatchObject({
      status: expect.stringMatching(/local|stopped/),
      convexity: "violated",
      bound: null,
      gap: null,
    });
    expect(result.message).toMatch(/not convex in blocks\[0\]\.inputs\[0\]/);
    expect(result.inputs.flat().reduce((a, b) => a + b)).toBeLessThanOrEqual(100 + 1e-8);
  });

  it("names the input that runs away, and the link that can't hold", () => {
    const blocks = [
      { ...campaign(1), upper: 5 },
      { ...campaign(2), names: ["radio"] },
    ];
    expect(maximizeBlocks(blocks, { links: [{ ...budget, operator: ">=" }] })).toMatchObject({
      status: "unbounded",
      inputs: null,
      message: expect.stringMatching(/radio grows/),
    });
    expect(maximizeBlocks(blocks, { links: [{ ...budget, right: -1 }] })).toMatchObject({
      status: "infeasible",
      message: expect.stringMatching(/the budget/),
    });
  });
});

describe("minimizeBlocks", () => {
  const plant = (costs, hours) => ({
    start: [0, 0],
    lower: 0,
    objective: costs,
    shares: [[1, 1]],
    constraints: [{ left: hours, operator: ">=", right: [1, 2] }],
  });

  it("gives prices in the caller's own terms, for ≥ too", () => {
    const result = minimizeBlocks([plant([2, 5], 10), plant([7, 9], 50)], {
      links: [{ operator: ">=", right: 25 }],
    });
    expect(result).toMatchObject({
      status: "optimal",
      objective: 125,
      inputs: [
        [10, 0],
        [15, 0],
      ],
    });
    expect(result.prices[0].price).toBe(7);
    expect(result.blockPrices).toEqual([
      [{ slack: 0, binds: true, price: 5, priceDown: 5 }],
      [{ slack: 35, binds: false, price: 0, priceDown: 0 }],
    ]);
  });

  it("needs no links", () => {
    const blocks = [1, 2, 3].map((centre) => ({ start: [0], objective: ([x]) => 1 + Math.abs(x - centre) }));
    expect(minimizeBlocks(blocks)).toMatchObject({
      status: "optimal",
      inputs: [[1], [2], [3]],
      objective: 3,
    });
  });

  it.each([
    [[], {}, /first argument must be an array of blocks/],
    [[campaign(1)], {}, /In blocks\[0\]: shares must be an array of 0/],
    [[campaign(1), { ...campaign(1), uper: 1 }], { links: [budget] }, /In blocks\[1\].*"uper"/],
    [[{ ...campaign(1), shares: [[1, 2]] }], { links: [budget] }, /shares\[0\] must be an array of 1 finite/],
    [[{ ...campaign(1), start: Array(7).fill(0) }], { links: [budget] }, /start must be an array of 1 to 6/],
    [
      [{ ...campaign(1), objective: () => "1" }],
      { links: [budget] },
      /result of blocks\[0\].objective must be a number/,
    ],
    [[campaign(1)], { links: Array(5).fill(budget) }, /links must be an array of up to 4/],
    [[campaign(1)], { links: [{ operator: "<", right: 1 }] }, /links\[0\].operator/],
    [[campaign(1)], { links: [{ operator: "=", right: NaN }] }, /links\[0\].right/],
    [[campaign(1)], { links: [budget], eps: 0 }, /eps must be a positive number/],
  ])("throws on a wrong call: %#", (blocks, options, message) => {
    expect(() => minimizeBlocks(blocks, options)).toThrow(TypeError);
    expect(() => minimizeBlocks(blocks, options)).toThrow(message);
  });
});
