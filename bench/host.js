// The built add-in in a browser, with the real office.js and the stand-in for Excel.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import { findBrowser } from "../scripts/find-browser.js";
import { memoryWorkbook } from "../src/formula/workbook/memory-workbook.js";
import { bookOf } from "../workbench/book.js";
import { serveWorkbench } from "../workbench/server.js";
import { duration, rounded, table } from "./measure.js";
import { campaigns, cellsOf, INPUTS, OBJECTIVE } from "./models.js";
import { minimising, withResults } from "./ours.js";

const LOADED = {
  functions: "on the page, before formulas register",
  worker: "in the Worker, by the first formula",
  solver: "in the Worker, by the first formula",
  pane: "on the page, when the pane opens",
  report: "in a saved report",
};
/** The stretches are those of the median replay. */
const REPLAYS = 5;
/** With these for constraints, CGMIN must find the inputs among all the numbers that feed the objective. */
const BOUNDS = Object.fromEntries(
  INPUTS.flatMap((input, at) =>
    [`=${input}`, ">=", -100].map((content, column) => ["ABC"[column] + (7 + at), content]),
  ),
);
const fit = (name, rows) => ({ name, rows, cells: cellsOf(name, rows), formula: minimising() });
const SOLVES = [
  () => fit("least absolute", 10_000),
  () => fit("least absolute", 100_000),
  () => ({
    name: "penalty (IF), inputs left out",
    rows: 100_000,
    cells: { ...cellsOf("penalty (IF)", 100_000), ...BOUNDS },
    formula: `=CGMIN(A7:C9,${OBJECTIVE})`,
  }),
  () => ({ name: "campaigns, an input in each row", rows: 2000, ...campaigns(2000), passed: /^[A-D]\d+$/ }),
];
const kilobytes = (bytes) => `${rounded(bytes.length / 1000)} KB`;

function build(folder) {
  const targets = ["--env", "target=add-in,report,workbench", "--env", `out=${folder}`];
  execFileSync(process.execPath, ["node_modules/webpack/bin/webpack.js", ...targets]);
}

function printSizes(folder) {
  const print = table("Scripts", "script", "loaded", "minified", "gzipped");
  for (const target of ["add-in", "report"]) {
    for (const name of readdirSync(path.join(folder, target)).filter((name) => /\.(js|wasm)$/.test(name))) {
      const bytes = readFileSync(path.join(folder, target, name));
      const [script] = name.split(".");
      print(
        name.replace(/\.\w{8}\./, "."),
        LOADED[script] ?? "in the Worker, when needed",
        kilobytes(bytes),
        kilobytes(gzipSync(bytes)),
      );
    }
  }
}

/** Runs in the page. Keeps the stand-in's reply to each request that reads. */
function recordReplies() {
  const { host } = window.workbench;
  const execute = host.execute.bind(host);
  window.replies = [];
  host.execute = (request, ...rest) => {
    const reply = execute(request, ...rest);
    if (host.roundTrips.at(-1).kind === "read") window.replies.push([JSON.stringify(request), reply]);
    return reply;
  };
}

/** Runs in the page. Answers from a recording, and notes how long each task keeps the thread, less the stand-in's part. */
function replayAndWatch(recording) {
  const { host } = window.workbench;
  const execute = host.execute.bind(host);
  const replies = new Map(recording);
  host.execute = (request, ...rest) => replies.get(JSON.stringify(request)) ?? execute(request, ...rest);
  let last;
  for (const method of ["type", "execute"]) {
    const work = host[method].bind(host);
    host[method] = (...args) => {
      const start = performance.now();
      const result = work(...args);
      last += performance.now() - start;
      return result;
    };
  }
  window.stretches = [];
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    const now = performance.now();
    if (now - last > 5) window.stretches.push(now - last);
    last = now;
    port2.postMessage(null);
  };
  port2.postMessage(null);
}

async function solveInPage(browser, url, cells, formula, prepare) {
  const page = await browser.newPage();
  await page.goto(`${url}/?bare`);
  const book = JSON.stringify(bookOf(memoryWorkbook({ Model: cells })));
  const opening = { grid: false, page: "/add-in/index.html" };
  await page.evaluate(([book, opening]) => window.workbench.open(JSON.parse(book), opening), [book, opening]);
  await page.evaluate(() => window.workbench.remote.idle());
  await prepare(page);
  const result = await page.evaluate(async (formula) => {
    const { remote } = window.workbench;
    remote.takeRoundTrips();
    remote.enter("N1", formula);
    await remote.idle();
    const trips = remote.takeRoundTrips().filter(({ kind }) => kind === "read");
    return { trips, replies: window.replies, stretches: window.stretches, spill: remote.spill("N1") };
  }, formula);
  await page.close();
  return result;
}

/**
 * Excel has a process of its own, but the stand-in shares the page's thread and its heap. So the stretches are
 * measured in other pages, where the stand-in holds none of the rows and only repeats its replies from the first.
 */
async function measure(browser, url, { cells, formula, passed = /^[A-C]\d+$/ }) {
  const first = await solveInPage(browser, url, cells, formula, (page) => page.evaluate(recordReplies));
  const kept = Object.entries(withResults(cells)).filter(([address]) => passed.test(address));
  const values = Object.fromEntries(kept.map(([address, content]) => [address, content.value ?? content]));
  const replays = [];
  for (let done = 0; done < REPLAYS; done++) {
    const { spill, stretches } = await solveInPage(browser, url, values, formula, (page) =>
      page.evaluate(replayAndWatch, first.replies),
    );
    if (JSON.stringify(spill) !== JSON.stringify(first.spill))
      throw new Error("The replay gave another answer.");
    replays.push(stretches);
  }
  replays.sort((a, b) => Math.max(...a) - Math.max(...b));
  return { trips: first.trips, stretches: replays[REPLAYS >> 1], status: first.spill.at(-1).at(-1) };
}

async function printRoundTrips(folder, executablePath) {
  const headings = [
    "model",
    "rows",
    "status",
    "round trips",
    "largest",
    "longest stretch on the page",
    "stretches over 50 ms",
  ];
  const print = table("Solves through office.js", ...headings);
  const { url, server } = await serveWorkbench(folder);
  const args = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"];
  const browser = await chromium.launch({ executablePath, args });
  try {
    for (const make of SOLVES) {
      const { name, rows, ...model } = make();
      const { trips, stretches, status } = await measure(browser, url, model);
      const largest = `${rounded(Math.max(...trips.map(({ bytes }) => bytes)) / 1e6)} MB`;
      const long = `${stretches.filter((stretch) => stretch > 50).length} of ${stretches.length}`;
      print(
        name,
        rows.toLocaleString("en"),
        status.error ?? status,
        trips.length,
        largest,
        duration(Math.max(...stretches)),
        long,
      );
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
