import { describe, expect, it } from "vitest";
import { compile } from "../../src/compile/compile.js";
import { memoryWorkbook } from "../../src/formula/workbook/memory-workbook.js";
import { parseFormula } from "../../src/formula/syntax/parse.js";
import { DIV0, NA, NUM } from "../../src/formula/values/scalar.js";
import { cellsAt, filled, modelOf, onDemand } from "./models.js";

const DATA = { A1: 1, A2: 2, A3: 3, B1: 10, B2: 20, B3: 30, C1: "north", C2: "south", C3: "north" };
const POINT = [0.5, -4, 7];

describe("compiling", () => {
  it.each([
    ["SUMPRODUCT(A1:A3,B1:B3)", 135],
    ["SUM(A:A)+SUM(C1:C3)", 3.5],
    ["SUMPRODUCT(A:A*B:B)", 135],
    ["SUM(MMULT(TRANSPOSE(A1:A3),A1:A3))", 65.25],
    ["SUMXMY2(A1:A3,B1:B3)", 1195.25],
    ['SUMIF(C1:C3,"north",A1:A3)', 7.5],
    ['SUMIF(C1:C3,"north",A1)', 7.5],
    ['SUMIFS(A:A,C:C,"north",B:B,">10")', 7],
    ["SUBTOTAL(109,A1:A3)", 3.5],
    ['INDEX(A1:A3,MATCH("south",C1:C3,0))', -4],
    ["XLOOKUP(30,B1:B3,A1:A3)", 7],
    ['SUM(OFFSET(B1,1,-1,2))+INDIRECT("A"&B1/10)', 3.5],
    ["LET(x,A1,twice,LAMBDA(y,2*y),twice(x)+Rate)", -3],
    ["REDUCE(0,A1:A3,LAMBDA(total,x,total+ABS(x)))", 11.5],
    ["IF(AND(A1>0,A2<0),MAX(A1:A3),0)", 7],
    ["IFS(A1>1,1,A2>1,2,TRUE,3)+SWITCH(A3,7,10,20)", 13],
    ['IF(A1="",0,A1)+IF(ISNUMBER(A2),1,0)', 1.5],
    ['SUM(IF(A1:A3>0,A1:A3,""))', 7.5],
    ["IFERROR(SQRT(A2),9)", 9],
    ["VAR(A1:A3)", (65.25 - 3.5 ** 2 / 3) / 2],
    ["NPV(1,A1:A3)", 0.125],
    ["LOG10(A3+93)", 2],
    ["VLOOKUP(A3*3,B1:B3,1)+LOOKUP(A3+23,B1:B3,A1:A3)", 27],
    ["IFERROR(HLOOKUP(A2,{0,1;5,6},2),-1)+XLOOKUP(A1,B1:B3,A1:A3,100,-1)", 99],
    ["INDEX(B1:B3,MATCH(A3*3,B1:B3))", 20],
    ["INDEX(B1:B3,MATCH(A3+13,B:B,1)+1)-INDEX(A1:B3,XMATCH(A3+13,B1:B3,-1),2)", 10],
  ])("makes plain arithmetic of %s", async (formula, expected) => {
    const book = memoryWorkbook({ Model: { ...DATA, E1: `=${formula}` } }, { names: { Rate: "Model!$A$2" } });
    const model = await modelOf(book, "A1:A3", "E1");
    expect(model.at(...POINT)[0]).toBeCloseTo(expected, 12);
    expect([...model.needs().ops].filter((op) => op === "Call" || op === "General")).toEqual([]);
  });

  it.each([
    ["MEDIAN(A1:A3)", 0.5],
    ["INDEX(A1:A3,MATCH(A3*3,B1:B3))", -4],
    ['LEN(A1&"")', 3],
    ["IFNA(MATCH(A3,B1:B3,0),-1)", -1],
    ["ERROR.TYPE(LN(A2))*10+ERROR.TYPE(1/(A3-7))", 62],
    ["SUM(FILTER(A1:A3,A1:A3>0))", 7.5],
    ["SUM(SWITCH(TRUE,A1:A3>0,1,10))", 12],
    ["LET(f,LAMBDA(g,n,IF(n<1,0,n+g(g,n-1))),f(f,A3))", 28],
  ])("leaves %s to the general evaluator", async (formula, expected) => {
    const model = await modelOf({ ...DATA, E1: `=${formula}` }, "A1:A3", "E1");
    expect(model.at(...POINT)).toEqual([expected]);
  });

  it("looks each row up in one long table, with its heading, in one step", async () => {
    const table = filled(300, (row) => ({
      K: row === 1 ? "From" : 2 * row,
      L: row === 1 ? "Rate" : row ** 2,
    }));
    const rows = filled(50, (row) => ({ D: `=VLOOKUP($A$1*${row},$K$1:$L$300,2)` }));
    const model = await modelOf({ A1: 5, ...table, ...rows }, "A1", "D1:D50");
    for (const x of [1, 4, 7.3, 100]) {
      const expected = model.generallyAt(x).map((value) => (value === NA ? NaN : value));
      expect(model.at(x)).toEqual(expected);
    }
    expect(model.compiled.firstError([1], [model.nodes[0]]).error).toBe(NA);
    expect(model.compiled.graph.size).toBeLessThan(4 * 50);
    expect(model.compiled.graph.tables).toHaveLength(1);
  });

  it("tells fixed entries from moving ones, and shows their values", async () => {
    const { entries } = await modelOf(
      { A1: 2, B1: "=A1*3", B2: "text", B4: "=1/0", B5: '="1-3"' },
      "A1",
      "B1:B5",
    );
    expect(entries.map(({ moving, value }) => [moving, value])).toEqual([
      [true, 6],
      [false, "text"],
      [false, null],
      [false, DIV0],
      [false, "1-3"],
    ]);
  });

  it("takes a part of a formula as an array", async () => {
    const workbook = memoryWorkbook({ Model: DATA });
    const [cell] = cellsAt(workbook, "E9");
    const tree = parseFormula("AND(A1:A3*2>=B1)", cell).args[0].left;
    const { results } = await compile(workbook, cellsAt(workbook, "A1:A2"), [{ cell, tree }]);
    expect(results[0].map(([{ moving, value }]) => [moving, value])).toEqual([
      [true, 2],
      [true, 4],
      [false, 6],
    ]);
  });

  it("notices the cells of a fill that differ from the rest", async () => {
    const rows = filled(12, (row) => ({ B: `=$A$1*C${row}+C$3+3`, C: row }));
    const odd = {
      B5: "=$A$1*C6+C$3+3",
      B8: "=$A$1*C8+C$8+3",
      B10: "=$A$1*C10+C$3+30",
      B12: "=$A$1*C12+C$3+3+1",
    };
    const model = await modelOf({ A1: 1, ...rows, ...odd }, "A1", "B1:B12");
    expect(model.at(10)).toEqual([16, 26, 36, 46, 66, 66, 76, 91, 96, 133, 116, 127]);
  });

  it("follows spills and array formulas", async () => {
    const cells = {
      ...DATA,
      D1: { formula: "=A1:A3*B1:B3", area: "D1:D3" },
      E1: { formula: "=D1#+1", area: "E1:E3", kind: "array" },
    };
    expect((await modelOf(cells, "A1:A3", "E2:E3")).at(...POINT)).toEqual([-79, 211]);
  });

  it("finds blank inputs beyond the used area in a large range", async () => {
    expect((await modelOf({ A1: "=SUM(C:C)" }, "C70:C71", "A1")).at(2, 3)).toEqual([5]);
  });

  it("depends only on the inputs that a lookup or a coefficient picks", async () => {
    const cells = {
      ...DATA,
      D1: "=A1",
      D2: "=A2",
      D3: "=E1+A3",
      E1: '=VLOOKUP("south",C1:D3,2,FALSE)+SUMPRODUCT({1;0;0},A1:A3)',
    };
    expect((await modelOf(cells, "A1:A3", "E1")).needs().inputs).toEqual([0, 1]);
  });

  it("keeps Excel's value for a fixed cell, whatever it calls", async () => {
    const cells = {
      ...DATA,
      D1: { formula: "=MACRO(B1)*RAND()", value: 4 },
      D2: { formula: "=D2+1", value: 100 },
      D3: { formula: "=MACRO(INDEX(A1:B3,1,2))", value: 1000 },
      D4: { formula: "=TABLE(C3:D3,C4:C4)", value: 0 },
      E1: "=A1*SUM(D1:D4)",
    };
    expect((await modelOf(cells, "A1", "E1")).at(2)).toEqual([2208]);
  });

  it("recalculates whichever cell a moving OFFSET or INDIRECT comes to", async () => {
    const workbook = onDemand(
      memoryWorkbook({
        Model: {
          A1: 0,
          A2: 1,
          B1: 5,
          B2: { formula: "=Other!A1+1", value: 11 },
          E1: "=OFFSET(B1,A1,0)",
          E2: '=INDIRECT("B"&A1+1)',
        },
        Other: { A1: { formula: "=Model!A2*10", value: 10 } },
      }),
    );
    const model = await modelOf(workbook, "A1:A2", "E1:E2");
    expect([model.at(1, 7), model.at(1, 8), model.at(0, 8)]).toEqual([
      [71, 71],
      [81, 81],
      [5, 5],
    ]);
  });

  it("has no value where a moving OFFSET comes round to itself", async () => {
    const model = await modelOf({ A1: 0, B1: 5, B2: "=OFFSET(B1,A1,0)+1" }, "A1", "B2");
    expect([model.at(1), model.at(0)]).toEqual([[NaN], [6]]);
  });

  it("names the cell where an error starts", async () => {
    const cells = { A1: 1, B1: "=LN(A1)", B2: "=IF(A1>5,B4,1/B1)", B3: "=B2+1", B4: NA };
    const { compiled, nodes } = await modelOf(cells, "A1", "B3");
    const at = (x) => compiled.firstError([x], nodes);
    expect(at(-1)).toEqual({ cell: { sheet: 0, row: 0, column: 1 }, error: NUM });
    expect(at(1)).toEqual({ cell: { sheet: 0, row: 1, column: 1 }, error: DIV0 });
    expect(at(6)).toEqual({ cell: { sheet: 0, row: 1, column: 1 }, error: NA });
    expect(at(2)).toBeNull();
  });
});

