import { describe, expect, it } from "vitest";
import { Derivatives } from "../../src/ir/analysis/derivatives/derivatives.js";
import { enclosures } from "../../src/ir/analysis/intervals.js";
import { smoothnessOf } from "../../src/ir/analysis/smoothness.js";
import { ErrorValue } from "../../src/formula/values/scalar.js";
import { filled, modelOf } from "./models.js";

// x and y are the inputs. C1:C5 are fixed numbers, D1:D5 move, E1:E5 are dates and F1:F5 moving texts.
const SHEET = {
  A1: 1.5,
  A2: 2,
  ...filled(5, (row) => ({
    C: [-9, 1, 2, 3.5, 7][row - 1],
    D: `=C${row}+${(row % 3) - 1}*A1+A2/${row}`,
    E: 40_000 + 90 * row * row,
    F: `=IF(D${row}>2,"Yes","No")`,
  })),
};
const NUMBERS = [-2.5, -1, -0.3, 0, 0.05, 0.1 + 0.2, 0.5, 1, 2, 2.675, 3, 7];
const FORMULAS = `
  ROUND(x,2) ROUNDUP(x*y,0) ROUNDDOWN(x,1) TRUNC(x) INT(x/y) EVEN(x) CEILING(x,0.25) FLOOR(x,2) CEILING(x,y) FLOOR(x,y)
  CEILING(x,-2) CEILING.MATH(x,2,1) FLOOR.MATH(x) FLOOR.PRECISE(x,-2) ISO.CEILING(x) MROUND(x,0.1) MROUND(x,y) SIGN(x)
  MOD(x,2) MOD(x,0.3) MOD(x,y) QUOTIENT(x,y) ISEVEN(x) ISODD(x) ISERROR(1/x) ISNUMBER(LN(x)) N(x>y) N(D2)
  SIN(x) COS(x) TAN(x) COT(x) SEC(x) CSC(x) ASIN(x) ACOS(x) ATAN(x) ACOT(x) SINH(x) COSH(x) TANH(x) COTH(x) ASINH(x)
  ACOSH(x) ATANH(x) ACOTH(x) DEGREES(x) RADIANS(x) SQRTPI(x) FISHER(x) FISHERINV(x) ERF(x) ERFC(x) GAUSS(x) PHI(x)
  NORMSDIST(x) NORM.S.DIST(x,FALSE) NORM.DIST(1,x,y,TRUE) NORMDIST(x,1,y,0) NORM.S.INV(x) NORM.INV(x,3,y)
  LOGNORM.DIST(x,0,y,FALSE) LOGNORMDIST(x,y,2) LOGNORM.INV(x,y,1) EXPON.DIST(x,y,TRUE) EXPON.DIST(x,y,FALSE)
  WEIBULL.DIST(3,x,y,FALSE) WEIBULL(x,y,2,TRUE) STANDARDIZE(1,x,y)
  PMT(0.05,10,x,y) PMT(x,24,y) PMT(0.01,x,100,y,1) PMT(x,y,100) PMT(0,12,x) FV(0.1,5,x,y,1) FV(x,8,y,-50) FV(0.1,x,y)
  PV(0.1,5,x) PV(x,6,y,9,1) IPMT(x,3,12,y) PPMT(0.01,3,12,x,y,1) CUMIPMT(x,12,y,1,6,0) CUMPRINC(0.01,12,x,1,12,1)
  NPER(x,-10,y) ISPMT(x,1,y,9) EFFECT(x,y) NOMINAL(x,12) SLN(x,1,y) XNPV(x,D1:D5,E1:E5) IRR(D1:D5)
  MEDIAN(D1:D5) MEDIAN(D1:D4) MEDIAN(0,x,1) SMALL(D1:D5,2) LARGE(D1:D5,1) PERCENTILE(D1:D5,0.3) QUARTILE.EXC(D1:D5,1)
  RANK(D2,D1:D5) RANK.AVG(D3,D1:D5,1) GEOMEAN(D3:D5) HARMEAN(D3:D5) SLOPE(D1:D5,C1:C5) INTERCEPT(C1:C5,D1:D5)
  CORREL(C1:C5,D1:D5) FORECAST(x,D1:D5,C1:C5) COUNTIF(D1:D5,">2") COUNTIF(C1:C5,">="&x) COUNTIF(C1:C5,x)
  COUNTIF(F1:F5,"yes") SUMIF(D1:D5,">0") SUMIF(C1:C5,"<"&x,D1:D5) SUMIFS(C1:C5,D1:D5,"<>"&y,F1:F5,"No")
  AVERAGEIF(D1:D5,">"&y,C1:C5) IF(F2="Yes",x,y) VLOOKUP(F3,{"No",4;"Yes",9},2,FALSE) VLOOKUP(x,C1:E5,3,FALSE)
  XLOOKUP(x,C1:C5,D1:D5,y) MATCH(x,C1:C5,0) MATCH(MAX(D1:D5),D1:D5,0) INDEX(E1:E5,MATCH(x,C1:C5,0)) CHOOSE(x,4,y,6)
  INDEX(C1:C5,MAX(1,x)) INDEX(D1:D5,1+ABS(x)) IFNA(MATCH(x,C1:C5,0),y)
  AVERAGE(OFFSET(C4,0,0,-x)) STDEV(OFFSET(B4,x,1,y,1)) MAX(OFFSET(C2:C3,x,0))`
  .trim()
  .split(/\s+/);

