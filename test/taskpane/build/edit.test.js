import { expect, it } from "vitest";
import { editedFormula, formOf } from "../../../taskpane/build/edit.js";

const edit = (formula, changes) => editedFormula(formula, { ...formOf(formula), ...changes });

it.each([
  "=CGMIN(,B10)",
  '=CG.CGMAX($D$2:$F$5,Profit,1E-3,(B2,D7),"row","centroid")',
  '=IFERROR(INDEX(CGSEEK("A1:C2,E1:G2",\'Plan (a, b)\'!B9,MAX({1,2},B8),B5),1,2),"CGMIN(")',
])("leaves %s as it is where nothing is changed", (formula) => expect(edit(formula)).toBe(formula));

it("changes only what the form changes", () => {
  const formula = '=2*CG.CGMIN($D$2:$F$5,B10,0.01,B2:B3,"objective","helly")';
  expect(edit(formula, { sense: "max", inputs: "B2,D7" })).toBe(
    '=2*CG.CGMAX($D$2:$F$5,B10,0.01,"B2,D7","objective","helly")',
  );
});

it("never takes a target for eps, nor eps for a target", () => {
  expect(edit("=CGSEEK(,B10,2000,B5)", { sense: "min" })).toBe("=CGMIN(,B10,,B5)");
  expect(() => edit("=CGMIN(,B10,0.01,B5)", { sense: "seek" })).toThrow(/Give the target/);
});
