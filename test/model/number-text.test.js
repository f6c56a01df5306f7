import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readingsOf } from "../../src/model/number-text.js";

describe("numbers stored as text", () => {
  it.each([
    ["15%", 0.15],
    ["7,5 %", 0.075],
    ["$1,200.50", 1200.5],
    ["$1,200", 1200],
    ["1 200,5", 1200.5],
    ["1\u202f200", 1200],
    ["1.200,50 €", 1200.5],
    ["1'200.5", 1200.5],
    ["1,200,000", 1.2e6],
    ["1.200.000", 1.2e6],
    ["12,34,567", 1234567],
    ["\u00a0 42\u200b", 42],
    ["(500)", -500],
    ["−3.5", -3.5],
    ["-$20", -20],
    ["$-20", -20],
    ["1e-3", 0.001],
    [".5", 0.5],
    ["0,125", 0.125],
    ["1234.567", 1234.567],
    ["１２０", 120],
    ["١٢٫٥", 12.5],
    ["2027-03-01", 46447],
  ])("reads %j", (text, value) => expect(readingsOf(text)).toEqual([value]));

  it.each(["1,200", "1.200", "€1.200", "12.500%"])("finds two meanings in %j", (text) => {
    expect(readingsOf(text)).toHaveLength(2);
  });

  it.each([
    "",
    "-",
    ".",
    "n/a",
    "80 kg",
    "1,2,3",
    "1 2",
    "1.2.3",
    "3/4/2027",
    "10²",
    "1½",
    "--5",
    "5k",
    "1e999",
    "0x10",
    "10-20",
  ])("finds no number in %j", (text) => expect(readingsOf(text)).toEqual([]));

  it("reads what people in several countries would see", () => {
    const locales = fc.constantFrom("en-US", "de-DE", "fr-FR", "de-CH", "en-IN", "sv-SE");
    const property = fc.property(fc.integer({ min: -1e9, max: 1e9 }), locales, (cents, locale) => {
      expect(readingsOf((cents / 100).toLocaleString(locale, { minimumFractionDigits: 2 }))).toEqual([
        cents / 100,
      ]);
    });
    fc.assert(property, { seed: 5, numRuns: 300 });
  });
});
