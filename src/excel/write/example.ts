import { quoteSheet } from "../../formula/workbook/address.js";
import type { Entry } from "../host/entries.js";
import { addSheet } from "./new-sheet.js";
import { functionPrefix } from "../host/support.js";

const COLUMNS = 7;
const FORMULA_CELL = "G3";
const INPUT_COLOUR = "#FFF2CC";

const shop = (row: number, ...data: Entry[]) => [...data, `=SQRT((B${row}-$B$3)^2+(C${row}-$B$4)^2)`];

const exampleRows = (): Entry[][] => [
  ["Where should the depot go?"],
  ["", "", "", "", "", "", "Best place"],
  ["East (km)", 10, "", "", "", "", `=${functionPrefix()}CGMIN(B16:D20,B13,0.000001,B3:B4)`],
  ["North (km)", 10],
  [],
  ["Shop", "East", "North", "Trips a week", "Distance"],
  shop(7, "Harbour", 6, 31, 9),
  shop(8, "Old town", 22, 36, 14),
  shop(9, "Station", 35, 24, 12),
  shop(10, "Riverside", 28, 5, 6),
  shop(11, "Hilltop", 8, 9, 5),
  [],
  ["Kilometres a week", "=SUMPRODUCT(D7:D11,E7:E11)"],
  [],
  ["Constraints"],
  ["West edge of the map", "=B3", "'>=", 0],
  ["East edge of the map", "=B3", "'<=", 40],
  ["South edge of the map", "=B4", "'>=", 0],
  ["North edge of the map", "=B4", "'<=", 40],
  ["This side of the river", "=B3+2*B4", "'<=", 70],
];

/** Adds a sheet with a small model and its formula, and selects the formula. Returns its address. */
export async function insertExample(): Promise<string> {
  const rows = exampleRows().map((row) => Array.from({ length: COLUMNS }, (_, column) => row[column] ?? ""));
  const name = await addSheet("CGMIN example", rows, (range) => {
    for (const heading of ["A1", "G2", "A6:E6", "A13:B13", "A15"]) range(heading).format.font.bold = true;
    range("B3:B4").format.fill.color = INPUT_COLOUR;
    range("A:A").format.columnWidth = 130;
    range("B:H").format.columnWidth = 72;
    range(FORMULA_CELL).select();
  });
  return `${quoteSheet(name)}!${FORMULA_CELL}`;
}
