import { describe, expect, it } from "vitest";
import { minimize } from "../../src/index.js";
import { randomFrom } from "../solver/convex-models.js";
import { solve } from "./workshop.js";

const ROWS = 9;
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** A line fitted by the spread of its residuals, so that the intercept cancels. `least` is their least variance. */
function spreadModel(seed) {
  const random = randomFrom(seed);
  const unit = 10 ** Math.floor(4 * random() - 1);
  const xs = Array.from({ length: ROWS }, () => Math.round(100 * random()) / 10);
  const ys = xs.map((x) => unit * (2 * x + Math.round(30 * random()) / 10));
  const cells = { B1: random(), B2: random(), H1: `=AVERAGE(F1:F${ROWS})` };
  xs.forEach((x, at) => {
    const row = at + 1;
    cells[`F${row}`] = `=${ys[at]}-($B$1+$B$2*${x})`;
    cells[`G${row}`] = `=(F${row}-$H$1)^2`;
  });
  const moment = (a, b) => mean(a.map((value, at) => (value - mean(a)) * (b[at] - mean(b))));
  const variance = ([a, b]) => {
    const residuals = xs.map((x, at) => ys[at] - (a + b * x));
    return moment(residuals, residuals);
  };
  return { cells, variance, least: moment(ys, ys) - moment(xs, ys) ** 2 / moment(xs, xs) };
}

function expectTrue({ status, objective, bound }, intercept, least, seed) {
  expect(status, `seed ${seed}`).toBe("optimal");
  expect(objective / least, `seed ${seed}`).toBeCloseTo(1, 7);
  expect(bound, `seed ${seed}`).toBeLessThanOrEqual(least * (1 + 1e-11));
  expect(Math.abs(intercept), `seed ${seed}`).toBeLessThan(1e6);
}

const SEEDS = [1, 2, 8, 27, 33];

describe("an input that cancels out", () => {
  it.each([
    ["auto", `=AVERAGE(G1:G${ROWS})`],
    ["auto", `=STDEV.P(F1:F${ROWS})^2`],
    ["centroid", `=VAR.P(F1:F${ROWS})`],
  ])("is not driven away by rounding, with %s and %s", async (method, objective) => {
    for (const seed of SEEDS) {
      const { cells, least } = spreadModel(seed);
      const answer = await solve(`=CGMIN(,K1,,B1:B2,,"${method}")`, { ...cells, K1: objective });
      expectTrue(answer, answer.inputs[0].value, least, seed);
    }
  });

  it.each([true, false])("nor in a plain function, with convex: %s", (convex) => {
    for (const seed of SEEDS) {
      const { variance, least } = spreadModel(seed);
      const result = minimize(variance, { start: [0.3, 0.2], convex });
      expectTrue(result, result.inputs?.[0], least, seed);
    }
  });
});

it("an unbounded model names the input that it advises on, and the other function", async () => {
  const { status, message } = await solve("=CGMIN(D1,K1,,B1:B2)", {
    B1: 0,
    B2: 0,
    K1: "=-3*B1-2*B2",
    D1: "=B1+B2<=4",
  });
  expect(status).toBe("unbounded");
  expect(message).toMatch(/as B2 falls without limit\. Give it a lower bound.*CGMAX/);
});
