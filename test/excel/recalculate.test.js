import { setTimeout } from "node:timers/promises";
import { expect, it } from "vitest";
import { openActions } from "../support/add-in.js";
import { describeInBrowser } from "../support/browser.js";

const JOURNAL = "CGMIN.journal";
const macros = { SECRET: "LAMBDA(x,(x-3)^2)" };

/** A model that only Excel can calculate. Its best input is 3, and its input cell holds a formula. */
const MODEL = {
  B1: "=1/2",
  B2: "=SECRET(B1)+1",
  B3: 0,
  C3: "<=",
  D3: "=B1",
  E3: "<=",
  F3: 10,
  H1: "=CGMIN(B3:F3,B2,0.01,B1)",
};

const open = (cells, options) =>
  openActions({ sheets: { Model: { ...MODEL, ...cells } }, macros, ...options });

/** Resolves to the answer, or to `{ failure }`. */
const recalculate = (excel) =>
  excel.act((actions) =>
    actions
      .recalculateInExcel("Model!H1")
      .then(
        ({ answer }) => answer,
        ({ message }) => ({ failure: message }),
      )
      // A fault that is still to come must spare the formula's own reads, which follow.
      .finally(() => Object.assign(parent.workbench.host.fault ?? {}, { after: Infinity })),
  );

async function expectRestored(excel, mode = "Automatic") {
  expect(await excel.formulas("B1")).toEqual([["=1/2"]]);
  expect(await excel.values("B2")).toEqual([[7.25]]);
  const { calculationMode, settings } = await excel.state();
  expect({ calculationMode, settings }).toEqual({ calculationMode: mode, settings: {} });
}

/** Injects a fault at each round trip in turn, until a run ends before its fault is due. */
async function atEveryRoundTrip(excel, kind, attempt) {
  for (let trip = 0; ; trip++) {
    await excel.injectFault(kind, trip);
    await attempt();
    const { faultIsPending } = await excel.state();
    await excel.injectFault();
    await expectRestored(excel);
    await excel.idle();
    if (faultIsPending) return expect(trip).toBeGreaterThan(8);
  }
}

/** Whether the fault strikes before the recalculation ends. If so, this waits until it has had its effect. */
async function strikesBefore(excel, outcome) {
  let hasEnded = false;
  outcome.finally(() => (hasEnded = true)).catch(() => {});
  while ((await excel.state()).faultIsPending) {
    if (hasEnded) return false;
    await setTimeout(20);
  }
  await excel.page.evaluate(() => new Promise((resolve) => window.setTimeout(resolve, 20)));
  return true;
}

/** An answer is either right, or says that it is none. */
const expectNoWrongAnswer = ({ status, objective, failure, message }) =>
  status === "optimal"
    ? expect(objective).toBeCloseTo(1, 1)
    : expect(failure ?? message).toMatch(/Excel|edited/);

