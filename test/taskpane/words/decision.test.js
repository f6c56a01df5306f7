import { describe, expect, it } from "vitest";
import {
  compareWithNow,
  describeDoubt,
  describeRounding,
  plainNotes,
  verdict,
} from "../../../taskpane/words/answer.js";
import { formatIn } from "../../../taskpane/words/figures.js";
import { describeWorth, shortenLimit } from "../../../taskpane/words/limits.js";
import { BOWL, CORNER, PORTFOLIO, sheetOf, subjectIn, WHOLE } from "../models.js";

const subjectOf = (model, formats) => subjectIn(sheetOf(model), formats);

describe("a cell's format", () => {
  it.each([
    [53473.42, '"£"#,##0', "£53,473"],
    [0.0568194, "0.00%", "5.68%"],
    [1234.5, '#,##0.0" kg"', "1,234.5 kg"],
    [-1200, '_($* #,##0_);_($* (#,##0);_($* "-"_)', "−$1,200"],
    [0, '#,##0;(#,##0);"-"', "0"],
    [45292, "yyyy-mm-dd", "2024-01-01"],
    // These would mislead as the cell shows them.
    [8.2605, "[$€-407]#,##0", "€8.3"],
    [3.75, "0", "3.75"],
    [0.00042, "0%", "0.042%"],
    [1e-12, "0.00", "1E−12"],
    // And these say nothing about a plain number.
    [46.118944, "General", "46.12"],
    [1915266.42, undefined, "1,915,266"],
    [46.118944, "@", "46.12"],
    [1500000, "0.0,,", "1,500,000"],
    [46.118944, '0"unclosed', "46.12"],
  ])("shows %d in %s as %s", (value, code, text) => expect(formatIn(value, code, 4)).toBe(text));
});

describe("how sure an answer is", () => {
  const run = (status, certificate) => ({
    sense: "max",
    answer: { status, certificate, gap: 5, bound: 105 },
  });

  it("is called proved only where the formulas proved it", () => {
    const runs = [
      ["optimal", "convexity"],
      ["optimal", "branching"],
      ["optimal", "sampling"],
      ["local", "branching"],
      ["stopped", "convexity"],
    ];
    expect(runs.map((each) => verdict(run(...each)))).toEqual([
      "Proved best",
      "Proved best",
      "Best, as tested",
      "Best found",
      "Best so far",
    ]);
  });

  it("gives a bound only where that is proved", () => {
    const doubt = (...each) => describeDoubt({ run: run(...each), figures: { objective: String } });
    expect(doubt("local", "branching")).toBe("It is not proved, but nothing can be above 105.");
    expect(doubt("stopped", "sampling")).toBe("It is not proved: something better may lie elsewhere.");
  });

  it("keeps what was assumed in sight, and leaves the method for the details", () => {
    const message = "The proof of convexity stops at B9. The inputs were taken to be B2 and B3.";
    expect(plainNotes({ message })).toBe("The inputs were taken to be B2 and B3.");
  });
});

describe("now against best", () => {
  it.each([
    [BOWL, { Tables: 1, Chairs: 1 }, "Saves 26 (76%) on the present 34.", null],
    [BOWL, { Tables: 4, Chairs: 2 }, "The sheet holds this answer now.", null],
    [BOWL, { Tables: 5, Chairs: 3 }, null, "The present inputs give 2, but break Labour ≤ 6."],
    [
      BOWL,
      { Tables: 11, Chairs: 4 },
      "Saves 17 (68%) on the present 25.",
      "The present inputs break Labour ≤ 6 and Tables ≤ 10.",
    ],
    [CORNER, { Doors: 0, Windows: 0 }, "Gains 36 on the present 0.", null],
    [
      WHOLE,
      { Stools: 2.25, Benches: 3.75 },
      null,
      "The present inputs give 41.25, but are not whole numbers.",
    ],
  ])("is told for case %#", async (model, inputs, gain, fault) => {
    expect(compareWithNow(await subjectOf({ ...model, inputs }))).toEqual({ gain, fault });
  });
});

it("says what rounding costs", async () => {
  const model = {
    inputs: { Hours: 0 },
    objective: ["Pay", "=6*B2"],
    limits: [["Budget", "=3*B2", "<=", 140]],
    name: "CGMAX",
  };
  expect(describeRounding(await subjectOf(model, { "Model!B10": "$0" }))).toBe(
    "Rounding to 46 costs $4 (1.4%).",
  );
});

describe("what a limit is worth", () => {
  async function worth(model, label, formats, more) {
    const subject = await subjectOf(model, formats);
    const at = subject.decision.limits.findIndex((limit) => limit.label.includes(label));
    const price = { ...subject.prices[at], allowedIncrease: undefined, allowedDecrease: undefined };
    return describeWorth(subject, subject.decision.limits[at], { ...price, ...more });
  }
  const HOURS = {
    ...WHOLE,
    limits: [
      ["Labour hours", "=B2+B3", "<=", 6],
      ["Timber", "=5*B2+9*B3", "<=", 45],
    ],
  };

  it("is in the limit's own words, with the range where there is one", async () => {
    expect(await worth(HOURS, "Labour")).toBe("One more labour hour adds about 1.25 to Profit.");
    expect(await worth(HOURS, "Timber", {}, { allowedIncrease: 9, allowedDecrease: 15 })).toBe(
      "Each 1 more adds 0.75 to Profit. That holds for a limit from 30 to 54.",
    );
    expect(await worth(HOURS, "Timber", {}, { allowedIncrease: "none", allowedDecrease: 15 })).toMatch(
      /a limit of 30 or more\.$/,
    );
  });

  it("is for a step on the limit's own scale, the way that eases it", async () => {
    const limits = PORTFOLIO.limits.with(1, ["Return", "=0.02*B2+0.08*B3+0.05*B4", ">=", 0.06]);
    expect(await worth({ ...PORTFOLIO, limits }, "Return", { "Model!D14": "0%" })).toMatch(
      /^Each 1% less takes about 0\.\d+ off Risk\.$/,
    );
  });

  it("has the right sign where the limit is on the left", async () => {
    const limits = [HOURS.limits[0], [null, 45, ">=", "=5*B2+9*B3"]];
    expect(await worth({ ...HOURS, limits }, "45")).toBe("Each 1 more adds about 0.75 to Profit.");
  });

  it("is never cut short in its number", () => {
    expect(shortenLimit("Workshop hours ≤ 900", 16)).toBe("Workshop… ≤ 900");
  });
});
