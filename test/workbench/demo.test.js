import path from "node:path";
import { expect, it } from "vitest";
import { EXAMPLES } from "../../workbench/server.js";
import { openWorkbench } from "../support/add-in.js";
import { describeInBrowser } from "../support/browser.js";

const SLOW = { timeout: 60_000 };
const cell = (page, row, column) =>
  page
    .locator("#grid tr")
    .nth(row)
    .locator("td")
    .nth(column - 1);
const shows = (page, text) => page.locator("#grid td").getByText(text, { exact: true }).first().waitFor(SLOW);

describeInBrowser("the workbench", () => {
  it("spills a formula that is typed into it, and follows an edit", async () => {
    const page = await openWorkbench("");
    await shows(page, "optimal");
    await page.getByLabel("Example").selectOption("");
    await cell(page, 1, 1).click();
    for (const entry of ["3", "0", "=(A2-A1)^2+A1", '=CGMIN(,A3,1E-9,A2,"objective")']) {
      await page.keyboard.type(entry);
      await page.keyboard.press("Enter");
    }
    await expect.poll(() => cell(page, 4, 1).textContent(), SLOW).toBe("3");
    await cell(page, 1, 1).click();
    await page.keyboard.type("8\n");
    await expect.poll(() => cell(page, 4, 1).textContent(), SLOW).toBe("8");
  });

  it("opens the user's own workbook, and says what is wrong with any other file", async () => {
    const page = await openWorkbench("");
    await shows(page, "optimal");
    await page.getByLabel("Example").selectOption("");
    const chooser = page.getByLabel("Open a workbook");
    await chooser.setInputFiles({
      name: "notes.xlsx",
      mimeType: "text/csv",
      buffer: Buffer.from("a,b\n1,2\n"),
    });
    await expect.poll(() => page.locator("#message").textContent(), SLOW).toMatch(/xlsx/);
    await chooser.setInputFiles(path.join(EXAMPLES, "pricing.xlsx"));
    await shows(page, "optimal");
  });
});
