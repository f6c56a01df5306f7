import { expect, it } from "vitest";
import { filledDown, lineFit, NEAREST, NEAREST_FORMULA } from "../excel/models.js";
import { openAddIn } from "../support/add-in.js";
import { describeInBrowser } from "../support/browser.js";

const MEGABYTE = 1_000_000;
const FIT = '=CGMIN(,G3,1E-9,G1:G2,"inputs")';
const LINE = [[expect.closeTo(2, 4)], [expect.closeTo(0.5, 4)]];
const column = (letter, rows, content) =>
  Object.fromEntries(Array.from({ length: rows }, (_, i) => [`${letter}${i + 1}`, content(i + 1)]));

/** The round trips that a formula causes. */
async function enter(excel, cell, formula) {
  await excel.takeRoundTrips();
  await excel.type(cell, formula);
  return excel.takeRoundTrips();
}

describeInBrowser("the worksheet functions on large workbooks", () => {
  it("share their reads among 1,500 formulas, and never answer from before an edit", async () => {
    const excel = await openAddIn({ sheets: { Items: filledDown(1500) }, callsPerMessage: 100, latency: 20 });
    const best = (demand) => expect.closeTo(Math.sqrt(25 * demand), 2);
    const answers = (await excel.values("H1:K1500")).map(([size, , , status]) => [size, status]);
    expect(answers).toEqual(Array.from({ length: 1500 }, (_, i) => [best(1001 + i), "optimal"]));
    expect((await excel.takeRoundTrips()).filter(({ kind }) => kind === "read").length).toBeLessThan(50);

    await excel.type("A700", 40_000);
    expect(await excel.values("H700")).toEqual([[best(40_000)]]);
    expect((await excel.state()).invocations).toBe(1501);
  });

  it("read a model of 10,000 rows in ten round trips, and no unrelated sheet", async () => {
    const excel = await openAddIn({
      sheets: {
        Fit: { ...lineFit(10_000), G3: "=SUBTOTAL(109,E1:E10000)" },
        Archive: column("A", 20_000, Math.sqrt),
      },
    });
    const trips = await enter(excel, "I1", FIT);
    expect(await excel.spill("I1")).toEqual(LINE);
    expect(trips.length).toBeLessThanOrEqual(10);
    expect(Math.max(...trips.map(({ bytes }) => bytes))).toBeLessThan(5 * MEGABYTE);
    expect(new Set(trips.flatMap(({ sheetsRead }) => sheetsRead))).toEqual(new Set(["Fit"]));
  });

  it("follow edits to the data and the formulas of a model that the Worker keeps", async () => {
    const misses = column("B", 301, (row) => `=IF($D$1>A${row},$D$1-A${row},A${row}-$D$1)`);
    const cells = { ...column("A", 301, Number), ...misses, D1: 0, D2: "=SUM(B1:B301)" };
    const excel = await openAddIn({ sheets: { Fit: { ...cells, F1: '=CGMIN(,D2,1E-6,D1,"inputs")' } } });
    const expectMedian = async (median) =>
      expect(await excel.spill("F1")).toEqual([[expect.closeTo(median, 5)]]);
    await expectMedian(151);
    await excel.type("A1", 1000);
    await expectMedian(152);
    await excel.type("A2", 2000);
    await expectMedian(153);
    await excel.type("B3", "=ABS($D$1-3000)");
    await expectMedian(154);
  });

  it("read in smaller parts when Excel finds a reply too large", async () => {
    const notes = column("H", 1500, () => "x".repeat(2000));
    const excel = await openAddIn({ sheets: { Fit: { ...lineFit(20), ...notes } } });
    const trips = await enter(excel, "I1", FIT);
    expect(trips.filter(({ bytes }) => bytes > 5 * MEGABYTE)).toHaveLength(1);
    expect(await excel.spill("I1")).toEqual(LINE);
  });

  it("don't read the emptiness between a model and a stray cell", async () => {
    const excel = await openAddIn({ sheets: { Model: { ...NEAREST, B3: `${NEAREST.B3}+ZZ900000` } } });
    await excel.type("ZZ900000", 100);
    const trips = await enter(excel, "J1", NEAREST_FORMULA);
    expect(await excel.values("K3")).toEqual([[expect.closeTo(108, 6)]]);
    expect(trips.reduce((sum, { bytes }) => sum + bytes, 0)).toBeLessThan(MEGABYTE / 10);
  });
});
