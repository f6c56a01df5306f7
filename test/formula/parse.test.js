import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { formatArea, formatCell } from "../../src/formula/workbook/address.js";
import { parseFormula } from "../../src/formula/syntax/parse.js";
import { Refusal } from "../../src/formula/refusal.js";
import { childrenOf, placeRange } from "../../src/formula/syntax/expression.js";
import { calculate } from "./calculate.js";

const at = (row, column = 9) => ({ sheet: 0, row, column });

function rangesIn(node, home) {
  if (node.kind === "range") return [formatArea(placeRange(node, home, 0))];
  return childrenOf(node).flatMap((child) => rangesIn(child, home));
}

describe("the tree of a fill", () => {
  it("is made once", () => {
    const formula = (row) => `=LOG10(B${row})*$F$1+SUMIF('Q1 data'!A:A,"A1",Sales[Q1])+SUM(C$1:C${row})`;
    expect(parseFormula(formula(500), at(499))).toBe(parseFormula(formula(2), at(1)));
  });

  it("never lends one cell's references to another", () => {
    const shapes = [
      "A1",
      "$A1",
      "A$1",
      "a1",
      "A1:$B$3",
      "b2:C1",
      "A:B",
      "$2:3",
      "S!A1",
      "'A1'!A1",
      "Q1:Q4!A1",
      "A1#",
    ];
    const formulas = fc.array(fc.constantFrom(...shapes), { minLength: 1, maxLength: 3 });
    const property = fc.property(formulas, fc.nat(4), fc.nat(4), (parts, row, column) => {
      const formula = `SUM(${parts})`;
      const alone = parts.flatMap((part) => rangesIn(parseFormula(`0+${part}`, at(50)), at(50)));
      expect(rangesIn(parseFormula(formula, at(row, column)), at(row, column))).toEqual(alone);
    });
    fc.assert(property, { seed: 2, numRuns: 500 });
  });

  it("follows a range whose moving corner passes the fixed one", () => {
    const areas = [1, 4, 8].map((row) =>
      rangesIn(parseFormula(`SUM($A$5:${formatCell(at(row, 0))})`, at(row)), at(row)),
    );
    expect(areas.flat()).toEqual(["A2:A5", "A5", "A5:A9"]);
  });
});

describe("formulas as files write them", () => {
  it.each([
    ["IFERROR(Data!#REF!+1,2)", 2],
    ["SUM(#REF!$A$1:$B$2)", "#REF!"],
    ["_xlfn.LET(_xlpm.r,2,_xlfn._xlws.SORT(_xlpm.r))", 2],
    ["_xlfn.LAMBDA(_xlpm.a,_xlop.b,IF(_xlfn.ISOMITTED(_xlpm.b),_xlpm.a,0))(4)", 4],
    ["LAMBDA(a,[b],IF(ISOMITTED(b),a,a+b))(4,1)", 5],
    ["_xlfn.SINGLE(C1:C7)", 7],
    ["_xlfn.BYROW(J1:L1,_xleta.MAX)", 4],
    ["ROWS(_xlfn._TRO_TRAILING(H:H))", 5],
    [" sum( c2 ,\n C3 ) * ( 2 ) ", 38],
    ["SUM(A3:E3 C:C)", 7],
  ])("%s is %j", (formula, expected) => expect(calculate(formula)).toBe(expected));

  it("takes the prefix off a custom function", () => {
    expect(parseFormula("_xldudf_CGMIN(,B1)", at(0))).toMatchObject({
      name: "CGMIN",
      args: [{ kind: "omitted" }, {}],
    });
  });

  it("reads a column's name with an @ in it", () => {
    expect(parseFormula("Sales[[#This Row],[Cost @ 5%]]", at(0)).columns).toEqual(["Cost @ 5%"]);
  });

  it("takes as long a sum as Excel does", () => {
    expect(calculate(Array(4000).fill("1").join("+"))).toBe(4000);
  });
});

it.each(["", "1+", "SUM(1", '"open', "{1,2;3}", "1E999", `${"(".repeat(8000)}1${")".repeat(8000)}x y`])(
  "refuses the malformed formula number %#",
  (formula) => {
    expect(() => parseFormula(formula, at(0))).toThrow(Refusal);
  },
);
