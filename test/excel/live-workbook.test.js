import { expect, it } from "vitest";
import { writeXlsx } from "../../examples/source/xlsx-writer.js";
import { formatCell, MAX_COLUMNS, MAX_ROWS, parseArea } from "../../src/formula/workbook/address.js";
import { memoryWorkbook } from "../../src/formula/workbook/memory-workbook.js";
import { ErrorValue } from "../../src/formula/values/scalar.js";
import { solveCall, callsIn } from "../../src/model/request/call.js";
import { readXlsx } from "../../src/xlsx/read.js";
import { openActions } from "../support/add-in.js";
import { describeInBrowser } from "../support/browser.js";

const table = { name: "Sales", range: "Table!A1:C4", hasTotals: true };

/** A sheet for each way of writing a model. In each, the best X1 is `best`, and Y1 is the objective. */
const MODELS = {
  Names: { best: 7, cells: { A1: 3, Y1: "=(X1-Rate-Local*Twice(1))^2" } },
  "Q1 'plan'": { best: 4, cells: { Y1: "=(X1-'Q1 ''plan'''!A1-Names!A1)^2", A1: 1 } },
  Spill: {
    best: 3,
    cells: { A1: 1, A2: 2, A3: 6, B1: { formula: "=(A1:A3-X1)^2", area: "B1:B3" }, Y1: "=B1+B2+B3" },
  },
  Hash: {
    best: 2,
    cells: { A1: { formula: "=SEQUENCE(1,3)-X1", area: "A1:C1" }, D1: 5, Y1: "=SUMSQ(A1#)+D1" },
  },
  Array: {
    best: 5,
    cells: {
      A1: 2,
      A2: 8,
      B1: { formula: "=(A1:A2-X1)^2", area: "B1:B2", kind: "array" },
      Y1: "=SUM(B1:B2)",
    },
  },
  Repeats: { best: 2, cells: { A1: "=($X$1-1)^2", A2: "=($X$1-1)^2", Y1: "=A1+A2+(X1-4)^2" } },
  Columns: { best: 4, cells: { A1: "Data", A2: 3, A9: 5, Y1: "=(X1-AVERAGE(A:A))^2" } },
  Indirect: { best: 6, cells: { A1: "Spill!A3", Y1: "=(X1-INDIRECT(A1))^2+OFFSET(X1,1,0)" } },
  Lookalikes: {
    best: 12,
    cells: {
      A1: "#N/A",
      A2: ErrorValue.of("#N/A"),
      A3: '=""',
      Y1: "=(X1-IF(X1>-1E+9,ISTEXT(A1)+ISNA(A2)*10+ISBLANK(A3)*100+ISBLANK(A4)))^2",
    },
  },
  Dates: { best: 2024, cells: { A1: 45_500, Y1: "=(X1-YEAR(A1))^2" } },
  // Row 3 is hidden. It holds 0 at the start, so no check against Excel's values would notice it.
  Hidden: { best: 3, cells: { A2: "=(X1-3)^2", A3: "=9*(X1-1)^2", Y1: "=SUBTOTAL(109,A2:A3)" } },
  Distant: { best: 2, cells: { Y1: "=(X1-SUBTOTAL(109,Data!A2:A3))^2" } },
  Data: { best: 2, cells: { A2: 2, A3: "=5*(Distant!X1-1)", Y1: "=(X1-A2-A3)^2" } },
  // C2:C3 are merged, so the second row has the limit too.
  Merged: {
    best: 4,
    constraints: "A1:C3",
    cells: {
      A1: "Value",
      B1: "Min",
      C1: "Max",
      A2: "=X1",
      B2: 0,
      C2: 8,
      A3: "=2*X1",
      B3: 0,
      Y1: "=(X1-9)^2",
    },
  },
};
const NAMES = { Rate: "Names!$A$1", Local: "100", "Names!Local": "2", Twice: "LAMBDA(n,2*n)" };
const formulaOn = (name) => `=CGMIN(${MODELS[name].constraints ?? ""},Y1,1E-10,X1)`;

const sheets = Object.fromEntries(
  Object.entries(MODELS).map(([name, { cells }]) => [name, { ...cells, X1: 1 }]),
);
/** Node and the browser may differ in the last digit of a logarithm or a power. */
const near = (value) => (value === null ? "" : expect.closeTo(value, 9));
const quoted = (name) => `'${name.replaceAll("'", "''")}'`;

/** All that the live workbook says of itself and of its first sheet. */
const describeLive = async ({ readWorkbook }) => {
  const workbook = await readWorkbook();
  const early = await Promise.resolve()
    .then(() => workbook.usedArea(0))
    .catch((error) => error.sheet);
  await workbook.load([0]);
  const { sheets, names, tables, settings } = workbook;
  const cells = [0, 1, 2, 3].map((row) => [workbook.value(0, row, 4), workbook.formula(0, row, 4)?.text]);
  return { early, sheets, names, tables, settings, cells, arrays: workbook.arrayAreas(0) };
};

