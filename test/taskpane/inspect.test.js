import { expect, it } from "vitest";
import { describeInBrowser } from "../support/browser.js";
import { openPane, soon, textOf, untilQuiet } from "./driver.js";
import { BOWL, campaigns, CORNER, ORDER, sheetOf } from "./models.js";

describeInBrowser("inspecting a workbook", () => {
  it("offers an example to an empty workbook, and then shows its answer", async () => {
    const { excel, press, answer, picture } = await openPane();
    await press("Insert an example");
    await textOf(answer).toMatch(/Lowest possible Kilometres a week.*optimal.*East \(km\)/);
    await picture.waitFor();
    expect((await excel.state()).sheets).toEqual(["Sheet1", "CGMIN example"]);
  });

  it("gives the answer in words, and follows a recalculation", async () => {
    const { excel, answer, constraints } = await openPane({ sheets: { Model: sheetOf(BOWL) } });
    await textOf(answer).toMatch(/Cost optimal 8 gap .* Convexity is proved.* Tables 4 Chairs 2 /);
    await textOf(constraints).toMatch(/1 of 4 binds.* Labour ≤ 6 −4 Show 3 more/);
    await constraints.getByRole("button", { name: "Show 3 more" }).click();
    await textOf(constraints).toMatch(/Tables ≤ 10 6 spare/);

    await excel.type("D13", 8);
    await textOf(answer).toMatch(/Cost optimal 2 gap .* Tables 5 Chairs 3 /);
  });

  it("gives a price both ways at a kink", async () => {
    const { constraints } = await openPane({ sheets: { Model: sheetOf(CORNER) } });
    await textOf(constraints).toMatch(/Windows ≤ 6 \+2 if raised −5 if lowered/);
  });

  it("follows the selection, and formulas that come and go", async () => {
    const { excel, list, answer } = await openPane({
      sheets: { Model: sheetOf(BOWL), Stock: sheetOf(ORDER) },
    });
    await textOf(list).toMatch(/Model!H2 .* optimal Stock!H2 .* optimal/);
    await excel.select("Stock!I3");
    await textOf(answer).toMatch(/Yearly cost optimal 60 /);

    await excel.type("Model!K2", "=CGMIN(,B10,,B2:B3)");
    await textOf(answer).toMatch(/Tables 6 Chairs 4 /);
    await excel.type("Model!K2", "");
    await soon(() => list.getByRole("option").count()).toBe(2);
  });

  it("links an error to its cell, and shows the answer once it is mended", async () => {
    const { excel, answer } = await openPane({ sheets: { Model: { ...sheetOf(BOWL), D13: "plenty" } } });
    await textOf(answer).toMatch(/can’t be solved yet error/);
    await answer.getByRole("button", { name: /D13$/ }).click();
    await soon(async () => (await excel.state()).selection).toBe("Model!D13");
    await excel.type("D13", 6);
    await textOf(answer).toMatch(/optimal 8 /);
  });

  it("names the constraints that conflict, and offers nothing to apply", async () => {
    const { answer, button } = await openPane({ sheets: { Model: { ...sheetOf(BOWL), D13: -1 } } });
    await textOf(answer).toMatch(/No inputs meet the constraints infeasible .*Labour/);
    expect(await button("Apply to inputs").count()).toBe(0);
  });

  it("lists 1,500 formulas in a few rows, and finds the one that failed", async () => {
    const Model = {};
    for (let row = 1; row <= 1500; row++) {
      Model[`A${row}`] = 0;
      Model[`B${row}`] = row === 1234 ? `=A${row}` : `=(A${row}-${row})^2`;
      Model[`C${row}`] = `=CGMIN(,B${row},0.001,A${row},"inputs")`;
    }
    const { excel, list, answer } = await openPane({ sheets: { Model } });
    await excel.pane.getByText("1,500 formulas: 1,499 optimal, 1 unbounded").waitFor();
    expect(await list.getByRole("option").count()).toBeLessThan(20);
    await list.press("End");
    await textOf(list.getByRole("option", { selected: true })).toMatch(/^Model!C1500 /);
    await excel.pane.getByRole("searchbox").fill("unbounded");
    await list.getByRole("option", { name: /C1234/ }).click();
    await textOf(answer).toMatch(/There is no best answer/);
  });

  it("keeps a model of many inputs short, and shows its multiplier", async () => {
    const { answer, steps, picture, constraints } = await openPane({ sheets: { Model: campaigns(300) } });
    await textOf(steps).toMatch(/multipliers/);
    expect(await picture.getAttribute("aria-label")).toMatch(/Budget/);
    await textOf(constraints).toMatch(/Budget ≤ 900 \+2\.0017 /);
    expect(await answer.getByRole("row").count()).toBeLessThan(8);
    await answer.getByRole("searchbox").fill("campaign 271");
    await textOf(answer.getByRole("rowheader")).toBe("Campaign 271");
  });

  it("does no work while it is closed, and catches up when it is opened", async () => {
    const { excel, answer, slider } = await openPane({ sheets: { Model: sheetOf(BOWL) } });
    await slider.waitFor();
    await untilQuiet(excel);
    await excel.hidePane();
    await excel.type("D13", 8);
    await excel.takeRoundTrips();
    await excel.page.waitForTimeout(1000);
    expect((await excel.takeRoundTrips()).flatMap((trip) => trip.sheetsRead)).toEqual([]);
    await excel.showPane();
    await textOf(answer).toMatch(/Tables 5 Chairs 3 /);
  });

  it("says why when Excel can't be read, and tries again", async () => {
    const { excel, list, alert, press, answer } = await openPane({
      sheets: { Model: sheetOf(BOWL), Stock: sheetOf(ORDER) },
    });
    await excel.pane.getByRole("slider").waitFor();
    await untilQuiet(excel);
    await excel.injectFault("before");
    await list.press("ArrowDown");
    await textOf(alert).toMatch(/Excel/);
    await press("Try again");
    await textOf(answer).toMatch(/Yearly cost/);
  });
});
