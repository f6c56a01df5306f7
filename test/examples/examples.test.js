import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { CAMPAIGNS, COVARIANCES, DELIVERIES, ITEMS, RETURNS, SHOPS } from "../../examples/source/everyday.js";
import { EXAMPLES } from "../../examples/source/examples.js";
import { PRODUCTS } from "../../examples/source/features.js";
import { DEMANDS, FREIGHT, NEEDED, SHARES, SHIFTS, SUPPLIES } from "../../examples/source/larger.js";
import { cellsOf } from "../../src/formula/workbook/address.js";
import { memoryWorkbook } from "../../src/formula/workbook/memory-workbook.js";
import { solveWorkbook } from "../../src/index.js";
import { findCalls, solveCall } from "../../src/model/request/call.js";
import { outputOf } from "../../src/model/result/output.js";
import { readXlsxFile } from "../../src/xlsx/read.js";

const sum = (values) => values.reduce((a, b) => a + b, 0);
const dot = (a, b) => sum(a.map((value, at) => value * b[at]));
const upTo = (count) => [...Array(count + 1).keys()];

/** Where a function that falls crosses 0. */
function root(f, low, high, steps = 200) {
  for (let step = 0; step < steps; step++) {
    const middle = (low + high) / 2;
    [low, high] = f(middle) > 0 ? [middle, high] : [low, middle];
  }
  return low;
}

/** The least value of a function with one valley. */
const least = (f, low, high) => f(root((x) => f(x - 1e-6) - f(x + 1e-6), low, high));

/** Solves linear equations, each given as its coefficients and then its right side. */
function eliminate(rows) {
  rows.forEach((pivot, at) => {
    for (const row of rows.filter((row) => row !== pivot)) {
      const factor = row[at] / pivot[at];
      row.forEach((_, column) => (row[column] -= factor * pivot[column]));
    }
  });
  return rows.map((row, at) => row.at(-1) / row[at]);
}

/** Each example's best objectives, found without CGMIN. */
const BEST = {
  rota() {
    // No shift takes more than ten, and the last takes just what the others leave.
    const cheapest = (shift, short) => {
      const { days, pay } = SHIFTS[shift];
      const after = (people) => short.map((count, day) => count - people * days[day]);
      // From Friday on, no later shift can make up for a day.
      if (shift > 4 && short[shift - 1] > 0) return Infinity;
      if (shift < 6)
        return Math.min(...upTo(10).map((people) => people * pay + cheapest(shift + 1, after(people))));
      const people = Math.max(0, ...short);
      return Math.max(...after(people)) > 0 ? Infinity : people * pay;
    };
    return cheapest(0, NEEDED);
  },
  transport() {
    // By duality: the best rents at the plants, which are whole numbers, and 0 at one with pallets to spare.
    const worth = (rents) =>
      dot(
        DEMANDS,
        DEMANDS.map((_, town) => Math.min(...rents.map((rent, plant) => rent + FREIGHT[plant][town]))),
      ) - dot(rents, SUPPLIES);
    return Math.max(...upTo(44).flatMap((leeds) => upTo(44).map((bristol) => worth([leeds, bristol, 0]))));
  },
  "twenty-shares"() {
    // Given prices on the market's risk, the return and the money, each weight follows alone.
    const [returns, betas, own] = [0, 1, 2].map((column) => SHARES.map((share) => share[column]));
    const weightsAt = (risk, reward) => {
      const at = (money) =>
        own.map((s, i) =>
          Math.min(Math.max((money + reward * returns[i] - risk * betas[i]) / s ** 2, 0), 0.1),
        );
      return at(root((money) => 1 - sum(at(money)), -1, 1, 50));
    };
    const earning = (risk) =>
      weightsAt(
        risk,
        root((reward) => 0.075 - dot(weightsAt(risk, reward), returns), 0, 2, 40),
      );
    const weights = earning(root((risk) => 0.15 ** 2 * dot(earning(risk), betas) - risk, 0, 0.1, 35));
    return (0.15 * dot(weights, betas)) ** 2 + sum(weights.map((weight, i) => (weight * own[i]) ** 2));
  },
  pricing() {
    // The hours bind, which fixes the second price.
    const profit = (desk) => {
      const floor = (1620 - 14 * desk) / 12.2;
      return (desk - 12) * (2400 - 52 * desk + 14 * floor) + (floor - 26) * (1100 + 10 * desk - 16 * floor);
    };
    return -least((desk) => -profit(desk), 20, 70);
  },
  "order-sizes"() {
    const sizes = (rent) =>
      ITEMS.map(([, demand, order, hold, room]) => Math.sqrt((demand * order) / (hold / 2 + rent * room)));
    const best = sizes(
      root(
        (rent) =>
          dot(
            sizes(rent),
            ITEMS.map((item) => item[4]),
          ) - 120,
        0,
        1000,
      ),
    );
    return sum(
      ITEMS.map(([, demand, order, hold], at) => (demand * order) / best[at] + (hold * best[at]) / 2),
    );
  },
  depot() {
    const onCircle = (angle) =>
      2 *
      sum(
        SHOPS.map(
          ([, x, y, trips]) =>
            trips * Math.hypot(38 + 12 * Math.cos(angle) - x, 12 + 12 * Math.sin(angle) - y),
        ),
      );
    return least(onCircle, 1.5, 4);
  },
  "robust-fit"() {
    // A best line goes through two of the points.
    const error = ([x1, y1], [x2, y2]) =>
      sum(DELIVERIES.map(([x, y]) => Math.abs(y - y1 - ((y2 - y1) / (x2 - x1)) * (x - x1))));
    return Math.min(
      ...DELIVERIES.flatMap((a) => DELIVERIES.filter((b) => b[0] > a[0]).map((b) => error(a, b))),
    );
  },
  portfolio() {
    const conditions = COVARIANCES.map((row, at) => [...row, 1, RETURNS[at], 0]);
    const weights = eliminate([...conditions, [1, 1, 1, 1, 0, 0, 1], [...RETURNS, 0, 0, 0.06]]).slice(0, 4);
    expect(Math.min(...weights)).toBeGreaterThan(0);
    return dot(
      weights,
      COVARIANCES.map((row) => dot(row, weights)),
    );
  },
  campaigns() {
    const spends = (price) => CAMPAIGNS.map(([scale, half]) => Math.max(0, scale / price - half));
    const best = spends(root((price) => sum(spends(price)) - 600_000, 0.01, 100));
    return sum(CAMPAIGNS.map(([scale, half], at) => scale * Math.log1p(best[at] / half)));
  },
  target: () => 2000,
  "whole-numbers"() {
    const fleets = upTo(11).flatMap((a) =>
      upTo(11 - a).flatMap((b) => upTo(11 - a - b).map((c) => [a, b, c])),
    );
    const enough = fleets.filter(
      (fleet) => dot(fleet, [4, 10, 26]) >= 119 && dot(fleet, [14, 45, 90]) >= 470,
    );
    return Math.min(...enough.map((fleet) => dot(fleet, [135, 290, 610])));
  },
  "price-break"() {
    // Every cost rises with the units, but for the drop at 600, so no more than 900 are supplied.
    const cost = (made, bought) =>
      (made && 700 + 6 * made + 0.008 * made ** 2) + bought * (bought >= 600 ? 11.5 : 14);
    return Math.min(...upTo(800).map((made) => cost(made, 900 - made)));
  },
  // At 23 an oven hour and 11 a baker hour no batch makes a profit, so the hours' worth is the best.
  "shadow-prices": () => [1, 1].fill(23 * 80 + 11 * 120),
  "curved-equality": () => least((radius) => (0.02 * 800) / radius + 0.07 * Math.PI * radius ** 2, 2, 8),
  "filling-down": () =>
    PRODUCTS.map(([cost, base, slope, stock]) => {
      const sold = Math.min(stock, (base - slope * cost) / 2);
      return ((base - sold) / slope - cost) * sold;
    }),
  "saved-solver"() {
    // Bran, the cheapest, is at its limit, and there is just enough protein.
    const [barley, soya] = eliminate([
      [1, 1, 700],
      [0.11, 0.46, 185 - 0.15 * 300],
    ]);
    return dot([barley, soya, 300], [0.21, 0.46, 0.17]);
  },
};

