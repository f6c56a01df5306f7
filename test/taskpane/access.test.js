import { expect, it } from "vitest";
import { describeInBrowser } from "../support/browser.js";
import { faultsOf, openPane, soon, textOf } from "./driver.js";
import { BOWL, campaigns, CORNER, RIPPLES, sheetOf, SOLID } from "./models.js";

const EVERY_VIEW = {
  sheets: {
    Model: { ...sheetOf(BOWL), A2: "Tables".repeat(20) },
    Solid: sheetOf(SOLID),
    Ripples: sheetOf(RIPPLES),
    Corner: sheetOf(CORNER),
    Many: campaigns(60),
    Macro: { ...sheetOf(BOWL), B10: "=COST(B2)+B3" },
  },
  names: {
    "Corner!solver_opt": "Corner!$B$10",
    "Corner!solver_adj": "Corner!$B$2:$B$3",
    "Corner!solver_typ": "1",
  },
  macros: { COST: "LAMBDA(x,x^2)" },
};

describeInBrowser("access to the pane", () => {
  it.each(["light", "dark"])("has no serious fault in any view, 320 px wide and %s", async (theme) => {
    const { excel, list, openList, answer, tab, press, alert } = await openPane({
      ...EVERY_VIEW,
      dark: theme === "dark",
    });
    await openList();
    for (const objective of ["Cost", "Strain", "Noise", "Profit", "Sales", "COST"]) {
      await textOf(answer).toContain(objective);
      await excel.pane.locator("[aria-busy=false]").waitFor();
      for (const view of await answer.getByRole("tablist").first().getByRole("tab").all()) {
        await view.click();
        await soon(() => answer.getByRole("progressbar").count()).toBe(0);
        expect(await faultsOf(excel.pane), `${objective}: ${await view.textContent()}`).toEqual([]);
      }
      await list.press("ArrowDown");
    }
    await tab("Build");
    await press("Write the formula");
    await alert.waitFor();
    expect(await faultsOf(excel.pane)).toEqual([]);
    await tab("Import");
    expect(await faultsOf(excel.pane)).toEqual([]);
  });

  it("follows Office's theme, with no fault in the empty view", async () => {
    const { excel, button } = await openPane();
    const scheme = () =>
      button("Insert an example").evaluate((element) => getComputedStyle(element).colorScheme);
    expect([await scheme(), await faultsOf(excel.pane)]).toEqual(["light", []]);
    await excel.setDark(true);
    await soon(scheme).toBe("dark");
    expect(await faultsOf(excel.pane)).toEqual([]);
  });

  it("works by keyboard alone", async () => {
    const { excel, button, slider, log, steps, box, answer, map } = await openPane({
      sheets: { Model: sheetOf({ ...BOWL, method: "centroid" }) },
    });
    const { keyboard } = excel.page;
    const tabTo = async (target, key = "Tab") => {
      for (let i = 0; i < 30; i++) {
        if (await target.evaluate((element) => element === document.activeElement)) return;
        await keyboard.press(key);
      }
      expect.fail(`${key} never reaches ${target}`);
    };
    await map.waitFor();
    await tabTo(button("Apply to inputs"));
    await keyboard.press("Enter");
    await soon(() => excel.values("B2")).toEqual([[4]]);
    await excel.idle();
    await tabTo(excel.pane.getByRole("tab", { name: "Answer" }), "Shift+Tab");
    await keyboard.press("ArrowRight");
    await tabTo(button("Forward"));
    await keyboard.press("Space");
    await tabTo(slider);
    await keyboard.press("ArrowRight");
    await tabTo(log);
    await keyboard.press("ArrowDown");
    await textOf(steps).toContain("Step 4 of");

    await tabTo(excel.pane.getByRole("tab", { name: "Inspect" }), "Shift+Tab");
    await keyboard.press("ArrowRight");
    await tabTo(box("Objective"));
    await keyboard.type("B10");
    await tabTo(box("Inputs"));
    await keyboard.type("B2:B3\n");
    await textOf(answer).toMatch(/Tables 4 6 .*Chairs 2 4\b/);
  });
});
