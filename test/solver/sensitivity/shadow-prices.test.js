import { describe, expect, it } from "vitest";
import { solveContinuous } from "../../../src/solver/solve.js";
import { shadowPrices } from "../../../src/solver/sensitivity/shadow-prices.js";
import { randomConvexModel } from "../convex-models.js";
import { box, curve, row } from "../plain-model.js";
import { linear, stated } from "../stated-model.js";

const NOT_NEGATIVE = box([0, 0], [Infinity, Infinity]);

function pricesAt(point, model, quality) {
  const { problem, run, points } = stated({ start: point.map(() => 0), ...model });
  const prices = run(shadowPrices(problem, point, quality));
  return { prices, slopes: prices.map(({ up, down }) => [up, down]), points };
}

describe("linear models", () => {
  const rows = [row([1, 0], 4), row([0, 2], 12), row([3, 2], 18)];

  it("are priced exactly, without a recalculation", () => {
    const { prices, points } = pricesAt([2, 6], { ...linear([-3, -5]), constraints: rows });
    expect(prices).toEqual([
      { slack: 2, binds: false, up: 0, down: 0 },
      { slack: 0, binds: true, up: -1.5, down: -1.5 },
      { slack: 0, binds: true, up: -1, down: -1 },
    ]);
    expect(points).toEqual([]);
  });

  it("have two slopes where more constraints meet than are needed", () => {
    const constraints = [row([1, 0], 1), row([0, 1], 1), row([1, 1], 2)];
    const { slopes } = pricesAt([1, 1], { ...linear([-3, -5]), constraints });
    expect(slopes.flat()).toEqual([0, -3, -2, -5, 0, -3]);
  });

  it("have no price on the side where nothing is feasible", () => {
    const { slopes } = pricesAt([0, 0], {
      ...linear([2, 7]),
      constraints: [row([1, 1], 0, true), ...NOT_NEGATIVE],
    });
    expect(slopes[0]).toEqual([2, null]);
  });

  it("are priced in any units", () => {
    const { slopes } = pricesAt([0, 5e-9], {
      ...linear([1e-12, -3e9]),
      constraints: [row([-1, 0], 0), row([0, 1], 5e-9)],
    });
    expect(slopes.flat()).toEqual([-1e-12, -1e-12, -3e9, -3e9]);
  });
});

describe("curved models", () => {
  const bowl = ([x, y]) => (x - 3) ** 2 + (y - 4) ** 2;

  it("cost nothing where nothing binds", () => {
    const { slopes, points } = pricesAt([3, 4], { f: bowl, constraints: [row([1, 1], 9), ...NOT_NEGATIVE] });
    expect(slopes.flat()).toEqual([0, 0, 0, 0, 0, 0]);
    expect(points).toEqual([]);
  });

  it("cost two recalculations an input, and one more, where they are smooth", () => {
    const { slopes, points } = pricesAt([2, 3], { f: bowl, constraints: [row([1, 1], 5, true)] });
    expect(slopes).toEqual([[-2, -2]]);
    expect(points).toHaveLength(5);
  });

  it("price a curved constraint that the answer stops just short of", () => {
    const point = [0.6, 0.8].map((x) => x * (1 - 1e-7));
    const model = { f: bowl, constraints: [curve(([x, y]) => x * x + y * y - 1, 0)] };
    const { prices } = pricesAt(point, model, { status: "optimal", value: bowl(point), bound: 16 });
    expect(prices[0]).toMatchObject({ binds: true, up: expect.closeTo(-4, 4), down: expect.closeTo(-4, 4) });
  });

  it("price a curved equality", () => {
    const model = { f: ([x, y]) => x + 4 * y, constraints: [curve(([x, y]) => x * y, 16, true)] };
    expect(pricesAt([8, 2], model, { status: "local", value: 16, bound: null }).slopes).toEqual([[0.5, 0.5]]);
  });

  it("give 0 for a bound that the minimum only touches", () => {
    const { prices } = pricesAt([0, 4], {
      f: ([x, y]) => x * x + (y - 4) ** 2 + 1,
      constraints: NOT_NEGATIVE,
    });
    expect(prices[0]).toEqual({ slack: 0, binds: true, up: 0, down: 0 });
  });

  it("have two slopes at a kink", () => {
    const f = ([x, y]) => Math.abs(x - 1) + 2 * Math.abs(y - 2) + 5;
    expect(pricesAt([1, 2], { f, constraints: [row([1, 1], 3, true)] }).slopes).toEqual([[1, -1]]);
  });

  it("see a kink that lies on a bound, or give no price beyond it if they may not look", () => {
    const model = { f: ([x]) => -7 * Math.min(x, 10), constraints: [row([1], 10)] };
    expect(pricesAt([10], model).slopes).toEqual([[0, -7]]);
    const guarded = pricesAt([10], { ...model, beyondBounds: false });
    expect(guarded.slopes).toEqual([[null, -7]]);
    expect(guarded.points.filter(([x]) => x > 10)).toEqual([]);
  });

  it("give no price beyond a bound where there is no value", () => {
    const f = ([x, y]) => Math.sqrt(x) ** 4 + 3 * x + (y - 4) ** 2;
    const { slopes } = pricesAt([0, 1], { f, constraints: [row([-1, 0], 0), row([0, 1], 1)] });
    expect(slopes.flat()).toEqual([null, -3, null, -6]);
  });

  it("give no price where two constraints only graze", () => {
    const discs = [-1, 1].map((centre) => curve(([x, y]) => (x - centre) ** 2 + y * y, 1));
    const { slopes } = pricesAt([0, -1e-7], { f: ([, y]) => y, constraints: discs });
    expect(slopes.flat()).toEqual([null, null, null, null]);
  });

  it("give no price at a point that is not the minimum", () => {
    expect(pricesAt([4, 1], { f: bowl, constraints: [row([1, 1], 5)] }).slopes).toEqual([[null, null]]);
  });
});

