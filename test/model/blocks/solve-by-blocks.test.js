import { describe, expect, it } from "vitest";
import { solveTable, varied } from "./table.js";

const SLOW = { timeout: 120_000 };
const COUNT = 12;
const DATA = { R: varied(5, 90, 1), S: varied(0.5, 6, 2), T: varied(0.5, 3, 4), V: varied(20, 80, 6) };
const [R, S, V] = ["R", "S", "V"].map((name) => Array.from({ length: COUNT }, (_, item) => DATA[name](item)));
const sum = (list) => list.reduce((a, b) => a + b, 0);

const runOf = ({ columns, ...model }, options) =>
  solveTable({ count: COUNT, ...model, columns: { ...DATA, ...columns } }, options);
const solve = async (model) => (await runOf(model)).answer;
const linksOf = async (model) => (await runOf(model, { record: true })).history.axes.length;

function expectBest(answer, best, sense = 1) {
  expect(answer.status, answer.message).toBe("optimal");
  expect(Math.abs(answer.objective - best)).toBeLessThan(1.001e-9 * Math.abs(best));
  expect(sense * (answer.bound - best)).toBeLessThan(1e-13 * Math.abs(best));
}

/** Spending in proportion to R² is best, and reaches √(budget × ΣR²). */
const CAMPAIGNS = {
  sense: "MAX",
  columns: { P: "R#*SQRT(H#)" },
  rows: [["SUM(H2:H@)", "<=", 600], "H2:H@>=0"],
};
const REACH = Math.sqrt(600 * sum(R.map((r) => r * r)));

describe("finding the blocks", SLOW, () => {
  it.each([
    ["a plain sum", {}, REACH],
    ["SUMPRODUCT", { columns: { P: "SQRT(H#)" }, objective: "SUMPRODUCT(R2:R@,P2:P@)" }, REACH],
    ["AVERAGE, scaled and shifted", { objective: "7-(1-AVERAGE(P2:P@))*3" }, 4 + (3 * REACH) / COUNT],
    ["running totals", { columns: { P: "R#*SQRT(H#)", O: "SUM(P$2:P#)" }, objective: "O@" }, REACH],
    ["a budget that is taken away", { rows: [["600-SUM(H2:H@)", ">=", 0], "H2:H@>=0"] }, REACH],
    ["no bounds but the square root's own", { rows: [["SUM(H2:H@)", "<=", 600]] }, REACH],
    ["bounds of 1E+30", { rows: [...CAMPAIGNS.rows, "H2:H@<=1E+30"] }, REACH],
    ["a tiny budget", { rows: [["SUM(H2:H@)", "<=", 6e-12], "H2:H@>=0"] }, REACH * 1e-7],
    ["a huge budget", { rows: [["SUM(H2:H@)", "<=", 6e18], "H2:H@>=0"] }, REACH * 1e8],
  ])("sees through %s", async (_, changes, best) => {
    const answer = await solve({ ...CAMPAIGNS, ...changes });
    expectBest(answer, best, -1);
    expect(answer.convexity).toBe("proved");
  });

  it("gives all the rows on one sum a single multiplier, and each its own price", async () => {
    const totals = [
      ["SUM(H2:H@)", ">=", 600],
      ["AVERAGE(H2:H@)", "<=", 50],
      ["SUM(H2:H@)", "<=", 900],
    ];
    const { answer, history } = await runOf(
      { ...CAMPAIGNS, rows: [...totals, "H2:H@>=0"] },
      { record: true },
    );
    expectBest(answer, REACH, -1);
    expect(history).toMatchObject({ space: "multipliers", axes: [expect.any(String)] });
    expect(answer.prices[1].price).toBeCloseTo((COUNT * REACH) / 1200, 3);
    expect(answer.prices[2]).toMatchObject({ slack: expect.closeTo(300, 6), binds: false, price: 0 });
  });

  it("keeps a narrow row in its block, links a wider one, and takes wider ones in where it must", async () => {
    const rowsOver = (last) => [2, 3, 4, 5, 6].map((row) => [`SUM(H${row}:${last}${row})`, "<=", 10 * row]);
    const model = { count: 5, width: 4, columns: { P: "SUMSQ(H#:K#)-R#*SUM(H#:K#)" } };
    expect(await linksOf({ ...model, rows: rowsOver("J") })).toBe(0);
    expect(await linksOf({ ...model, rows: rowsOver("K").slice(0, 2) })).toBe(2);
    expect(await linksOf({ ...model, rows: rowsOver("K") })).toBe(0);
  });

  it("takes no notice of the zeros in a row of coefficients", async () => {
    const flags = Object.fromEntries(
      [..."IJKLMN"].map((column, pair) => [column, (item) => Number(item >> 1 === pair)]),
    );
    const rows = [
      ...Object.keys(flags).map((column) => [`SUMPRODUCT(${column}2:${column}@,H2:H@)`, "<=", 1]),
      "H2:H@>=0",
    ];
    const best = sum([0, 2, 4, 6, 8, 10].map((item) => Math.max(R[item], R[item + 1])));
    expectBest(await solve({ sense: "MAX", columns: { ...flags, P: "R#*H#" }, rows }), best, -1);
  });

  it.each([
    ["a curved function of a sum", { objective: "SQRT(SUM(P2:P@))" }, /limit is 200.*B1 ties/],
    ["a chain of products", { columns: { P: "H#*OFFSET(H#,1,0)" } }, /limit is 200.*P7 ties/],
    [
      "five links",
      { columns: { P: "H#^2", O: "SUM(H$2:H#)" }, rows: ["O2:O@>=V2:V@"] },
      /at most 4.*at least 5.*O8/,
    ],
    ["whole numbers", { rows: [["H3", "int", null]] }, /H3.*whole.*at most 200/],
  ])("refuses %s", async (_, changes, message) => {
    expect(await solve({ ...CAMPAIGNS, count: 201, ...changes })).toMatchObject({
      status: "error",
      message: expect.stringMatching(message),
    });
  });
});

