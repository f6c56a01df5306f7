import { describe, expect, it } from "vitest";
import { formatCell } from "../../src/formula/workbook/address.js";
import { movingCells } from "../../src/compile/dependencies/moving-cells.js";
import { precedents } from "../../src/compile/dependencies/precedents.js";
import { memoryWorkbook } from "../../src/formula/workbook/memory-workbook.js";
import { areasOf, cellsAt, filled, onDemand } from "./models.js";

const BOOK = {
  Model: { A1: 1, A2: 2, A3: "Price", A4: 4, C1: { formula: "=A1:A2*2", area: "C1:C2" }, C3: "=C3+A4" },
  Data: { A1: "Cost", A2: 5, A3: "=Model!A1" },
};
const EXTRAS = {
  names: { Rate: "Data!$A$2", Scaled: "LAMBDA(x,x*Rate)", Round: "Round+1" },
  tables: [{ name: "Costs", range: "Data!A1:A3" }],
};

describe("the precedents of a formula", () => {
  it.each([
    ["=A1+B1", "Model!A1 Model!B1"],
    ["=C2", "Model!A1 Model!A2"],
    ["=MACRO(C3)+Round", "Model!A4"],
    ["=Scaled(3)", "Data!A2"],
    ["=SUM(Costs[Cost])", "Data!A2 Model!A1"],
    ["=OFFSET(A1,A2+1,0)+ROWS(B1:B9)", "Model!A2 Model!A4"],
    ['=LET(n,2,INDIRECT("Data!A"&n))', "Data!A2"],
    ["=SUM(Data!A:A)", "Data!A1 Data!A2 Model!A1"],
  ])("%s are %s", async (formula, expected) => {
    const workbook = onDemand(memoryWorkbook({ ...BOOK, Model: { ...BOOK.Model, E1: formula } }, EXTRAS));
    const found = await precedents(workbook, areasOf(workbook, "E1"));
    const cells = [...found.cells()];
    expect(cells.map((cell) => formatCell(cell, workbook.sheets)).sort()).toEqual(expected.split(" "));
    expect([...cells, ...cellsAt(workbook, "A3,C2,E1")].filter(found.has)).toEqual(cells);
  });
});

describe("the moving cells", () => {
  it("are those that references lead to from an input", async () => {
    const cells = {
      ...BOOK.Model,
      E1: "=MACRO(C2)",
      E2: "=OFFSET(A1,1,0)",
      E3: "=OFFSET(A2,-1,0)",
      E4: "=C3",
    };
    const workbook = memoryWorkbook({ Model: cells });
    const moving = await movingCells(workbook, cellsAt(workbook, "A1"), areasOf(workbook, "E1:E4"));
    const found = cellsAt(workbook, "A1:E4").filter(moving.has);
    expect(found.map((cell) => formatCell(cell))).toEqual(["C1", "E1", "C2", "E3"]);
  });

  it("are told apart among overlapping ranges, also when several models ask at once", async () => {
    const workbook = onDemand(
      memoryWorkbook({ Model: filled(300, (row) => ({ A: 1, B: `=SUM(A${row}:A${row + 49})` })) }),
    );
    const rowsFor = async (input) => {
      const moving = await movingCells(workbook, cellsAt(workbook, input), areasOf(workbook, "B1:B300"));
      const rows = cellsAt(workbook, "B1:B300")
        .filter(moving.has)
        .map(({ row }) => row + 1);
      return [rows[0], rows.length];
    };
    expect(await Promise.all(["A7", "A128", "A300"].map(rowsFor))).toEqual([
      [1, 7],
      [79, 50],
      [251, 50],
    ]);
  });
});
