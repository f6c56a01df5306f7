import { expect, it } from "vitest";
import { formatPlace, parsePlace } from "../../src/excel/host/place.js";

it.each([
  ["Model!$B$2:$C$3", "", "Model!B2:C3"],
  ["My model!B2", "", "'My model'!B2"],
  ["'It''s!'!B2", "", "'It''s!'!B2"],
  ["[Book1]Model!B2", "[Book1]", "Model!B2"],
  ["'[My book.xlsx]Q1 plan'!B2", "[My book.xlsx]", "'Q1 plan'!B2"],
])("reads the address %s", (address, book, plain) => {
  const place = parsePlace(address);
  expect([place.book, formatPlace(place)]).toEqual([book, plain]);
});

it.each(["", "B2", "Model!B2,D7"])("refuses the address '%s'", (address) => {
  expect(() => parsePlace(address)).toThrow("not one range");
});
