// Makes the pictures of the pane in docs/images: the built add-in, on workbooks in the stand-in for Excel.
import path from "node:path";
import { chromium } from "playwright-core";
import { memoryWorkbook } from "../src/formula/workbook/memory-workbook.js";
import { readXlsxFile } from "../src/xlsx/read.js";
import { bookOf } from "../workbench/book.js";
import { EXAMPLES, serveWorkbench } from "../workbench/server.js";
import { findBrowser } from "./find-browser.js";

const [built = "dist", ...wanted] = process.argv.slice(2);
const PANE = { width: 350, height: 640 };
const GAP = 16;

const example = (name) => readXlsxFile(path.join(EXAMPLES, `${name}.xlsx`));

/** A model whose inputs each lie between two bounds. */
function bounded(objective, formula, ...inputs) {
  const last = inputs.length;
  const cells = { A8: objective, B8: formula, H1: `=CGMIN(C1:G${last},B8,,B1:B${last})` };
  inputs.forEach(([label, start, low, high], k) => {
    const row = [label, start, low, "<=", `=B${k + 1}`, "<=", high];
    row.forEach((entry, column) => (cells["ABCDEFG"[column] + (k + 1)] = entry));
  });
  return memoryWorkbook({ Model: cells });
}

const atStep = (step) => async (pane) => {
  await pane.getByRole("tab", { name: "Steps" }).click();
  await pane.getByRole("slider").fill(String(step));
  await pane.getByRole("slider").blur();
};

async function whatIf(pane) {
  await pane.getByRole("tab", { name: "What if" }).click();
  await pane.getByRole("button", { name: /^Vary the limit Expected return/ }).click();
  await pane.getByRole("img", { name: / for each / }).waitFor();
}

/** Each picture is some panes side by side: a workbook, and what is done once its answer is in view. */
const PICTURES = {
  pane: [
    [await example("pricing")],
    [await example("pricing"), atStep(4)],
    [await example("portfolio"), whatIf],
  ],
  boxes: [
    [
      bounded("Yearly cost", "=90000/B1+0.6*B1+90*CEILING(B1/250,1)+1200*IF(B1>=600,1.8,2)", [
        "Batch",
        150,
        80,
        1000,
      ]),
      atStep(3),
    ],
    [
      bounded(
        "Noise",
        "=3+SIN(2*B1)*COS(2*B2)+0.06*(B1-1)^2+0.06*(B2-0.5)^2",
        ["Phase", 2, -3, 4],
        ["Pitch", 2, -3, 3],
      ),
      atStep(9),
    ],
    [await example("whole-numbers"), atStep(4)],
  ],
};

const executablePath = findBrowser();
if (!executablePath)
  throw new Error("No Chrome, Edge or Chromium was found. Give its path in CGMIN_BROWSER.");
const { url, server } = await serveWorkbench(built);
const browser = await chromium.launch({
  executablePath,
  args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
});

async function open(workbook) {
  const viewport = { width: 3 * PANE.width, height: PANE.height };
  const page = await browser.newPage({ viewport, deviceScaleFactor: 2, reducedMotion: "reduce" });
  page.setDefaultTimeout(120_000);
  await page.goto(`${url}/?bare`);
  await page.addStyleTag({ content: `:root { --pane-width: ${PANE.width}px }` });
  await page.evaluate(
    (book) => window.workbench.open(JSON.parse(book), { showPane: true, grid: false }),
    JSON.stringify(bookOf(workbook)),
  );
  const pane = page.frameLocator("iframe");
  await pane.getByRole("list", { name: "Key" }).waitFor();
  return { page, pane };
}

async function photograph([workbook, act]) {
  const { page, pane } = await open(workbook);
  await act?.(pane);
  await pane.getByRole("tabpanel", { name: "Inspect" }).evaluate((panel) => panel.scrollTo(0, 0));
  await page.mouse.move(0, 0);
  // The contours of a new view follow a moment after it.
  await page.waitForTimeout(3000);
  const shot = await page.locator("iframe").screenshot();
  await page.close();
  return `<img width="${PANE.width}" style="border: 1px solid #d1d1d1; border-radius: 8px" src="data:image/png;base64,${shot.toString("base64")}">`;
}

const isWanted = (name) => !wanted.length || wanted.includes(name);

try {
  for (const [name, panes] of Object.entries(PICTURES).filter(([name]) => isWanted(name))) {
    const images = [];
    for (const pane of panes) images.push(await photograph(pane));
    const page = await browser.newPage({ deviceScaleFactor: 2 });
    await page.setContent(`<div style="display: inline-flex; gap: ${GAP}px">${images.join("")}</div>`);
    await page.locator("div").screenshot({ path: `docs/images/${name}.png`, omitBackground: true });
  }
  if (isWanted("slide")) {
    const { page, pane } = await open(await example("price-break"));
    await pane.getByRole("button", { name: "Save" }).click();
    const saved = page.waitForEvent("download");
    await pane.getByRole("menuitem", { name: /as a file/ }).click();
    await (await saved).saveAs("docs/images/slide.png");
  }
} finally {
  await browser.close();
  server.close();
}
