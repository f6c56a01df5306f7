import { describe, expect, it } from "vitest";
import { formatArea } from "../../../src/formula/workbook/address.js";
import { Evaluator } from "../../../src/formula/evaluate/evaluator.js";
import { siteOf } from "../../../src/formula/evaluate/value.js";
import { memoryWorkbook } from "../../../src/formula/workbook/memory-workbook.js";
import { parseFormula } from "../../../src/formula/syntax/parse.js";
import { calculate, DATA } from "../calculate.js";

const BOOK = {
  sheets: {
    Data: { ...DATA, AE2: 41, Q1: { formula: "=SEQUENCE(3)", area: "Q1:Q3" } },
    "Bob's sheet": { C2: 100 },
    Last: { C2: 1000 },
  },
  names: {
    Rate: "0.1",
    "Last!Rate": "0.2",
    "Data!Own": "5",
    Own: "6",
    Цена: "Data!$D$2:$D$7",
    Above: "Data!A1048576",
    Doubled: "Data!$C$2:$C$3*2",
    Factorial: "LAMBDA(n,IF(n<2,1,n*Factorial(n-1)))",
    Forever: "Forever+1",
    Twice: "LAMBDA(n,IF(n=0,1,Twice(n-1)+Twice(n-1)))",
  },
  tables: [{ name: "Sales", range: "Data!A1:E7", hasTotals: true }],
};

describe("references", () => {
  it.each([
    ["rate+Last!Rate*10+Own", 7.1],
    ["[0]!Own", 6],
    ["SUM(цена)", 33],
    ["Above+1", 42],
    ["Missing", "#NAME?"],
    ["'bob''s sheet'!C2", 100],
    ["Nowhere!A1", "#REF!"],
    ["SUM(Data:Last!C2)", 1112],
    ["SUM((C2,C4:C5))", 49],
    ["INDEX((C2:C3,D2:D3),2,1,2)", 3.25],
    ["C2:C3 D2:D3", "#NULL!"],
    ["SUM(C2:C3:D2)", 24.75],
    ["SUM(Q1#)", 6],
    ["C2#", "#REF!"],
    ["SUM(Sales[units])", 74],
    ["ROWS(Sales)&COLUMNS(Sales[[Item]:[Price]])&ROWS(Sales[#All])&ROWS(Sales[[#Headers],[#Data]])", "5376"],
    ["Sales[@Units]+Sales[[#Totals],[Units]]", 32],
    ["Sales[Nothing]", "#REF!"],
    ["SUM(OFFSET(C7,0,0,-2))", 43],
    ["SUM(INDIRECT(\"Цена\"),INDIRECT(\"'Bob''s sheet'!C2\"))", 133],
    ['INDIRECT("1+1")', "#REF!"],
    ["SUM(IF(TRUE,C2,C3):C4)", 49],
    ["LET(x,C2:C3,y,x*2,LET(x,1,SUM(y)+x))", 39],
    ["Factorial(10)", 3_628_800],
    ["LAMBDA(a,LAMBDA(b,a-b))(5)(3)", 2],
    ["LAMBDA(a,a)(1,2)", "#VALUE!"],
  ])("%s is %j", (formula, expected) => expect(calculate(formula, BOOK)).toBe(expected));
});

describe("a formula from before dynamic arrays", () => {
  it.each([
    ["C:C*2", 14],
    ["C4:C7", "#VALUE!"],
    ["SUM(C2:C7*2)", 14],
    ["SUMPRODUCT(ABS(C2:C7)*2)", 198],
    ["SUMPRODUCT(IF(C2:C7>10,1,0))", 0],
    ["MAX(INDEX(C2:C7*2,0))", 60],
    ["SUM(Doubled)", 38],
    ["SUM({1,2}*2)", 6],
    ["SUM(ROW(C2:C7))", 2],
    ["VLOOKUP(30,CHOOSE({1,2},C2:C7,B2:B7),2,FALSE)", "Screw"],
  ])("%s is %j", (formula, expected) =>
    expect(calculate(formula, { ...BOOK, kind: "single" })).toBe(expected),
  );
});

describe("what can't be calculated", () => {
  it.each([
    ["IFERROR(MYPRICE(1),0)", /Data!AE3 uses the function MYPRICE.*Recalculate in Excel/],
    ["ISERROR([1]!MYPRICE(1))", /MYPRICE/],
    ["RAND()", /the function RAND/],
    ["IFERROR([1]Other!A1,0)", /another workbook/],
    ["Other.xlsx!Rate", /another workbook/],
    ["SUM(Other.xlsx!Sales[Units])", /another workbook/],
    ["'C:\\Bob''s plans\\[Other.xlsx]Data'!C2", /another workbook/],
    ["SUM(SEQUENCE(1000000,1000))", /an array of more than/],
    ['SUM(N(INDIRECT({"C2","C3"})))', /an array of references/],
    ['TEXT(1.5,"# ?/?")', /the number format/],
    ['TEXT(45000,"[$-407]mmmm")', /the number format/],
    ["MIRR({-5,3,4},-1,0.1)", /MIRR at a rate/],
    ['"3/4"+0', /no year/],
    ["IRR({1,-2,1})", /only touches 0/],
    ["Forever", /refers to itself/],
    ["Twice(60)", /too long/],
  ])(
    "%s is refused",
    (formula, message) => {
      expect(() => calculate(formula, BOOK)).toThrow(
        expect.objectContaining({ excelCouldCalculate: true, message: expect.stringMatching(message) }),
      );
    },
    60_000,
  );

  it("doesn't matter in a branch that isn't taken", () => {
    expect(calculate("IF(C2>0,1,MYPRICE())+CHOOSE(1,2,RAND())")).toBe(3);
  });
});

it("tells of the areas that it reads, and of no others", () => {
  const observed = [];
  const cells = { value: () => 1, spillArea: () => null, observe: (area) => observed.push(formatArea(area)) };
  const home = { sheet: 0, row: 0, column: 9 };
  const tree = parseFormula("ROWS(A1:A9)+SUM(OFFSET(B1,C1,0,2))+INDEX(D1:D9,3)", home);
  expect(new Evaluator(memoryWorkbook({ Data: {} }), cells).contents(tree, siteOf(home))).toBe(12);
  expect(observed).toEqual(["C1", "B2:B3", "D3"]);
});
