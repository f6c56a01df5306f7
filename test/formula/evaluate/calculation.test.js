import { expect, it } from "vitest";
import { cellKey, parseCell } from "../../../src/formula/workbook/address.js";
import { Calculation } from "../../../src/formula/evaluate/calculation.js";
import { withSheets } from "../../../src/formula/evaluate/loading.js";
import { memoryWorkbook } from "../../../src/formula/workbook/memory-workbook.js";
import { CALC, NA, SPILL } from "../../../src/formula/values/scalar.js";
import { SheetNotLoaded } from "../../../src/formula/workbook/workbook.js";

function open(cells, options, extras) {
  const calculation = new Calculation(memoryWorkbook({ Model: cells }, extras), options);
  return (address) => {
    const { row, column } = parseCell(address, 0);
    return calculation.value(0, row, column);
  };
}

const filled = (count, formula) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`A${i + 1}`, formula(i + 1)]));

it("keeps a saved result, whatever the formula calls", () => {
  const cells = { A1: { formula: "=MYMACRO()", value: 4 }, A2: { formula: "=A1+1", value: 9 }, A3: "=A2*2" };
  expect(open(cells)("A3")).toBe(18);
  expect(open(cells, { afresh: true })("A3")).toBe(10);
});

it("calculates a chain 20,000 deep", () => {
  expect(open(filled(20_000, (row) => `=IFERROR(A${row + 1}+1,0)`))("A1")).toBe(20_000);
});

it("calculates a chain of cells that each need much of the stack", () => {
  const names = { Down: "LAMBDA(n,cell,IF(n=0,cell+1,Down(n-1,cell)))" };
  expect(
    open(
      filled(60, (row) => `=Down(200,A${row + 1})`),
      {},
      { names },
    )("A1"),
  ).toBe(60);
});

it("refuses a circular reference of any length, and only where it is read", () => {
  const value = open({
    ...filled(500, (row) => `=IFERROR(A${(row % 500) + 1},0)`),
    B1: "=B1",
    C1: "=IF(1,2,C1)",
  });
  expect(() => value("A1")).toThrow(
    "Model!A1 depends on itself through Model!A500. Remove the circular reference",
  );
  expect(() => value("B1")).toThrow("Model!B1 depends on itself.");
  expect(value("C1")).toBe(2);
});

it("names the cell at fault, not the one that was asked for", () => {
  expect(() => open({ A1: "=IFERROR(A2,0)", A2: "=MYMACRO()" })("A1")).toThrow(
    /^Model!A2 uses the function MYMACRO.*in Excel and save it/,
  );
  expect(() => open({ A1: "=1+" })("A1")).toThrow("Model!A1: CGMIN can't read the formula =1+");
});

it("fills arrays and spills", () => {
  const value = open({
    A1: { formula: "={1;2}", kind: "array", area: "A1:B3" },
    D1: { formula: "=SEQUENCE(2)", area: "D1:D3" },
    F1: "=SEQUENCE(2)",
    F2: "in the way",
    G1: "=LAMBDA(x,x)",
    H1: "=Z9",
    I1: "=SEQUENCE(2)",
  });
  expect(["B2", "A3", "D2", "D3", "F1", "G1", "H1"].map(value)).toEqual([2, NA, 2, null, SPILL, CALC, 0]);
  expect(() => value("I1")).toThrow("Model!I1 spills into more cells than the workbook records");
});

it("takes a last subtraction that cancels for 0, unless it is in brackets", () => {
  const value = open({ A1: "=0.3-0.1-0.2", A2: "=(0.3-0.1-0.2)", A3: "=(1+2^-49)-(1)" });
  expect(["A1", "A2", "A3"].map(value)).toEqual([0, 0.3 - 0.1 - 0.2, 2 ** -49]);
});

it("sees changed cells, even outside the area in use", () => {
  expect(open({ A1: "=SUM(C:C)" }, { changed: new Map([[cellKey(0, 900, 2), 5]]) })("A1")).toBe(5);
});

it("uses the workbook's date system", () => {
  const value = open(
    { A1: '=DATE(2020,1,1)&"/"&("2020-01-01"+0)&"/"&YEAR(0)' },
    {},
    { settings: { date1904: true } },
  );
  expect(value("A1")).toBe("42369/42369/1904");
});

it("loads a sheet that a formula turns out to need, and carries on", async () => {
  const stored = memoryWorkbook({
    Model: { A1: "=A2+1", A2: '=IFERROR(INDIRECT("Far!A1"),0)' },
    Far: { A1: 6 },
  });
  const loaded = [0];
  const workbook = Object.assign(Object.create(stored), {
    load: async (sheets) => loaded.push(...sheets),
    value(sheet, row, column) {
      if (!loaded.includes(sheet)) throw new SheetNotLoaded(sheet);
      return stored.value(sheet, row, column);
    },
  });
  const calculation = new Calculation(workbook);
  expect(await withSheets(workbook, () => calculation.value(0, 0, 0))).toBe(7);
});
