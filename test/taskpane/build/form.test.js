import { expect, it } from "vitest";
import { EMPTY_FORM, EMPTY_ROW, readForm } from "../../../taskpane/build/form.js";

const read = (changes) =>
  readForm({ ...EMPTY_FORM, objective: "Plan!B9", inputs: "B2:B3", ...changes }, ["Data", "Plan"], 0);

it("drafts on the objective's sheet, and skips blank constraints", () => {
  const rows = [
    EMPTY_ROW,
    { left: " =D2 ", operator: ">=", right: "5" },
    { left: "B2", operator: "int", right: "9" },
  ];
  expect(read({ rows, place: "H4:I9" })).toMatchObject({
    draft: {
      sheet: 1,
      constraints: [
        { left: "D2", operator: ">=", right: "5" },
        { left: "B2", operator: "int", right: "" },
      ],
    },
    at: { sheet: 1, row: 3, column: 7 },
  });
});

it("takes the active sheet for a name, and only the table when one is chosen", () => {
  const { draft } = read({ objective: "Profit", source: "table", table: "D2:F4", nonNegative: true });
  expect(draft).toMatchObject({ sheet: 0, constraintRange: "D2:F4", constraints: [], nonNegative: false });
});

it.each([
  [{ objective: " " }, /Pick the objective/],
  [{ objective: "B9:B10" }, /must be one cell/],
  [{ inputs: "" }, /Pick the inputs/],
  [{ sense: "seek" }, /Give the target/],
  [{ sense: "seek", target: "1,5" }, /plain number/],
  [{ rows: [EMPTY_ROW, { ...EMPTY_ROW, left: "D2" }] }, /Constraint 2 has no right side/],
  [{ rows: [{ ...EMPTY_ROW, right: "4" }] }, /Constraint 1 has no left side/],
  [{ source: "table" }, /Pick the table/],
  [{ place: "Data!H1" }, /objective’s sheet, “Plan”/],
])("refuses %j", (changes, message) => expect(() => read(changes)).toThrow(message));
