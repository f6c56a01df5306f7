import { describe, expect, it } from "vitest";
import { filled } from "../../../src/numerics/vectors.js";
import { answerOf } from "../../sweep/judge.js";
import { randomFrom } from "../convex-models.js";

/** The inputs are A1 down, the objective is D1, and the constraints are rows of left, operator and right. */
function solved(size, objective, rows = [], more = {}) {
  const cells = { D1: `=${objective}`, ...more };
  for (let row = 1; row <= size; row++) cells[`A${row}`] ??= 0;
  rows.forEach((row, r) => row.forEach((entry, c) => (cells[`${"FGH"[c]}${r + 1}`] = entry)));
  return answerOf({ cells, formula: `=CGMIN(${rows.length ? `F1:H${rows.length}` : ""},D1,,A1:A${size})` });
}

function expectProved(answer, least) {
  expect(answer).toMatchObject({ status: "optimal", certificate: "convexity" });
  expect(answer.bound).toBeLessThanOrEqual(least + 1e-12 * Math.abs(least));
  expect(answer.objective - least).toBeLessThanOrEqual(answer.gap + 1e-12);
  expect(answer.gap).toBeLessThanOrEqual(1e-6 * Math.abs(least));
}

/** Mixes the inputs, in units far apart, into J1 down, which are all 0 at one point. That ties them together. */
function mixture(size, seed) {
  const random = randomFrom(seed);
  const units = filled(size).map(() => Number((10 ** (8 * random() - 4)).toPrecision(2)));
  const cells = {};
  units.forEach((unit, i) => {
    cells[`I${i + 1}`] = `=A${i + 1}/${unit}-${(2 * random() - 1).toFixed(2)}`;
    cells[`J${i + 1}`] = `=I${i + 1}+0.6*I${((i + 1) % size) + 1}-0.3*I${((i + 3) % size) + 1}`;
  });
  return cells;
}

describe("a convex model past six inputs", () => {
  it.each([8, 40])("proves a smooth one of %i, with no bounds and in any units", async (size) => {
    const J = `J1:J${size}`;
    expectProved(await solved(size, `SUMPRODUCT(EXP(${J})-${J})`, [], mixture(size, size)), size);
  });

  it.each([8, 20])("proves one of %i whose best lies on kinks", async (size) => {
    const [J, half] = [`J1:J${size}`, `J1:J${size / 2}`];
    const objective = `SUMPRODUCT(EXP(${J})-${J})+SUMPRODUCT(ABS(${half}))+0.5*SUM(${half})`;
    expectProved(await solved(size, objective, [], mixture(size, size + 1)), size);
  });

  it("is not taken in by a kink whose sides are written apart", async () => {
    const objective = "MAX(0,J1)-MAX(0,-J1)+SUMPRODUCT(EXP(J1:J8)-2*J1:J8)";
    const least = 1 + 7 * (2 - 2 * Math.LN2);
    const cells = Object.fromEntries(
      filled(8).map((_, i) => [`J${i + 1}`, `=A${i + 1}+A${((i + 1) % 8) + 1}/2`]),
    );
    const answer = await solved(8, objective, [], cells);
    expect(answer.objective).toBeCloseTo(least, 7);
    expect(answer.bound ?? -Infinity).toBeLessThanOrEqual(least);
  });

  it("proves one whose inputs can stand in for each other", async () => {
    const cells = Object.fromEntries(
      filled(9).map((_, i) => [`J${i + 1}`, `=A${i + 1}-A${((i + 1) % 9) + 1}`]),
    );
    expectProved(await solved(9, "SUMPRODUCT(EXP(J1:J9))", [], { ...cells, A1: 3 }), 9);
  });

  it("proves one within a curved constraint, and prices that", async () => {
    const rows = [
      ["=SQRT(SUMSQ(J1:J9))", "<=", 6],
      ["=SUM(J1:J2)", "<=", 100],
    ];
    const answer = await solved(9, "LN(SUMPRODUCT(EXP(J1:J9)))", rows, mixture(9, 5));
    expectProved(answer, Math.log(9) - 2);
    expect(answer.prices).toMatchObject([
      { binds: true, price: expect.closeTo(-1 / 3, 5) },
      { binds: false, price: 0 },
    ]);
  });

  it("gives two prices where binding constraints repeat each other", async () => {
    const rows = [
      ["=SUM(J1:J8)", ">=", 0],
      ["=2*SUM(J1:J8)", ">=", 0],
    ];
    const { prices } = await solved(8, "LN(SUMPRODUCT(EXP(J1:J8)))", rows, mixture(8, 2));
    expect(prices).toMatchObject([
      { price: expect.closeTo(1 / 8, 5), priceDown: expect.closeTo(0, 5) },
      { price: expect.closeTo(1 / 16, 5), priceDown: expect.closeTo(0, 5) },
    ]);
  });

  it("gives no bound where the objective falls for ever, however slowly", async () => {
    const answer = await solved(8, "SUMPRODUCT(EXP(J1:J7)-J1:J7)+1E-12*A8", [], mixture(7, 3));
    expect(answer.status).not.toBe("optimal");
    expect(answer.bound).toBeNull();
  });
});

it("prices the constraints of a model past six inputs that isn't convex", async () => {
  const starts = Object.fromEntries(filled(8).map((_, i) => [`A${i + 1}`, 1]));
  const rows = [["=SUM(A1:A8)", "<=", 16]];
  const bounds = filled(8).map((_, i) => [`=A${i + 1}`, ">=", 0]);
  const answer = await solved(8, "-PRODUCT(A1:A8)", [...rows, ...bounds], starts);
  expect(answer.objective).toBeCloseTo(-256, 6);
  expect(answer.prices[0]).toMatchObject({ binds: true, price: expect.closeTo(-128, 3) });
});
