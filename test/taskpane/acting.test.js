import { readFile } from "node:fs/promises";
import { expect, it } from "vitest";
import { describeInBrowser } from "../support/browser.js";
import { openPane, soon, textOf } from "./driver.js";
import { BOWL, sheetOf } from "./models.js";

const BARE = { ...sheetOf(BOWL), H2: null };

const solverNames = (sheet, names) =>
  Object.fromEntries(Object.entries(names).map(([name, formula]) => [`${sheet}!solver_${name}`, formula]));

describeInBrowser("acting on a workbook", () => {
  it("applies the answer, and puts the old contents back, formulas included", async () => {
    const { excel, press, status, button } = await openPane({
      sheets: { Model: { ...sheetOf(BOWL), B3: "=1+2" } },
    });
    await press("Apply to inputs");
    await textOf(status).toMatch(/now in 2 input cells/);
    expect(await excel.values("B2:B3")).toEqual([[4], [2]]);
    await press("Put back");
    await textOf(status).toMatch(/old contents/);
    expect([await excel.values("B2:B3"), await excel.formulas("B3")]).toEqual([[[1], [3]], [["=1+2"]]]);
    expect(await button("Put back").isDisabled()).toBe(true);
  });

  it("stops saying that the answer is in the cells once the data have changed", async () => {
    const { excel, press, status, answer } = await openPane({ sheets: { Model: sheetOf(BOWL) } });
    await press("Apply to inputs");
    await textOf(answer).toMatch(/The sheet holds this answer now.*now in 2 input cells/);
    await excel.type("D13", 8);
    await textOf(status).toMatch(/Since the last edit/);
    await textOf(answer).not.toMatch(/holds this answer|now in 2 input cells/);
  });

  it("applies the answer in round figures that keep the limits", async () => {
    const { excel, press, choose, inputs } = await openPane({ example: "pricing" });
    await textOf(inputs).toMatch(/Rounding to 46\.00 and 80\.00 costs/);
    await press("More actions");
    await choose("Apply in round figures");
    await soon(() => excel.values("B5:B6")).toEqual([[46], [80]]);
  });

  it("edits a formula in its cell, keeps what the form doesn't show, and puts it back", async () => {
    const formula = '=CGMIN($A$13:$D$16,B10,0.001,B2:B3,"row")';
    const { excel, press, choose, box, answer } = await openPane({
      sheets: { Model: { ...BARE, H2: formula } },
    });
    await press("More actions");
    await choose("Edit the formula");
    expect(await box("Table of constraints").inputValue()).toBe("$A$13:$D$16");
    await press("Add a constraint");
    await box("Left side of constraint 1").fill("B2");
    await box("Right side of constraint 1").fill("1");
    await press("Change the formula");
    await textOf(answer).toMatch(/Cost 25 Proved best/);
    expect((await excel.formulas("H2"))[0][0]).toMatch(
      /^=CGMIN\("A13:D16,[A-Z]\d:[A-Z]\d",B10,0\.001,B2:B3,"row"\)$/,
    );
    await press("Put it back");
    await textOf(answer).toMatch(/Cost 8(\.\d+)? Proved best/);
    expect((await excel.formulas("E1:Z30")).flat().filter(Boolean)).toEqual([formula]);
  });

  it("says why it can't apply while a cell is edited or the sheet is protected", async () => {
    const { excel, press, alert, map } = await openPane({ sheets: { Model: sheetOf(BOWL) } });
    await map.waitFor();
    await excel.setEditing(true);
    await press("Apply to inputs");
    await textOf(alert).toMatch(/edit/);
    await excel.setEditing(false);
    await excel.protect("Model");
    await press("Apply to inputs");
    await textOf(alert).toMatch(/protected/);
    expect(await excel.values("B2:B3")).toEqual([[1], [1]]);
  });

  it("writes the log to a new sheet, where a label stays text", async () => {
    const { excel, press, choose, status, answer, tab } = await openPane({
      sheets: { Model: sheetOf(BOWL) },
    });
    await excel.type("A2", "'=SUM(B3)");
    await excel.type("D13", 8);
    await textOf(answer).toContain("=SUM(B3) 1 5");
    await tab("Steps");
    await press("Save");
    await choose("Write the log to a new sheet");
    await textOf(status).toMatch(/The log is on the sheet/);
    const top = `'${(await excel.state()).sheets[1]}'!A1:L3`;
    expect((await excel.values(top)).flat()).toContain("=SUM(B3)");
    expect((await excel.formulas(top)).flat().filter(Boolean)).toEqual([]);
  });

  it("saves the picture as a slide, and puts it on the sheet", async () => {
    const { excel, press, choose } = await openPane({ sheets: { Model: sheetOf(BOWL) } });
    await press("Save");
    const [file] = await Promise.all([
      excel.page.waitForEvent("download"),
      choose("Save the picture as a file"),
    ]);
    const png = await readFile(await file.path());
    expect([file.suggestedFilename(), png.toString("latin1", 1, 4)]).toEqual(["cgmin-answer.png", "PNG"]);
    expect(png.readUInt32BE(16) / png.readUInt32BE(20)).toBe(16 / 9);
    // A blank picture of this size packs into a fraction of this.
    expect(png.length).toBeGreaterThan(150_000);
    await press("Save");
    await choose("Put the picture on the sheet");
    await soon(async () => (await excel.state()).pictures).toBe(1);
  });

  it("builds a formula from picked cells, in empty cells only", async () => {
    const { excel, press, box, alert, answer } = await openPane({ sheets: { Model: BARE } });
    const pick = async (subject, name, ...cells) => {
      await excel.select(...cells);
      await press(`Use the selection for ${subject}`);
      await soon(() => box(name).inputValue()).toBe(cells.map((cell) => `Model!${cell}`).join(","));
    };
    const before = await excel.formulas("A1:D16");
    await press("Build a formula");
    await press("Write the formula");
    await textOf(alert).toMatch(/Pick the objective/);
    await pick("the objective", "Objective", "B10");
    await pick("the inputs", "Inputs", "B2", "B3");
    await pick("the left side of constraint 1", "Left side of constraint 1", "B13");
    await box("Right side of constraint 1").fill("8");
    await press("Add a constraint");
    await box("Left side of constraint 2").fill("B3");
    await excel.pane.getByRole("combobox", { name: "Operator of constraint 2" }).selectOption(">=");
    await box("Right side of constraint 2").fill("3.5");

    await pick("the place", "Place", "A9");
    await press("Write the formula");
    await textOf(alert).toMatch(/empty/);
    await box("Place").fill("");
    await press("Write the formula");
    await textOf(answer).toMatch(/Cost 2\.5 Proved best .* Tables 1 4\.5 .*Chairs 1 3\.5\b/);
    expect(await excel.formulas("A1:D16")).toEqual(before);
  });

  it("builds a formula for a target, on a table that is already there", async () => {
    const { excel, tab, box, press, answer } = await openPane({ sheets: { Model: BARE } });
    await tab("Build");
    await box("Objective").fill("B10");
    await excel.pane.getByRole("radio", { name: "Reach" }).check();
    await box("Target").fill("20");
    await box("Inputs").fill("B2:B3");
    await excel.pane.getByRole("radio", { name: "Use my table" }).check();
    await box("Table of constraints").fill("A13:D16");
    await press("Write the formula");
    await textOf(answer).toMatch(/Target for Cost 20 Target met /);
  });

  it("imports a Solver model with its hidden non-negativity, beside one that it can't take, and asks before a second time", async () => {
    const model = { typ: "2", num: "1", lhs1: "Model!$B$13", rel1: "1", rhs1: "1", neg: "1" };
    const { excel, press, tab, answer } = await openPane({
      sheets: { Model: BARE, Old: { B2: 1 } },
      names: {
        ...solverNames("Model", { ...model, opt: "Model!$B$10", adj: "Model!$B$2:$B$3" }),
        ...solverNames("Old", { typ: "2", num: "0", opt: "#REF!", adj: "Old!$B$2" }),
      },
    });
    await press("Import from Solver");
    const card = (sheet) => excel.pane.getByRole("region", { name: `Solver model on ${sheet}` });
    await textOf(card("Model")).toMatch(/Minimise B10 By changing B2:B3 Subject to B13 ≤ 1 inputs ≥ 0/);
    await textOf(card("Old")).toMatch(/#REF!|deleted/);
    await press("Write table and formula");
    await textOf(answer).toMatch(/Cost 41 Proved best .* Tables 1 1 .*Chairs 1 0\b/);

    const written = await excel.formulas("A1:Z30");
    await tab("Import");
    await press("Write table and formula");
    await textOf(card("Model")).toMatch(/Model![A-Z]\d+ already solves for this objective/);
    expect(await excel.formulas("A1:Z30")).toEqual(written);
    await press("Write another");
    await excel.pane.getByRole("button", { name: "2 formulas" }).waitFor();
  });
});
