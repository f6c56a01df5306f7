import fc from "fast-check";
import { expect, it } from "vitest";
import { recalculate } from "../../src/formula/evaluate/recalculate.js";
import { cellCount, contains } from "../../src/formula/workbook/address.js";
import { memoryWorkbook } from "../../src/formula/workbook/memory-workbook.js";
import { jobsIn } from "../../src/model/request/jobs.js";
import { block, expectPlan, LIMITS, WORKSHOP } from "../model/workshop.js";

/** The workbook fails if it is read more often than its few cells could call for. */
function rationed(sheets) {
  const workbook = memoryWorkbook(sheets);
  let reads = 0;
  for (const method of ["value", "formula"]) {
    const read = workbook[method].bind(workbook);
    workbook[method] = (...place) => {
      if (++reads > 20_000) throw new Error("Blank cells are being scanned.");
      return read(...place);
    };
  }
  return workbook;
}

it("covers scattered cells with disjoint rectangles in proportion to their number", () => {
  const index = (most) => fc.oneof(fc.nat(40), fc.nat(most));
  const cell = fc.record({ sheet: fc.constant(0), row: index(1_048_575), column: index(16_383) });
  const property = fc.property(fc.array(cell, { maxLength: 60 }), (cells) => {
    const workbook = memoryWorkbook({ Model: {} });
    for (const each of cells) workbook.setValue(each, 1);
    const areas = workbook.usedAreas(0);
    for (const each of cells) expect(areas.filter((area) => contains(area, each))).toHaveLength(1);
    expect(areas.reduce((sum, area) => sum + cellCount(area), 0)).toBeLessThanOrEqual(20_000 * cells.length);
  });
  fc.assert(property, { seed: 3, numRuns: 100 });
});

it("recalculates functions of whole columns, rows and sheets", () => {
  const formulas = {
    A1: "=SUM(Data!A:A)",
    A2: "=SUM(Data!1:1048576)",
    A3: "=SUMPRODUCT(Data!A:A,Data!B:B)",
    A4: '=COUNTIF(Data!A:B,"")',
    A5: "=VLOOKUP(2,Data!A:B,2,FALSE)",
    A6: "=SUBTOTAL(9,Data!B:B)",
    A7: "=MAX(Data!XFD:XFD)",
    A8: "=SUM(Data!2:2)",
  };
  const workbook = rationed({ Model: formulas, Data: { A1: 1, A2: 2, B1: 10, B2: 20, XFD1048576: 100 } });
  const values = [...recalculate(workbook)].map(({ fresh }) => fresh);
  expect(values).toEqual([3, 133, 50, 2 * 1_048_576 - 4, 20, 30, 100, 22]);
});

it.each(["x", 5])(
  "finds and solves a model whose constraints are whole columns, beside a stray %s",
  async (stray) => {
    const cells = {
      ...WORKSHOP,
      ...block("D1", LIMITS),
      H1: "=CGMAX(D:F,B5)",
      XFD1048576: stray,
      E1048576: stray,
    };
    const jobs = await jobsIn(rationed({ Model: cells }), {});
    expect(jobs).toHaveLength(1);
    expectPlan((await jobs[0].solve()).answer);
  },
);
