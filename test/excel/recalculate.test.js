import { setTimeout } from "node:timers/promises";
import { expect, it } from "vitest";
import { openActions } from "../support/add-in.js";
import { describeInBrowser } from "../support/browser.js";

const JOURNAL = "CGMIN.journal";
const macros = { SECRET: "LAMBDA(x,(x-3)^2)" };
const lateFunctions = { WAITS: "busy", LAGS: "old" };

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

async function open(cells, options) {
  const excel = await openActions({ sheets: { Model: { ...MODEL, ...cells } }, macros, ...options });
  if (!options?.lateFunctions) await excel.hurry();
  return excel;
}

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

    it("writes nothing after the inputs are put back, if the search ends half-way through a batch", async () => {
      const excel = await open({ B2: "=WAITS(SECRET(B1))+1" }, { lateFunctions });
      await excel.act(async ({ Prober }) => {
        const prober = new Prober(["Model"]);
        const reads = [{ sheet: 0, top: 1, left: 1, bottom: 1, right: 1 }];
        const inputs = [{ sheet: 0, row: 0, column: 1 }];
        const batch = () => prober.recalculate({ inputs, points: [[1], [2], [3]], reads, watched: [] });
        const first = batch();
        await new Promise((resolve) => window.setTimeout(resolve));
        await prober.finish();
        await Promise.allSettled([first, batch()]);
      });
      await excel.idle();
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

    it("brings limits up to date under manual calculation", async () => {
      const excel = await open({ G3: 2, F3: "=5*G3" }, { settings: { manual: true } });
      await excel.enter("G3", 0.2);
      expect(await excel.values("F3")).toEqual([[10]]);
      expect(await recalculate(excel)).toMatchObject({ status: "optimal", objective: expect.closeTo(5, 1) });
      await expectRestored(excel, "Manual");
    });

    it.each(["=WAITS(5*G3)", "=LAGS(5*G3)", '=CGMIN(,G5,1E-12,G4,"inputs")'])(
      "waits for a limit of %s to arrive",
      async (F3) => {
        const options = { lateFunctions, lateMilliseconds: 600, settings: { manual: true } };
        const excel = await open({ G3: 2, G4: 0, G5: "=(G4-5*G3)^2", F3 }, options);
        await excel.enter("G3", 0.2);
        expect(await recalculate(excel)).toMatchObject({
          status: "optimal",
          objective: expect.closeTo(5, 1),
        });
      },
    );

    it.each([{ B2: "=WAITS(SECRET(B1))+1" }, { C2: "=WAITS(B1)", B2: "=SECRET(IFERROR(C2,0))+1" }])(
      "waits for a function that shows #BUSY!, in %o",
      async (cells) => {
        const excel = await open(cells, { lateFunctions });
        expect((await recalculate(excel)).objective).toBeCloseTo(1, 1);
      },
    );

    it.each([
      [600, "=LAGS(B1)"],
      [3000, "=LAGS(B1)"],
      [3000, "=LAGS(B1)+B1"],
      [8000, "=LAGS(B1)"],
    ])("refuses a function that shows its old result for %i ms, in %s", async (lateMilliseconds, C2) => {
      const excel = await open({ C2, B2: "=(B1-2)^2-6*C2" }, { lateFunctions, lateMilliseconds });
      const { failure, message } = await recalculate(excel);
      expect(failure ?? message).toMatch(/^Model!C2 (changed after|never changed).*Replace the function/);
      expect(await excel.formulas("B1")).toEqual([["=1/2"]]);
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
        await excel.hurry();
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
