import { describe, expect, it, vi } from "vitest";
import { descend } from "../../../src/solver/local/gradient/descend.js";
import { searchLocally } from "../../../src/solver/local/search-locally.js";
import { drive } from "../../../src/solver/drive.js";
import { solve } from "../../model/workshop.js";
import { randomFrom } from "../convex-models.js";
import * as dispatcher from "../../../src/solver/dispatch.js";

/** The problem that a sheet gives the solver. Its inputs are column B, and its objective A1. */
async function problemOf({ objective, start, rows = [], cells = {} }) {
  const sheet = { ...cells, A1: objective };
  start.forEach((value, i) => (sheet[`B${i + 1}`] = value));
  rows.forEach((row, r) => row.forEach((value, c) => (sheet[`${"CDE"[c]}${r + 1}`] = value)));
  const spy = vi.spyOn(dispatcher, "dispatch").mockResolvedValue(null);
  await solve(`=CGMIN(${rows.length ? `C1:E${rows.length}` : ""},A1,,B1:B${start.length})`, sheet);
  const [problem] = spy.mock.lastCall;
  spy.mockRestore();
  return problem;
}

async function search(model) {
  const problem = await problemOf(model);
  const found = { point: null, steps: [], iterations: 0 };
  return drive(searchLocally(problem, {}, found), (point) => problem.formulas.evaluate(point, true));
}

const listOf = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const within = (count, low, high) =>
  listOf(count, (i) => [[`=B${i + 1}`, ">=", low], ...(high ? [[`=B${i + 1}`, "<=", high]] : [])]).flat();

/** Exact data from `truth`, and a formula in which # stands for a row's own time. */
function fit(formula, truth, times, start, loss = "SUMXMY2(H1:H@,I1:I@)") {
  const cells = {};
  times.forEach((t, r) => {
    Object.assign(cells, {
      [`G${r + 1}`]: t,
      [`H${r + 1}`]: truth(t),
      [`I${r + 1}`]: `=${formula.replaceAll("#", `G${r + 1}`)}`,
    });
  });
  return { objective: `=${loss.replaceAll("@", times.length)}`, start, cells };
}
const peak = (height, centre, width, t) => height * Math.exp(-(((t - centre) / width) ** 2));
const closeTo = (values, digits = 6) => values.map((value) => expect.closeTo(value, digits));

describe("one descent", () => {
  const CAN = {
    objective: "=B1^2+4*B1*B2",
    start: [1, 1],
    rows: [["=B1^2*B2", "=", 500], ...within(2, 0.1)],
  };

  it("ends on a curved equality to the last digits, with its multiplier", async () => {
    const { minimum } = descend(await problemOf(CAN), [3, 3]);
    const [side, height] = minimum.point;
    expect(minimum.point).toEqual(closeTo([10, 5]));
    expect(Math.abs(side * side * height - 500)).toBeLessThan(1e-11);
    expect(minimum.multipliers).toEqual(closeTo([-0.4, 0, 0]));
  });

  it("keeps an input whose bounds meet, and finds nothing where the box has nothing", async () => {
    const problem = await problemOf(CAN);
    expect(descend(problem, [3, 3], { lower: [5, 0], upper: [5, 99] }).minimum.point).toEqual([
      5,
      expect.closeTo(20, 12),
    ]);
    expect(descend(problem, [3, 3], { lower: [1, 1], upper: [4, 4] }).minimum).toBeNull();
  });

  it("gives a bound that binds its multiplier", async () => {
    const problem = await problemOf({
      objective: "=B1*B2+B2^2",
      start: [5, 5],
      rows: [
        ["=B1", "<=", 6],
        ["=B1", ">=", 0],
      ],
    });
    const { point, multipliers } = descend(problem, [5, -1]).minimum;
    expect([...point, ...multipliers]).toEqual(closeTo([6, -3, 3, 0]));
  });

  it("makes a product exactly 0", async () => {
    const rows = [["=B1*B2", "=", 0], ...within(2, 0)];
    const { minimum } = descend(
      await problemOf({ objective: "=(B1-1)^2+(B2-3)^2", start: [1, 1], rows }),
      [0.5, 2],
    );
    expect(minimum.point).toEqual([0, expect.closeTo(3, 6)]);
  });
});

