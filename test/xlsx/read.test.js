import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { formatArea, parseCell } from "../../src/formula/workbook/address.js";
import { Calculation } from "../../src/formula/evaluate/calculation.js";
import { recalculate } from "../../src/formula/evaluate/recalculate.js";
import { Refusal } from "../../src/formula/refusal.js";
import { DIV0 } from "../../src/formula/values/scalar.js";
import { readXlsx, readXlsxFile } from "../../src/xlsx/read.js";
import { partsOf, xlsx, zipped } from "./package.js";

const read = (workbook, method, addresses) =>
  addresses.split(" ").map((address) => {
    const { row, column } = parseCell(address, 0);
    return workbook[method](0, row, column);
  });

const SAMPLE = {
  book: `<workbookPr date1904="true"/><calcPr calcMode="manual" fullPrecision="0"/><definedNames>
    <definedName name="solver_opt" localSheetId="0" hidden="1">Model!$B$3</definedName></definedNames>`,
  texts: `<si><t>plain</t></si><si><r><t>a &amp; </t></r><r><t>b_x000D_</t></r><rPh><t>sound</t></rPh></si>`,
  table: `<table displayName="Sales" ref="A1:B3" totalsRowCount="1"><autoFilter><filterColumn><filters/></filterColumn>
    </autoFilter><tableColumns><tableColumn name="Item"/><tableColumn name="Unit_x000a_cost"/></tableColumns></table>`,
  rows: `<row r="1"><c r="A1" t="s"><v>1</v></c><c t="inlineStr"><is><t> x </t></is></c><c t="b"><v>1</v></c>
      <c t="e"><v>#DIV/0!</v></c><c t="d"><v>1904-01-03T12:00:00Z</v></c><c s="1"/><c><v>1.5E-3</v></c></row>
    <row hidden="1"><c><f t="shared" si="0" ref="A2:B3">SUM(G1,$G1,G$1,'A1'!G:G,1:$1)&amp;"G1"</f><v>7</v></c></row>
    <row r="3"><c r="B3" t="str"><f t="shared" si="0"/><v></v></c></row>
    <row r="5" hidden="true"><c r="A5"><f t="array" ref="A5:A6">{1;2}</f><v>1</v></c>
      <c r="B5" cm="1"><f t="array" ref="B5:B6">{3;4}</f></c><c r="D5"><f t="dataTable" ref="D5:E6" r1="G1"/><v>8</v></c></row>`,
};

describe("a workbook", async () => {
  const workbook = await readXlsx(xlsx(SAMPLE));

  it("has values of every type, in cells with or without an address", () => {
    expect(read(workbook, "value", "A1 B1 C1 D1 E1 F1 G1 A2 B3")).toEqual([
      "a & b\r",
      " x ",
      true,
      DIV0,
      2.5,
      null,
      0.0015,
      7,
      "",
    ]);
  });

  it("has each shared formula as it reads in its own cell", () => {
    expect(workbook.formula(0, 2, 1)).toEqual({ text: `SUM(H2,$G2,H$1,'A1'!H:H,2:$1)&"G1"`, kind: "single" });
  });

  it("has arrays, spills and data tables", () => {
    const formulas = read(workbook, "formula", "A5 B5 D5").map(
      ({ kind, area, text }) => `${kind} ${formatArea(area)} ${text}`,
    );
    expect(formulas).toEqual(["array A5:A6 {1;2}", "dynamic B5:B6 {3;4}", "array D5:E6 TABLE(C4:E4,C5:C6)"]);
    expect(read(workbook, "value", "B5 B6")).toEqual([undefined, undefined]);
  });

  it("has settings, hidden names, tables and hidden rows", () => {
    expect(workbook.settings).toEqual({ date1904: true, manual: true, precisionAsDisplayed: true });
    expect(workbook.names).toEqual([{ name: "solver_opt", sheet: 0, formula: "Model!$B$3" }]);
    expect(workbook.tables).toMatchObject([
      { name: "Sales", columns: ["Item", "Unit\ncost"], hasHeader: true, hasTotals: true },
    ]);
    expect([0, 1, 4].map((row) => workbook.rowHiding(0, row))).toEqual([undefined, "filtered", "hidden"]);
  });
});

it("knows which cells are merged", async () => {
  const afterRows = `<mergeCells><mergeCell ref="E2:E5"/><mergeCell ref="?"/><mergeCell ref="A1:C1"/></mergeCells>`;
  const workbook = await readXlsx(xlsx({ afterRows }));
  expect(workbook.mergedAreas(0).map((area) => formatArea(area))).toEqual(["E2:E5", "A1:C1"]);
});

it("takes a 0 for a placeholder only in a file that asks to be calculated", async () => {
  const rows = `<row><c><f>2+3</f><v>0</v></c><c><f t="array" ref="B1:C1">{6,7}</f><v>0</v></c><c><v>0</v></c><c><v>0</v></c></row>`;
  const values = async (book) =>
    read(new Calculation(await readXlsx(xlsx({ rows, book }))), "value", "A1 B1 C1 D1");
  expect(await values(`<calcPr fullCalcOnLoad="1"/>`)).toEqual([5, 6, 7, 0]);
  expect(await values("")).toEqual([0, 0, 0, 0]);
});