describe("a large model", () => {
  const ROWS = 3000;
  const itemsOf = ({ compiled: { graph } }) => graph.size + graph.starts[graph.size];

  it("may be one long chain, in either direction", async () => {
    const down = filled(10_000, (row) => ({ B: row === 1 ? "=A1" : `=B${row - 1}+$A$1` }));
    const up = filled(10_000, (row) => ({ B: row === 10_000 ? "=A1" : `=B${row + 1}+$A$1` }));
    expect((await modelOf({ A1: 1, ...down }, "A1", "B10000")).at(2)).toEqual([20_000]);
    expect((await modelOf({ A1: 1, ...up, C1: "=MAX(B:B)" }, "A1", "C1")).at(2)).toEqual([20_000]);
  });

  it.each([
    ["a growing range", (row) => `=SUM($B$1:B${row})`, (ROWS * (ROWS + 1)) / 2],
    ["a shrinking range", (row) => `=SUM(B${row}:$B$${ROWS})`, (ROWS * (ROWS + 1)) / 2],
    ["one range", (row) => `=B${row}/SUM(B:B)+STDEV(B:B)`, 1],
    ["a lookup", (row) => `=VLOOKUP(D${row},$D$1:$E$${ROWS},2,FALSE)`, ROWS],
    ["a conditional sum", (row) => `=SUMIF(D:D,D${row},B:B)`, ROWS],
  ])("costs in proportion to its rows when each reads %s", async (_, formulaOf, expected) => {
    const rows = filled(ROWS, (row) => ({ B: "=$A$1*1", C: formulaOf(row), D: row, E: `=B${row}` }));
    const workbook = onDemand(memoryWorkbook({ Model: { A1: 2, ...rows, F1: "=SUM(C:C)" } }));
    const model = await modelOf(workbook, "A1", "F1");
    expect(model.at(1)[0]).toBeCloseTo(expected, 6);
    expect(itemsOf(model)).toBeLessThan(80 * ROWS);
    expect(workbook.reads).toBeLessThan(100 * ROWS);
  });

  it("is not gone through again for each small model beside it", async () => {
    const rows = filled(ROWS, (row) => ({
      A: 1,
      B: `=A${row}*$E$1+SUM($D$1:$D$${ROWS})`,
      C: row,
      D: `=C${row}*2`,
    }));
    const workbook = onDemand(memoryWorkbook({ Model: { ...rows, E1: `=MAX(D1:D${ROWS})` } }));
    await modelOf(workbook, "A1", "B1");
    workbook.reads = 0;
    expect((await modelOf(workbook, "A9", "B9")).at(2)).toEqual([4 * ROWS + ROWS * (ROWS + 1)]);
    expect(workbook.reads).toBeLessThan(100);
  });

  it("gives an error for the rows of a moving error", async () => {
    const model = await modelOf({ A1: 1, B1: "=ROWS(1/A1)" }, "A1", "B1");
    expect([model.at(2), model.at(0)]).toEqual([[1], [NaN]]);
  });

  it("makes equal subexpressions one node, and still names the cell that shows an error", async () => {
    const cells = { A1: 1, A2: 2, B1: "=IFERROR(SIN(2*A1)/A2,0)", B2: "=1+SIN(A1*2)/A2" };
    const { compiled, nodes } = await modelOf(cells, "A1:A2", "B1:B2");
    expect(compiled.graph.operand(nodes[1], 1)).toBe(compiled.graph.operand(nodes[0], 0));
    expect(compiled.firstError([1, 0], nodes).cell).toEqual({ sheet: 0, row: 1, column: 1 });
  });

  it("loads the sheets that it needs in waves", async () => {
    const months = ["Jan", "Feb", "Mar"];
    const workbook = onDemand(
      memoryWorkbook({
        Model: { A1: 1, ...filled(3, (row) => ({ B: `=${months[row - 1]}!A1` })), C1: "=SUM(B1:B3)" },
        ...Object.fromEntries(months.map((month) => [month, { A1: "=Model!A1*Rates!A1" }])),
        Rates: { A1: 2 },
        Unused: { A1: 0 },
      }),
    );
    expect((await modelOf(workbook, "A1", "C1")).at(5)).toEqual([30]);
    expect(workbook.loads).toEqual([["Model"], ["Feb", "Jan", "Mar"], ["Rates"]]);
  });
});
