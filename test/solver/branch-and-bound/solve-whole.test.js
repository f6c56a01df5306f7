import { describe, expect, it } from "vitest";
import { dot, filled } from "../../../src/numerics/vectors.js";
import { solveContinuous } from "../../../src/solver/solve.js";
import { messageOf } from "../../../src/solver/reasons/index.js";
import { solveWhole } from "../../../src/solver/branch-and-bound/solve-whole.js";
import { randomFrom } from "../convex-models.js";
import { box, curve, row } from "../plain-model.js";
import { linear, stated } from "../stated-model.js";

const NOT_NEGATIVE = box([0, 0], [Infinity, Infinity]);

function solved(model, settings = {}) {
  const start = model.start ?? [0, 0];
  const { problem, run, points } = stated({ whole: [...start.keys()], ...model, start });
  return { ...run(solveWhole(problem, settings, solveContinuous)), points };
}

describe("convex models", () => {
  it("finds a best point that is not the rounded one", () => {
    const constraints = [row([1, 1], 60), row([5, 9], 452), row([7, -3], 20.5), ...NOT_NEGATIVE];
    const solution = solved({ ...linear([-5, -8]), constraints });
    expect(solution).toMatchObject({ status: "optimal", convexity: "proved", point: [18, 40], value: -410 });
    expect(solution.value - solution.bound).toBeLessThan(1e-6);
  });

  it("agrees with trying every point, with curves and kinks in the objective and a constraint", () => {
    const random = randomFrom(11);
    const values = [...Array(10).keys()];
    const all = values.flatMap((a) =>
      values.flatMap((b) => values.flatMap((c) => values.map((d) => [a, b, c, d]))),
    );
    for (let trial = 0; trial < 2; trial++) {
      const [aim, tilt, use] = [0, 1, 2].map(() => filled(4).map(() => 1 + 8 * random()));
      const f = (x) =>
        x.reduce((sum, v, i) => sum + (v - aim[i]) ** 2 / tilt[i], 0) +
        (trial % 2) * (Math.abs(x[0] - x[1]) + Math.abs(dot(tilt, x) - 70));
      const g = (x) => Math.hypot(...x.map((v, i) => v * use[i]));
      const constraints = [curve(g, 35), ...box(filled(4), filled(4, 9))];
      const best = all.reduce((least, x) => (g(x) <= 35 ? Math.min(least, f(x)) : least), Infinity);
      const solution = solved({ f, convex: true, start: filled(4), constraints });
      expect(solution).toMatchObject({ status: "optimal", value: expect.closeTo(best, 7) });
      expect(solution.bound).toBeLessThanOrEqual(best);
    }
  });

  it("matches a total that countless fractional points match", () => {
    const prices = [4.1, 2.9, 5.7, 1.3];
    const f = (x) => Math.abs(dot(prices, x) - 234.5);
    const constraints = box(filled(4), filled(4, Infinity));
    const solution = solved({ f, convex: true, start: filled(4), constraints }, { eps: 1e-3 });
    expect(solution).toMatchObject({ status: "optimal", value: expect.closeTo(0, 8) });
  });

  it("needs no bounds", () => {
    const f = ([x, y]) => (x - 1e6 - 0.4) ** 2 + 50 * (x + 3 * y - 2.2) ** 2;
    expect(solved({ f, convex: true })).toMatchObject({ status: "optimal", point: [1000001, -333333] });
  });

  it("chooses fractional inputs too", () => {
    const solution = solved({
      f: ([x, y]) => (x - 2.6) ** 2 + (y - x / 4) ** 2,
      convex: true,
      whole: [0],
      constraints: [curve(([x, y]) => x * x + y * y, 8.5)],
    });
    expect(solution).toMatchObject({ status: "optimal", point: [2, expect.closeTo(0.5, 3)] });
  });

  it("closes a gap that a million ties would hold open", () => {
    const constraints = [row([0.3, 0.3], 300000.2), ...NOT_NEGATIVE];
    expect(solved({ ...linear([-1, -1]), constraints })).toMatchObject({ status: "optimal", value: -1e6 });
  });

  it("keeps to where the model has a value", () => {
    const solution = solved({
      f: ([x]) => 5 * x - Math.log(x),
      convex: true,
      start: [3],
      constraints: [row([-1], 0)],
    });
    expect(solution).toMatchObject({ status: "optimal", point: [1] });
  });

  it("stops at eps, with a true bound", () => {
    const solution = solved(
      { f: ([x, y]) => Math.abs(Math.SQRT2 * x - y - 0.5), convex: true, start: [0, 0] },
      { eps: 0.01 },
    );
    expect(solution.status).toBe("optimal");
    expect(solution.value).toBeLessThanOrEqual(0.01);
    expect(solution.bound).toBeLessThanOrEqual(0);
  });
});