it("holds whole inputs fixed", () => {
  const constraints = [row([1, 2], 9), row([1, 0], 4)];
  const { slopes } = pricesAt([4, 2.5], { ...linear([-9, -6]), whole: [0], constraints });
  expect(slopes.flat()).toEqual([-3, -3, null, null]);
});

it("gives slacks only for a search that was stopped", () => {
  const model = { ...linear([-1]), constraints: [row([1], 4), row([2], 9)] };
  expect(pricesAt([4], model, { status: "stopped", value: -4, bound: null }).prices).toEqual([
    { slack: 0, binds: true, up: null, down: null },
    { slack: 1, binds: false, up: null, down: null },
  ]);
});

describe("against solving again with the limit moved", () => {
  function solved(model, eps) {
    const { problem, run } = stated({ ...model, convex: true });
    const solution = run(solveContinuous(problem, { eps }));
    return { solution, price: () => run(shadowPrices(problem, solution.point, solution)) };
  }

  /** NaN unless the slope is known well. The two shifts cancel the curve in it. */
  function slopeOf(model, c, shift) {
    const { limit, shape, equality } = model.constraints[c];
    const [far, near] = [2 * shift, shift].map((by) => {
      const moved = shape
        ? row(shape.linear.coefficients, limit + by, equality)
        : { ...model.constraints[c], limit: limit + by };
      const eps = 1e-12 * Math.abs(model.least);
      const { value, bound } = solved(
        { ...model, constraints: model.constraints.with(c, moved) },
        eps,
      ).solution;
      return bound !== null && value - bound <= 100 * eps ? (value - model.least) / by : NaN;
    });
    return Math.abs(far - near) <= 0.01 * Math.abs(near) + 1e-4 * Math.abs(model.least)
      ? 2 * near - far
      : NaN;
  }

  it("gives no price of 0 for a limit that binds just beside a cone's tip", () => {
    const model = randomConvexModel(19, 3);
    const point = [-0.000190497373459, -0.0174184290992, 0.000140505197447];
    const quality = { status: "optimal", value: model.f(point), bound: model.least - 5e-8 };
    const [{ up, down }] = pricesAt(point, { ...model, convex: true }, quality).prices;
    expect(slopeOf(model, 0, -1e-6)).toBeLessThan(-600);
    expect([up, down]).not.toContain(0);
  });

  it("agrees on random convex models", { timeout: 120_000 }, () => {
    let compared = 0;
    for (let seed = 0; seed < 24; seed++) {
      const model = randomConvexModel(seed, 2 + (seed % 2));
      for (const [c, { binds, up, down }] of solved(model).price().entries()) {
        if (!binds) continue;
        for (const [price, shift] of [
          [up, 1e-6],
          [down, -1e-6],
        ]) {
          const slope = price === null ? NaN : slopeOf(model, c, shift);
          if (Number.isNaN(slope)) continue;
          expect(Math.abs(price - slope), `seed ${seed}`).toBeLessThan(
            0.01 * Math.abs(slope) + 2e-4 * Math.abs(model.least),
          );
          compared++;
        }
      }
    }
    expect(compared).toBeGreaterThan(30);
  });
});

it.each([1e-7, 1, 1e7])("prices a row beside a curved constraint that is in units of %s", (unit) => {
  const constraints = [curve(([x, y]) => unit * (x * x + y * y), unit * 25), row([1, 0], 3)];
  const { prices } = pricesAt([3, 4], { ...linear([-2, -1]), constraints });
  expect([prices[0].up * unit, prices[1].up]).toEqual([expect.closeTo(-1 / 8, 4), expect.closeTo(-1.25, 4)]);
});
