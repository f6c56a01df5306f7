import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { solveLinear } from "../../src/numerics/linear-program.js";
import { combine, identity, times } from "../../src/numerics/matrices.js";
import { solveQuadratic } from "../../src/numerics/quadratic-program.js";
import { dot, norm, plus, scaled } from "../../src/numerics/vectors.js";
import { randomFrom } from "../solver/convex-models.js";
import { SEEDED } from "../geometry/regions.js";

const small = fc.integer({ min: -3, max: 3 });
const programs = fc.integer({ min: 1, max: 6 }).chain((size) => {
  const vector = fc.array(small, { minLength: size, maxLength: size });
  const rows = fc.array(fc.record({ slope: vector, limit: fc.integer({ min: -2, max: 5 }) }), {
    minLength: 1,
    maxLength: 16,
    size: "max",
  });
  return fc.record({ cost: vector, rows });
});
const slopes = (rows) => rows.map(({ slope }) => slope);
const limits = (rows) => rows.map(({ limit }) => limit);
const worst = (rows, point) => Math.max(...rows.map(({ slope, limit }) => dot(slope, point) - limit));

function expectOptimal(gradient, rows, { point, multipliers }) {
  expect(worst(rows, point)).toBeLessThan(1e-8);
  expect(Math.min(...multipliers)).toBeGreaterThan(-1e-9);
  expect(norm(plus(gradient, combine(slopes(rows), multipliers)))).toBeLessThan(1e-7);
  expect(dot(multipliers, plus(limits(rows), times(slopes(rows), point), -1))).toBeCloseTo(0, 5);
}

describe("a linear program", () => {
  it("comes with a proof of its result", () => {
    const kinds = new Set();
    const property = fc.property(programs, ({ cost, rows }) => {
      const result = solveLinear(cost, rows);
      kinds.add(result.kind);
      if (result.kind === "optimal") expectOptimal(cost, rows, result);
      else if (result.kind === "infeasible") {
        expect(norm(combine(slopes(rows), result.multipliers))).toBeLessThan(1e-9);
        expect(dot(result.multipliers, limits(rows))).toBeLessThan(0);
      } else {
        expect(worst(rows, plus(result.point, result.ray, 1000))).toBeLessThan(1e-6);
        expect(dot(cost, result.ray)).toBeLessThan(0);
      }
    });
    fc.assert(property, { ...SEEDED, numRuns: 1000 });
    expect([...kinds].sort()).toEqual(["infeasible", "optimal", "unbounded"]);
  });

  it("has the same result among hundreds of rows that don't matter", () => {
    const property = fc.property(programs, ({ cost, rows }) => {
      const slack = Array.from({ length: 200 }, (_, k) => ({ ...rows[k % rows.length], limit: 6 + k }));
      const [few, many] = [solveLinear(cost, rows), solveLinear(cost, [...slack, ...rows])];
      expect(many.kind).toBe(few.kind);
      if (many.kind === "optimal") expectOptimal(cost, [...slack, ...rows], many);
    });
    fc.assert(property, { ...SEEDED, numRuns: 200 });
  });

  it("never calls nearly parallel rows through one point infeasible", () => {
    for (let seed = 1; seed <= 200; seed++) {
      const random = randomFrom(seed);
      const vector = () => Array.from({ length: 2 + (seed % 5) }, () => 2 * random() - 1);
      const [point, normal, spread] = [vector(), vector(), 10 ** (-2 - 10 * random())];
      const rows = Array.from({ length: 60 }, (_, k) => {
        const slope = plus(scaled(normal, (-1) ** k), vector(), spread);
        return { slope, limit: dot(slope, point) + spread ** 2 * random() };
      });
      expect(solveLinear(vector(), rows).kind, `seed ${seed}`).not.toBe("infeasible");
    }
  });

  it("has the same result in any units", () => {
    const property = fc.property(programs, ({ cost, rows }) => {
      const inUnits = (vector) => vector.map((entry, j) => entry * 10 ** (((j * 11) % 31) - 15));
      const plain = solveLinear(cost, rows);
      const odd = solveLinear(
        inUnits(cost),
        rows.map(({ slope, limit }) => ({ slope: inUnits(slope), limit })),
      );
      expect(odd.kind).toBe(plain.kind);
      if (plain.kind === "optimal") expect(odd.value).toBeCloseTo(plain.value, 8);
    });
    fc.assert(property, { ...SEEDED, numRuns: 500 });
  });
});

describe("a quadratic program", () => {
  it("is solved whenever its rows can hold", () => {
    const property = fc.property(programs, ({ cost, rows }) => {
      const hessian = identity(cost.length).map((row) => row.map((entry) => entry + 0.5));
      const result = solveQuadratic(hessian, cost, rows);
      expect(result === null).toBe(solveLinear(cost, rows).kind === "infeasible");
      if (result) expectOptimal(plus(times(hessian, result.point), cost), rows, result);
    });
    fc.assert(property, { ...SEEDED, numRuns: 1000 });
  });
});