describeInBrowser(
  "recalculating in Excel",
  () => {
    it("solves what the formula can't, with several probes in a round trip", async () => {
      const excel = await open();
      expect(await excel.message("H1")).toMatch(/B2.*Recalculate in Excel/s);
      const { answer, progress } = await excel.act(async (actions) => {
        const progress = [];
        const { answer } = await actions.recalculateInExcel("Model!H1", {
          onProgress: (step) => progress.push(step),
        });
        return { answer, progress };
      });
      expect(answer).toMatchObject({ status: "optimal", inputs: [{ value: expect.closeTo(3, 0) }] });
      expect(progress.at(-1).roundTrips).toBeLessThan(progress.at(-1).evaluations);
      await expectRestored(excel);
    });

    it("keeps other formulas from solving at each probe", async () => {
      const excel = await open({ K1: "=(B1-2)^2", L1: "=CGMIN(,K1,,B1)" }, { settings: { manual: true } });
      await excel.act(({ subscribeToRuns, latestRun }) => {
        window.runs = new Set();
        subscribeToRuns((cell) => cell === "Model!L1" && window.runs.add(latestRun(cell).run));
      });
      await recalculate(excel);
      await excel.idle();
      expect((await excel.state()).cancellations).toBeGreaterThan(10);
      // The run from before, and one after the inputs were put back.
      expect(await excel.act(() => window.runs.size)).toBe(2);
      expect(await excel.values("M1")).toEqual([[expect.closeTo(2, 3)]]);
      await expectRestored(excel, "Manual");
    });

    it("can be cancelled", async () => {
      const excel = await open();
      const outcome = await excel.act((actions) => {
        const controller = new AbortController();
        const options = { signal: controller.signal, onProgress: () => controller.abort() };
        return actions.recalculateInExcel("Model!H1", options).catch(({ name }) => name);
      });
      expect(outcome).toBe("AbortError");
      await expectRestored(excel);
    });

    it("explains a protected sheet and a cell being edited", async () => {
      const excel = await open();
      await excel.setEditing(true);
      expect((await recalculate(excel)).failure).toMatch(/A cell is being edited/);
      await excel.setEditing(false);
      await excel.protect("Model");
      expect((await recalculate(excel)).message).toMatch(/Model is protected/);
      await expectRestored(excel);
    });

    it("waits for a function that answers late, and refuses one that shows its old result meanwhile", async () => {
      const lateFunctions = { WAITS: "busy", LAGS: "old" };
      const excel = await open({ B2: "=WAITS(SECRET(B1))+1" }, { lateFunctions });
      expect(await recalculate(excel)).toMatchObject({ status: "optimal", objective: expect.closeTo(1, 1) });
      await excel.type("B2", "=LAGS(SECRET(B1))+1");
      expect((await recalculate(excel)).message).toMatch(/Model!B2 changed after/);
    });

    it.each(["before", "halfway", "after"])(
      "restores everything when any round trip fails %s",
      async (kind) => {
        const excel = await open();
        await atEveryRoundTrip(excel, kind, async () => expectNoWrongAnswer(await recalculate(excel)));
      },
    );

    it("restores everything when the user starts to edit at any round trip", async () => {
      const excel = await open();
      await atEveryRoundTrip(excel, "editing", async () => {
        const outcome = recalculate(excel);
        await strikesBefore(excel, outcome);
        await excel.setEditing(false);
        expectNoWrongAnswer(await outcome);
      });
    });

    it("restores everything when Excel loses any round trip", async () => {
      const excel = await open({}, { prepare: (page) => page.clock.install() });
      await atEveryRoundTrip(excel, "lost", async () => {
        const outcome = recalculate(excel);
        if (await strikesBefore(excel, outcome)) await excel.page.clock.fastForward("03:00");
        expectNoWrongAnswer(await outcome);
      });
    });

    it("restores everything from the journal when the add-in is closed at any round trip", async () => {
      const excel = await open();
      await atEveryRoundTrip(excel, "closed", async () => {
        if (!(await strikesBefore(excel, recalculate(excel)))) return;
        const hasJournal = JOURNAL in (await excel.state()).settings;
        await excel.reload();
        expect(await excel.act((actions) => actions.recoverInputs())).toBe(hasJournal);
      });
    });

    it("leaves alone what the user has typed since, and a journal from a later version", async () => {
      const excel = await open({ B1: 42, C1: 7 });
      const sheet = await excel.act((actions) =>
        actions.applyAnswer([{ address: "Model!C1", value: 1 / 3 }]).then(([cell]) => cell.sheet),
      );
      const contents = [1, 2].map((column) => ({ sheet, row: 0, column, entry: "=1/2" }));
      const journal = { mode: "Automatic", contents, trials: [1 / 3] };
      await excel.setSetting(JOURNAL, JSON.stringify({ version: 2, ...journal }));
      expect((await recalculate(excel)).failure).toMatch(/can't read/);
      await excel.setSetting(JOURNAL, JSON.stringify({ version: 1, ...journal }));
      expect(await excel.act((actions) => actions.recoverInputs())).toBe(true);
      expect(await excel.values("B1:C1")).toEqual([[42, 0.5]]);
    });
  },
  ["workbench", "actions"],
);
