import { describe, expect, it } from "vitest";
import { METHODS } from "../../src/solver/problem.js";
import { randomConvexModel } from "./convex-models.js";
import { solvePlain } from "./plain-model.js";

function expectCertified(seed, size, method) {
  const model = randomConvexModel(seed, size);
  const eps = (seed % 2 ? 1e-9 : 1e-6) * Math.abs(model.least);
  const { status, point, value, bound } = solvePlain({ ...model, convex: seed % 3 > 0 }, { eps, method });
  const which = `seed ${seed}, ${size} inputs`;
  expect(status, which).toBe("optimal");
  expect(bound, which).toBeLessThanOrEqual(model.least + 1e-12 * Math.abs(model.least));
  expect(value - bound, which).toBeLessThanOrEqual(eps);
  expect(value, which).toBe(model.f(point));
  for (const { left, limit, equality } of model.constraints) {
    const over = equality ? Math.abs(left(point) - limit) : left(point) - limit;
    expect(over, which).toBeLessThanOrEqual(1e-9 * Math.max(1, Math.abs(limit)));
  }
}

describe("on random convex models with known minima", () => {
  it.each(METHODS)("%s gives a true bound, and a gap within eps", (method) => {
    for (let seed = 1; seed <= (method === "auto" ? 60 : 12); seed++) {
      for (const size of [1, 2, 3]) expectCertified(seed, size, method);
    }
  });

  it.each([4, 5, 6])("auto does so with %i inputs", (size) => {
    for (let seed = 1; seed <= 4; seed++) expectCertified(seed, size, "auto");
  });

  it("every bound in the log is true, and recording changes nothing", () => {
    for (let seed = 1; seed <= 20; seed++) {
      const model = { ...randomConvexModel(seed, 2 + (seed % 2)), convex: true };
      const { steps, points } = solvePlain(model, { record: true });
      const highest = Math.max(...steps.map(({ bound }) => bound ?? -Infinity));
      expect(highest).toBeGreaterThan(-Infinity);
      expect(highest).toBeLessThanOrEqual(model.least + 1e-12 * Math.abs(model.least));
      expect(solvePlain(model).points).toEqual(points);
    }
  });

  it("noise that the solver is not told of never makes the bound false", () => {
    for (let seed = 1; seed <= 140; seed++) {
      const model = randomConvexModel(seed, 1 + (seed % 3));
      const large = Math.abs(model.least) * 10 ** (4 + (seed % 7));
      const f = (x) => model.f(x) + large - large;
      const { bound, status } = solvePlain(
        { ...model, f, convex: true },
        { eps: 1e-9 * Math.abs(model.least) },
      );
      expect(["optimal", "stopped"], `seed ${seed}`).toContain(status);
      expect(bound ?? -Infinity, `seed ${seed}`).toBeLessThanOrEqual(
        model.least + 2 * Number.EPSILON * large,
      );
    }
  });
});
