import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { CATEGORIES } from "../../src/formula/functions/categories.js";
import { numberOf } from "../../src/ir/as-number.js";
import { memoryWorkbook } from "../../src/formula/workbook/memory-workbook.js";
import { Refusal } from "../../src/formula/refusal.js";
import { ErrorValue } from "../../src/formula/values/scalar.js";
import { modelOf } from "./models.js";
import { number, sheets, three, VALUES } from "./random-sheets.js";

const SEED = Number(process.env.FUZZ_SEED ?? 1965);
const RUNS = Number(process.env.FUZZ_RUNS ?? 1);

function expectSame(model, point) {
  const expected = model.generallyAt(...point);
  model.at(...point).forEach((value, at) => {
    const number = numberOf(expected[at]);
    if (!Number.isNaN(number))
      expect(Math.abs(value - number)).toBeLessThanOrEqual(1e-9 * (1 + Math.abs(number)));
    else expect(value).toBeNaN();
    if (expected[at] instanceof ErrorValue && model.entries[at].moving) {
      expect(model.compiled.firstError(point, [model.nodes[at]]).error).toBe(expected[at]);
    }
  });
}

/** The share of sheets that were compared; the rest were refused. */
async function compare(values, numRuns) {
  let compared = 0;
  const property = fc.asyncProperty(sheets(values), three(three(number)), async (cells, points) => {
    try {
      const model = await modelOf(memoryWorkbook({ Model: cells }), "A1:A3", "D1:D3,E1");
      for (const point of points) expectSame(model, point);
      compared++;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      expect(error.message).toMatch(/Model![A-E]\d/);
    }
  });
  await fc.assert(property, { seed: SEED, numRuns });
  return compared / numRuns;
}

describe("a compiled random sheet", () => {
  it("has the general evaluator's values and errors", async () => {
    expect(await compare(VALUES, 1500 * RUNS)).toBeGreaterThan(0.85);
  });

  it("has them too, or is refused by cell, for any function on any arguments", async () => {
    const slots = {
      lambda: "LAMBDA(x,x)",
      area: "#",
      reference: "#",
      grid: "~",
      array: "~",
      numbers: "~",
      arrayValue: "~",
    };
    const calls = Object.values(CATEGORIES)
      .flatMap(Object.entries)
      .filter(([, { traits }]) => !traits.volatile)
      .map(([name, { parameters }]) => `${name}(${parameters.map(({ type }) => slots[type] ?? "_")})`);
    expect(await compare(calls, 1000 * RUNS)).toBeGreaterThan(0.3);
  });
});
