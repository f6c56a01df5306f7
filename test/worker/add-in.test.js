import { expect, it } from "vitest";
import { NEAREST, NEAREST_FORMULA } from "../excel/models.js";
import { openAddIn } from "../support/add-in.js";
import { describeInBrowser } from "../support/browser.js";
import { STICKY, STICKY_FORMULA } from "./models.js";

const SOON = { timeout: 60_000 };
const ANSWER = [[expect.closeTo(2, 3)], [expect.closeTo(3, 3)]];

/** Notes in `window.points` how many points have been posted to the page. */
function countPoints() {
  window.points = 0;
  const { addEventListener } = MessagePort.prototype;
  MessagePort.prototype.addEventListener = function (...args) {
    addEventListener.call(this, "message", ({ data }) => {
      if (typeof data?.argumentList?.[0]?.value?.answer?.objective === "number") window.points++;
    });
    addEventListener.apply(this, args);
  };
}

/** Enters a formula whose solve soon sticks, and waits for its first point. */
async function openStuck(prepare) {
  const excel = await openAddIn({
    sheets: { Sticky: STICKY, Model: NEAREST },
    prepare: (page) => Promise.all([page.addInitScript(countPoints), prepare?.(page)]),
  });
  await excel.enter("Sticky!E1", STICKY_FORMULA);
  await expect.poll(() => excel.pane.evaluate(() => window.points), SOON).toBeGreaterThan(0);
  return excel;
}

describeInBrowser("the add-in's Worker", () => {
  it("is ended inside a recalculation that outlasts the time limit, and its best point stands", async () => {
    const excel = await openStuck((page) => page.clock.install());
    await excel.page.clock.fastForward(40_000);
    await excel.idle();
    const [[, x], [, objective], , [, status]] = await excel.spill("Sticky!E1");
    expect([status, objective]).toEqual(["stopped", expect.closeTo((x - 5) ** 2, 9)]);
  });

  it("is ended inside a recalculation when Excel cancels the call, and another takes the next", async () => {
    // With the page's clock all but stopped, the time limit can't be what ends it.
    const excel = await openStuck((page) => page.clock.install());
    const [stuck] = excel.page.workers();
    await excel.page.clock.pauseAt((await excel.page.evaluate(() => Date.now())) + 5000);
    await excel.enter("Sticky!E1", 0);
    await expect
      .poll(() => excel.page.clock.runFor(50).then(() => excel.page.workers().includes(stuck)), SOON)
      .toBe(false);
    await excel.page.clock.resume();
    await excel.type("Model!J1", NEAREST_FORMULA);
    expect(await excel.values("Model!K1:K2")).toEqual(ANSWER);
    expect(excel.page.workers()).toHaveLength(1);
  });

  it.each([
    ["has no Workers", (page) => page.addInitScript("delete window.Worker")],
    ["won't run its script", (page) => page.context().route("**/worker.*.js", (route) => route.abort())],
  ])("leaves the solving to the page where the host %s", async (_, prepare) => {
    const excel = await openAddIn({ sheets: { Model: { ...NEAREST, J1: NEAREST_FORMULA } }, prepare });
    expect(await excel.values("K1:K2")).toEqual(ANSWER);
    await expect.poll(() => excel.page.workers(), SOON).toEqual([]);
  });

  it("has room on its stack for a long chain of cells and a deeply nested formula", async () => {
    const cells = {
      A1: 0,
      B1: `=${"ABS(".repeat(60)}A1-3${")".repeat(60)}`,
      D1: '=CGMIN(,B5000,,A1,"inputs")',
    };
    for (let row = 2; row <= 5000; row++) cells[`B${row}`] = `=MAX(B${row - 1},0)+${row % 7}`;
    const excel = await openAddIn({ sheets: { Model: cells } });
    expect(await excel.spill("D1")).toEqual([[expect.closeTo(3, 3)]]);
  });
});
