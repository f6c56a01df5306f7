import axe from "axe-core";
import { expect } from "vitest";
import { openAddIn } from "../support/add-in.js";

const PATIENCE = { timeout: 30_000, interval: 50 };

/** `expect` for something that the page will soon show. */
export const soon = (read) => expect.poll(read, PATIENCE);

export const textOf = (locator) =>
  soon(async () => (await locator.allInnerTexts()).join("\n").replace(/\s+/g, " "));

/** A named part of a picture. */
export const part = (picture, name) => picture.locator(`[data-part=${name}]`);

/** Waits until the pane has asked Excel nothing for longer than it ever puts work off. */
export async function untilQuiet(excel) {
  do await excel.page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 1000)));
  while ((await excel.takeRoundTrips()).length);
}

/** The parts of a page that shows a run, found as a user of a screen reader would find them. */
export function partsOf(page) {
  const button = (name) => page.getByRole("button", { name, exact: true });
  return {
    button,
    press: (name) => button(name).click(),
    choose: (name) => page.getByRole("menuitem", { name }).click(),
    tab: (name) => page.getByRole("tab", { name }).click(),
    box: (name) => page.getByRole("textbox", { name, exact: true }),
    openList: () => page.getByRole("button", { name: /^[\d,]+ (formulas|problems)/ }).click(),
    answer: page.getByRole("region", { name: "Result" }),
    inputs: page.getByRole("region", { name: "Inputs" }).filter({ has: page.getByRole("table") }),
    limits: page.getByRole("region", { name: "Limits" }),
    steps: page.getByRole("tabpanel", { name: "Steps" }),
    map: page.getByRole("img", { name: / against / }),
    bars: page.getByRole("img", { name: / as bars/ }),
    picture: page.getByRole("img", { name: /^The (region|boxes that are left) in/ }),
    chart: page.getByRole("img", { name: /^Progress at/ }),
    slider: page.getByRole("slider", { name: "Step" }),
    log: page.getByRole("listbox", { name: "Log" }),
    list: page.getByRole("listbox", { name: /formulas|problems/ }),
    alert: page.getByRole("alert"),
    status: page.getByRole("status"),
  };
}

/** The built add-in with its pane shown, at the least width that it must work at. */
export async function openPane({ pageOptions, ...options } = {}) {
  const excel = await openAddIn({
    showPane: true,
    width: 320,
    pageOptions: { reducedMotion: "reduce", ...pageOptions },
    ...options,
  });
  await excel.page.frameLocator("iframe").getByRole("tab", { name: "Inspect" }).waitFor();
  return { excel, ...partsOf(excel.page.frameLocator("iframe")) };
}

/** What axe finds serious or critical in a page or frame, and whether anything scrolls sideways. */
export async function faultsOf(frame) {
  await frame.evaluate(axe.source);
  return frame.evaluate(async () => {
    await Promise.all(
      document
        .getAnimations()
        .filter((animation) => animation.effect.getTiming().iterations === 1)
        .map((animation) => animation.finished.catch(() => {})),
    );
    const { violations } = await window.axe.run(document, { preload: false, resultTypes: ["violations"] });
    const scrollers = [
      document.documentElement,
      ...document.querySelectorAll("[role=tabpanel], [role=listbox]"),
    ];
    return [
      ...violations
        .filter(({ impact }) => impact === "serious" || impact === "critical")
        .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)),
      ...scrollers
        .filter((box) => box.scrollWidth > box.clientWidth)
        .map((box) => `${box.ariaLabel} is too wide`),
    ];
  });
}
