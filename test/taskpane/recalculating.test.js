import { expect, it } from "vitest";
import { describeInBrowser } from "../support/browser.js";
import { openPane, partsOf, soon, textOf } from "./driver.js";
import { ORDER, sheetOf } from "./models.js";

const WITH_MACRO = {
  sheets: { Model: { ...sheetOf(ORDER), B2: "=5*2", B10: "=COST(B2)" } },
  macros: { COST: "LAMBDA(x,1200/x+0.75*x)" },
};

async function openWithMacro() {
  const pane = await openPane(WITH_MACRO);
  await pane.excel.hurry();
  return pane;
}

async function expectRestored(excel) {
  const { calculationMode, settings } = await excel.state();
  expect([await excel.formulas("B2"), calculationMode, settings]).toEqual([[["=5*2"]], "Automatic", {}]);
}

/** Spoils the third round trip that tries points, however fast or slow the machine is. */
const spoilProbe = (excel, fault) => excel.injectFault(fault, 2, "Calculate");
const untilSpoilt = (excel) => soon(async () => (await excel.state()).faultIsPending).toBe(false);

describeInBrowser("Recalculate in Excel", () => {
  it("solves a model with a macro, and its answer can be stepped through and applied", async () => {
    const { excel, press, answer, picture, tab } = await openWithMacro();
    await textOf(answer).toMatch(/can’t be solved yet .*COST/);
    await press("Recalculate in Excel");
    await textOf(answer).toMatch(/Yearly cost 60 Best, as tested .*does not follow later edits/);
    await tab("Steps");
    await picture.waitFor();
    await tab("Answer");
    await expectRestored(excel);
    await press("Apply to inputs");
    await soon(async () => (await excel.values("B2"))[0][0]).toBeCloseTo(40, 2);
  });

  it("shows progress, and can be cancelled from the keyboard", async () => {
    const { excel, button, status } = await openWithMacro();
    await spoilProbe(excel, "stalled");
    await button("Recalculate in Excel").press("Enter");
    await excel.pane.getByText(/^[1-9]\d* points tried$/).waitFor();
    await untilSpoilt(excel);
    await excel.page.keyboard.press("Enter");
    await excel.setEditing(false);
    await textOf(status).toMatch(/Cancelled/);
    await expectRestored(excel);
  });

  it("says what went wrong at a failed round trip, and works at the next try", async () => {
    const { excel, press, alert, answer } = await openWithMacro();
    for (const fault of ["before", "halfway", "after"]) {
      await spoilProbe(excel, fault);
      await press("Recalculate in Excel");
      await untilSpoilt(excel);
      await textOf(alert).toMatch(/Excel/);
      await textOf(alert).not.toMatch(/fault of its own/);
      await expectRestored(excel);
    }
    await press("Recalculate in Excel");
    await textOf(answer).toMatch(/Yearly cost 60 /);
  });

  it("asks for an edit to be ended, and then puts the inputs back", async () => {
    const { excel, press, alert } = await openWithMacro();
    await spoilProbe(excel, "editing");
    await press("Recalculate in Excel");
    await excel.pane.getByText(/press Enter or Esc/).waitFor();
    await excel.setEditing(false);
    await textOf(alert).toMatch(/being edited/);
    await expectRestored(excel);
  });

  it("says that a protected sheet stops it", async () => {
    const { excel, press, alert } = await openWithMacro();
    await excel.protect("Model");
    await press("Recalculate in Excel");
    await textOf(alert).toMatch(/protected/);
    await expectRestored(excel);
  });

  it("puts the inputs back, and says so, after the add-in was closed half-way", async () => {
    const { excel, press } = await openWithMacro();
    await spoilProbe(excel, "closed");
    await press("Recalculate in Excel");
    await untilSpoilt(excel);
    await excel.reload();
    await textOf(partsOf(excel.page.frameLocator("iframe")).status).toMatch(/was interrupted/);
    await expectRestored(excel);
  });
});
