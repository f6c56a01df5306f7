import fc from "fast-check";
import { NA } from "../../src/formula/values/scalar.js";

// A1:A3 are the inputs, B1:B3 numbers, C1:C3 values of any kind, and D1:D3 and E1 formulas. In a pattern,
// _ stands for a value, ~ for an array and # for a range.
const OPERATORS = ["+", "-", "*", "/", "^", "&", "=", "<>", "<", "<=", ">", ">="].map(
  (sign) => `(_${sign}_)`,
);
const patterns = (text) => text.trim().split(/\s+/);
export const VALUES = [
  ...OPERATORS,
  ...OPERATORS.slice(0, 4),
  ...patterns(`
    -_ (_)% +_ ABS(_) SQRT(_) EXP(_) LN(_) LOG(_,4) POWER(_,_) SIN(_) ROUND(_,_) MOD(_,_) SIGN(_) NORM.S.DIST(_,_)
    IF(_,_,_) IF(_>_,_,_) IF(_<_,_) IF(_,,_) IFS(_>_,_,_,_) IFERROR(_,_) IFNA(_,_) CHOOSE(_,_,_) SWITCH(_,1,_,_,_,_)
    AND(_,_) OR(~) AND(~,_) XOR(_,_) NOT(_) ISNUMBER(_) ISERROR(_) ISNA(_) ISBLANK(_) ISTEXT(_) ISEVEN(_) ISREF(_)
    N(_) TYPE(_) ERROR.TYPE(_) LEN(_) SUM(~) SUM(_,~) SUM(_) MAX(~) MIN(~,_) MAX(_,_) AVERAGE(~) AVERAGE(_,_) COUNT(~)
    COUNTA(~) PRODUCT(~) SUMSQ(~) VAR(~) STDEV.P(~) DEVSQ(~) AVEDEV(~) MEDIAN(~) LARGE(~,_) NPV(_,~) SUMPRODUCT(~,~)
    SUMPRODUCT(~) SUMXMY2(~,~) SUMX2MY2(~,~) COVARIANCE.S(~,~) SUM(MMULT(TRANSPOSE(~),~)) SUMIF(#,">0") SUMIF(#,_,#)
    SUMIF(#,">0",A1) SUMIFS(#,#,"<>2") AVERAGEIF(#,">=1",#) MAXIFS(#,#,">0") COUNTIF(#,_) SUBTOTAL(9,#) SUBTOTAL(1,#)
    INDEX(~,2) INDEX(#,1+(_>0)) MATCH(_,~,0) VLOOKUP(_,A1:C3,2,FALSE) VLOOKUP(_,CHOOSE({1,2},#,#),2) XLOOKUP(_,#,#,_)
    LOOKUP(_,B1:B3,~) LOOKUP(_,{0;1;2},~) XLOOKUP(_,{-1;0.5;3},~,_,-1) HLOOKUP(_,{0,2;"a",1},2)
    MATCH(_,B1:B3) XMATCH(_,{0,1,2},-1) INDEX(~,MATCH(_,{-1;0;1})) INDEX(#,MATCH(_,{0;"a";2})+1) INDEX(B1:C3,2,MATCH(_,{0;1})-1)
    VLOOKUP(_,{-2,1;-1,#N/A;0,5;0.5,2;1,7;2,0},_) LOOKUP(_,{"a";0;1},B1:B3)
    COUNTIF(#,">"&_) SUMIF(#,"<>"&_,#) AVERAGEIFS(#,#,"<="&_,#,_) COUNTIFS(#,"a",#,"<>") COUNTIF(#,TRUE) SUMIF(#,"="&_)
    INDEX(#,_) SUM(INDEX(A1:B3,_,1)) INDEX({4,5,6},_) VLOOKUP(_,{2,4;0,5;-1,6},2,0) XLOOKUP(_,{1;0;3},~) MATCH(_,A1:A3,0)
    (IF(_>0,"a",_)=_) VLOOKUP(IF(_>0,"a",1),{"a",3;1,4},2,0) RANK(A2,#) RANK.AVG(A1,#,1) PERCENTILE(~,0.3) SMALL(~,2)
    MEDIAN(_,_,_) MEDIAN(~,_) GEOMEAN(~) HARMEAN(~) SLOPE(~,~) CORREL(~,~) FORECAST(_,~,~) XNPV(_,~,{9;99;400}) IRR(~)
    SUM(OFFSET(B2,_,0,_)) MIN(OFFSET(C2,,,_,1)) IFNA(MATCH(_,B1:B3,0),_)
    OFFSET(A1,1,2) OFFSET(A1,--(_>0),--(_>1)) SUM(OFFSET(#,0,0,1+(_>0))) INDIRECT("A"&(1+(_>0)))
    SUM(A1:INDEX(A1:A3,1+(_>0))) LET(x,_,x*x+_) LAMBDA(x,y,x-y)(_,_) REDUCE(_,~,LAMBDA(s,x,s+x)) SUM(FILTER(~,~>0,0))
    SUM(IF(_>0,#,#)) ROWS(~) SUMPRODUCT(B:B*_) SUMPRODUCT(A:A,B:B) SUM(MINVERSE(_*{1,0;0,1}))`),
];
const ARRAYS = patterns(`
  (~+_) (~*~) (_/~) (~>_) (~&_) -~ ABS(~) IF(~>0,~,_) IF(~,_) IFERROR(~,_) ISNUMBER(~) ROUND(~,0) VSTACK(_,_,_)
  MAP(~,LAMBDA(x,x*_)) SORT(~) SUMIF(#,~,#) CHOOSE(1+(~>0),~,_)`);
