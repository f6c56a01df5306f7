import { expect, it } from "vitest";
import { describeInBrowser } from "../support/browser.js";
import { openPane, part, soon, textOf, untilQuiet } from "./driver.js";
import { BOWL, campaigns, CORNER, ORDER, sheetOf } from "./models.js";

describeInBrowser("inspecting a workbook", () => {
  it("offers an example to an empty workbook, and then shows its answer", async () => {
    const { excel, press, answer, map } = await openPane();
    await press("Insert an example");
    await textOf(answer).toMatch(/Lowest Kilometres a week.*Proved best.*East \(km\)/);
    await map.waitFor();
    expect((await excel.state()).sheets).toEqual(["Sheet1", "CGMIN example"]);
  });

  it("opens on the answer and its map, which fit a pane of 350 × 600, in the cells' own formats", async () => {
    const { excel, answer, map, limits, inputs } = await openPane({
      example: "pricing",
      width: 350,
      height: 600,
    });
    await textOf(answer).toMatch(
      /^Highest Profit 53,473 Proved best Gains 1,273 \(2\.4%\) on the present 52,200\. The present inputs break Workshop hours ≤ 900\./,
    );
    await textOf(inputs).toMatch(/Desk lamp 40\.00 46\.12 /);
    await textOf(limits).toMatch(
      /1 of 5 binds Workshop hours ≤ 900 One more workshop hour adds about 8\.26 to Profit\./,
    );
    for (const name of ["contours", "near-best", "binding", "best", "now"])
      expect(await part(map, name).count(), name).toBe(1);
    expect(await part(map, "callouts").textContent()).toMatch(/^Best 53,473at 46\.12 and 79\.86Now$/);
    const key = await excel.pane.getByRole("list", { name: "Key" }).boundingBox();
    expect(key.y + key.height).toBeLessThan(600);
  });

  it("gives the values under the pointer, and the limit that they break", async () => {
    const { map } = await openPane({ sheets: { Model: sheetOf(BOWL) } });
    const plot = part(map, "plot");
    const { width } = await plot.boundingBox();
    await plot.hover({ position: { x: 0.8 * width, y: 30 } });
    await soon(() => part(map, "readout").textContent()).toMatch(/Breaks Labour ≤ 6$/);
    const [tables, chairs, cost] = (await part(map, "readout").textContent()).match(/[\d.]+/g).map(Number);
    expect(cost).toBeCloseTo((tables - 6) ** 2 + (chairs - 4) ** 2, 1);
  });

  it("follows an edit, and says what it changed", async () => {
    const { excel, answer, limits, inputs, status } = await openPane({ sheets: { Model: sheetOf(BOWL) } });
    await textOf(answer).toMatch(/^Lowest Cost 8 Proved best Saves 26 \(76%\) on the present 34\./);
    await limits.getByRole("button", { name: "Show 3 more" }).click();
    await textOf(limits).toMatch(/Tables ≤ 10 6 spare/);

    await excel.type("D13", 8);
    await textOf(inputs).toMatch(/Tables 1 5 .*Chairs 1 3\b/);
    await textOf(status).toMatch(
      /Since the last edit, Cost is down 6 \(75%\)\. Tables went from 4 to 5 and Chairs went from 2 to 3\./,
    );
  });

  it("keeps the proof, and the prices at a kink, for the details", async () => {
    const { answer, tab, map } = await openPane({ sheets: { Model: sheetOf(CORNER) } });
    await map.waitFor();
    await textOf(answer).not.toMatch(/convex|gap|shadow/i);
    await tab("Details");
    await textOf(answer).toMatch(/Gap .* Convexity Proved .* Windows ≤ 6 B13 \+2 if raised −5 if lowered/);
  });

  it("shows how the range was read, and warns of a constraint just outside it", async () => {
    const more = {
      E13: "agreed in May",
      A17: "Chairs",
      B17: "=B3",
      C17: "<=",
      D17: 1,
      H2: "=CGMIN(A13:E16,B10,,B2:B3)",
    };
    const { excel, answer, status, tab } = await openPane({ sheets: { Model: sheetOf({ ...BOWL, more }) } });
    await textOf(status).toMatch(/just outside the range .* B17/);
    await tab("Details");
    await textOf(answer).toMatch(/as they were read .*Labour ≤ 6 B13 .* passed over .*agreed in May.* E13/);
    await excel.type("H2", "=CGMIN(A13:E17,B10,,B2:B3)");
    await textOf(answer).toMatch(/Chairs ≤ 1/);
    await textOf(answer).not.toMatch(/just outside/);
  });

  it("draws a target as a line that the curve crosses", async () => {
    const { answer, map } = await openPane({ example: "target" });
    await textOf(answer).toMatch(/Monthly payment 2,000\.00 Target met .*Yearly rate 4\.00% 5\.68%/);
    const [star, line] = await Promise.all(["best", "target"].map((name) => part(map, name).boundingBox()));
    expect(Math.abs(star.y + star.height / 2 - line.y)).toBeLessThan(4);
  });

  it("follows the selection, and formulas that come and go", async () => {
    const { excel, list, openList, answer } = await openPane({
      sheets: { Model: sheetOf(BOWL), Stock: sheetOf(ORDER) },
    });
    await openList();
    await textOf(list).toMatch(/Model!H2 .* optimal Stock!H2 .* optimal/);
    await excel.select("Stock!I3");
    await textOf(answer).toMatch(/Yearly cost 60 /);

    await excel.type("Model!K2", "=CGMIN(,B10,,B2:B3)");
    await textOf(answer).toMatch(/Tables 1 6 .*Chairs 1 4\b/);
    await excel.type("Model!K2", "");
    await soon(() => list.getByRole("option").count()).toBe(2);
  });

  it("links an error to its cell, and shows the answer once it is mended", async () => {
    const { excel, answer } = await openPane({ sheets: { Model: { ...sheetOf(BOWL), D13: "plenty" } } });
    await textOf(answer).toMatch(/can’t be solved yet/);
    await answer.getByRole("button", { name: /D13$/ }).click();
    await soon(async () => (await excel.state()).selection).toBe("Model!D13");
    await excel.type("D13", 6);
    await textOf(answer).toMatch(/Cost 8 Proved best/);
  });

  it("lists 1,500 formulas in a few rows, and finds the one that failed", async () => {
    const Model = {};
    for (let row = 1; row <= 1500; row++) {
      Model[`A${row}`] = 0;
      Model[`B${row}`] = row === 1234 ? `=A${row}` : `=(A${row}-${row})^2`;
      Model[`C${row}`] = `=CGMIN(,B${row},0.001,A${row},"inputs")`;
    }
    const { excel, list, openList, answer } = await openPane({ sheets: { Model } });
    await openList();
    await excel.pane.getByText("1,500 formulas: 1,499 optimal, 1 unbounded").waitFor();
    expect(await list.getByRole("option").count()).toBeLessThan(20);
    await list.press("End");
    await textOf(list.getByRole("option", { selected: true })).toMatch(/^Model!C1500 /);
    await excel.pane.getByRole("searchbox").fill("unbounded");
    await list.getByRole("option", { name: /C1234/ }).click();
    await textOf(answer).toMatch(/There is no best answer/);
  });

  it("gives many inputs bars and a short table, and shows their multiplier", async () => {
    const { inputs, steps, picture, limits, bars, tab } = await openPane({
      sheets: { Model: campaigns(300) },
    });
    await soon(() => bars.textContent()).toMatch(/All 300, largest first.*Budget900 of 900/);
    await textOf(limits).toMatch(/Budget ≤ 900 Each 1 more adds about 2 to Sales/);
    expect(await inputs.getByRole("row").count()).toBeLessThan(8);
    await inputs.getByRole("searchbox").fill("campaign 271");
    await textOf(inputs.getByRole("rowheader")).toBe("Campaign 271");
    await tab("Steps");
    await textOf(steps).toMatch(/multipliers/);
    expect(await picture.getAttribute("aria-label")).toMatch(/Budget/);
  });

  it("does no work while it is closed, and catches up when it is opened", async () => {
    const { excel, answer, map } = await openPane({ sheets: { Model: sheetOf(BOWL) } });
    await map.waitFor();
    await untilQuiet(excel);
    await excel.hidePane();
    await excel.type("D13", 8);
    await excel.takeRoundTrips();
    await excel.page.waitForTimeout(1000);
    expect((await excel.takeRoundTrips()).flatMap((trip) => trip.sheetsRead)).toEqual([]);
    await excel.showPane();
    await textOf(answer).toMatch(/Tables 1 5 .*Chairs 1 3\b/);
  });

  it("says why when Excel can't be read, and tries again", async () => {
    const { excel, list, openList, map, alert, press, answer } = await openPane({
      sheets: { Model: sheetOf(BOWL), Stock: sheetOf(ORDER) },
    });
    await map.waitFor();
    await openList();
    await untilQuiet(excel);
    await excel.injectFault("before");
    await list.press("ArrowDown");
    await textOf(alert).toMatch(/Excel/);
    await press("Try again");
    await textOf(answer).toMatch(/Yearly cost/);
  });
});
