import { expect, it } from "vitest";
import { openActions } from "../support/add-in.js";
import { describeInBrowser } from "../support/browser.js";
import { NEAREST, NEAREST_FORMULA } from "./models.js";

const near = (value) => expect.closeTo(value, 3);
const openNearest = (cells, options) =>
  openActions({ sheets: { Model: { ...NEAREST, J1: NEAREST_FORMULA, ...cells } }, ...options });

const SAVED_BY_SOLVER = Object.fromEntries(
  Object.entries({ opt: "Model!$B$3", adj: "Model!$B$1:$B$2", typ: "2", num: "1", neg: "1" })
    .concat(Object.entries({ lhs1: "Model!$B$4", rel1: "1", rhs1: "Model!$D$4" }))
    .map(([name, formula]) => [`Model!solver_${name}`, formula]),
);

const planImport = async (actions) => {
  const { workbook, models } = await actions.listSavedModels();
  window.planned = [workbook, await actions.planFormula(workbook, actions.draftOf(workbook, models[0]))];
  return window.planned[1].formulaCell;
};

describeInBrowser(
  "the pane's actions",
  () => {
    it("list the formulas with their spills, passing over text and sheets of data", async () => {
      const excel = await openActions({
        sheets: {
          Data: { A1: 1 },
          "It's, odd": { ...NEAREST, J1: NEAREST_FORMULA, M1: "=CGSEEK(,B3,-1,B1)" },
        },
      });
      await excel.type("'It''s, odd'!N9", `'${NEAREST_FORMULA}`);
      await excel.takeRoundTrips();
      const { formulas, found } = await excel.act(async ({ listFormulas, formulaAt }) => {
        const formulas = await listFormulas();
        const selections = ["'It''s, odd'!K5:K9,Data!A1", "'It''s, odd'!K6", "Data!J1"];
        return { formulas, found: selections.map((selection) => formulaAt(formulas, selection)?.cell) };
      });
      expect(formulas.map(({ range }) => range)).toEqual(["'It''s, odd'!J1:K5", "'It''s, odd'!M1"]);
      expect(found).toEqual(["'It''s, odd'!J1", undefined, undefined]);
      expect((await excel.takeRoundTrips()).flatMap(({ sheetsRead }) => sheetsRead)).not.toContain("Data");
    });

    it("keep each formula's latest run, tell of it, and record its history on demand", async () => {
      const excel = await openNearest();
      await excel.act(({ subscribeToRuns, latestRun }) => {
        window.heard = [];
        subscribeToRuns((cell) => window.heard.push([cell, latestRun(cell).solving]));
      });
      await excel.type("D4", 7);
      const { heard, kept, recorded } = await excel.act(async ({ latestRun, openStudy }) => {
        const kept = latestRun("Model!J1").run;
        const { answer, history } = await openStudy("Model!J1")("run", []);
        return { heard: window.heard, kept, recorded: { answer, steps: history.steps.length } };
      });
      expect(heard).toEqual([
        ["Model!J1", true],
        ["Model!J1", false],
      ]);
      expect(kept.history).toBeNull();
      expect(recorded.answer.inputs).toEqual(kept.answer.inputs);
      expect(recorded.steps).toBeGreaterThan(0);
      expect(await excel.values("K1:K2")).toEqual(kept.answer.inputs.map(({ value }) => [value]));
    });

    it("stop a solve that Excel cancels, and keep no run of it", async () => {
      const excel = await openNearest({ J1: null });
      await excel.setEditing(true);
      await excel.enter("J1", NEAREST_FORMULA);
      const entry = () => excel.act(({ latestRun }) => latestRun("Model!J1"));
      await expect.poll(entry, { timeout: 30_000 }).toMatchObject({ solving: true });
      await excel.enter("J1", "");
      await expect.poll(entry, { timeout: 30_000 }).toEqual({ cell: "Model!J1", solving: false, run: null });
      await excel.setEditing(false);
      await excel.type("J9", NEAREST_FORMULA);
      expect(await entry()).toMatchObject({ run: null });
    });

    it("follow and set the selection, and follow edits and the theme", async () => {
      const excel = await openActions({ sheets: { One: {}, "Two words": {} } });
      await excel.act(async ({ followSelection, followChanges, followTheme, readSelection }) => {
        window.heard = {};
        followSelection((selection) => (window.heard.selection = selection));
        followChanges(() => (window.heard.change = true));
        followTheme((dark) => (window.heard.dark = dark));
        await readSelection();
      });
      await excel.select("One!B2:C3", "One!E5");
      await excel.enter("A1", 1);
      await excel.setDark(true);
      await expect
        .poll(() => excel.act(() => window.heard), { timeout: 30_000 })
        .toEqual({ selection: "One!B2:C3,One!E5", change: true, dark: true });
      expect(
        await excel.act((actions) => actions.select("'Two words'!D7").then(actions.readActiveSheet)),
      ).toBe("Two words");
      expect((await excel.state()).selection).toBe("'Two words'!D7");
    });

    it("insert a working example on a new sheet, under either manifest", async () => {
      const excel = await openActions({
        sheets: { "cgmin EXAMPLE": { A1: "mine" } },
        query: "?namespace=CG",
      });
      const cell = await excel.act((actions) => actions.insertExample());
      await excel.idle();
      expect(cell).toBe("'CGMIN example 2'!G3");
      expect(await excel.formulas(cell)).toEqual([[expect.stringMatching(/^=CG\.CGMIN\(/)]]);
      expect((await excel.spill(cell)).at(-1)).toEqual(["Status", "optimal"]);
      expect(await excel.values("A1")).toEqual([["mine"]]);
    });

    it("apply an answer, and put back formulas, text, errors and blanks as they were", async () => {
      const excel = await openActions({ sheets: { Model: { A1: "=1/3", A2: 0.1 + 0.2, C1: true } } });
      const entries = { A3: "'=1+1", A4: "'007", A5: "'#N/A", A6: "#N/A", A7: "''quoted" };
      for (const [cell, entry] of Object.entries(entries)) await excel.enter(cell, entry);
      const snapshot = async () => [await excel.values("A1:C8"), await excel.formulas("A1:C8")];
      const before = await snapshot();
      const cells = ["C1", "A8", "A1", "A2", ...Object.keys(entries)];
      const inputs = cells.map((cell, i) => ({ address: `Model!${cell}`, value: i / 7 }));
      const old = await excel.act((actions, inputs) => actions.applyAnswer(inputs), inputs);
      for (const { address, value } of inputs) expect(await excel.values(address)).toEqual([[value]]);
      await excel.act((actions, old) => actions.putBack(old), old);
      expect(await snapshot()).toEqual(before);
    });

    it("apply all of an answer or none of it", async () => {
      const excel = await openActions({ sheets: { Model: { A1: "=1+1", C1: 3 } } });
      const inputs = ["A1", "C1"].map((cell) => ({ address: `Model!${cell}`, value: 9 }));
      const apply = () => excel.act((actions, inputs) => actions.applyAnswer(inputs), inputs);
      await excel.act((actions) => actions.recoverInputs());
      await excel.injectFault("halfway", 1);
      await expect(apply()).rejects.toThrow("Excel could not");
      await excel.setEditing(true);
      await expect(apply()).rejects.toThrow("A cell is being edited");
      await excel.setEditing(false);
      await excel.protect("Model");
      await expect(apply()).rejects.toThrow(/Model is protected, so Model!A1/);
      expect(await excel.formulas("A1")).toEqual([["=1+1"]]);
      expect(await excel.values("C1")).toEqual([[3]]);
    });

    it("write the log to a new sheet, where a label that looks like a formula stays text", async () => {
      const excel = await openNearest();
      await excel.type("A1", "'=PI()+1");
      const sheet = await excel.act(async (actions) =>
        actions.writeLog(await actions.openStudy("Model!J1")("run", [])),
      );
      const [header, first] = await excel.values(`'${sheet}'!A1:L2`);
      expect(header).toContain("=PI()+1");
      expect(first[header.indexOf("=PI()+1")]).toEqual(expect.any(Number));
      expect((await excel.formulas(`'${sheet}'!A1:L2`)).flat().filter(Boolean)).toEqual([]);
    });

    it("turn a model that Solver saved into a table and a formula", async () => {
      const excel = await openNearest({ J1: null }, { names: SAVED_BY_SOLVER });
      await excel.act(planImport);
      const cell = await excel.act((actions) => actions.writePlan(...window.planned));
      await excel.idle();
      expect((await excel.spill(cell)).map(([, value]) => value).slice(0, 2)).toEqual([near(2), near(3)]);
      expect((await excel.state()).selection).toBe(cell);
    });

    it("write nothing if a planned cell has been filled since", async () => {
      const excel = await openNearest({ J1: null }, { names: SAVED_BY_SOLVER });
      const { row, column } = await excel.act(planImport);
      const taken = `${String.fromCharCode(65 + column)}${row + 2}`;
      await excel.type(taken, '=""');
      await excel.takeRoundTrips();
      await expect(excel.act((actions) => actions.writePlan(...window.planned))).rejects.toThrow(
        `Model!${taken} is not empty`,
      );
      expect((await excel.takeRoundTrips()).map(({ kind }) => kind)).not.toContain("write");
    });
  },
  ["workbench", "actions"],
);