describe("no answer", () => {
  it("names a conflict that holds with fractions too", () => {
    const solution = solved({ ...linear([1, 1]), constraints: [row([1, 1], -1), ...NOT_NEGATIVE] });
    expect(solution).toMatchObject({ status: "infeasible", conflict: [0, 1, 2] });
  });

  it.each([
    ["between bounds", box([0.2, 0], [0.8, 5])],
    ["on an endless line", [row([2, -2], 1, true)]],
    ["in an endless strip", [row([1, -1], 0.8), row([-1, 1], -0.2)]],
    ["in a disc", [curve(([x, y]) => (x - 0.5) ** 2 + (y - 0.5) ** 2, 0.4)]],
  ])("says that there is no whole point %s", (_, constraints) => {
    const solution = solved({ ...linear([1, 1]), convex: true, constraints });
    expect(solution).toMatchObject({ status: "infeasible", point: null });
    expect(messageOf(solution)).toMatch(/No whole values of x0 and x1/);
  });

  it("ends where it can't tell", { timeout: 60_000 }, () => {
    const constraints = [row([1, -2, 0], 0, true), row([1, 0, -2], 1, true)];
    const solution = solved({ ...linear([0, 0, 0]), start: [0, 0, 0], constraints });
    expect(solution).toMatchObject({ status: "stopped", point: null });
    expect(messageOf(solution)).toMatch(/some may exist/);
  });

  it("names the input that runs away", () => {
    const solution = solved({ ...linear([-1, 0]), constraints: box([0, 0], [Infinity, 3]) });
    expect(solution).toMatchObject({ status: "unbounded", point: null, runaway: { input: 0, direction: 1 } });
  });

  it("reports a model that has no value", () => {
    const solution = solved({ f: () => NaN, constraints: box([0, 0], [3, 3]) });
    expect(solution).toMatchObject({ status: "error", pointWithoutValue: [0, 0] });
  });

  it("gives the best point so far when time runs out", () => {
    const { problem, run, points } = stated({
      f: ([x, y]) => Math.abs(Math.SQRT2 * x - y - 0.5) + 1,
      convex: true,
      start: [0, 0],
      whole: [0, 1],
      constraints: box([0, 0], [1e5, 1e5]),
    });
    const solution = run(solveWhole(problem, { outOfTime: () => points.length > 1000 }, solveContinuous));
    expect(solution.status).toBe("stopped");
    expect(solution.point.every(Number.isInteger)).toBe(true);
    expect(solution.bound).toBeLessThanOrEqual(1);
  });
});

describe("models that are not convex", () => {
  const lookup = (table) => (x) => table[x] ?? NaN;

  it("tries every choice of a few, asking only for whole points", () => {
    const cost = lookup([9, 4, 7, 1, 8]);
    const solution = solved({
      f: ([x, y]) => cost(x) * cost(y) - y,
      constraints: [...box([0, 0], [4, 4]), row([1, 1], 5)],
    });
    expect(solution).toMatchObject({ status: "optimal", point: [1, 3], value: 1, bound: 1 });
    expect(solution.points.flat().every(Number.isInteger)).toBe(true);
  });

  it("tries every choice beside fractional inputs", () => {
    const cost = lookup([9, 4, 7, 1, 8]);
    const solution = solved({
      f: ([x, y]) => cost(x) + (y - x) ** 2,
      whole: [0],
      constraints: box([0, 0], [4, 9]),
    });
    expect(solution).toMatchObject({ status: "optimal", point: [3, expect.closeTo(3, 3)] });
  });

  it("says local where there are too many", () => {
    const solution = solved({ f: ([x, y]) => (x * x - 400.5) ** 2 + 3 * x + (y - 7.3) ** 2, start: [15, 0] });
    expect(solution).toMatchObject({ status: "local", convexity: "violated", point: [-20, 7], bound: null });
  });

  it("is not taken in by a model that is convex everywhere but at whole points", () => {
    const f = ([x, y]) => (x - 300.3) ** 2 + (y - 700.4) ** 2 - (x === 301 && y === 701 ? 20 : 0);
    expect(solved({ f, constraints: box([0, 0], [900, 900]) }).point).toEqual([301, 701]);
  });

  it("searches a large model that has values only at whole points", () => {
    const f = (x) => (x.every(Number.isInteger) ? (x[0] - 4321) ** 2 + Math.abs(x[1] - 77) : NaN);
    expect(solved({ f, constraints: box([0, 0], [9000, 9000]) })).toMatchObject({
      status: "local",
      point: [4321, 77],
    });
  });
});