describe("answers", SLOW, () => {
  it("meets an equality whose multiplier is of either sign", async () => {
    for (const total of [100, 2000]) {
      const answer = await solve({ columns: { P: "S#*(H#-V#)^2" }, rows: [["SUM(H2:H@)", "=", total]] });
      const give = sum(S.map((s) => 1 / s));
      expectBest(answer, (total - sum(V)) ** 2 / give);
      expect(answer.prices[0].price).toBeCloseTo((2 * (total - sum(V))) / give, 2);
    }
  });

  it("gives exact inputs where the blocks are linear, and both prices at a kink", async () => {
    const ranked = [...R].sort((a, b) => b - a);
    const fill = (total) =>
      solve({
        sense: "MAX",
        columns: { P: "R#*H#" },
        rows: [["SUM(H2:H@)", "<=", total], "H2:H@>=0", "H2:H@<=10"],
      });
    const partial = await fill(34);
    expect(partial.inputs.map(({ value }) => value)).toEqual(
      R.map((r) => (r >= ranked[2] ? 10 : r === ranked[3] ? 4 : 0)),
    );
    expect((await fill(30)).prices[0]).toMatchObject({
      price: expect.closeTo(ranked[3], 8),
      priceDown: expect.closeTo(ranked[2], 8),
    });
  });

  it("sees no kink in a smooth model's price, however loose eps is", async () => {
    const [{ price, priceDown }] = (await solve({ ...CAMPAIGNS, eps: 100 })).prices;
    expect(price).toBeCloseTo(REACH / 1200, 3);
    expect(priceDown).toBe(price);
  });

  it("takes an objective of 0 for the best, and gives no figure for a price that has no end", async () => {
    const fit = await solve({
      width: 2,
      columns: { P: "R#*(3*H#-V#)^2+(H#-I#)^2" },
      rows: [["SUM(H2:H@)", "<=", 1e4]],
    });
    expect(fit).toMatchObject({ status: "optimal", objective: expect.closeTo(0, 12) });
    const nothing = await solve({ ...CAMPAIGNS, rows: [["SUM(H2:H@)", "<=", 0], "H2:H@>=0"] });
    expect(nothing).toMatchObject({ status: "optimal", objective: 0 });
    expect(nothing.prices[0].price).toBeNull();
  });

  it("moves only the cheapest input off its kink", async () => {
    const answer = await solve({ columns: { P: "R#*ABS(H#-V#)" }, rows: [["SUM(H2:H@)", "=", 100]] });
    expectBest(answer, Math.min(...R) * (sum(V) - 100));
  });

  it("solves blocks with a curved constraint of their own", async () => {
    const answer = await solve({
      width: 2,
      sense: "MAX",
      columns: { O: "H#^2+I#^2", P: "R#*H#+S#*I#" },
      rows: ["O2:O@<=V2:V@"],
    });
    expectBest(answer, sum(R.map((r, item) => Math.hypot(r, S[item]) * Math.sqrt(V[item]))), -1);
  });

  it("solves blocks whose inner problems are unbounded at small multipliers", async () => {
    const rows = [["SUM(H2:H@)", "<=", 30], ["SUM(I2:I@)", "<=", 20], "H2:I@>=0"];
    const answer = await solve({ width: 2, sense: "MAX", columns: { P: "R#*H#^0.3*I#^0.4" }, rows });
    expectBest(answer, 30 ** 0.3 * 20 ** 0.4 * sum(R.map((r) => r ** (1 / 0.3))) ** 0.3, -1);
  });

  it("gives the prices that solving again with the limit moved shows", async () => {
    const orders = (limits) => ({
      columns: { P: "1000*R#/H#+S#*H#" },
      rows: [
        ["SUMPRODUCT(T2:T@,H2:H@)", "<=", limits[0]],
        ["SUM(H2:H@)", "<=", limits[1]],
        ["H3", ">=", limits[2]],
        ["H4", "<=", limits[3]],
        "H2:H@>=1",
      ],
    });
    const limits = [1200, 740, 150, 10];
    const { prices } = await solve(orders(limits));
    for (const moved of limits.keys()) {
      const at = async (by) =>
        (await solve(orders(limits.map((limit, row) => limit + (row === moved ? by : 0))))).objective;
      const slope = ((await at(0.01)) - (await at(-0.01))) / 0.02;
      expect(slope).not.toBeCloseTo(0, 2);
      expect(prices[moved].price / slope).toBeCloseTo(1, 3);
    }
  });

  it.each([
    [
      "infeasible",
      { rows: [["SUMPRODUCT(T2:T@,H2:H@)", "<=", 1e6], ["SUM(H2:H@)", "<=", 5], "H2:H@>=1"] },
      /^[^2]*D3/,
    ],
    ["infeasible", { rows: [...CAMPAIGNS.rows, ["H5", "<=", -1]] }, /H5 ≥ 0.*≤ -1|≤ -1.*H5 ≥ 0/],
    ["unbounded", { rows: [["SUM(H2:H12)", "<=", 600], "H2:H@>=0"] }, /H13 grows/],
    ["unbounded", { columns: { P: "R#*H#" }, rows: [["SUM(H2:H@)", "<=", 600]] }, /non-negative/],
    [
      "error",
      {
        rows: [
          ["SUM(H2:H@)", "<=", 600],
          ["H5", "<=", -1],
        ],
      },
      /P5.*#NUM!/,
    ],
  ])("says %s and why: %#", async (status, changes, message) => {
    expect(await solve({ ...CAMPAIGNS, ...changes })).toMatchObject({
      status,
      message: expect.stringMatching(message),
    });
  });

  it("tests a block that it can't prove, and leaves one that jumps to branching", async () => {
    const rows = [["SUM(H2:H@)", "<=", 12], "H2:H@>=0", "H2:H@<=3"];
    expect(await solve({ sense: "MAX", columns: { P: "H#*COS(H#/9)+SIN(H#)" }, rows })).toMatchObject({
      status: "optimal",
      convexity: "tested",
      objective: expect.closeTo(COUNT * (Math.cos(1 / 9) + Math.sin(1)), 7),
    });
    const fixedCosts = await solve({
      columns: { P: "IF(H#>0,R#,0)+S#*H#" },
      rows: [["SUM(H2:H@)", ">=", 10], ...rows.slice(1)],
    });
    expect(fixedCosts).toMatchObject({ status: "optimal", certificate: "branching" });
  });

  it("draws the dual function, which is nowhere better than the best", async () => {
    let dualAt;
    await runOf(CAMPAIGNS, { record: true, onDual: (valueAt) => (dualAt = valueAt) });
    for (const multiplier of [1, 4, 20])
      expect(dualAt([multiplier])).toBeCloseTo(600 * multiplier + REACH ** 2 / 2400 / multiplier, 6);
    expect(dualAt([0])).toBeNaN();
  });
});

