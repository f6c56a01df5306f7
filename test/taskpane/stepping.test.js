import { expect, it } from "vitest";
import { describeInBrowser } from "../support/browser.js";
import { openPane, part, soon, textOf } from "./driver.js";
import {
  BOWL,
  CORNER,
  DISCOUNT,
  FIVE,
  LUMPS,
  ORDER,
  PORTFOLIO,
  RIPPLES,
  sheetOf,
  SOLID,
  VALLEY,
  WHOLE,
} from "./models.js";

async function openSteps(model, options) {
  const pane = await openPane({ sheets: { Model: sheetOf(model) }, ...options });
  await pane.tab("Steps");
  await pane.slider.waitFor();
  return pane;
}

const openPlain = (model, options) => openSteps({ ...model, method: "centroid" }, options);

const regionOf = (picture) => part(picture, "region").getAttribute("d");

/** How many different regions are drawn on the way from the first step to the last. */
async function shapesDuringZoom({ picture, press }) {
  await part(picture, "contours").waitFor();
  await press("Show the last digits");
  const shapes = await picture.evaluateHandle((svg) => {
    const shapes = new Set();
    const note = () => shapes.add(svg.querySelector("[data-part=region]").getAttribute("d"));
    new MutationObserver(note).observe(svg, { attributes: true, subtree: true });
    return shapes;
  });
  await press("Last step");
  await soon(() => part(picture, "axes").textContent()).toMatch(/Price, from 61\.[45]/);
  return shapes.evaluate((seen) => seen.size);
}

