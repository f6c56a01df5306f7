import { describe, expect, it } from "vitest";
import { METHODS } from "../../src/solver/problem.js";
import { box, curve, row, solvePlain } from "./plain-model.js";

const { abs, exp, hypot, log, max, sqrt } = Math;
const square = box([-20, -20], [20, 20]);
const bowl = ([x, y]) => (x - 7) ** 2 + 2 * (y + 1.5) ** 2;

/** [name, the least value, the model] */
const SOLVABLE = [
  ["a sliver", (2 / 3) * 8.5 ** 2, { f: bowl, constraints: [row([1, -1], 0), row([-1, 1], 1e-9)] }],
  [
    "an equality made of two rows",
    (2 / 3) * 3.5 ** 2,
    { f: bowl, constraints: [row([1, 1], 2), row([-3, -3], -6)] },
  ],
  [
    "an equality given as a function",
    (2 / 3) * 3.5 ** 2,
    { f: bowl, constraints: [curve(([x, y]) => x + y, 2, true)] },
  ],
  [
    "one feasible point",
    bowl([0.1, 0.2]),
    { f: bowl, constraints: [row([1, 1], 0.3), ...box([0.1, 0.2], [9, 9])] },
  ],
  [
    "a curved constraint that only one point meets",
    bowl([3, 0]),
    { f: bowl, constraints: [curve(([x, y]) => (x - 3) ** 2 + y * y, 0)] },
  ],
  ["a line of minima", 4, { f: ([x, y]) => abs(3 * x - y - 2) + 4, constraints: square }],
  ["an endless line of minima", 4, { f: ([x, y]) => (3 * x - y - 2) ** 2 + 4 }],
  ["a plane of minima", 1, { f: ([x, y, z]) => abs(x - 2 * y + 0.7 * z - 5) + 1, start: [1, 2, 3] }],
  ["an input that doesn't matter", 2, { f: ([x]) => abs(x - 8) + 2 }],
  ["a constant objective", 6, { f: () => 6, constraints: square, convex: true }],
  [
    "scales 1e15 apart, with bounds",
    3,
    { f: ([x, y]) => abs(x * 1e7 - 2) + (y / 1e8 - 5) ** 2 + 3, constraints: box([0, 0], [1, 1e11]) },
  ],
  ["scales 1e15 apart, without", 3, { f: ([x, y]) => abs(x - 2) + abs(y / 1e15 - 5) + 3 }],
  ["bounds of 1e30", 1, { f: (x) => bowl(x) + 1, constraints: box([-1e30, -1e30], [1e30, 1e30]) }],
  [
    "a minimum on a bound of 1e30",
    -1e30,
    { f: ([x, y]) => abs(y) - x, constraints: box([0, -1], [1e30, 1]) },
  ],
  ["a minimum far from the start", 5e3, { f: ([x, y]) => hypot(x + 3e8, y - 4e5) + 5e3 }],
  ["a start far from the minimum", 1, { f: (x) => bowl(x) + 1, start: [1e12, -1e9] }],
  [
    "steep exponentials",
    4,
    { f: ([x, y]) => exp(x - 3) + exp(3 - x) + exp(y) + exp(-y), constraints: box([-1e3, -1e3], [3e3, 2e3]) },
  ],
  [
    "a first value so vast that it swamps the rest",
    -3,
    {
      f: ([x, y]) => exp(20 * (4 - x)) - 1 + 20 * (x - 4) + y * y - 3,
      constraints: [curve(([x, y]) => hypot(x - 4, y), 0.5)],
    },
  ],
  [
    "no value outside a curved constraint",
    2,
    {
      f: ([x, y]) => 3 - sqrt(1 - (x - 900) ** 2 - (y + 700) ** 2),
      constraints: [curve(([x, y]) => hypot(x - 900, y + 700), 0.9)],
    },
  ],
  [
    "no value at the start",
    39,
    { f: ([x, y]) => x + y - log(x - 18) - log(y - 19), constraints: box([-20, -20], [21, 21]) },
  ],
  ["no value near the start", 5001, { f: ([x, y]) => x - log(x - 5000) + y * y }],
  [
    "a minimum on the edge of where there is a value",
    9,
    { f: ([x, y]) => (x + y - 3) ** 1.5 + x * x + y * y + 4.5, start: [5, 5] },
  ],
  ["a minimum on a curved edge", -5, { f: ([x, y]) => 3 * x + 4 * y + 0 * sqrt(1 - x * x - y * y) }],
  [
    "no value at the centre alone",
    1,
    { f: ([x, y]) => max(abs(x - 1), abs(y - 2)) + (x * x + y * y) / (x * x + y * y), constraints: square },
  ],
];

