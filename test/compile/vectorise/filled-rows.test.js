import { describe, expect, it, vi } from "vitest";
import { areaOf } from "../../../src/formula/workbook/address.js";
import { findFilledRows } from "../../../src/compile/vectorise/index.js";
import { PlainCells } from "../../../src/compile/lower/plain-cells.js";
import { movingCells } from "../../../src/compile/dependencies/moving-cells.js";
import { memoryWorkbook } from "../../../src/formula/workbook/memory-workbook.js";
import { cellsAt, filled, modelOf, onDemand } from "../models.js";

const ROWS = 50;
const FIT = {
  A1: 1,
  A2: 2,
  B1: `=SUM(F1:F${ROWS})`,
  ...filled(ROWS, (row) => ({
    C: row,
    D: (row * row) % 7,
    E: `=$A$1+$A$2*C${row}`,
    F: `=ABS(D${row}-E${row})`,
  })),
};

const folded = (book, inputs = "A1:A2") => modelOf(book, inputs, "B1", findFilledRows);

function expectRight(model, isFolded) {
  expect(model.compiled.graph.hasFilledFolds).toBe(isFolded);
  expect(model.at(0.5, -3)[0]).toBeCloseTo(model.generallyAt(0.5, -3)[0], 9);
}

describe("filled rows", () => {
  it("are one node, however many there are", async () => {
    const model = await folded(FIT);
    expectRight(model, true);
    expect(model.compiled.graph.size).toBe(3);
  });

  it.each([
    ["a heading and a whole column", { F1: "Miss", B1: "=SUM(F:F)", H99: 1 }],
    ["two folds of one column", { B1: `=SUMSQ(F1:F${ROWS})/MAX(F1:F${ROWS})+SUM(F1:F${ROWS})` }],
    ["one of their cells read apart", { B1: `=SUM(F1:F${ROWS})+E7*F9` }],
    ["data from plain formulas", filled(ROWS, (row) => ({ D: `=LN(C${row})/$C$3` }))],
    [
      "data from any formulas",
      filled(ROWS, (row) => ({ D: { formula: `=MACRO(C${row})`, value: row % 3 } })),
    ],
    ["the row below", { C51: 9, ...filled(ROWS, (row) => ({ E: `=$A$1*C${row + 1}+$A$2*C${row}` })) }],
  ])("are folded with %s", async (_, cells) => {
    expectRight(await folded({ ...FIT, ...cells }), true);
  });

  it.each([
    ["a text among the data", { D7: "3" }],
    ["a blank among the data", { C7: null }],
    ["one formula that differs", { E40: "=$A$1-$A$2*C40" }],
    ["a typed number among the formulas", { F40: 5 }],
    [
      "data that depend on the inputs",
      filled(ROWS, (row) => ({ D: { formula: `=SIN($A$1*${row})`, value: Math.sin(row) } })),
    ],
    ["a chain down the rows", { E51: "=A1", ...filled(ROWS, (row) => ({ E: `=E${row + 1}*$A$2/2` })) }],
    ["a linear sum", filled(ROWS, (row) => ({ F: `=D${row}-E${row}*C${row}` }))],
    ["branches that move", filled(ROWS, (row) => ({ F: `=IF(E${row}>0,E${row},0)` }))],
  ])("are compiled one by one with %s", async (_, cells) => {
    expectRight(await folded({ ...FIT, ...cells }), false);
  });

  it.each(["A1,C9", "A1,E9", "C9,D9", "A1,F1"])(
    "follow the inputs %s among their own cells",
    async (inputs) => {
      const cells = {
        ...FIT,
        ...(inputs.includes("E9") && { E9: 4 }),
        ...(inputs.includes("F1") && { F1: null }),
      };
      expectRight(await folded(cells, inputs), false);
    },
  );

  it("are folded in a table, with names, and with data on a sheet that is not loaded yet", async () => {
    const rows = filled(ROWS, (row) => ({ C: row, D: `=(Slope*[@x]+$A$1-Data!A${row})^2` }));
    const book = memoryWorkbook(
      {
        Model: { ...rows, A1: 1, A2: 2, C1: "x", D1: "miss", B1: "=SUM(Fit[miss])" },
        Data: filled(ROWS, (row) => ({ A: row % 5 })),
      },
      { names: { Slope: "Model!$A$2" }, tables: [{ name: "Fit", range: `Model!C1:D${ROWS}` }] },
    );
    expectRight(await folded(onDemand(book)), true);
  });

  it("are refused by the cell that differs from Excel's value", async () => {
    const stale = { ...FIT, E30: { formula: FIT.E30, value: 60 } };
    await expect(folded(stale)).rejects.toThrow(/Model!E30/);
    await expect(folded({ ...FIT, B1: { formula: FIT.B1, value: 1 } })).rejects.toThrow(/Model!B1/);
  });

  it("keep Excel's values where the inputs don't reach, as any other cells do", async () => {
    const stale = filled(ROWS, (row) => ({ D: { formula: `=C${row}/3`, value: 1 } }));
    const blankInput = await folded({ ...FIT, ...stale, A1: null });
    expect(blankInput.at(0, 0)).toEqual([ROWS]);
    const lowered = vi.spyOn(PlainCells.prototype, "lower");
    const weighted = await folded({ ...FIT, ...stale, B1: `=SUMPRODUCT(D1:D${ROWS}*A1)` });
    expect(weighted.at(2, 0)).toEqual([2 * ROWS]);
    expect(lowered).toHaveBeenCalledOnce();
    lowered.mockRestore();
  });

  it("share a workbook's survey with those who need every cell, in any order or at once", async () => {
    const compiling = (book) => folded(book, "C9,A1").then((model) => expectRight(model, false));
    const asking = async (book) => {
      const moving = await movingCells(book, cellsAt(book, "C9"), cellsAt(book, "B1").map(areaOf));
      expect(cellsAt(book, "B1,F9,F10").map(moving.has)).toEqual([true, true, false]);
    };
    for (const jobs of [
      [compiling, asking],
      [asking, compiling],
    ]) {
      const [inTurn, atOnce] = [0, 1].map(() => memoryWorkbook({ Model: FIT }));
      for (const job of jobs) await job(inTurn);
      await Promise.all(jobs.map((job) => job(atOnce)));
      expectRight(await folded(inTurn), true);
    }
  });
});
