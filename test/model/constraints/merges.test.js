import { expect, it } from "vitest";
import { block, expectPlan, HOURS, solve, TIMBER, WORKSHOP } from "../workshop.js";

const _ = null;

function merged(rows, ...merges) {
  const extras = { merges: merges.map((area) => `Model!${area}`) };
  return solve("=CGMAX(D10:H14,B5,,B2:B3)", { ...WORKSHOP, ...block("D10", rows) }, extras);
}

it("gives a merged operator to each row, or each column", async () => {
  expectPlan(
    await merged(
      [
        [TIMBER, "<=", 90],
        [HOURS, _, 80],
      ],
      "E10:E11",
    ),
  );
  expectPlan(
    await merged(
      [
        [TIMBER, HOURS],
        ["<=", _],
        [90, 80],
      ],
      "D11:E11",
    ),
  );
});

it("gives a merged limit to each row", async () => {
  expectPlan(
    await merged(
      [
        ["=B2", "<=", 7],
        ["=B3", _, _],
      ],
      "E10:E11",
      "F10:F11",
    ),
    [7, 7],
  );
  expectPlan(
    await merged(
      [
        ["Value", "Min", "Max"],
        ["=B2", 0, 7],
        ["=B3", _, _],
      ],
      "E11:E12",
      "F11:F12",
    ),
    [7, 7],
  );
});

it("leaves cells that are merged only for width", async () => {
  const answer = await merged(
    [
      [TIMBER, "<=", _, 90],
      [HOURS, "<=", _, 80],
    ],
    "E10:F10",
    "E11:F11",
    "G10:H10",
    "G11:H11",
  );
  expectPlan(answer);
  expect(answer.prices).toHaveLength(2);
});