describe.each(Object.keys(EXAMPLES))("the example %s", (name) => {
  const path = `examples/${name}.xlsx`;

  it("has the best answer", async () => {
    const answers = await solveWorkbook(path);
    const best = [BEST[name]()].flat();
    expect(answers.map(({ status }) => status)).toEqual(best.map(() => "optimal"));
    answers.forEach(({ objective }, at) => expect(objective / best[at]).toBeCloseTo(1, 7));
  });

  it("is saved as its source says, with its answers", async () => {
    const [file, source] = [await readXlsxFile(path), memoryWorkbook(EXAMPLES[name].sheets)];
    const contents = (workbook, { row, column }) =>
      workbook.formula(0, row, column)?.text.replace("_xldudf_", "") ?? workbook.value(0, row, column);
    const cells = [...cellsOf(source.usedArea(0))].filter((cell) => contents(source, cell) !== null);
    expect(cells.map((cell) => contents(file, cell))).toEqual(cells.map((cell) => contents(source, cell)));
    for (const call of await findCalls(file)) {
      const spill = outputOf(await solveCall(file, call));
      const [down, across] = [spill.length - 1, spill[0].length - 1];
      expect(file.value(0, call.cell.row + down, call.cell.column + across) ?? "").toBe(spill[down][across]);
    }
  });
});

it("meets the loan's budget at the rate that the annuity formula gives", async () => {
  const rate = root((yearly) => 2000 - (320_000 * yearly) / 12 / (1 - (1 + yearly / 12) ** -300), 0.01, 0.2);
  expect((await solveWorkbook("examples/target.xlsx"))[0].inputs[0].value).toBeCloseTo(rate, 11);
});

it("has a source for every workbook", () => {
  const files = readdirSync("examples").filter((file) => file.endsWith(".xlsx"));
  expect(files.sort()).toEqual(
    Object.keys(EXAMPLES)
      .map((name) => `${name}.xlsx`)
      .sort(),
  );
});