it("leaves hidden rows out of subtotals as Excel does", async () => {
  const rows = `<row><c><v>1</v></c><c><f>SUBTOTAL(9,A1:A3)</f></c><c><f>SUBTOTAL(109,A1:A3)</f></c></row>
    <row hidden="1"><c><v>10</v></c></row><row><c><f>SUBTOTAL(9,A1)</f></c></row>`;
  const values = async (afterRows) =>
    read(new Calculation(await readXlsx(xlsx({ rows, afterRows }))), "value", "B1 C1");
  expect(await values("")).toEqual([11, 1]);
  expect(await values("<autoFilter><filterColumn><top10/></filterColumn></autoFilter>")).toEqual([1, 1]);
});

it("reads prefixed XML, stored parts and a workbook with macros", async () => {
  const sheet = `<x:worksheet><x:sheetData><x:row><x:c><x:v>4</x:v></x:c></x:row></x:sheetData></x:worksheet>`;
  const bytes = zipped(
    { ...partsOf({}), "xl/sheets/one.xml": sheet, "xl/vbaProject.bin": "\0" },
    { level: 0 },
  );
  expect((await readXlsx(bytes)).value(0, 0, 0)).toBe(4);
});

describe("a file that can't be read", () => {
  const compound = (stream) =>
    Buffer.concat([Buffer.from("d0cf11e0a1b11ae1", "hex"), Buffer.from(stream, "utf16le")]);
  /** Overwrites the unzipped size in the directory's entry for the sheet. */
  const claiming = (size, bytes) => {
    bytes.writeUInt32LE(size, bytes.lastIndexOf("xl/sheets/one.xml") - 22);
    return bytes;
  };
  const longFill = `<c><f t="shared" si="0">"${"x".repeat(100_000)}"</f></c>${'<c><f t="shared" si="0"/></c>'.repeat(2001)}`;

  it.each([
    ["is empty", Buffer.alloc(0)],
    ["is truncated", xlsx(SAMPLE).subarray(0, 700)],
    ["is password-protected", compound("EncryptedPackage")],
    ["old .xls format. Open", compound("Workbook")],
    [".xlsb", zipped({ "xl/workbook.bin": "\0" })],
    [".ods", zipped({ "content.xml": "<a/>" })],
    [".csv", Buffer.from("PKG,units\n1,2\n")],
    ["not an Excel workbook", Buffer.from([137, 80, 78, 71, 0, 1])],
    ["no Excel workbook in it", zipped({ "notes.txt": "hello" })],
    ["not sound XML", xlsx({ rows: "<row>" })],
    [
      "Model!B1 shares a formula that is missing",
      xlsx({ rows: `<row><c r="B1"><f t="shared" si="3"/></c></row>` }),
    ],
    ["more than 200 MB unzipped", claiming(200_000_001, xlsx({}))],
    ["larger unzipped than the file says", claiming(100, xlsx({ rows: " ".repeat(1_000_000) }))],
    ["more than 5,000,000 cells", xlsx({ rows: `<row><c><f t="array" ref="A1:XFD1048576">1</f></c></row>` })],
    ["is too large", xlsx({ rows: `<row>${longFill}</row>` })],
  ])("gets a message with %j", async (words, bytes) => {
    await expect(readXlsx(bytes)).rejects.toThrow(words);
  });

  it("is named, if it is missing or a folder", async () => {
    await expect(readXlsxFile("no-such.xlsx")).rejects.toThrow("no-such.xlsx: There is no such file.");
    await expect(readXlsxFile(".")).rejects.toThrow("a folder");
  });
});

describe("a damaged file gives a workbook or a refusal", () => {
  const options = { seed: Number(process.env.FUZZ_SEED ?? 4), numRuns: Number(process.env.FUZZ_RUNS ?? 600) };
  const outcomeOf = (bytes) =>
    readXlsx(bytes).then(
      (workbook) => [...recalculate(workbook)],
      (error) => error,
    );
  const isSound = (outcome) => Array.isArray(outcome) || outcome instanceof Refusal;

  it("when its bytes are changed", async () => {
    const whole = xlsx(SAMPLE);
    const changes = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { maxLength: 3 });
    const property = fc.asyncProperty(changes, async (pairs) => {
      expect(await outcomeOf(Object.assign(Buffer.from(whole), Object.fromEntries(pairs)))).toSatisfy(
        isSound,
      );
    });
    await fc.assert(property, options);
  }, 600_000);

  it("when a value or an attribute in its XML is changed", async () => {
    const parts = partsOf(SAMPLE);
    const odd = fc.constantFrom(
      "",
      "0",
      "-1",
      "1.5",
      "1e999",
      "s",
      "d",
      "array",
      "shared",
      "XFD1048576",
      "A0",
      "../..",
      "length",
    );
    const property = fc.asyncProperty(
      fc.constantFrom(...Object.keys(parts)),
      fc.nat(),
      odd,
      async (name, choice, text) => {
        const pieces = parts[name].split(/((?<==")[^"]*|(?<=<[vtf]>)[^<]*)/);
        const changed = pieces.with(1 + 2 * (choice % (pieces.length >> 1)), text).join("");
        expect(await outcomeOf(zipped({ ...parts, [name]: changed }, { level: 0 }))).toSatisfy(isSound);
      },
    );
    await fc.assert(property, options);
  }, 600_000);
});