describe.each(METHODS)("%s", (method) => {
  it.each(SOLVABLE)("solves %s", (_, least, model) => {
    const eps = 1e-7 * abs(least);
    const { status, value, bound } = solvePlain(
      { start: [0, 0], convex: method !== "auto", ...model },
      { eps, method },
    );
    expect(status).toBe("optimal");
    expect(abs(value - least)).toBeLessThanOrEqual(eps);
    expect(bound).toBeLessThanOrEqual(least + eps / 1000);
  });
});

describe("thousands of linear constraints", () => {
  const tangents = Array.from({ length: 3000 }, (_, k) =>
    row([Math.cos((k * Math.PI) / 1500), Math.sin((k * Math.PI) / 1500)], 1),
  );

  it("are met, though few of them are ever cut", () => {
    const { status, value, steps } = solvePlain(
      { f: ([x, y]) => hypot(x, y - 4), start: [0, 0], constraints: tangents, convex: true },
      { record: true },
    );
    expect(status).toBe("optimal");
    expect(value).toBeCloseTo(3, 8);
    expect(max(...steps.map(({ faces }) => faces))).toBeLessThan(40);
  });

  it("still show their conflict", () => {
    const { conflict } = solvePlain({ f: bowl, start: [0, 0], constraints: [...tangents, row([0, -1], -2)] });
    expect(conflict).toContain(3000);
    expect(conflict.length).toBeLessThanOrEqual(3);
  });
});

describe("the answer", () => {
  it("has round numbers where they are as good", () => {
    const constraints = [row([1, 2], 40), ...box([0, 0], [Infinity, Infinity])];
    for (const method of METHODS) {
      expect(solvePlain({ f: ([x, y]) => -x - y, start: [1, 1], constraints }, { method }).point).toEqual([
        40, 0,
      ]);
      expect(solvePlain({ f: (x) => bowl(x) + 1, start: [0, 0] }, { method }).point).toEqual([7, -1.5]);
    }
  });

  it("is found without eps when the minimum is 0", () => {
    for (const f of [
      ([x, y]) => x * x + y * y,
      ([x, y]) => abs(x - 1 / 3) + abs(x + y),
      ([x, y]) => (x - Math.PI) ** 4 + y * y,
    ]) {
      const { status, value } = solvePlain({ f, start: [3, 1] });
      expect(status).toBe("optimal");
      expect(value).toBeLessThan(1e-12);
    }
  });

  it("never comes from a point outside the bounds", () => {
    const { points } = solvePlain(
      { f: bowl, start: [9, 9], constraints: box([0.1, 0.3], [0.7, Infinity]) },
      { method: "simplex" },
    );
    expect(points.filter(([x, y]) => x < 0.1 || x > 0.7 || y < 0.3)).toEqual([]);
  });

  it("is `stopped`, with a true bound, when eps is below the noise", () => {
    const f = ([x, y]) => 1e8 * abs(x - 0.7 * y) + abs(y - Math.E) + 1;
    const { status, bound, value, message } = solvePlain(
      { f, start: [0, 0], constraints: square, convex: true },
      { eps: 1e-14 },
    );
    expect(status).toBe("stopped");
    expect(message).toMatch(/noise.*larger eps/);
    expect(bound).toBeLessThanOrEqual(1);
    expect(value).toBeLessThan(1.0001);
  });

  it.each(METHODS)("comes from a region that has gone flat and lost a dimension, with %s", (method) => {
    // Given as functions, the two rows are not known to make an equality.
    const constraints = [curve(([x, y]) => x + y, 2), curve(([x, y]) => -x - y, -2)];
    const model = { f: bowl, start: [0, 0], constraints, convex: true };
    const { status, steps, value, bound } = solvePlain(model, { method, record: true });
    expect(steps.map(({ kind }) => kind)).toContain("flatten");
    expect(status).toBe("optimal");
    expect(value).toBeCloseTo((2 / 3) * 3.5 ** 2, 7);
    expect(bound).toBeLessThanOrEqual((2 / 3) * 3.5 ** 2);
  });

  it("is not `unbounded` where the objective levels out far away", () => {
    const f = ([x, y]) => max(-x, -1e12) + abs(y);
    const { status, value } = solvePlain({ f, start: [0, 0], convex: true }, { eps: 1e-9 });
    expect([status, value]).toEqual(["stopped", -1e12]);
  });

  it("has a bound when noise is met before an input's scale is known", () => {
    const f = ([x, y]) => 1e3 * ((x - 1e5) ** 2 + (y / 1e7) ** 2) + abs(x - 1e5) + 1;
    const { status, bound } = solvePlain({ f, start: [1, 1], convex: true }, { eps: 1e-13 });
    expect(status).toBe("stopped");
    expect(bound).toBeGreaterThan(0.9999);
    expect(bound).toBeLessThanOrEqual(1);
  });

  it("is `stopped`, with the best point so far, when time runs out", () => {
    let asked = 0;
    const settings = { method: "centroid", outOfTime: () => ++asked > 5 };
    const { status, value, bound, points } = solvePlain(
      { f: bowl, start: [0, 0], constraints: square, convex: true },
      settings,
    );
    expect(status).toBe("stopped");
    expect(value).toBe(Math.min(...points.map(bowl)));
    expect(bound).toBeLessThanOrEqual(0);
  });
});

