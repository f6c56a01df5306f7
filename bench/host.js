// The built add-in in a browser, with the real office.js and the stand-in for Excel.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import { findBrowser } from "../scripts/find-browser.js";
import { memoryWorkbook } from "../src/formula/memory-workbook.js";
import { bookOf } from "../workbench/book.js";
import { serveWorkbench } from "../workbench/server.js";
import { duration, rounded, table } from "./measure.js";
import { cellsOf } from "./models.js";
import { minimising } from "./ours.js";

const LOADED = {
  functions: "before formulas work",
  seek: "by the first CGSEEK",
  blocks: "by the first model of more than six inputs",
  local: "by the first model that is not proved convex",
  whole: "by the first model with whole numbers",
  ratios: "by the first constraint on a ratio",
  errors: "by the first model that has no value",
  pane: "when the pane opens",
  report: "in a saved report",
};
const kilobytes = (bytes) => `${rounded(bytes.length / 1000)} KB`;

function build(folder) {
  const targets = ["--env", "target=add-in,report,workbench", "--env", `out=${folder}`];
  execFileSync(process.execPath, ["node_modules/webpack/bin/webpack.js", ...targets]);
}

function printSizes(folder) {
  const print = table("Scripts", "script", "loaded", "minified", "gzipped");
  for (const target of ["add-in", "report"]) {
    for (const name of readdirSync(path.join(folder, target)).filter((name) => name.endsWith(".js"))) {
      const bytes = readFileSync(path.join(folder, target, name));
      const [script] = name.split(".");
      print(script, LOADED[script] ?? "", kilobytes(bytes), kilobytes(gzipSync(bytes)));
    }
  }
}

/**
 * Runs in the page. Notes how long each task keeps the thread, from the gaps between messages that it sends itself.
 * The stand-in shares that thread, as Excel would not, so the time in its own methods is taken off.
 */
function watchStretches() {
  const { host } = window.workbench;
  let hostTime = 0;
  for (const method of ["execute", "type"]) {
    const original = host[method].bind(host);
    host[method] = (...args) => {
      const start = performance.now();
      const result = original(...args);
      hostTime += performance.now() - start;
      return result;
    };
  }
  window.stretches = [];
  const { port1, port2 } = new MessageChannel();
  let last = performance.now();
  port1.onmessage = () => {
    const now = performance.now();
    if (now - last - hostTime > 5) window.stretches.push(now - last - hostTime);
    [last, hostTime] = [now, 0];
    port2.postMessage(null);
  };
  port2.postMessage(null);
}

async function solveInPage(page, rows) {
  const book = JSON.stringify(bookOf(memoryWorkbook({ Model: cellsOf("least absolute", rows) })));
  const opening = { grid: false, page: "/add-in/index.html" };
  await page.evaluate(([book, opening]) => window.workbench.open(JSON.parse(book), opening), [book, opening]);
  await page.evaluate(() => window.workbench.remote.idle());
  await page.evaluate(watchStretches);
  return page.evaluate(async (formula) => {
    const { remote } = window.workbench;
    remote.takeRoundTrips();
    remote.enter("N1", formula);
    await remote.idle();
    const trips = remote.takeRoundTrips().filter(({ kind }) => kind === "read");
    return { trips, stretches: window.stretches, status: remote.spill("N1").at(-1).at(-1) };
  }, minimising());
}

async function printRoundTrips(folder, executablePath) {
  const headings = ["rows", "status", "round trips", "largest", "longest stretch", "stretches over 50 ms"];
  const print = table("A least-absolute fit through office.js", ...headings);
  const { url, server } = await serveWorkbench(folder);
  const args = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"];
  const browser = await chromium.launch({ executablePath, args });
  try {
    for (const rows of [10_000, 100_000]) {
      const page = await browser.newPage();
      await page.goto(`${url}/?bare`);
      const { trips, stretches, status } = await solveInPage(page, rows);
      const largest = `${rounded(Math.max(...trips.map(({ bytes }) => bytes)) / 1e6)} MB`;
      const long = `${stretches.filter((stretch) => stretch > 50).length} of ${stretches.length}`;
      print(
        rows.toLocaleString("en"),
        status.error ?? status,
        trips.length,
        largest,
        duration(Math.max(...stretches)),
        long,
      );
      await page.close();
    }
  } finally {
    await browser.close();
    server.close().closeAllConnections();
  }
}

const folder = mkdtempSync(path.join(tmpdir(), "cgmin-bench-"));
try {
  build(folder);
  printSizes(folder);
  const browser = findBrowser();
  if (browser) await printRoundTrips(folder, browser);
  else console.log("\nNo Chrome, Edge or Chromium was found, so the round trips were not measured.");
} finally {
  rmSync(folder, { recursive: true, force: true });
}
