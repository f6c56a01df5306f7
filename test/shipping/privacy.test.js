import path from "node:path";
import { expect, it } from "vitest";
import { OFFICE_JS } from "../../scripts/page-policy.js";
import { CONNECT, OFFICE_JS_FOLDER } from "../../workbench/server.js";
import { NEAREST, NEAREST_FORMULA } from "../excel/models.js";
import { openAddIn } from "../support/add-in.js";
import { describeInBrowser } from "../support/browser.js";
import { partsOf } from "../taskpane/driver.js";

const CDN = new URL(".", OFFICE_JS).href;

/** Three of eight items, worth 1 to 8, may be taken. */
const FILLING = { D9: "=SUM(A1:A8)", E9: "<=", F9: 3.5, B9: "=SUMPRODUCT(A1:A8,B1:B8)" };
for (let row = 1; row <= 8; row++)
  Object.assign(FILLING, { [`A${row}`]: 0, [`B${row}`]: row, [`D${row}`]: `=A${row}`, [`E${row}`]: "bin" });
const FILLING_FORMULA = '=CGMAX(D1:F9,B9,,A1:A8,"inputs")';

/** Opens the page exactly as built. The test answers for Microsoft's CDN, from the package's copy. */
async function openAsBuilt(sheets = {}, prepareMore = () => {}) {
  const requests = [];
  const prepare = async (page) => {
    await prepareMore(page);
    await page.addInitScript(`if (parent !== window) ${CONNECT}`);
    await page.route(`${CDN}**`, (route) =>
      route.fulfill({ path: path.join(OFFICE_JS_FOLDER, route.request().url().slice(CDN.length)) }),
    );
    // A Worker's requests count as those of the frame that started it. A blob is in memory.
    page.on("request", (request) => {
      if (request.frame().parentFrame() && !request.url().startsWith("blob:"))
        requests.push(`${request.method()} ${request.url()}`);
    });
  };
  const excel = await openAddIn({
    sheets: { Model: { ...NEAREST, J1: NEAREST_FORMULA }, ...sheets },
    query: "?as-built",
    prepare,
  });
  const own = new URL("/add-in/", excel.page.url()).href;
  const asked = () =>
    requests.map((request) =>
      request
        .replace(own, "")
        .replace(CDN, "CDN/")
        .replace(/[.?][0-9a-f]{8}/, ""),
    );
  return { excel, asked };
}

describeInBrowser("the production build", () => {
  it("asks only for its own files and office.js, and for the pane's only when that is shown", async () => {
    const { excel, asked } = await openAsBuilt();
    expect(await excel.values("K5")).toEqual([["optimal"]]);
    const atStart = [
      "index.html?as-built",
      "CDN/office.js",
      "CDN/excel-win32-16.01.js",
      "CDN/en-us/office_strings.js",
      "functions.js",
      "worker.js",
      "solver.js",
    ];
    expect(asked().sort()).toEqual(atStart.map((file) => `GET ${file}`).sort());

    await excel.showPane();
    await partsOf(excel.pane).map.first().waitFor();
    // The pane has Workers of its own.
    const later = ["pane.js", "worker.js", "solver.js", "study.js"];
    expect(new Set(asked().slice(atStart.length))).toEqual(new Set(later.map((file) => `GET ${file}`)));
  });

  it("fetches the search for a model that is not convex when one needs it, and says so if it can't", async () => {
    const { excel, asked } = await openAsBuilt();
    await excel.type("M2", "=SIN(M1)+M1^2/10");
    const formula = '=CGMIN(,M2,,M1,"inputs")';
    excel.page.removeAllListeners("console");
    await excel.page.route("**/branching.*.js", (route) => route.abort(), { times: 1 });
    await excel.type("M4", formula);
    expect(await excel.message("M4")).toMatch(/couldn't fetch.*Check the connection/);

    await excel.type("M4", formula);
    expect(await excel.spill("M4")).toEqual([[expect.closeTo(-1.30644, 4)]]);
    expect(asked().filter((request) => request === "GET branching.js")).toHaveLength(2);
  });

  it.each([
    ["in a Worker", () => {}],
    ["on the page", (page) => page.addInitScript("delete window.Worker")],
  ])("fetches HiGHS %s when a model needs it, and says so if it can't", async (_, prepare) => {
    const { excel, asked } = await openAsBuilt({ Plan: FILLING }, prepare);
    excel.page.removeAllListeners("console");
    const refuse = (route) => route.abort();
    await excel.page.context().route("**/*.wasm", refuse);
    await excel.type("Plan!H1", FILLING_FORMULA);
    expect(await excel.message("Plan!H1")).toMatch(/couldn't fetch.*Check the connection/);

    await excel.page.context().unroute("**/*.wasm", refuse);
    const before = asked().length;
    await excel.type("Plan!H1", FILLING_FORMULA);
    expect((await excel.spill("Plan!H1")).flat()).toEqual([0, 0, 0, 0, 0, 1, 1, 1]);
    expect(asked().slice(before)).toEqual(["GET highs.wasm"]);
  });

  it.each([
    ["page", (excel) => excel.pane],
    ["Worker", (excel) => excel.page.workers()[0]],
  ])("has a policy that lets its %s open no connection and evaluate no text", async (_, scopeOf) => {
    const { excel } = await openAsBuilt();
    excel.page.removeAllListeners("console");
    excel.page.removeAllListeners("pageerror");
    const refused = await scopeOf(excel).evaluate(
      (ownFile) =>
        new Promise((resolve) => {
          const refused = [];
          addEventListener("securitypolicyviolation", ({ effectiveDirective }) => {
            if (refused.push(effectiveDirective) === 2) resolve(refused.sort());
          });
          fetch(ownFile).catch(() => {});
          setTimeout("self.evaluated = true");
        }),
      new URL("functions.json", excel.pane.url()).href,
    );
    expect(refused).toEqual(["connect-src", "script-src"]);
  });
});
