import { readFileSync } from "node:fs";

/** Formulas, over the data of calculate.js, for which IronCalc's result is the one expected. */
export const CROSS_CHECKS = readFileSync(new URL("cross-checks.txt", import.meta.url), "utf8")
  .trim()
  .split(/ \| |\n/);

/** Formulas that IronCalc can't do or gets wrong, with results worked out from Excel's documented rules. */
export const WORKED = [
  ["ACOS(2)", "#NUM!"],
  ["1E308*10", "#NUM!"],
  ["(-8)^(1/3)", -2],
  ["(-8)^0.5", "#NUM!"],
  ["J1:J3+K1:K2", [[5], [6], ["#N/A"]]],
  ["SIN(PI())*1E16", 1.2251484549086202],
  ["ROUND(1.005,2)", 1.01],
  ["ROUNDUP(0.1+0.2,1)", 0.3],
  ["MROUND(6.05,0.1)", 6],
  ["INT(4.35*100)", 435],
  ["SUMXMY2(C2:C7,D2:D6)", "#N/A"],
  ['SUMIF(A2:A7,"South",C2)', 32],
  ["SUMIFS(C2:C7,A2:A6,1)", "#VALUE!"],
  ['COUNTIF(A:A,"")', 1_048_569],
  ['SUMPRODUCT(--(A:A=""))', 1_048_569],
  ['SUM(COUNTIF(A2:A7,{"north","east"}))', 3],
  ['COUNTIF(G1:G7,"<>7")', 7],
  ["MIN(IF({1;1},G1:G2),IF({0;1},G3:G4,9))", 0],
  ['LOOKUP(2,1/(B2:B7="Bolt"),C2:C7)', 18],
  ["MATCH(1E300,C:C)", 7],
  ["AGGREGATE(14,6,C2:C7/(D2:D7>5),2)", 18],
  ["AGGREGATE(9,0,C2:C3,D2)", 21.5],
  ["TYPE({1,2})", 64],
  ["SUM(C2:INDEX(C2:C7,3))", 49],
  ['SUM(INDIRECT("R2C3:R[1]C3",FALSE))', 49],
  ["ROWS(TRIMRANGE(H1:H20))", 5],
  ["ROWS(H:.H)", 5],
  ['HYPERLINK("#A1","Top")', "Top"],
  ["TREND({1,3,5},,{4,5})", [[7, 9]]],
  ["BYROW(J1:L2,SUM)", [[7], [9]]],
  ["DAY(60)&MONTH(60)&DAY(61)", "2921"],
  ["SECOND(0.7301)", 21],
  ['"3/15/2023 6:00 PM"+0', 45000.75],
  ['"(1,250.5)"+"1 1/2"', -1249],
  ['1/3&""', "0.333333333333333"],
  ['1E21&"|"&0.00001&"|"&-1.5E-25', "1E+21|0.00001|-1.5E-25"],
  ["VALUETOTEXT(B2,1)", '"Bolt"'],
  ['TEXT(12.3,".00")', "12.30"],
  ['TEXT(12345,"##0.0E+0")', "12.3E+3"],
  ['TEXT("a","0;0;0;<@>")', "<a>"],
  ["INT(NOW())-TODAY()<=0", true],
];
