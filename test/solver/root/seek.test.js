import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { seek } from "../../../src/solver/root/seek.js";
import { runPlain } from "../local/run-plain.js";
import { box, curve, row } from "../plain-model.js";

const { abs, exp, floor, log, max, sin, sqrt, tan, PI } = Math;
const run = (model, target, settings = {}) => runPlain(model, (problem) => seek(problem, target, settings));
const along = (f, start, target, more) => run({ f: ([x]) => f(x), start: [start], ...more }, target);
const payment = (rate) => (250_000 * (rate / 12)) / (1 - (1 + rate / 12) ** -300);

describe("seeking with one input", () => {
  it.each([
    ["a cube root", (x) => x ** 3, 1, 2, Math.cbrt(2)],
    ["a root far from the start", (x) => log(x), 1, 60, exp(60)],
    ["a tiny root", (x) => 1 / x, 1, 3e18, 1 / 3e18],
    ["a root beyond a start with no value", (x) => sqrt(x - 700), 0, 0.5, 700.25],
    ["a root beside a pole", (x) => 1 / (x - 5), 0, 3000, 5 + 1 / 3000],
    ["a root past a pole", (x) => (x - 70) / x, -5, 0.35, 70 / 0.65],
    ["the nearer of two roots", (x) => x * x, -0.2, 7, -sqrt(7)],
    ["the nearest of many", sin, 1000, 0.5, PI / 6 + 318 * PI],
    ["the nearer of two roots close together", (x) => (x - PI) ** 2, 0, 1e-6, PI - 1e-3],
    ["a root at the domain's edge", (x) => sqrt(x - 2.5), 10, 0, 2.5],
    ["a root at a kink", (x) => abs(x - PI), 0, 0, PI],
    ["the near end of a level stretch", (x) => max(0, 12.5 - x), 1, 0, 12.5],
    ["the near end of a step", (x) => floor(x / 4), 1, 3, 12],
  ])("finds %s to full precision", (_, f, start, target, root) => {
    const { status, point } = along(f, start, target);
    expect(status).toBe("optimal");
    expect(abs(point[0] / root - 1)).toBeLessThan(1e-13);
  });

  it("meets a payment in few evaluations", () => {
    const { status, value, points } = along(payment, 0.03, 1500);
    expect(status).toBe("optimal");
    expect(value).toBeCloseTo(1500, 9);
    expect(points.length).toBeLessThan(150);
  });

  it.each([
    ["at 0", (x) => (x * x - 2) ** 2, 0, sqrt(2)],
    ["at the top of a hill", (x) => 40 - (x - PI) ** 2, 40, PI],
  ])("finds a double root %s", (_, f, target, root) => {
    const { status, point } = along(f, 1, target);
    expect(status).toBe("optimal");
    expect(point[0]).toBeCloseTo(root, 6);
  });

  it("prefers round numbers", () => {
    expect(along((x) => (x - 60) / x, 80, 0.4).point).toEqual([100]);
    expect(along((x) => x * x - 6 * x + 19, 0, 10).point).toEqual([3]);
    expect(along((x) => exp(x), 2, 1).point).toEqual([0]);
  });

  it("keeps a start that is already on target", () => {
    expect(along((x) => max(x, 5), 1.234, 5).point).toEqual([1.234]);
  });

  it.each([
    ["a pole", (x) => 1 / (x - 3) + 100 * (x - 3), 0, /nearest value is -?20,/],
    ["a near miss", (x) => (x - 1e6) ** 2 + 1e-4, 0, /nearest value is 0.0001, with x0 = 1000000/],
    ["a limit", (x) => x / sqrt(1 + x * x), 1, /ever nearer to 1 as x0 grows/],
    ["an underflow", (x) => exp(-x), 0, /ever nearer to 0 as x0 grows/],
  ])("does not take %s for a root", (_, f, target, message) => {
    const solution = along(f, 1, target);
    expect(solution).toMatchObject({ status: "infeasible", point: null });
    expect(solution.message).toMatch(message);
  });

  it.each([
    ["a jump", (x) => (x < 4 ? x : x + 2), 4.5, 4],
    ["a value between two cents", (x) => Math.round(100 * x) / 100, 7.003, 7],
    ["a cent among millions", (x) => Math.round(3e4 * x) / 100 - 9e6, 0.004, 0],
  ])("stops at the nearest value across %s", (_, f, target, nearest) => {
    const { status, value, miss, message } = along(f, 1, target);
    expect(status).toBe("stopped");
    expect(value).toBeCloseTo(nearest, 12);
    expect(miss).toBeCloseTo(abs(target - nearest), 12);
    expect(message).toMatch(/steps over the target/);
  });

  it("keeps to the near end of a long level stretch, and rounds within a short one", () => {
    expect(along((x) => max(0, x - 871.23), 4000, 0).point).toEqual([871.23]);
    expect(along((x) => Math.round(100 * x) / 100, 0, 64.37).point).toEqual([64.37]);
  });

  it("passes over poles, and roots that a constraint forbids", () => {
    expect(along(tan, 1.5, -1).point[0]).toBeCloseTo(0.75 * PI, 13);
    const constraints = [curve(([x]) => x ** 3, 0)];
    expect(along((x) => x * x, 2, 9, { constraints }).point).toEqual([-3]);
  });

  it("says how near it came within the bounds, and never looks outside them", () => {
    const { status, message, points } = along((x) => x * x, 1, 100, { constraints: box([0], [6]) });
    expect(status).toBe("infeasible");
    expect(message).toContain("The nearest value is 36, with x0 = 6.");
    expect(points.every(([x]) => x >= 0 && x <= 6)).toBe(true);
  });

  it("keeps a whole input whole", () => {
    expect(along((n) => n * (n + 1), 0.4, 1234 * 1235, { whole: [true] }).point).toEqual([1234]);
    expect(along((n) => n ** 3, 1, 30, { whole: [true] })).toMatchObject({
      status: "stopped",
      point: [3],
      miss: 3,
    });
  });

  it("finds the nearest root of any cubic, in any units", () => {
    const root = fc.integer({ min: -400, max: 400 }).map((k) => k / 7);
    const cubics = fc.tuple(
      fc.uniqueArray(root, { minLength: 3, maxLength: 3 }),
      root,
      fc.integer({ min: -6, max: 6 }),
    );
    fc.assert(
      fc.property(cubics, ([roots, from, power]) => {
        const unit = 10 ** power;
        const { point } = along(
          (x) => roots.reduce((product, r) => product * (x / unit - r), 1),
          (from + 0.03) * unit,
          0,
        );
        const distance = (r) => abs(r - from - 0.03);
        expect(distance(point[0] / unit)).toBeCloseTo(Math.min(...roots.map(distance)), 9);
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

describe("seeking with several inputs", () => {
  it("changes each input by as small a share as it can", () => {
    const { status, point, value } = run(
      { f: ([price, units]) => price * units, start: [20, 5000] },
      121_000,
    );
    expect(status).toBe("optimal");
    expect(abs(value / 121_000 - 1)).toBeLessThan(1e-15);
    expect(point).toEqual([22, 5500]);
  });

  it("keeps to the constraints", () => {
    const constraints = [row([1, 1, 1], 10, true), ...box([0, 0, 0], [2, 10, 10])];
    const { status, point, value } = run({ f: ([x, y, z]) => x * y * z, start: [1, 1, 1], constraints }, 31);
    expect(status).toBe("optimal");
    expect(value).toBeCloseTo(31, 12);
    expect(point[0]).toBeLessThanOrEqual(2);
    expect(point[0] + point[1] + point[2]).toBeCloseTo(10, 12);
  });

  it("solves a sum of squared equations for 0", () => {
    const f = ([x, y]) => (x * x + y * y - 7) ** 2 + (x * y - 2) ** 2;
    const { status, point } = run({ f, start: [3, 1] }, 0);
    expect(status).toBe("optimal");
    expect(point[0]).toBeCloseTo((sqrt(11) + sqrt(3)) / 2, 9);
  });

  it("reaches a target with six inputs", () => {
    const f = (x) => x.reduce((total, value, i) => total + (i + 1) * sqrt(value), 0);
    const { status, value } = run({ f, start: [1, 2, 3, 4, 5, 6] }, 77);
    expect(status).toBe("optimal");
    expect(value).toBeCloseTo(77, 12);
  });

  it("meets a target in whole numbers, or says that none do", () => {
    const model = {
      f: ([a, b]) => 6 * a + 10 * b,
      objective: { linear: { coefficients: [6, 10], constant: 0 }, convex: true },
      start: [5, 5],
      whole: [true, true],
      constraints: box([0, 0], [50, 50]),
    };
    expect(run(model, 102).point).toEqual([7, 6]);
    expect(run(model, 101)).toMatchObject({ status: "stopped", miss: 1 });
    expect(run(model, 900).message).toMatch(/out of reach. The nearest value is 800,/);
  });

  it("says how near it came", () => {
    const { status, message } = run(
      { f: ([x, y]) => x * y, start: [1, 1], constraints: [curve(([x, y]) => x * x + y * y, 8)] },
      5,
    );
    expect(status).toBe("infeasible");
    expect(message).toMatch(/nearest value is 4, with x0 = -?2 and x1 = -?2/);
  });

  it("names constraints that can't hold, and a model with no value", () => {
    const constraints = [row([1, 1], 1), row([-1, -1], -2)];
    expect(run({ f: ([x]) => x, start: [0, 0], constraints }, 1)).toMatchObject({
      status: "infeasible",
      conflict: [0, 1],
    });
    expect(run({ f: () => NaN, start: [0, 0] }, 1)).toMatchObject({
      status: "error",
      pointWithoutValue: [0, 0],
    });
  });

  it("stops when time is up", () => {
    for (const start of [[1], [1, 1]]) {
      const { status, points } = run({ f: ([x]) => x * x, start }, -1, { outOfTime: () => true });
      expect(status).toBe("stopped");
      expect(points.length).toBeLessThan(5);
    }
  });
});
