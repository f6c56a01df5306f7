import { describe, expect, it } from "vitest";
import { maximize, minimize } from "../../../src/solver/library/index.js";

const bowl = ([x, y]) => (x - 3) ** 2 + (y + 1) ** 2 + 5;

describe("minimize and maximize", () => {
  it("gives the best inputs with a bound", () => {
    const result = minimize(bowl, { start: [0, 0], eps: 1e-8 });
    expect(result).toMatchObject({ status: "optimal", convexity: "tested", prices: [], log: [] });
    expect(result.inputs[0]).toBeCloseTo(3, 3);
    expect(result.bound).toBeLessThanOrEqual(5);
    expect(result.gap).toBeLessThanOrEqual(1e-8);
  });

  it("keeps the caller's signs when maximising, in the bound, the prices and the log", () => {
    const { status, objective, bound, prices, log } = maximize(([x, y]) => 3 * x + 2 * y, {
      start: [0, 0],
      lower: 0,
      constraints: [
        { left: [1, 1], operator: "<=", right: 10 },
        { left: ([, y]) => y, operator: ">=", right: 4 },
        { left: [1, 0], operator: "<=", right: 9 },
      ],
      log: true,
    });
    expect(status).toBe("optimal");
    expect(objective).toBeCloseTo(26, 6);
    expect(bound).toBeGreaterThanOrEqual(26 - 1e-12);
    [3, -1, 0].forEach((price, c) => expect(prices[c].price).toBeCloseTo(price, 4));
    expect(prices.map(({ binds }) => binds)).toEqual([true, true, false]);
    expect(log.at(-1).best).toBeGreaterThan(20);
  });

  it("takes equalities, linear or curved, with inputs on either side", () => {
    const linear = minimize(bowl, {
      start: [0, 0],
      constraints: [{ left: [1, 0], operator: "=", right: ([, y]) => y }],
    });
    expect(linear.objective).toBeCloseTo(13, 6);
    const curved = minimize(([x, y]) => x + y, {
      start: [1, 5],
      lower: 0,
      constraints: [{ left: ([x, y]) => x * y, operator: "=", right: 9 }],
    });
    expect(curved).toMatchObject({ status: "local", inputs: [3, 3], bound: null, gap: null });
  });

  it("takes whole inputs", () => {
    const { status, inputs } = minimize(([x, y]) => (x - 2.6) ** 2 + (y - 0.5) ** 2, {
      start: [0, 0],
      lower: -9,
      upper: 9,
      whole: [true, false],
    });
    expect(status).toBe("optimal");
    expect(inputs[0]).toBe(3);
    expect(inputs[1]).toBeCloseTo(0.5, 3);
  });

  it("spares the tests where convexity is declared, and says whose word it is", () => {
    const [declared, tested] = [true, false].map((convex) => minimize(bowl, { start: [0, 0], convex }));
    expect(declared.convexity).toBe("declared");
    expect(declared.evaluations).toBeLessThan(tested.evaluations);
  });

  it("counts every call, keeps within the bounds, and survives a function that changes its argument", () => {
    const seen = [];
    const f = (x) => {
      seen.push([...x]);
      const value = Math.sin(3 * x[0]) + x[0] / 10;
      x[0] = NaN;
      return value;
    };
    const { status, inputs, evaluations } = minimize(f, { start: [9], lower: 0, upper: 8 });
    expect(status).toBe("local");
    expect(inputs[0]).toBeCloseTo(Math.acos(-1 / 30) / -3 + (2 * Math.PI) / 3, 5);
    expect(evaluations).toBe(seen.length);
    expect(seen.every(([x]) => x >= 0 && x <= 8)).toBe(true);
  });

  it.each([NaN, Infinity, -Infinity])("takes %s for no value", (none) => {
    expect(minimize(([x]) => (x > 0 ? x - 4 * Math.log(x) : none), { start: [-1] }).inputs[0]).toBeCloseTo(
      4,
      3,
    );
    expect(minimize(() => none, { start: [1] })).toMatchObject({
      status: "error",
      inputs: null,
      objective: null,
    });
  });

  it("uses the caller's names in messages", () => {
    const constraints = [{ left: [1], operator: ">=", right: 5, name: "Demand" }];
    const crossed = minimize(([x]) => x, { start: [0], upper: 2, names: ["Output"], constraints });
    expect(crossed.status).toBe("infeasible");
    expect(crossed.message).toContain("Demand and Output ≤ 2");
    expect(maximize(([x]) => x, { start: [0], names: ["Output"] }).message).toContain("Output grows");
  });

  it("stops at the time limit", () => {
    expect(minimize(bowl, { start: [0, 0], timeLimit: 1e-9 }).status).toBe("stopped");
  });

  it("passes on what the caller's function throws", () => {
    const fail = () => {
      throw new RangeError("mine");
    };
    expect(() => minimize(fail, { start: [0] })).toThrow(new RangeError("mine"));
  });

  it.each([
    [undefined, /second argument must be an object/],
    [{ start: [] }, /start must be an array of 1 to 6 finite numbers/],
    [{ start: Array(7).fill(0) }, /1 to 6/],
    [{ start: [0, NaN] }, /not \[0, NaN\]/],
    [{ start: [0, 0], lower: [0] }, /lower must be .* an array of 2/],
    [{ start: [0, 0], upper: -Infinity }, /upper must be/],
    [{ start: [0, 0], bounds: [0, 1] }, /can't have "bounds"/],
    [{ start: [0, 0], eps: 0 }, /eps must be a positive number/],
    [{ start: [0, 0], method: "newton" }, /one of auto, centroid/],
    [{ start: [0, 0], whole: [1, 0] }, /whole must be a boolean/],
    [{ start: [0, 0], convex: "no" }, /convex must be a boolean/],
    [{ start: [0, 0], names: ["x"] }, /names must be an array of 2 strings/],
    [{ start: [0, 0], constraints: [{ left: [1], operator: "<=", right: 1 }] }, /constraints\[0\].left/],
    [
      { start: [0, 0], constraints: [{ left: [1, 1], operator: "<", right: 1 }] },
      /constraints\[0\].operator/,
    ],
    [{ start: [0, 0], constraints: [{ left: [1, 1], operator: "<=" }] }, /constraints\[0\].right/],
    [
      { start: [0, 0], constraints: [{ left: ([x]) => x < 1, operator: "<=", right: 0 }] },
      /result of constraints\[0\].left must be a number/,
    ],
  ])("refuses the options %j", (options, message) => {
    expect(() => minimize(bowl, options)).toThrow(TypeError);
    expect(() => minimize(bowl, options)).toThrow(message);
  });

  it("refuses an objective that is no function, or gives no number", () => {
    expect(() => minimize(5, { start: [0] })).toThrow(/objective must be a function/);
    expect(() => minimize(async () => 1, { start: [0] })).toThrow(/must be a number, not a promise/);
  });
});

describe("with only the gradient's direction", () => {
  const region = { lower: [-10, -10], upper: [10, 10], eps: 1e-6 };
  const distance = ([x, y]) => Math.abs(x - Math.E) + Math.abs(y + Math.PI);
  const uphill = ([x, y]) => [Math.sign(x - Math.E), Math.sign(y + Math.PI)];

  it("comes within eps of the best", () => {
    const least = minimize({ direction: uphill, lipschitz: Math.SQRT2 }, region);
    const greatest = maximize(
      { direction: (x) => uphill(x).map((t) => -7 * t), lipschitz: Math.SQRT2 },
      region,
    );
    for (const { inputs, evaluations } of [least, greatest]) {
      expect(distance(inputs)).toBeLessThanOrEqual(region.eps);
      expect(evaluations).toBeLessThan(80);
    }
  });

  it("refuses what the promise can't rest on", () => {
    expect(() => minimize({ direction: uphill }, region)).toThrow(/lipschitz must be a positive number/);
    expect(() => minimize({ direction: uphill, lipschitz: 2 }, { ...region, upper: [10, Infinity] })).toThrow(
      /upper/,
    );
    expect(() => minimize({ direction: uphill, lipschitz: 2 }, { ...region, upper: [10, -10] })).toThrow(
      /above lower/,
    );
    expect(() => minimize({ direction: () => [1, NaN], lipschitz: 2 }, region)).toThrow(
      /result of direction/,
    );
  });
});