describe("the search by derivatives", () => {
  it.each([1, 1e6, 1e12])("solves two equations whose units differ by %d", async (unit) => {
    const objective = `=(B1*EXP(B2)-${7 * unit})^2+(B2*B1/${unit}-2)^2`;
    const { status, point } = await search({ objective, start: [4 * unit, 0.1] });
    expect(status).toBe("local");
    expect([(point[0] * Math.exp(point[1])) / unit, (point[0] * point[1]) / unit]).toEqual(
      closeTo([7, 2], 5),
    );
  });

  it("fits three peaks from zeros", async () => {
    const formula = [1, 4, 7].map((i) => `B${i}*EXP(-(((#-B${i + 1})/B${i + 2})^2))`).join("+");
    const truth = (t) => peak(5, 1210, 14, t) + peak(9, 1265, 20, t) + peak(3, 1340, 11, t);
    const { value } = await search(
      fit(
        formula,
        truth,
        listOf(50, (k) => 1160 + 4.5 * k),
        listOf(9, () => 0),
      ),
    );
    expect(value).toBeLessThan(1e-18);
  });

  it.each([1, -1])("keeps the sign %d of a width", async (sign) => {
    const model = fit(
      "B1*EXP(-(((#-B2)/B3)^2))",
      (t) => peak(5, 70, 8, t),
      listOf(25, (k) => 4 * k),
      [1, 1, sign],
    );
    expect((await search(model)).point).toEqual(closeTo([5, 70, 8 * sign]));
  });

  it("fits by least absolute misses, past an outlier", async () => {
    const truth = (t) => 80 * Math.exp(-0.07 * t) + 5 + (t === 12 ? 30 : 0);
    const model = fit(
      "B1*EXP(-B2*#)+B3",
      truth,
      listOf(20, (k) => 3 * k),
      [1, 1, 1],
      "SUMPRODUCT(ABS(H1:H@-I1:I@))",
    );
    expect((await search(model)).point).toEqual(closeTo([80, 0.07, 5], 5));
  });

  it.each([
    ["smooth", ""],
    ["with a jump", "+IF(B2>1E9,1,0)"],
  ])("leaves alone an input that cancels out, in a model that is %s", async (_, more) => {
    const random = randomFrom(2);
    const cells = {};
    for (let r = 1; r <= 12; r++) cells[`G${r}`] = `=B1+B2*${random() + (r > 6)}+B3*${random()}`;
    const model = {
      objective: `=-((AVERAGE(G1:G6)-AVERAGE(G7:G12))^2)/(DEVSQ(G1:G6)+DEVSQ(G7:G12))${more}`,
      cells,
    };
    const free = await search({ ...model, start: [2, 1, 1] });
    const held = await search({ ...model, start: [0, 1, 1], rows: [["=B1", "=", 0]] });
    expect(free.status).toBe("local");
    expect(free.value).toBeCloseTo(held.value, 9);
    expect(Math.abs(free.point[0])).toBeLessThan(1e4 * Math.abs(free.point[1]));
  });

  it.each([
    ["a cubic", "=B1^2+B2^3", [], { input: 1, direction: -1 }],
    ["a logarithm", "=(B2^2-1)^2-LN(1+B1)", within(1, 0), { input: 0, direction: 1 }],
    ["a product along an equality", "=-B1*B2", [["=2*B1-B2", "=", 1], ...within(2, 0)], { direction: 1 }],
    [
      "a curved edge",
      "=-B1",
      [
        ["=B1*B2", "<=", 1],
        ["=B1^2*B2", "=", 1],
      ],
      { input: 0, direction: 1 },
    ],
  ])("names the input that runs away in %s", async (_, objective, rows, runaway) => {
    expect(await search({ objective, start: [1, 1], rows })).toMatchObject({ status: "unbounded", runaway });
  });

  it("does not call a limit that is only approached unbounded", async () => {
    const { status, value } = await search({
      objective: "=-B1/(1+B1)*COS(B2)",
      start: [1, 1],
      rows: within(1, 0),
    });
    expect(status).toBe("local");
    expect(value).toBeCloseTo(-1, 9);
  });

  it("finds the best Sharpe ratio of forty shares, the same each time", async () => {
    const random = randomFrom(7);
    const [gains, risks] = [listOf(40, () => 0.1 * random() - 0.03), listOf(40, () => 0.1 + random())];
    const cells = Object.fromEntries(
      gains.flatMap((gain, i) => [
        [`G${i + 1}`, gain],
        [`H${i + 1}`, `=B${i + 1}*${risks[i]}`],
      ]),
    );
    const rows = [["=SUM(B1:B40)", "=", 1], ...within(40, 0)];
    const model = {
      objective: "=-SUMPRODUCT(B1:B40,G1:G40)/SQRT(SUMSQ(H1:H40))",
      start: listOf(40, () => 0),
      rows,
      cells,
    };
    const { value, point } = await search(model);
    expect(value).toBeCloseTo(-Math.hypot(...gains.map((gain, i) => Math.max(gain, 0) / risks[i])), 10);
    expect(point.filter((x) => x > 0)).toHaveLength(gains.filter((gain) => gain > 0).length);
    expect((await search(model)).point).toEqual(point);
  });

  it("trains a small neural network from zeros", async () => {
    const formula = `B10+${[1, 4, 7].map((i) => `B${i}*TANH(B${i + 1}*#+B${i + 2})`).join("+")}`;
    const truth = (t) => 2 * Math.tanh(1.5 * t - 1) - Math.tanh(3 * t + 2) + 0.5;
    const { value } = await search(
      fit(
        formula,
        truth,
        listOf(30, (k) => k / 7 - 2),
        listOf(10, () => 0),
      ),
    );
    expect(value).toBeLessThan(1e-12);
  });

  it("switches off set-up charges past six inputs", async () => {
    const objective = `=${listOf(7, (i) => `IF(B${i + 1}>0,${100 + 10 * i},0)+B${i + 1}`).join("+")}`;
    const rows = [["=SUM(B1:B7)", ">=", 15], ...within(7, 0, 10)];
    const { point } = await search({ objective, start: listOf(7, () => 3), rows });
    expect(point.filter((x) => x > 0)).toHaveLength(2);
    expect(point.reduce((sum, x) => sum + x)).toBeCloseTo(15, 9);
  });

  it("admits that it found no point, past six inputs", async () => {
    const rows = [["=PRODUCT(B1:B8)", ">=", 2], ...within(8, 0, 1)];
    const { status, reasons } = await search({ objective: "=B1*B2", start: listOf(8, () => 0.5), rows });
    expect({ status, kind: reasons[0].kind }).toEqual({ status: "infeasible", kind: "no point found" });
  });
});
