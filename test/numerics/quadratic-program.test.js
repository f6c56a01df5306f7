import { describe, expect, it } from "vitest";
import { solveByDualActiveSet } from "../../src/numerics/quadratic-program.js";
import { identity } from "../../src/numerics/matrices.js";
import { dot } from "../../src/numerics/vectors.js";
import { randomFrom } from "../solver/convex-models.js";

const listOf = (count, make) => Array.from({ length: count }, (_, i) => make(i));

describe("the dual active-set method", () => {
  it("meets the optimality conditions, with repeated rows and in any units", () => {
    const random = randomFrom(5);
    for (let run = 0; run < 150; run++) {
      const size = 1 + (run % 12);
      const units = listOf(size, () => 10 ** (8 * random() - 4));
      const slopeOf = () => units.map((unit) => (random() - 0.5) / unit);
      const factors = listOf(size + 2, slopeOf);
      const hessian = listOf(size, (i) =>
        listOf(size, (j) => factors.reduce((sum, f) => sum + f[i] * f[j], 0)),
      );
      const inside = units.map((unit) => unit * (random() - 0.5));
      const rows = listOf(run % 9, slopeOf).map((slope, k) => ({
        slope,
        equality: k < size / 3,
        limit: dot(slope, inside) + (k < size / 3 ? 0 : 0.2 * random()),
      }));
      rows.push(...rows.slice(0, 2));
      const [cost, lower, upper] = [slopeOf(), units.map((unit) => -unit / 2), units.map((unit) => unit / 2)];

      const { point, multipliers } = solveByDualActiveSet({ hessian, cost, rows, lower, upper });
      rows.forEach(({ slope, limit, equality }, k) => {
        const excess = dot(slope, point) - limit;
        expect(equality || multipliers[k] !== 0 ? Math.abs(excess) : excess).toBeLessThan(1e-10);
        if (!equality) expect(multipliers[k]).toBeGreaterThan(-1e-10);
      });
      point.forEach((x, i) => {
        const pull = rows.reduce((sum, { slope }, k) => sum + multipliers[k] * slope[i], 0);
        const slope = units[i] * (cost[i] + dot(hessian[i], point) + pull);
        expect(x === lower[i] ? -slope : x === upper[i] ? slope : Math.abs(slope)).toBeLessThan(1e-8);
      });
    }
  });

  it("tells rows that conflict from a Hessian that isn't convex", () => {
    const program = { hessian: identity(2), cost: [0, 0], rows: [], lower: [0, 0], upper: [1, 1] };
    expect(solveByDualActiveSet({ ...program, rows: [{ slope: [-1, -1], limit: -2.001 }] })).toBe(
      "infeasible",
    );
    expect(solveByDualActiveSet({ ...program, hessian: identity(2, -1) })).toBe("not convex");
  });
});
