import { describe, expect, it } from "vitest";
import { box, curve, row } from "../plain-model.js";
import { searchPlain } from "./run-plain.js";

const { abs, ceil, cos, exp, floor, hypot, log, sin, sqrt, PI } = Math;
const cube = (size, low, high) => box(Array(size).fill(low), Array(size).fill(high));
const sum = (terms) => terms.reduce((total, term) => total + term, 0);
const ripples = {
  f: ([x, y]) => (x - 2.3) ** 2 + (y + 4.1) ** 2 - 2 * cos(6 * (x - 2.3)) - 2 * cos(6 * (y + 4.1)),
  start: [7, 7],
  constraints: cube(2, -9, 9),
};
// With uncorrelated assets the best Sharpe ratio is the length of the vector of their own ratios.
const [GAINS, RISKS] = [
  [0.05, 0.09, 0.02, -0.01, 0.07],
  [0.2, 0.3, 0.05, 0.1, 0.25],
];

/** Each with its least value, worked out by hand. */
const MODELS = {
  "a curved valley": [{ f: ([x, y]) => 100 * (y - x * x) ** 2 + (1.7 - x) ** 2 + 1, start: [-1, 1] }, 1],
  "a curved crease": [{ f: ([x, y]) => 10 * abs(y - x * x) + abs(1.7 - x) + 1, start: [0, 0] }, 1],
  "a better well across 0": [{ f: ([x]) => (x * x - 1) ** 2 + (x + 1) ** 2 / 40 + 1, start: [0.1] }, 1],
  "a better well further out": [{ f: ([x]) => ((x - 1) ** 2 + 0.01) * (x - 6.3) ** 2 + 1, start: [0.8] }, 1],
  ripples: [ripples, -4],
  "a dome": [
    { f: (x) => -sum(x.map((t) => (t - 0.1) ** 2)), start: [0, 0, 0, 0], constraints: cube(4, -1, 1) },
    -4.84,
  ],
  "a saddle at the start": [{ f: ([x, y]) => x * y + (x ** 4 + y ** 4) / 4, start: [0, 0] }, -0.5],
  "a count": [
    { f: ([x, y]) => Number(x < 6) + Number(abs(y - 2) > 1) + 1, start: [1, 9], constraints: cube(2, 0, 10) },
    1,
  ],
  stairs: [{ f: (x) => 1 + sum(x.map((t, i) => Math.round(t - 9.2 * i) ** 2)), start: [0, 0, 0] }, 1],
  "a quantity discount": [
    {
      f: ([q]) => (q >= 2500 ? 45_000 : 50_000) + 250_000 / q + q,
      start: [100],
      constraints: box([1], [Infinity]),
    },
    47_600,
  ],
  "whole packs": [
    { f: ([q]) => 7 * ceil(q / 12) + 8400 / q, start: [10], constraints: cube(1, 1, 500) },
    140,
  ],
  "a penalty for leaving a disc": [
    { f: ([x, y]) => (hypot(x, y) > 5 ? 1e9 : -2 * x - y), start: [0, 0] },
    -5 * sqrt(5),
  ],
  "nothing for an oversize parcel": [
    {
      f: ([x, y, z]) => (x + 2 * y + 3 * z > 72 ? 0 : -x * y * z),
      start: [1, 1, 1],
      constraints: cube(3, 0, 100),
    },
    -24 * 12 * 8,
  ],
  "values only far from the start": [{ f: ([x, y]) => sin(log(x - 5000)) + log(-y) ** 2, start: [1, 1] }, -1],
  "a Sharpe ratio": [
    {
      f: (w) => -sum(w.map((t, i) => t * GAINS[i])) / hypot(...w.map((t, i) => t * RISKS[i])),
      start: [0, 0, 0, 0, 0],
      constraints: [row([1, 1, 1, 1, 1], 1, true), ...cube(5, 0, 1)],
    },
    -hypot(...GAINS.map((gain, i) => Math.max(gain, 0) / RISKS[i])),
  ],
  "a can of given volume": [
    {
      f: ([r, h]) => 2 * PI * r * (r + h),
      start: [0, 0],
      constraints: [curve(([r, h]) => PI * r * r * h, 3.3e-4, true), ...cube(2, 0, Infinity)],
    },
    6 * PI * (3.3e-4 / 2 / PI) ** (2 / 3),
  ],
  "an equality set against 0": [
    { f: ([x, y]) => 2 * x + y, start: [0, 0], constraints: [curve(([x, y]) => x * x + y * y - 7, 0, true)] },
    -sqrt(35),
  ],
  "the outside of a disc": [
    {
      f: ([x, y]) => (x - 1) ** 2 + (y - 2) ** 2,
      start: [0, 0],
      constraints: [curve(([x, y]) => -x * x - y * y, -25)],
    },
    (5 - sqrt(5)) ** 2,
  ],
  "a constraint that jumps": [
    {
      f: ([x, y]) => 2 * x + 3 * y,
      start: [0, 0],
      constraints: [curve(([x, y]) => -floor(x) - 2 * floor(y), -10), ...cube(2, 0, 12)],
    },
    15,
  ],
  "a small feasible patch between steep walls": [
    {
      f: ([x, y]) => 1 + sqrt(abs(x - 300)) + y * y,
      start: [0, 0],
      constraints: [curve(([x, y]) => exp(x - 300) + exp(300 - x) + y * y, 3)],
    },
    1,
  ],
  "an input held by its bounds": [
    { f: ([x, y]) => (x * x - y) ** 2 + y, start: [0, 0], constraints: box([0, 2], [9, 2]) },
    2,
  ],
};