async function modelWith(formula) {
  const B1 = `=${formula.replace(/\bx\b/g, "A1").replace(/\by\b/g, "A2")}`;
  const model = await modelOf({ ...SHEET, B1 }, "A1:A2", "B1");
  return { ...model, graph: model.compiled.graph };
}

describe("a transparent function", () => {
  it.each(FORMULAS)("has operators with the evaluator's bits and errors: %s", async (formula) => {
    const { graph, nodes, at, generallyAt, compiled } = await modelWith(formula);
    expect(smoothnessOf(graph, nodes).opaque).toBe(false);
    const derivatives = new Derivatives(graph, nodes);
    const faults = [];
    for (const point of NUMBERS.flatMap((x, i) => NUMBERS.filter((_, j) => (i + j) % 2).map((y) => [x, y]))) {
      const [expected] = generallyAt(...point);
      const [value] = at(...point);
      const { lo, hi, mayFail } = enclosures(graph, nodes, { lower: point, upper: point })[nodes[0]];
      derivatives.at(point);
      const isRight =
        expected instanceof ErrorValue
          ? Number.isNaN(value) && mayFail && compiled.firstError(point, nodes).error === expected
          : value === Number(expected) &&
            lo <= value &&
            value <= hi &&
            derivatives.valueOf(nodes[0]) === value;
      if (!isRight) faults.push({ point, expected, value, lo, hi });
    }
    expect(faults.slice(0, 2)).toEqual([]);
  });

  it("leaves INDEX at place 0, the whole line, to the evaluator", async () => {
    const { graph, nodes, at } = await modelWith("SUM(INDEX(C1:C5,x))");
    expect([0, 0.5, 1, 5.9, 6, -1].map((x) => at(x, 0)[0])).toEqual([4.5, 4.5, -9, 7, NaN, NaN]);
    expect(smoothnessOf(graph, nodes, { lower: [0, 0], upper: [5, 0] }).opaque).toBe(true);
    expect(smoothnessOf(graph, nodes, { lower: [1, 0], upper: [5, 0] }).opaque).toBe(false);
  });

  it("ranks among many", async () => {
    const cells = { A1: 1, B1: "=RANK.AVG(C7,C1:C60)", ...filled(60, (row) => ({ C: `=ABS(A1-${row})` })) };
    const model = await modelOf(cells, "A1", "B1");
    for (const x of [0, 7, 20, 33.5]) expect(model.at(x)).toEqual(model.generallyAt(x));
  });
});