const CONSTANTS = ["0", "1", "2", "0.5", "-1", "TRUE", '"a"', '""', '"2"', "#N/A"];

/** Builds a formula from a list of choices, so that fast-check can shrink it. */
function formulaOf(choices, cells, ranges, values, deepest) {
  let used = 0;
  const pick = (options) => options[(choices[used++] ?? 0) % options.length];
  const expand = (pattern, depth) =>
    pattern.replace(/_|~|#(?!N)/g, (slot) => {
      const isLeaf = slot === "#" || depth === 0 || pick([true, false, false]);
      if (isLeaf) return slot === "_" ? pick(pick([cells, cells, CONSTANTS])) : pick(ranges);
      return expand(pick(slot === "_" ? values : ARRAYS), depth - 1);
    });
  return `=${expand(pick(values), deepest)}`;
}

export const three = (item) => fc.array(item, { minLength: 3, maxLength: 3 });
export const number = fc.constantFrom(1, 2, 0, -1, 0.5, 3, -2.5);
const choices = fc.array(fc.noBias(fc.nat(9999)), { minLength: 40, maxLength: 40 });

export function sheets(values, depth = 2) {
  const anything = fc.constantFrom(1, 0, 2, "a", "3", "", true, null, NA);
  const kind = fc.constantFrom("dynamic", "dynamic", "single", "array");
  return fc
    .tuple(three(number), three(number), three(anything), three(choices), choices, kind)
    .map(([starts, numbers, others, middles, last, kind]) => {
      const cells = {};
      const read = ["A1", "A2", "A3", "A1", "B1", "B2", "C1", "C2"];
      const ranges = ["A1:A3", "B1:B3", "C1:C3"];
      for (const row of [1, 2, 3]) {
        [cells[`A${row}`], cells[`B${row}`]] = [starts[row - 1], numbers[row - 1]];
        if (others[row - 1] !== null) cells[`C${row}`] = others[row - 1];
        cells[`D${row}`] = { formula: formulaOf(middles[row - 1], read, ranges, values, depth), kind };
        read.push(`D${row}`, `D${row}`);
      }
      cells.E1 = { formula: formulaOf(last, read, [...ranges, "D1:D3", "D1:D3"], values, depth), kind };
      return cells;
    });
}
