import { expect, it } from "vitest";
import { describeInBrowser } from "../support/browser.js";
import { openPane, soon, textOf } from "./driver.js";
import { BOWL, FIVE, ORDER, PORTFOLIO, RIPPLES, sheetOf, SOLID, VALLEY } from "./models.js";

const openPlain = (model, options) =>
  openPane({ sheets: { Model: sheetOf({ ...model, method: "centroid" }) }, ...options });

const part = (picture, name) => picture.locator(`[data-part=${name}]`);
const regionOf = (picture) => part(picture, "region").getAttribute("d");

/** How many different regions are drawn on the way from the first step to the last. */
async function shapesDuringZoom({ picture, press }) {
  await part(picture, "contours").waitFor();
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

  it("shows the searches of a model that is not convex", async () => {
    const { answer, steps, press } = await openPane({ sheets: { Model: sheetOf(RIPPLES) } });
    await textOf(answer).toMatch(/Lowest found for Noise local .*not convex/);
    await press("Last step");
    await textOf(steps).toMatch(/The best of the searches ended here, at −0\.9/);
  });

  it("replays a run with the plain method, and leaves the answer alone", async () => {
    const { excel, slider, log } = await openPane({ sheets: { Model: sheetOf(VALLEY) } });
    const count = async () => Number(await slider.getAttribute("max"));
    await log.waitFor();
    const [quick, spill] = [await count(), await excel.spill("H2")];
    await excel.pane.getByRole("switch", { name: /plain method/ }).check();
    await soon(count).toBeGreaterThan(quick);
    expect(await excel.spill("H2")).toEqual(spill);
  });
});
