import { describe, expect, it } from "vitest";
import { memoryWorkbook } from "../../src/formula/workbook/memory-workbook.js";
import { Refusal } from "../../src/formula/refusal.js";
import { DIV0 } from "../../src/formula/values/scalar.js";
import { filled, modelOf } from "./models.js";

async function refusalOf(cells, extras, inputs = "A1") {
  const refusal = await modelOf(memoryWorkbook({ Model: cells }, extras), inputs, "B1").catch(
    (error) => error,
  );
  expect(refusal).toBeInstanceOf(Refusal);
  return refusal;
}

const saved = (formula, value) => ({ formula, value });

describe("the check against Excel's values", () => {
  it.each([
    ["15 digits", "=A1/3", 0.0333333333333333],
    ["a cancellation that Excel made 0", "=A1+0.2-0.3", 0],
    ["a cancellation in another order", "=SUM(1e9,A1,-1e9)", 0.1],
    ["an iteration that Excel cut short", "=NORM.S.INV(A1)", -1.28155157],
    ["the same error", "=1/(A1-A1)", DIV0],
  ])("allows for %s", async (_, formula, value) => {
    const { entries } = await modelOf({ A1: 0.1, B1: saved(formula, value) }, "A1", "B1");
    expect(entries[0].moving).toBe(true);
  });

  it.each([
    ["in the ninth digit", "=A1*10", 1.00000001],
    ["in a tiny number", "=A1*1e-20", 2e-21],
    ["beside a large one", "=(1e9+A1)-1e9", 0.11],
    ["of kind", "=A1>0", 1],
    ["of text", '=A1&"x"', "0.2x"],
    ["between a number and an error", "=1/A1", DIV0],
    ["in a cell that we took to be fixed", "=IF(C1>0,A1,5)", 0.1],
  ])("refuses a difference %s", async (_, formula, value) => {
    const refusal = await refusalOf({ A1: 0.1, B1: saved(formula, value) });
    expect(refusal.message).toMatch(/^Model!B1 holds .*Recalculate in Excel/);
    expect(refusal.excelCouldCalculate).toBe(true);
  });

  it("names the first cell that differs, and the likely cause", async () => {
    const cells = { A1: 1, B1: saved("=B2*3", 0.99), B2: saved("=A1/3", 0.33) };
    const causeWith = async (settings) => (await refusalOf(cells, { settings })).message;
    expect(await causeWith({ precisionAsDisplayed: true })).toMatch(
      /^Model!B2 holds 0.33,.*precision as displayed/,
    );
    expect(await causeWith({ manual: true })).toMatch(/set to manual/);
  });

  it("doesn't keep a value that held only while the inputs were blank", async () => {
    const cells = {
      B1: saved("=COUNT(A1:A2)", 0),
      B2: saved("=B1*10", 0),
      B3: saved('=IF(A1="",0,1)+B2+A2', 0),
    };
    expect((await modelOf(cells, "A1:A2", "B3")).at(2, 4)).toEqual([25]);
  });

  it("knows that Excel passed over the blank inputs", async () => {
    const model = await modelOf(
      { A2: 6, B1: saved("=AVERAGE(A1:A2)", 6), B2: saved("=B1+1", 7) },
      "A1:A2",
      "B2",
    );
    expect(model.at(2, 4)).toEqual([4]);
    await refusalOf({ A2: 6, B1: saved("=AVERAGE(A1:A2)", 5) }, {}, "A1:A2");
  });
});

describe("a model that we can't recalculate", () => {
  it.each([
    [{ B1: "=A1+B2", B2: "=B3", B3: "=B1/2" }, /^Model!B1 depends on itself through Model!B2, Model!B3\./],
    [{ B1: "=B2", B2: saved("=MACRO(A1)", 1) }, /^Model!B2 uses the function MACRO.*Recalculate in Excel/],
    [{ B1: saved("=A1+MACRO()", 1) }, /^Model!B1 uses the function MACRO/],
    [{ B1: saved("=A1+RAND()", 1.5) }, /^Model!B1 .* uses RAND.*a cell of its own/],
    [{ B1: "=A1+B2", B2: saved("=INDIRECT(MACRO())", 1) }, /^Model!B2 uses the function MACRO/],
    [{ B1: "=A1+B2", B2: saved("=TABLE(,C1)", 1) }, /^Model!B2 uses the function TABLE/],
    [{ B1: "=A1+(" }, /^Model!B1: .*can't read/],
    [
      { B1: "=SUM(C:D)", C1: { formula: "=A1*SEQUENCE(500001,2)", area: "C1:D500001" } },
      /more than 1,000,000 cells/,
    ],
  ])("is refused by cell: %j", async (cells, message) => {
    expect((await refusalOf({ A1: 1, ...cells })).message).toMatch(message);
  });

  it("is refused each time for a name that can't be read", async () => {
    const workbook = memoryWorkbook({ Model: { A1: 1, B1: saved("=Odd+A1", 1) } }, { names: { Odd: "1+(" } });
    await expect(modelOf(workbook, "A1", "B1")).rejects.toThrow(/^Model!B1: .*can't read/);
    await expect(modelOf(workbook, "A1", "B1")).rejects.toThrow(/^Model!B1: .*can't read/);
  });

  it("doesn't stop the workbook's other models", async () => {
    const workbook = memoryWorkbook({ Model: { A1: 1, B1: "=A1*SUM(C:XFD)", B2: "=A1*2", XFD99999: 1 } });
    // As if every cell up to the last were in use.
    workbook.usedAreas = (sheet) => [workbook.usedArea(sheet)];
    await expect(modelOf(workbook, "A1", "B1")).rejects.toThrow(/too large.*more than 10,000,000 cells/);
    expect((await modelOf(workbook, "A1", "B2")).at(4)).toEqual([8]);
  });

  it("is refused for a circle 5,000 cells round", async () => {
    const circle = filled(5000, (row) => ({ B: `=B${(row % 5000) + 1}+$A$1` }));
    expect((await refusalOf({ A1: 1, ...circle })).message).toMatch(
      /depends on itself through .* and others/,
    );
  });

  it("is refused for an input that depends on another, but not for any other formula", async () => {
    const refusal = await refusalOf({ A1: 1, A2: "=C1", C1: "=A1*2", B1: "=A2" }, {}, "A1:A2");
    expect(refusal.message).toMatch(/^The input Model!A2 /);
    const model = await modelOf({ A1: 1, A2: "=C1*2", C1: 4, B1: "=A1+A2" }, "A1:A2", "B1");
    expect([model.compiled.start, model.at(3, 4)]).toEqual([[1, 8], [7]]);
  });

  it("is refused at the first point where a spill would change its size", async () => {
    const model = await modelOf(
      { A1: 2, B1: "=SUM(C1#)", C1: { formula: "=SEQUENCE(A1)", area: "C1:C2" } },
      "A1",
      "B1",
    );
    expect(model.at(2.5)).toEqual([3]);
    expect(() => model.at(3)).toThrow(/^Model!C1 makes an array whose size depends on the inputs/);
  });
});