it("matches trying every point on random convex models", { timeout: 600_000 }, () => {
  for (let seed = 0; seed < Number(process.env.MODELS ?? 16); seed++) {
    const random = randomFrom(seed);
    const size = 2 + (seed % 3);
    const vector = () => filled(size).map(() => Math.round(100 * random() - 50) / 10);
    const [a, b, c] = [vector(), vector(), vector()];
    const curved = { f: (x) => (dot(a, x) - 3.3) ** 2 / 9 + Math.abs(dot(b, x) - 1.7) + dot(c, x) / 4 };
    const objective = seed % 2 ? linear(a) : curved;
    const constraints = [
      ...box(filled(size, -5), filled(size, 6)),
      row(vector(), 9 * random() - 3, seed % 7 === 0),
    ];
    constraints.push(seed % 5 ? row(vector(), 20 * random()) : curve((x) => dot(x, x), 30 * random()));

    let least = Infinity;
    for (let index = 0; index < 12 ** size; index++) {
      const x = filled(size).map((_, i) => (Math.floor(index / 12 ** i) % 12) - 5);
      const holds = constraints.every(({ left, limit, equality }) =>
        equality ? left(x) === limit : left(x) <= limit,
      );
      if (holds) least = Math.min(least, objective.f(x));
    }
    const solution = solved({ ...objective, convex: true, start: filled(size), constraints });
    expect(solution.status, `seed ${seed}`).toBe(least < Infinity ? "optimal" : "infeasible");
    if (least === Infinity) continue;
    expect(solution.point.every(Number.isInteger)).toBe(true);
    expect(solution.value, `seed ${seed}`).toBeCloseTo(least, 6);
    expect(solution.bound, `seed ${seed}`).toBeLessThanOrEqual(least + 1e-12);
  }
});

it("matches solving for every choice on random models with a fractional input", { timeout: 600_000 }, () => {
  for (let seed = 0; seed < Number(process.env.MODELS ?? 16) / 2; seed++) {
    const random = randomFrom(seed);
    const vector = () => filled(2).map(() => Math.round(100 * random() - 50) / 10);
    const [a, b] = [vector(), vector()];
    const objective =
      seed % 2 ? linear(a, 1) : { f: (x) => (dot(a, x) - 3.3) ** 2 + Math.abs(dot(b, x) - 1.7) };
    const constraints = [...box([-3, -9], [4, 9]), row(vector(), 9 * random() - 3, seed % 3 === 0)];
    const model = { ...objective, convex: true, start: [0, 0], constraints };
    const values = [-3, -2, -1, 0, 1, 2, 3, 4].map((x) => {
      const { problem, run } = stated({ ...model, constraints: [...constraints, row([1, 0], x, true)] });
      return run(solveContinuous(problem, {})).value ?? Infinity;
    });
    const { status, value, point } = solved({ ...model, whole: [0] });
    expect(status, `seed ${seed}`).toBe(values.some(Number.isFinite) ? "optimal" : "infeasible");
    expect(value ?? Infinity, `seed ${seed}`).toBeCloseTo(Math.min(...values), 5);
    expect(point === null || Number.isInteger(point[0])).toBe(true);
  }
});
