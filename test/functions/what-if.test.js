import { expect, it } from "vitest";
import { openAddIn } from "../support/add-in.js";
import { describeInBrowser } from "../support/browser.js";

const near = (value) => expect.closeTo(value, 4);
const gap = expect.closeTo(0, 6);

/** The point nearest (4, 5) with x + y at most F1. */
const SHEET = {
  ...{ A1: "x", B1: 1, A2: "y", B2: 1, B3: "=(B1-4)^2+(B2-5)^2+100" },
  ...{ B4: '=IF(B1>1,"moved","still")', B5: "=1/ROUND(B2-3,3)", B6: "=B1<B2" },
  ...{ D1: "=B1+B2", E1: "<=", F1: 5, H1: 3, H2: 7 },
};
const open = (cells) => openAddIn({ sheets: { Model: { ...SHEET, ...cells } } });

describeInBrowser("the what-if functions, called as Excel calls them", () => {
  it("show cells at the answer of another formula, and follow it", async () => {
    const excel = await open({ J1: "=CGMIN(D1:F1,B3,,B1:B2)", M1: "=CGWHATIF(B3:B6,B1:B2,J1:K5)" });
    expect(await excel.spill("M1")).toEqual([[near(108)], ["moved"], [{ error: "#DIV/0!" }], [true]]);
    await excel.type("F1", 7);
    expect(await excel.spill("M1")).toEqual([[near(102)], ["moved"], [1], [true]]);
    await excel.type("N1", "=CGWHATIF(B3,B1:B2,{3;4})");
    expect(await excel.spill("N1")).toEqual([[near(102)]]);
    expect(await excel.values("B1:B2")).toEqual([[1], [1]]);
  });

  it("sweep a limit over cells or an array, and refuse an input", async () => {
    const excel = await open({
      J1: '=CGSWEEP(D1:F1,B3,"min",F1,H1:H2,B1:B2)',
      J5: '=CGSWEEP(D1:F1,B3,"min",F1,{5,20},B1:B2)',
      J9: '=CGSWEEP(D1:F1,B3,"min",B1,H1:H2,B1:B2)',
    });
    expect((await excel.spill("J1")).slice(1)).toEqual([
      [3, near(1), near(2), near(118), gap, "optimal"],
      [7, near(3), near(4), near(102), gap, "optimal"],
    ]);
    expect((await excel.spill("J5")).map((line) => line[3])).toEqual(["Objective", near(108), near(100)]);
    expect(await excel.spill("J9")).toEqual([[{ error: "#VALUE!" }]]);
    expect(await excel.values("F1")).toEqual([[5]]);
  });

  it("spill the ranges", async () => {
    const excel = await open({ J1: '=CGMIN(,B3,,B1:B2,"Ranges")' });
    expect(await excel.spill("J1")).toEqual([
      ["Input", "Now", "Best", "Lowest", "Highest"],
      ["x", 1, near(4), near(3), near(5)],
      ["y", 1, near(5), near(4), near(6)],
    ]);
  });
});
