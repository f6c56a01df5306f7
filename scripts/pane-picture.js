// Makes docs/images/pane.png: the built add-in's pane, widened, on an example workbook in the stand-in for Excel.
import path from "node:path";
import { chromium } from "playwright-core";
import { readXlsxFile } from "../src/xlsx/read.js";
import { bookOf } from "../workbench/book.js";
import { EXAMPLES, serveWorkbench } from "../workbench/server.js";
import { findBrowser } from "./find-browser.js";

const [built = "dist", example = "pricing", step = "4"] = process.argv.slice(2);
const PANE = { width: 900, height: 778 };

const executablePath = findBrowser();
if (!executablePath)
  throw new Error("No Chrome, Edge or Chromium was found. Give its path in CGMIN_BROWSER.");
const book = JSON.stringify(bookOf(await readXlsxFile(path.join(EXAMPLES, `${example}.xlsx`))));
const { url, server } = await serveWorkbench(built);
const browser = await chromium.launch({
  executablePath,
  args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
});
try {
  const viewport = { width: 2 * PANE.width, height: PANE.height };
  const page = await browser.newPage({ viewport, deviceScaleFactor: 2, reducedMotion: "reduce" });
  await page.goto(`${url}/?bare`);
  await page.addStyleTag({ content: `:root { --pane-width: ${PANE.width}px }` });
  await page.evaluate(
    (book) => window.workbench.open(JSON.parse(book), { showPane: true, grid: false }),
    book,
  );
  await page.evaluate(() => window.workbench.remote.idle());

  const pane = page.frameLocator("iframe");
  await pane.getByRole("switch", { name: /plain method/ }).check();
  await pane.locator("[aria-busy=false]").waitFor();
  await pane.getByRole("button", { name: /^Show / }).click();
  await pane.getByRole("slider").fill(step);
  await pane.getByRole("slider").blur();
  await pane.getByRole("tabpanel").evaluate((panel) => panel.scrollTo(0, 0));
  await page.mouse.move(0, 0);
  // The contours of a new view follow a moment after it.
  await page.waitForTimeout(1500);
  await page.locator("iframe").screenshot({ path: "docs/images/pane.png" });
} finally {
  await browser.close();
  server.close();
}