it("finds the valleys of S-curves that lie between its first readings", async () => {
  const [height, middle, slope] = [varied(20, 60), varied(3, 15, 2), varied(0.2, 0.8, 3)];
  const { answer } = await solveTable({
    count: 60,
    sense: "MAX",
    columns: { J: height, K: middle, L: slope, P: "J#/(1+EXP(-L#*(H#-K#)))-2.3*H#" },
    rows: ["H2:H@>=0", ["SUM(H2:H@)", "<=", 500]],
  });
  const bestOf = (item) =>
    Math.max(
      ...Array.from({ length: 4000 }, (_, step) => step / 100).map(
        (x) => height(item) / (1 + Math.exp(-slope(item) * (x - middle(item)))) - 2.3 * x,
      ),
    );
  const best = answer.inputs.reduce((sum, _, item) => sum + bestOf(item), 0);
  expect(answer).toMatchObject({
    status: "optimal",
    certificate: "branching",
    objective: expect.closeTo(best, 2),
  });
});

it("settles a block that the best price leaves undecided", async () => {
  // Each S-curve is worth most per unit at 10, and the budget leaves 3 over for the third.
  const { answer } = await solveTable({
    count: 7,
    sense: "MAX",
    columns: { J: (item) => [30, 30, 29][item] ?? 5, P: "J#*H#^4/(H#^4+3333)" },
    rows: [["SUM(H2:H@)", "<=", 23], "H2:H@>=0"],
  });
  const best = (2 * 30 * 11.5 ** 4) / (11.5 ** 4 + 3333);
  expect(answer).toMatchObject({ status: "optimal", objective: expect.closeTo(best, 5) });
  expect(answer.prices[0].price).toBeCloseTo((30 * 4 * 3333 * 11.5 ** 3) / (11.5 ** 4 + 3333) ** 2, 2);
});
