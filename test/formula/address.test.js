import fc from "fast-check";
import { expect, it } from "vitest";
import {
  cellKey,
  cellOfKey,
  formatArea,
  formatCell,
  parseAddress,
  parseArea,
  parseCell,
  quoteSheet,
} from "../../src/formula/workbook/address.js";

it("reads back every cell that it writes or keys", () => {
  const cells = fc.record({ sheet: fc.nat(2), row: fc.nat(1_048_575), column: fc.nat(16_383) });
  const sheets = ["Model", "Bob's! data", "A1"];
  const property = fc.property(cells, ({ sheet, row, column }) => {
    const cell = { sheet, row, column };
    expect(cellOfKey(cellKey(sheet, row, column))).toEqual(cell);
    expect(parseAddress(formatCell(cell, sheets), sheets, 0)).toEqual({
      sheet,
      top: row,
      left: column,
      bottom: row,
      right: column,
    });
  });
  fc.assert(property, { seed: 1 });
});

it("quotes a sheet's name only where Excel does", () => {
  const names = [
    "Model",
    "Données",
    "价格",
    "a.b",
    "My model",
    "2024",
    "Q1",
    "R2C3",
    "c",
    "TRUE",
    "Bob's",
    "a-b",
  ];
  expect(names.map(quoteSheet).join(" ")).toBe(
    "Model Données 价格 a.b 'My model' '2024' 'Q1' 'R2C3' 'c' 'TRUE' 'Bob''s' 'a-b'",
  );
});

it("reads whole columns and rows, and corners in any order", () => {
  const read = ["$b:$C", "2:3", "C5:$A$1"].map((text) => formatArea(parseArea(text, 0)));
  expect(read).toEqual(["B1:C1048576", "A2:XFD3", "A1:C5"]);
});

it("takes nothing outside the sheet", () => {
  expect(["XFE1", "A0", "A1048577", "", "A", "1"].map((text) => parseCell(text, 0))).toEqual(
    Array(6).fill(null),
  );
  expect(parseArea("A1:B2:C3", 0)).toBeNull();
});