describeInBrowser("stepping through a run", () => {
  it("keeps the picture, the sentence, the chart, the log and the slider at one step", async () => {
    const { picture, chart, log, slider, steps, press, button } = await openPlain(BOWL);
    const count = Number(await slider.getAttribute("max"));
    const expectStep = async (step) => {
      await textOf(steps).toContain(`Step ${step} of ${count}. `);
      expect(await slider.inputValue()).toBe(String(step));
      expect(await picture.getAttribute("aria-label")).toContain(`at step ${step}.`);
      expect(await chart.getAttribute("aria-label")).toContain(`at step ${step}:`);
      expect(await log.getByRole("option", { selected: true }).getAttribute("aria-posinset")).toBe(
        String(step),
      );
    };
    await expectStep(1);
    await press("Forward");
    await expectStep(2);
    await press("Last step");
    await expectStep(count);
    await press("Back");
    await expectStep(count - 1);
    await press("First step");
    await log.getByRole("option").nth(3).click();
    await expectStep(4);
    await chart.click({ position: { x: 10, y: 40 } });
    await expectStep(1);
    await slider.fill(String(count - 2));
    await press("Play");
    await expectStep(count);
    await button("Play").waitFor();
  });

  it("follows a thin slanted region down nine orders of magnitude", async () => {
    const { picture, slider, press } = await openPlain(VALLEY);
    await part(picture, "contours").locator("path").first().waitFor({ state: "attached" });
    expect(await part(picture, "inset").count()).toBe(0);
    await press("Show the last digits");
    await slider.fill("20");
    expect(await part(picture, "axes").textContent()).toMatch(/Advertising − 3\.\d+ × Price/);
    await press("Last step");
    expect(await part(picture, "inset").textContent()).toMatch(/E(9|1\d)$/);
    expect(await part(picture, "axes").textContent()).toMatch(/Price, from 61\.[45]/);
  });

  it("zooms smoothly, unless the user asks for less motion", async () => {
    const moving = await openPlain(VALLEY, { pageOptions: { reducedMotion: "no-preference" } });
    expect(await shapesDuringZoom(moving)).toBeGreaterThan(1);
    expect(await shapesDuringZoom(await openPlain(VALLEY))).toBe(1);
  });

  it("draws one input as a curve", async () => {
    const { picture } = await openPlain(ORDER);
    await soon(
      async () => (await part(picture, "contours").getAttribute("d")).split("L").length,
    ).toBeGreaterThan(5);
    expect(await part(picture, "axes").textContent()).toMatch(/Order size.*Yearly cost/);
  });

  it("turns three inputs by dragging and by keys, or shows any pair", async () => {
    const { excel, picture, tab } = await openPlain(SOLID);
    const first = await regionOf(picture);
    await picture.dragTo(picture, { targetPosition: { x: 30, y: 90 } });
    const dragged = await regionOf(picture);
    await excel.pane.getByRole("application").press("ArrowRight");
    expect(new Set([first, dragged, await regionOf(picture)]).size).toBe(3);
    await excel.pane.getByRole("application").press("Home");
    expect(await regionOf(picture)).toBe(first);
    await tab("Any pair");
    expect(await picture.getAttribute("aria-label")).toMatch(/^The region in Length, Width at/);
  });

  it("projects five inputs on the pair that is chosen", async () => {
    const { excel, picture, steps } = await openPlain(FIVE);
    await textOf(steps).toMatch(/shadow/);
    await excel.pane.getByRole("combobox", { name: "Input up the side" }).selectOption("Online");
    await excel.pane.getByRole("combobox", { name: "Input along the bottom" }).selectOption("Online");
    expect(await picture.getAttribute("aria-label")).toMatch(/^The region in Online, North at/);
  });

  it("draws three inputs under an equality in the plane, with contours", async () => {
    const { picture, steps } = await openPlain(PORTFOLIO);
    await textOf(steps).toMatch(/The other input follows from the equalities/);
    await soon(() => part(picture, "contours").locator("path").count()).toBeGreaterThan(4);
  });

  it("plays Levin's cuts at once, says that it is a replay, and offers the actual run", async () => {
    const { excel, slider, steps, press, button, map } = await openPane({
      sheets: { Model: sheetOf(VALLEY) },
    });
    const count = async () => Number(await slider.getAttribute("max"));
    await map.waitFor();
    const spill = await excel.spill("H2");
    await press("Watch how it was found");
    await textOf(steps).toMatch(/Replay, step 2 of .*This is a replay/);
    await press("Pause");
    await press("Last step");
    await textOf(steps).toMatch(/the best so far is within 0\.0(0\d+|1)%/);
    const told = await count();
    await press("Show the last digits");
    await soon(count).toBeGreaterThan(told);
    await press("Show the actual run");
    await button("Replay it by Levin’s method").waitFor();
    await textOf(steps).toMatch(/ Step 1 of .*Likeliest/);
    expect(await excel.spill("H2")).toEqual(spill);
  });

  it("replays a linear model too", async () => {
    const { slider, steps, picture } = await openSteps(CORNER);
    expect(Number(await slider.getAttribute("max"))).toBeGreaterThan(8);
    await textOf(steps).toMatch(/Replay, step 1 .*went straight to the answer/);
    await slider.fill("6");
    await part(picture, "cut").waitFor({ state: "attached" });
  });

  it.each([
    ["one input", DISCOUNT, "2730"],
    ["two inputs", RIPPLES, "−0\\.9\\d+"],
    ["three inputs", LUMPS, "1\\.\\d+"],
    ["whole numbers", WHOLE, "40"],
  ])("rules out boxes in %s, until only the best is left", async (_, model, best) => {
    const { picture, steps, press } = await openSteps(model);
    await textOf(steps).toMatch(/Step 1 of \d+\. The best could be anywhere/);
    const widthLeft = () =>
      part(picture, "region").evaluateAll((regions) => {
        const boxes = regions.map((region) => region.getBoundingClientRect());
        return Math.max(...boxes.map(({ right }) => right)) - Math.min(...boxes.map(({ left }) => left));
      });
    const whole = await widthLeft();
    await press("Last step");
    await textOf(steps).toMatch(new RegExp(`All else is ruled out. Nothing can beat ${best}`));
    expect(await widthLeft()).toBeLessThan(0.7 * whole);
    expect(await part(picture, "best").count()).toBe(1);
  });
});
