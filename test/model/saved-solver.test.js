import { describe, expect, it } from "vitest";
import { formatCell } from "../../src/formula/workbook/address.js";
import { memoryWorkbook } from "../../src/formula/workbook/memory-workbook.js";
import { findCalls, solveCall } from "../../src/model/request/call.js";
import { planFormula } from "../../src/model/authoring/plan.js";
import { draftOf, findSavedModels } from "../../src/model/solver-import/saved-solver.js";
import { solveSavedModel } from "../../src/model/solver-import/solve-saved-model.js";
import { block, expectPlan, expectRefusal, HOURS, TIMBER, WORKSHOP } from "./workshop.js";

const CELLS = {
  ...WORKSHOP,
  ...block("C1", [
    ["Timber", TIMBER, 90, 90, 80],
    ["Hours", HOURS, 80],
  ]),
  ...block("B7", [[1, 1]]),
};
const LIMITS = ["Model!$D$1:$D$2", 1, "Model!$E$1:$E$2"];

function saved(constraints, settings = {}, cells = CELLS) {
  const names = {
    opt: "Model!$B$5",
    adj: "Model!$B$2,Model!$B$3",
    typ: 1,
    neg: 1,
    num: constraints.length,
    ...settings,
  };
  constraints.forEach(([lhs, rel, rhs], at) =>
    Object.assign(names, { [`lhs${at + 1}`]: lhs, [`rel${at + 1}`]: rel, [`rhs${at + 1}`]: rhs }),
  );
  const defined = Object.entries(names).map(([name, value]) => [`Model!solver_${name}`, String(value)]);
  return { cells, names: { ...Object.fromEntries(defined), Cap: "Model!$E$2", "Other!solver_eng": "1" } };
}

const open = ({ cells, names }) => memoryWorkbook({ Model: cells, Other: { A1: 1 } }, { names });

async function solved(book) {
  const workbook = open(book);
  return (await solveSavedModel(workbook, findSavedModels(workbook)[0])).answer;
}

/** Writes the model's plan into its sheet, and solves the formula that it wrote. */
async function imported(book) {
  const before = open(book);
  const plan = await planFormula(before, draftOf(before, findSavedModels(before)[0]));
  const written = plan.cells.map(({ cell, content }) => [formatCell(cell), content.formula ?? content.value]);
  expect(written.filter(([address]) => address in book.cells)).toEqual([]);
  const after = open({
    cells: { ...book.cells, ...Object.fromEntries(written) },
    names: { Cap: book.names.Cap },
  });
  return (await solveCall(after, (await findCalls(after))[0])).answer;
}

const MANY = {
  ...block(
    "H1",
    Array.from({ length: 30 }, (_, at) => [1, `=${at + 1}*SQRT(H#)`]),
  ),
  B5: "=SUM(I1:I30)",
  D1: "=SUM(H1:H30)",
};

