import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { atMost } from "../../../src/geometry/half-space.js";
import { solveLinear } from "../../../src/numerics/linear-program.js";
import { dot } from "../../../src/numerics/vectors.js";
import { cornersOf } from "../../../src/solver/decomposition/corners.js";
import { coneOf, lowerBoundOf } from "../../../src/solver/decomposition/shortcuts/cone.js";

const small = fc.integer({ min: -2, max: 2 });
const triple = fc.tuple(small, small, small);

describe("a polyhedron's corners", () => {
  it("give every linear function the least value that the simplex method does", () => {
    const rows = fc.array(fc.tuple(triple, fc.integer({ min: -1, max: 4 })), { maxLength: 9, size: "max" });
    const agrees = (given, cost) => {
      const { vertices, rays } = cornersOf(
        given.map(([normal, limit]) => atMost(normal, limit)),
        3,
      );
      const result = solveLinear(
        cost,
        given.map(([slope, limit]) => ({ slope, limit })),
      );
      const falls = rays.some((ray) => dot(cost, ray) < -1e-9);
      expect(vertices.length === 0 ? "infeasible" : falls ? "unbounded" : "optimal").toBe(result.kind);
      if (result.kind === "optimal")
        expect(Math.min(...vertices.map((vertex) => dot(cost, vertex)))).toBeCloseTo(result.value, 9);
    };
    fc.assert(fc.property(rows, triple, agrees), { seed: 1965, numRuns: 500 });
  });
});

describe("the floor of a bowl within a cone", () => {
  const axes = [
    [1, 0],
    [0, 1],
  ];
  const hessian = [
    [2, 0],
    [0, 2],
  ];
  const floorAt = (apex, [a, b], rows = []) => {
    const valueAt = ([x, y]) => 5 + (x - a) ** 2 + (y - b) ** 2;
    return lowerBoundOf(
      { valueAt, apex, gradient: [3, 0], hessian, noise: 1e-15 },
      coneOf(axes, rows),
      1e-10,
    );
  };

  it("is just under the least value", () => {
    for (const [floor, least] of [
      [floorAt([1, 2], [1, 2]), 5],
      [floorAt([0, 2], [-1.5, 2], [atMost([-1, 0], 0)]), 7.25],
    ]) {
      expect(floor).toBeLessThanOrEqual(least);
      expect(floor).toBeGreaterThan(least - 1e-9);
    }
  });

  it("is not given where the apex is not the minimum, whatever the derivatives claim", () => {
    expect(floorAt([1, 2], [1, 2.001])).toBe(-Infinity);
    expect(floorAt([0, 2], [0.5, 2], [atMost([-1, 0], 0)])).toBe(-Infinity);
  });
});