describe("the local search", () => {
  it.each(Object.entries(MODELS))("reaches the least value of %s", (_, [model, least]) => {
    const { status, point, value, bound, points } = searchPlain(model);
    expect({ status, bound }).toEqual({ status: "local", bound: null });
    expect(abs(value / least - 1)).toBeLessThan(1e-6);
    expect(value).toBe(model.f(point));
    for (const { left, limit, equality, shape } of model.constraints ?? []) {
      const excess = left(point) - limit;
      expect(equality ? abs(excess) : excess).toBeLessThanOrEqual(1e-9 * (abs(limit) || 1e-3));
      const isBound = shape?.linear.coefficients.filter(Boolean).length === 1;
      if (isBound) expect(points.every((x) => left(x) <= limit)).toBe(true);
    }
  });

  it("gives round numbers where they do as well", () => {
    const constraints = [curve(([x, h]) => x * x * h, 500, true), ...cube(2, 0.1, Infinity)];
    expect(searchPlain({ f: ([x, h]) => x * x + 4 * x * h, start: [1, 1], constraints }).point).toEqual([
      10, 5,
    ]);
    expect(searchPlain({ f: ([x, y]) => log(1 + x * x + (y - 40) ** 2), start: [3, 3] }).point).toEqual([
      0, 40,
    ]);
  });

  it("says how the searches agreed", () => {
    expect(searchPlain(ripples).message).toMatch(/^Of \d+ searches .* the rest did worse\./);
    expect(searchPlain({ f: ([x]) => log(2 + x * x), start: [3] }).message).toMatch(/All \d+ searches/);
  });

  it("is never worse than the point that it was handed", () => {
    const f = ([x]) => (abs(x - 123.456) < 1e-4 ? -1 : sin(x) ** 2);
    expect(searchPlain({ f, start: [0] }, {}, [123.456]).value).toBe(-1);
  });

  it("spends little on an easy model, and less when samples are dear", () => {
    const easy = searchPlain({ f: ([x]) => -x, start: [1], constraints: [curve(([x]) => x + x ** 3, 130)] });
    expect(easy.point).toEqual([5]);
    expect(easy.points.length).toBeLessThan(250);
    expect(searchPlain(ripples, { frugal: true }).points.length).toBeLessThan(
      0.7 * searchPlain(ripples).points.length,
    );
  });

  it("records a step for each search without changing the answer", () => {
    const [plain, recorded] = [false, true].map((record) => searchPlain(ripples, { record }));
    expect(recorded.points).toEqual(plain.points);
    expect(recorded.steps).toHaveLength(recorded.iterations + 1);
    for (const { kind, point, value, best, after } of recorded.steps) {
      expect({ kind, value }).toEqual({ kind: "restart", value: ripples.f(point) });
      expect(best).toBeLessThanOrEqual(value);
      expect(Math.min(...after.vertices.map(([x]) => x))).toBeLessThanOrEqual(point[0] + 1e-9);
    }
    expect(recorded.steps.at(-1).point).toEqual(recorded.point);
  });
});

describe("the local search without an answer", () => {
  it.each([
    ["a cubic", { f: ([x, y]) => x * x + y ** 3, start: [1, 1] }, { input: 1, direction: -1 }],
    [
      "a logarithm",
      { f: ([x, y]) => sin(y) - log(1 + x), start: [1, 1], constraints: cube(2, 0, Infinity) },
      { input: 0, direction: 1 },
    ],
  ])("names the input that runs away in %s", (_, model, runaway) => {
    const solution = searchPlain(model);
    expect(solution).toMatchObject({ status: "unbounded", point: null, runaway });
    expect(solution.message).toContain(`x${runaway.input}`);
  });

  it("does not offer a pole as a minimum", () => {
    const { status, message } = searchPlain({
      f: ([x]) => 1 / (x - 2.2),
      start: [4],
      constraints: cube(1, 0, 5),
    });
    expect(status).toBe("unbounded");
    expect(message).toContain("as x0 nears 2.2");
  });

  it("names the constraints that it could not meet, and admits that this is no proof", () => {
    const constraints = [
      curve(([x, y]) => x * y, 30, true),
      row([1, 1], 100),
      curve(([x, y]) => x * x + y * y, 4),
    ];
    const { status, conflict, message } = searchPlain({ f: ([x]) => x, start: [1, 1], constraints });
    expect({ status, conflict }).toEqual({ status: "infeasible", conflict: [0, 2] });
    expect(message).toMatch(/c0 and c2.*not a proof/);
  });

  it("reports a model that has no value", () => {
    expect(searchPlain({ f: () => NaN, start: [2] })).toMatchObject({
      status: "error",
      pointWithoutValue: [2],
    });
  });

  it.each([0, 5, 60])("stops with the best point so far when time is up after %i checks", (checks) => {
    let asked = 0;
    const { status, value, points } = searchPlain(ripples, { outOfTime: () => asked++ >= checks });
    expect(status).toBe("stopped");
    expect(value).toBe(Math.min(...points.map(ripples.f)));
    expect(asked).toBe(checks + 1);
  });
});
