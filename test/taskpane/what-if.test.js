import { expect, it } from "vitest";
import { describeInBrowser } from "../support/browser.js";
import { faultsOf, openPane, part, soon, textOf } from "./driver.js";
import { BOWL, CORNER, sheetOf } from "./models.js";

describeInBrowser("asking what if", () => {
  it("says how far each input can move, and when other answers are as good", async () => {
    const { excel, inputs } = await openPane({ sheets: { Model: sheetOf(CORNER) } });
    // Each input alone can give up 0.36 of Profit.
    await textOf(inputs).toMatch(/Doors 0 2 1\.88 to 2 Windows 0 6 5\.93 to 6 No other answer is as good/);
    await excel.type("B10", "=3*B2+3*B3");
    await excel.type("D15", 7);
    await textOf(inputs).toMatch(
      /Other answers are as good\. They differ in Doors \(1 to 2\) and Windows \(5 to 6\)/,
    );
  });

  it("says how far each of the limits that conflict must give", async () => {
    const { answer, button } = await openPane({ sheets: { Model: { ...sheetOf(BOWL), D14: 7.5 } } });
    await textOf(answer).toMatch(/The limits can’t all be met .*Labour ≤ 6 Raise it by 1\.5, to 7\.5\./);
    await textOf(answer).toMatch(/Tables ≥ 7\.5 Lower it by 1\.5, to 6\./);
    expect(await button("Apply to inputs").count()).toBe(0);
  });

  it("charts the answer against a picked cell, changes nothing, and writes the formula on request", async () => {
    const { excel, tab, press, alert, status, answer } = await openPane({ sheets: { Model: sheetOf(BOWL) } });
    const chart = excel.pane.getByRole("img", { name: / for each / });
    const before = await excel.formulas("A1:Z30");
    await tab("What if");
    await excel.select("A13");
    await press("Use the selection for the cell to vary");
    await soon(() => answer.getByRole("textbox").first().inputValue()).toBe("Model!A13");
    await press("Chart it");
    await textOf(alert).toMatch(/A13 holds no number/);

    await answer.getByRole("textbox").first().fill("D13");
    await press("Chart it");
    expect(await chart.getAttribute("aria-label")).toBe("The best Cost for each Labour from 3 to 9.");
    await part(chart, "plot").hover({ position: { x: 3, y: 60 } });
    await soon(() => part(chart, "readout").textContent()).toBe("Labour 3Cost 24.5Tables 2.5Chairs 0.5");
    await textOf(answer).toMatch(/=CGSWEEP\(A13:D16,B10,"min",D13,K\d+:K\d+,B2:B3\)/);
    expect(await excel.formulas("A1:Z30")).toEqual(before);
    expect(await faultsOf(excel.pane)).toEqual([]);

    await press("Write it in empty cells");
    await textOf(status).toMatch(/The formula is in Model!M\d/);
    await excel.idle();
    const [, first, ...rest] = await excel.spill((await excel.state()).selection);
    expect([first[0], first[3], rest.at(-1)[3]]).toEqual([
      3,
      expect.closeTo(24.5, 6),
      expect.closeTo(0.5, 6),
    ]);
  });
});
