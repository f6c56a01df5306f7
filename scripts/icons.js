// Draws assets/icon.svg at each size that the manifest names.
import { readFileSync } from "node:fs";
import { chromium } from "playwright-core";
import { findBrowser } from "./find-browser.js";

const browser = await chromium.launch({ executablePath: findBrowser() });
const page = await browser.newPage();
await page.setContent(
  `<style>body { margin: 0 } svg { display: block }</style>${readFileSync("assets/icon.svg")}`,
);
for (const size of [16, 32, 64, 80]) {
  await page.setViewportSize({ width: size, height: size });
  await page.screenshot({ path: `assets/icon-${size}.png`, omitBackground: true });
}
await browser.close();
