import { chromium } from "playwright-core";
import { afterEach, beforeAll, describe, expect, it } from "vitest";
import { findBrowser } from "../../scripts/find-browser.js";
import { serveWorkbench } from "../../workbench/server.js";
import { BUILT, built } from "./builds.js";

const NO_BROWSER = "No Chrome, Edge or Chromium was found. Install one, or give its path in CGMIN_BROWSER.";
const executablePath = findBrowser();

let browser;
let workbench;
/** By their options, the contexts that later tests may use again. */
const contexts = new Map();
let faults = [];
let cleanUps = [];

/** Runs after the present test, last first. It may fail the test. */
export const afterThisTest = (cleanUp) => cleanUps.unshift(cleanUp);

async function cleanUp() {
  const failures = [];
  for (const step of cleanUps) await step().catch((failure) => failures.push(failure));
  const seen = faults;
  [cleanUps, faults] = [[], []];
  if (failures.length) throw failures[0];
  expect(seen).toEqual([]);
}

/** One browser and one server serve all the files of a test process, and end with it. */
async function start() {
  // No name resolves, so neither a page nor the browser itself can reach another machine by name.
  const args = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"];
  workbench = await serveWorkbench(BUILT);
  browser = await chromium.launch({ executablePath, args: [...args, "--process-per-site"] });
}

/** `describe` for tests that need a browser. `builds` are made first, outside any test's time limit. */
export function describeInBrowser(name, tests, builds = ["workbench", "add-in"]) {
  if (!executablePath && process.env.CI) return it(name, () => expect.fail(NO_BROWSER));
  if (!executablePath) {
    process.stderr.write(`Skipping "${name}". ${NO_BROWSER}\n`);
    return describe.skip(name, tests);
  }
  return describe(name, () => {
    beforeAll(async () => {
      for (const target of builds) await built(target);
      if (!browser) await start();
    });
    afterEach(cleanUp);
    tests();
  });
}

export const workbenchAddress = () => workbench.url;

/**
 * A new process spends longer compiling office.js and the stand-in than most tests take. So tests share a context,
 * and a page that stays open keeps its process alive.
 */
async function contextWith(options) {
  const key = JSON.stringify(options);
  if (contexts.has(key)) return contexts.get(key);
  const context = await browser.newContext(options);
  contexts.set(key, context);
  await context.route(
    ({ protocol, hostname }) => /^(http|ws)/.test(protocol) && hostname !== "127.0.0.1",
    (route) => {
      faults.push(`asked for ${route.request().url()}`);
      return route.abort();
    },
  );
  await (await context.newPage()).goto(`${workbench.url}/connect.js`);
  // These reach all of a context's pages, so it ends with the test that uses one.
  for (const [owner, method] of [
    [context, "route"],
    [context.clock, "install"],
  ]) {
    const original = owner[method].bind(owner);
    owner[method] = (...args) => {
      if (contexts.get(key) === context && contexts.delete(key)) cleanUps.push(() => context.close());
      return original(...args);
    };
  }
  return context;
}

/** A page for this test. The test fails if the page throws, or asks for anything that is not on this machine. */
export async function newPage({ viewport, ...options } = {}) {
  const page = await (await contextWith(options)).newPage();
  if (viewport) await page.setViewportSize(viewport);
  page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
  page.on(
    "console",
    (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()),
  );
  afterThisTest(() => page.close());
  return page;
}
