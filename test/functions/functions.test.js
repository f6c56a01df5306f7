import { expect, it } from "vitest";
import { openAddIn } from "../support/add-in.js";
import { describeInBrowser } from "../support/browser.js";

describeInBrowser("x", () => {
  it("spills", async () => {
    const excel = await openAddIn({ sheets: { Model: { B2: 1, B1: 3, B3: "=(B2-B1)^2" } } });
    await excel.type("E1", "=CGMIN(,B3,,B2)");
    console.log(await excel.spill("E1"), await excel.message("E1"), await excel.takeRoundTrips());
  });
});
