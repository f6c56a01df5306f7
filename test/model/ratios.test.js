import { describe, expect, it } from "vitest";
import { solveTable } from "./blocks/table.js";
import { block, solve } from "./workshop.js";

/** Two fuels of grades 87 and 99 cost 2 and 3.2. A grade of 92 takes 5 parts in 12 of the second. */
const FUELS = { B2: 0, B3: 0, B4: "=B2+B3", B5: "=2*B2+3.2*B3" };
const NOT_NEGATIVE = ["=AND(B2:B3>=0)"];

const blend = (rows, more = {}) =>
  solve(`=CGMIN(D1:F${rows.length},B5,,B2:B3)`, { ...FUELS, ...block("D1", rows), ...more });

describe("a limit on a ratio of linear amounts", () => {
  it.each([
    ["an average", ["=(87*B2+99*B3)/B4", ">=", 92], 120],
    ["the limit first", [92, "<=", "=(87*B2+99*B3)/B4"], -120],
    ["an equality", ["=(87*B2+99*B3)/B4", "=", 92], 120],
    ["a sum of shares", ["=87*(B2/SUM(B2:B3))+99*(B3/SUM(B2:B3))", ">=", 92], 120],
    ["a percentage", ["=B3/B4*120", ">=", 50], 12],
  ])("is proved, and priced in its own units: %s", async (_, row, price) => {
    const answer = await blend([row, ["=B4", ">=", 1200], NOT_NEGATIVE]);
    expect(answer).toMatchObject({ status: "optimal", convexity: "proved" });
    expect(answer.objective).toBeCloseTo(3000, 5);
    expect(answer.prices[0].price).toBeCloseTo(price, 4);
  });

  it("has its slack in its own units", async () => {
    const answer = await blend([["=B3/B4", "<=", 0.4], ["=B2", ">=", 90], ["=B3", ">=", 10], NOT_NEGATIVE]);
    expect(answer.prices[0]).toMatchObject({ slack: expect.closeTo(0.3, 8), price: 0 });
  });

  it("never answers with a point where the total is 0", async () => {
    const answer = await blend([["=B3/B4", ">=", 0.4], NOT_NEGATIVE]);
    const [first, second] = answer.inputs.map(({ value }) => value);
    expect(second / (first + second)).toBeGreaterThan(0.399999);
  });

  it("is not multiplied by a total that may be negative", async () => {
    const rows = [["=B3/B2", "<=", 2], ["=AND(B2:B3>=-5,B2:B3<=5)"]];
    const answer = await blend(rows, { B5: "=(B2+1)^2+(B3-3)^2" });
    expect(answer.objective).toBeCloseTo(0, 6);
  });

  it("links many inputs", async () => {
    const { answer } = await solveTable({
      count: 10,
      sense: "MAX",
      columns: { J: (item) => item + 1, P: "H#" },
      rows: [["SUMPRODUCT(H2:H@,J2:J@)/SUM(H2:H@)", "<=", 3], "H2:H@>=0", "H2:H@<=10"],
    });
    expect(answer).toMatchObject({ status: "optimal", objective: expect.closeTo(50, 6) });
  });
});
