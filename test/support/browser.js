import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { findBrowser } from "../../scripts/find-browser.js";
import { built } from "./builds.js";

const NO_BROWSER = "No Chrome, Edge or Chromium was found. Install one, or give its path in CGMIN_BROWSER.";
const executablePath = findBrowser();

let browser;
let cleanUps = [];

/** Runs after the present test, last first. It may fail the test. */
export const afterThisTest = (cleanUp) => cleanUps.unshift(cleanUp);

async function cleanUp() {
  const failures = [];
  for (const step of cleanUps) await step().catch((failure) => failures.push(failure));
  cleanUps = [];
  if (failures.length) throw failures[0];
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
      // No name resolves, so neither a page nor the browser itself can reach another machine by name.
      const args = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"];
      browser = await chromium.launch({ executablePath, args });
    });
    afterEach(cleanUp);
    afterAll(() => browser?.close());
    tests();
  });
}

/** A page for this test. The test fails if the page throws, or asks for anything that is not on this machine. */
export async function newPage(options = {}) {
  const context = await browser.newContext(options);
  const faults = [];
  await context.route(
    ({ protocol, hostname }) => /^(http|ws)/.test(protocol) && hostname !== "127.0.0.1",
    (route) => {
      faults.push(`asked for ${route.request().url()}`);
      return route.abort();
    },
  );
  const page = await context.newPage();
  page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
  page.on(
    "console",
    (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()),
  );
  afterThisTest(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  return page;
}
