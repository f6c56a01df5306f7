import { describe, expect, it } from "vitest";
import { describeDraft } from "../../../taskpane/words/draft.js";
import { describePrice } from "../../../taskpane/words/limits.js";
import { splitAtCell } from "../../../taskpane/words/message.js";
import { formatGap, formatNumber, shorten } from "../../../taskpane/words/numbers.js";
import { describeStep } from "../../../taskpane/words/steps.js";

describe("numbers", () => {
  it.each([
    [48210.75, "48,210.75"],
    [1200, "1200"],
    [-0.1 - 0.2, "−0.3"],
    [3e-5, "3E−5"],
    [-2.5e15, "−2.5E15"],
    [-0, "0"],
  ])("writes %d as %s", (value, text) => expect(formatNumber(value)).toBe(text));

  it("never rounds a gap down", () => {
    expect([1.21e-7, 1.2e-7, 9.94, 0].map(formatGap)).toEqual(["1.3E−7", "1.2E−7", "10", "0"]);
  });

  it("shortens by whole characters", () => expect(shorten("🍎🍐🍊🍋", 3)).toBe("🍎🍐…"));
});

describe("the answer", () => {
  it("gives the change both ways at a kink", () => {
    expect(describePrice({ price: 2, priceDown: 2 })).toEqual(["+2"]);
    expect(describePrice({ price: 0, priceDown: 3 })).toEqual(["0 if raised", "−3 if lowered"]);
    expect(describePrice({ price: 1.5, priceDown: null })).toEqual(["+1.5 if raised", "no price if lowered"]);
  });

  it("finds a cell in a message, and not inside another address", () => {
    expect(splitAtCell("Model!B10 reads Model!B1.", "Model!B1")).toEqual([
      "Model!B10 reads ",
      "Model!B1",
      ".",
    ]);
    expect(splitAtCell("B1: it is text.", "Model!B1")).toEqual(["", "B1", ": it is text."]);
    expect(splitAtCell("Data!B1 and B1:B4 differ.", "Model!B1")).toBeNull();
  });
});

describe("a step", () => {
  const after = { dimension: 2 };
  const cut = {
    kind: "central",
    placed: "centre",
    cut: {},
    after,
    volume: 10,
    gap: null,
    value: null,
    best: null,
    constraint: null,
  };
  const second = (step) =>
    describeStep({ space: "inputs", constraints: ["Wood ≤ 12 (B7)"], steps: [cut, { ...cut, ...step }] }, 1, {
      name: "Cost",
      objective: String,
    });

  it("says what cut it made, what is left and the gap", () => {
    expect(second({ kind: "constraint", constraint: 0, volume: 4.4, gap: 0.25, best: 50 })).toBe(
      "The centre breaks “Wood ≤ 12”, so that side is cut away. 44% is left, and the best so far is within 0.5%.",
    );
    expect(second({ kind: "deep", placed: "model", volume: 2e-4 })).toMatch(
      /^The likeliest point .* One part in 50,000 /,
    );
  });

  it("blames a broken limit, and not a kink, for a cautious cut that it made", () => {
    expect(second({ kind: "shallow", constraint: 0 })).toMatch(/^The centre breaks “Wood ≤ 12”/);
    expect(second({ kind: "shallow" })).toMatch(/a kink/);
  });

  it("compares no volumes across a change of dimension", () => {
    expect(second({ kind: "flatten", cut: null, after: { dimension: 1 }, volume: 1 })).toMatch(
      /flattened to a line\.$/,
    );
  });

  it("says where a search ended", () => {
    expect(second({ kind: "restart", cut: null, value: 12.5, best: 3 })).toMatch(
      /at 12.5, no better than 3\.$/,
    );
  });
});

it("spells out a saved model, with Solver's hidden non-negativity", () => {
  const constraints = [{ left: "'My plan'!$D$2:$D$3", operator: "<=", right: "Data!$A$1" }];
  const draft = {
    sense: "max",
    objective: "'My plan'!$B$9",
    inputs: "$B$2,$B$4",
    constraints,
    nonNegative: true,
  };
  expect(describeDraft(draft, "My plan")).toEqual([
    ["Maximise", ["B9"]],
    ["By changing", ["B2, B4"]],
    ["Subject to", ["D2:D3 ≤ Data!A1", "inputs ≥ 0, unless they have a lower limit"]],
  ]);
});
