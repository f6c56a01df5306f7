import { expect, it } from "vitest";
import { englishFormula } from "../../src/excel/read/name-formulas.js";

const DESKTOP = { decimalSeparator: ",", onTheWeb: false };
const WEB = { decimalSeparator: ",", onTheWeb: true };
const POINT = { decimalSeparator: ".", onTheWeb: false };

it.each([
  ["=0,5", 0.5, DESKTOP, "0.5"],
  ["=1,5E-07", 1.5e-7, WEB, "1.5E-7"],
  ["=WAHR", true, DESKTOP, "TRUE"],
  ["=Open", true, DESKTOP, "Open"],
  ["=0,5*Plan!$B$2", 4, DESKTOP, "0.5*Plan!$B$2"],
  ["=MAX(Plan!$B$2;1,5)", 4, DESKTOP, "MAX(Plan!$B$2,1.5)"],
  ["='a;1,2'!$B$2;'a;1,2'!$D$7", "", DESKTOP, "'a;1,2'!$B$2,'a;1,2'!$D$7"],
  ['=IF(A1;"1,5;";2)', 2, DESKTOP, 'IF(A1,"1,5;",2)'],
  ['={1,5.2;"a.b".4}', 1.5, DESKTOP, '{1.5,2;"a.b",4}'],
  ["={1,5\\2}", 1.5, DESKTOP, "{1.5,2}"],
  ["=Sales[[#All];[a;1,2]]", "", DESKTOP, "Sales[[#All],[a;1,2]]"],
  ["=EXP(1,5)", 4.48, DESKTOP, "EXP(1.5)"],
  ["=MAX(1,5)", 5, WEB, "MAX(1,5)"],
  ["=MAX(Plan!$B$2,1,5)", 5, DESKTOP, "MAX(Plan!$B$2,1,5)"],
  ["=MAX(1.5;2)", 2, POINT, "MAX(1.5,2)"],
  ["=MAX(1,5)+SUM({1,2;3,4})", 15, POINT, "MAX(1,5)+SUM({1,2;3,4})"],
])("reads the name %s, whose value is %s, under %o", (formula, value, notation, english) => {
  expect(englishFormula({ formula, value }, notation, (word) => word === "Open")).toBe(english);
});