const MODELS = {
  "a range against a range": [saved([LIMITS]), [20, 30]],
  "a column against a row": [saved([["Model!$D$1:$D$2", 1, "Model!$F$1:$G$1"]]), [20, 30]],
  "a range against one value": [saved([["Model!$B$2:$B$3", 1, "1250%"]]), [12.5, 12.5]],
  "a name and an expression": [
    saved([
      ["Model!$D$2", 1, "Cap"],
      ["Model!$B$3", 3, "2*Model!$B$2"],
    ]),
    [16, 32],
  ],
  "leftovers past the count": [saved([LIMITS, ["Model!#REF!", 2, "0"]], { num: 1, eng: 0 }), [20, 30]],
  "whole numbers": [
    saved([
      ["Model!$D$1:$D$2", 1, "11.5"],
      ["Model!$B$2:$B$3", 4, '"integer"'],
    ]),
    [2, 4],
  ],
  "binary inputs": [saved([["Model!$B$2:$B$3", 5, "binary"]]), [1, 1]],
  "a lower bound of its own": [
    saved(
      [
        ["Model!$B$3", 3, "-4"],
        ["Model!$B$2", 1, "9"],
      ],
      { typ: 2, opt: "Model!$D$1" },
    ),
    [0, -4],
  ],
  "a lower limit that moves": [
    saved([["Model!$B$3", 3, "Model!$B$2-4"]], { typ: 2, opt: "Model!$D$1" }),
    [0, 0],
  ],
  "negative inputs": [
    saved(
      [
        ["Model!$B$3", 3, "-7"],
        ["Model!$B$3", 1, "-5"],
      ],
      { neg: 2 },
    ),
    [80, -5],
  ],
  "a calculated objective among the changing cells": [
    saved([LIMITS], { adj: "Model!$B$2:$B$3,Model!$B$5" }),
    [20, 30],
  ],
  "an objective that is an input": [saved([LIMITS], { opt: "Model!$B$2" }), [30, 0]],
  "a target": [saved([], { typ: 3, val: "1450", adj: "Model!$B$2" }), [20]],
  "many inputs": [
    saved([["Model!$D$1", 1, "9455"]], { adj: "Model!$H$1:$H$30" }, MANY),
    // The spend on each is in proportion to its scale squared, and the squares up to 30 add up to 9,455.
    Array.from({ length: 30 }, (_, at) => (at + 1) ** 2),
  ],
};

describe.each([
  ["solved as saved", solved],
  ["turned into a table and a formula", imported],
])("a Solver model, %s", (_name, solve) => {
  it.each(Object.entries(MODELS))("%s", async (_title, [book, plan]) => expectPlan(await solve(book), plan));
});

describe("a saved model that we can't take says why", () => {
  it.each([
    [saved([["Model!#REF!", 1, "5"]]), /#REF! for the left side of constraint 1/],
    [saved([], { adj: "#REF!" }), /#REF! for its changing cells/],
    [saved([["Model!$B$2:$B$3", 7, "Cone"]]), /unknown operator/],
    [saved([LIMITS], { num: 2 }), /lacks the operator of constraint 2/],
    [saved([["Model!$D$1", 1, "Gone"]]), /Gone, which gives #NAME\?/],
    [saved([LIMITS], { opt: "Model!$B$6" }), /^B6 is blank/],
  ])("%#", async (book, pattern) => {
    const answer = await solved(book);
    expectRefusal(answer, pattern);
    expect(answer.objectiveCell).toMatch(/^Model!B/);
  });

  it("ignores a sheet with no changing cells", () =>
    expect(findSavedModels(open(saved([])))).toHaveLength(1));
});

describe("a plan", () => {
  const workbook = open(saved([LIMITS]));
  const draft = draftOf(workbook, { sheet: 0 });

  it("labels its rows and spells out non-negativity", async () => {
    const { cells, formula } = await planFormula(workbook, draft);
    expect(cells.map(({ content }) => content.formula ?? content.value)).toEqual([
      ...["Constraints", "Timber", "=D1", "<=", "=E1", "Hours", "=D2", "<=", "=E2"],
      ...["Benches", "=B2", ">=", 0, "Stools", "=B3", ">=", 0, "Answer", formula],
    ]);
    expect(formula).toBe('=CGMAX(I2:L5,B5,,"B2,B3")');
  });

  it("names the model's sheet when it goes on another", async () => {
    const { formula } = await planFormula(
      workbook,
      { ...draft, inputs: "B2:B3" },
      { at: { sheet: 1, row: 4, column: 0 }, prefix: "CG." },
    );
    expect(formula).toBe("=CG.CGMAX(A6:D9,Model!B5,,Model!B2:B3)");
  });

  it("refuses a place where even its spill would meet something", async () => {
    const bare = { ...draft, constraints: [], nonNegative: false };
    await expect(planFormula(workbook, bare, { at: { sheet: 0, row: 2, column: 2 } })).rejects.toThrow(
      /^C7 is in use/,
    );
  });
});