describe("no answer", () => {
  const solveWith = (constraints, f = bowl) => solvePlain({ f, start: [0, 0], constraints, convex: true });
  const disc = (x0, y0) => curve(([x, y]) => (x - x0) ** 2 + (y - y0) ** 2, 1);

  it("names the smallest of several linear conflicts", () => {
    const constraints = [row([-1, -1], -90), ...square, row([1, -2], 1), row([-2, 4], -3)];
    const { status, conflict, message } = solveWith(constraints);
    expect([status, conflict]).toEqual(["infeasible", [5, 6]]);
    expect(message).toContain("c5 and c6");
  });

  it.each([
    ["two discs", [...square, disc(0, 0), curve(([x]) => x * x, 400), disc(3, 1)], [4, 6]],
    ["two discs, with no bounds", [disc(0, 0), disc(300, 1)], [0, 1]],
    ["a disc and a line", [row([1, 0], 9), disc(0, 0), row([-1, -1], -3), row([1, -1], 0)], [1, 2]],
    ["a disc and a bound", [disc(0, 0), ...box([2, -5], [5, 5])], [0, 1]],
    ["a curve alone", [row([1, 1], 4), curve(([x]) => x * x + 1, 0)], [1]],
    ["a disc and a single point", [disc(0, 0), row([1, 0], 2, true), row([0, 1], 2, true)], [0, 1]],
  ])("names the conflict between %s", (_, constraints, conflict) => {
    const solution = solveWith(constraints);
    expect(solution.status).toBe("infeasible");
    expect(solution.conflict).toEqual(expect.arrayContaining(conflict));
    expect(solution.conflict.length).toBeLessThanOrEqual(conflict.length + Number(_.includes("single")));
  });

  it("finds a feasible disc far outside the first box", () => {
    expect(solveWith([disc(4e5, 0)], ([x]) => x).value).toBeCloseTo(4e5 - 1, 3);
  });

  it.each([
    ["a straight fall", ([x, y]) => x * x - y, [], 1, 1],
    ["a slow fall", ([x, y]) => y * y - log(x), box([1, -Infinity], [Infinity, Infinity]), 0, 1],
    ["a missing lower bound", ([x, y]) => 2 * x - y, box([-Infinity, 0], [9, 9]), 0, -1],
  ])("names the input that runs away in %s", (_, f, constraints, input, direction) => {
    const { status, runaway, message } = solveWith(constraints, f);
    expect([status, runaway]).toEqual(["unbounded", { input, direction }]);
    expect(message.includes("non-negative")).toBe(direction < 0);
  });

  it.each([
    ["valley", ([x, y]) => (x - y) ** 2 - x, []],
    ["strip", ([x, y]) => -x - y, [row([1, -1], 1), row([-1, 1], 0)]],
    ["parabola", ([x]) => -x, [curve(([x, y]) => x * x - y, 0)]],
  ])("sees a run away along a %s", (_, f, constraints) => {
    expect(solveWith(constraints, f).status).toBe("unbounded");
  });

  it("is an error where the model has no value anywhere", () => {
    const { status, pointWithoutValue } = solveWith(square, ([x]) => log(-1 - x * x));
    expect(status).toBe("error");
    expect(pointWithoutValue).toHaveLength(2);
  });
});

describe("a model that is not convex", () => {
  it.each([
    [
      "a second well",
      { f: ([x, y]) => Math.min((x - 1) ** 2, (x - 17) ** 2 - 1) + y * y, constraints: square },
    ],
    [
      "a shallow dent",
      { f: ([x, y]) => hypot(x, y) - 6 * exp(-((x - 12) ** 2 + (y - 9) ** 2) / 9), constraints: square },
    ],
    ["flat steps", { f: ([x, y]) => Math.ceil(abs(x - 9)) + Math.ceil(abs(y)), constraints: square }],
    ["a plateau round the start", { f: ([x, y]) => 1 - exp(-((x - 60) ** 2 + (y + 45) ** 2) / 4) }],
    [
      "a hole in the feasible set",
      { f: bowl, constraints: [curve(([x, y]) => -((x - 7) ** 2) - y * y, -9)] },
    ],
    [
      "values in two separate parts",
      { f: ([x, y]) => (x - 1) ** 2 + y * y + 0 * sqrt(x * x - 25), start: [-9, 0], constraints: square },
    ],
    [
      "an equality that bends far away",
      { f: bowl, constraints: [curve(([x, y]) => Math.min(x, 50) + y, 2, true)] },
    ],
  ])("is never `optimal`: %s", (_, model) => {
    const { status, convexity, bound } = solvePlain({ start: [0, 0], ...model });
    expect([status, convexity, bound]).toEqual(["local", "violated", null]);
  });
});