describeInBrowser(
  "the live workbook",
  () => {
    it.each([false, true])(
      "gives the answers that the saved file does (spilled cells have entries: %s)",
      async (spilledEntries) => {
        const file = await readXlsx(await writeXlsx({ sheets, names: NAMES }));
        for (const name of ["Hidden", "Data"]) file.hideRow(file.sheets.indexOf(name), 2, "hidden");
        file.merge(parseArea("C2:C3", file.sheets.indexOf("Merged")));
        const excel = await openActions({ workbook: file, spilledEntries });
        for (const name of file.sheets) await excel.enter(`${quoted(name)}!X9`, formulaOn(name));
        await excel.idle();
        for (const [sheet, name] of file.sheets.entries()) {
          const { answer } = await solveCall(file, callsIn(formulaOn(name), sheet)[0]);
          const live = (await excel.spill(`${quoted(name)}!X9`)).map((row) => row.at(-1));
          const message = await excel.message(`${quoted(name)}!X9`);
          expect([name, message, ...live]).toEqual([
            name,
            "",
            near(answer.inputs[0].value),
            near(answer.objective),
            near(answer.gap),
            answer.status,
          ]);
          expect(live[0], name).toBeCloseTo(MODELS[name].best, 4);
        }
      },
    );

    it("solves through a table's columns", async () => {
      const cost = "=([@Price]-$X$1)^2";
      const cells = {
        A1: "Item",
        B1: "Price",
        C1: "Cost",
        B2: 3,
        C2: cost,
        B3: 8,
        C3: cost,
        C4: "=SUM(Sales[Cost])",
      };
      const excel = await openActions({
        sheets: { Table: { ...cells, X1: 1, X9: "=CGMIN(,C4,1E-10,X1)" } },
        tables: [table],
      });
      expect((await excel.spill("X9"))[0][1]).toBeCloseTo(5.5, 4);
    });

    it("tells filtered rows from hidden ones, once a sheet with a subtotal has been read", async () => {
      const cells = { A1: "Item", B1: "Price", C1: "Cost", A250: 1 };
      const workbook = memoryWorkbook(
        { Table: cells, List: cells, Total: { A1: "=SUBTOTAL(9,Table!B2:B3)" } },
        { tables: [table] },
      );
      workbook.hideRow(0, 2, "filtered");
      workbook.hideRow(0, 200, "hidden");
      workbook.hideRow(1, 200, "filtered");
      const excel = await openActions({ workbook });
      const hidings = await excel.act(async ({ readWorkbook }) => {
        const live = await readWorkbook();
        await live.load([0, 1]);
        await live.load([2]);
        return [0, 1].map((sheet) => [1, 2, 200].map((row) => live.rowHiding(sheet, row) ?? "shown"));
      });
      expect(hidings).toEqual([
        ["shown", "filtered", "hidden"],
        ["shown", "shown", "filtered"],
      ]);
    });

    it("finds a merged limit among more merged areas than Excel lists at once", async () => {
      const others = Array.from({ length: 600 }, (_, i) => `Model!E${2 * i + 1}:E${2 * i + 2}`);
      const cells = { ...MODELS.Merged.cells, X1: 1, E1200: 1, X9: formulaOn("Merged") };
      const workbook = memoryWorkbook({ Model: cells }, { merges: [...others, "Model!C2:C3"] });
      const excel = await openActions({ workbook });
      expect((await excel.spill("X9"))[0][1]).toBeCloseTo(4, 6);
    });

    it("refuses a blank that may be merged in an Excel that can't say, and no other model", async () => {
      const cells = { ...MODELS.Merged.cells, X1: 1, X9: formulaOn("Merged") };
      const excel = await openActions({ sheets: { Model: cells }, excelApi: 12 });
      expect(await excel.message("X9")).toMatch(/^C3 is blank.*merged/);
      await excel.type("C3", "none");
      expect((await excel.spill("X9"))[0][1]).toBeCloseTo(8, 6);
    });

    const scattered = Array.from({ length: 40 }, (_, i) => ({
      sheet: 0,
      row: 1 + (((i + 1) * 387_433) % MAX_ROWS),
      column: ((i + 1) * 6151) % MAX_COLUMNS,
    }));

    it.each([
      ["the last corner", ["XFD1048576"]],
      ["every corner", ["XFD1", "A1048576", "XFD1048576"]],
      ["the first row", ["XFD1"]],
      ["forty places", scattered.map((cell) => formatCell(cell))],
    ])("solves and lists formulas at little cost, with stray cells in %s", async (_, strays) => {
      const cells = {
        ...Object.fromEntries(strays.map((address) => [address, 1])),
        ...MODELS.Merged.cells,
        X1: 1,
        Y1: `=(X1-SUBTOTAL(109,${strays.at(-1)})-SUM(B:B))^2`,
        X9: formulaOn("Merged"),
      };
      const workbook = memoryWorkbook({ Model: cells }, { merges: ["Model!C2:C3"] });
      const excel = await openActions({ workbook });
      expect((await excel.spill("X9"))[0][1]).toBeCloseTo(1, 4);
      expect(await excel.act(({ listFormulas }) => listFormulas())).toMatchObject([{ cell: "Model!X9" }]);
      const trips = await excel.takeRoundTrips();
      expect(trips.length).toBeLessThan(30);
      expect(trips.reduce((sum, { bytes }) => sum + bytes, 0)).toBeLessThan(50_000 * (4 + strays.length));
    });

    it("has the names, tables and settings, and tells text from formulas and errors", async () => {
      const settings = { date1904: true, manual: false, precisionAsDisplayed: true };
      const cells = { A1: "Item", B1: "Price", C1: "Cost", E2: "#REF!", E3: "=1/0", E4: '=IF(YEAR(1),"")' };
      const workbook = memoryWorkbook(
        { Table: cells, Names: {} },
        { names: NAMES, tables: [table], settings },
      );
      const excel = await openActions({ workbook });
      await excel.type("E1", "'=1+1");
      const live = await excel.act(describeLive);
      expect(live).toMatchObject({
        early: 0,
        sheets: workbook.sheets,
        tables: workbook.tables,
        settings,
        arrays: [],
      });
      expect(new Set(live.names)).toEqual(new Set(workbook.names));
      expect(live.cells).toEqual([
        ["=1+1", undefined],
        ["#REF!", undefined],
        [{ code: "#DIV/0!" }, "1/0"],
        ["", 'IF(YEAR(1),"")'],
      ]);
    });
  },
  ["workbench", "actions"],
);
