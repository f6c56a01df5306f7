import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { OFFICE_JS } from "../../scripts/page-policy.js";
import { NEAREST, NEAREST_FORMULA } from "../excel/models.js";
import { openActions, openAddIn, openWorkbench } from "../support/add-in.js";
import { describeInBrowser } from "../support/browser.js";
import { built } from "../support/builds.js";
import { openPane, soon, textOf } from "../taskpane/driver.js";

const near = (value) => expect.closeTo(value, 3);
const sheetsWith = (cells) => ({ Model: { ...NEAREST, ...cells } });
const inputsAt = async (excel, cell) => (await excel.spill(cell)).slice(0, 2).map((row) => row.at(-1));
const builtFile = async (name) => readFileSync(path.join(await built("add-in"), name), "utf8");

describeInBrowser("what Office does differently from place to place", () => {
  it.each(["PC", "OfficeOnline"])("names are read in a German Excel on %s", async (platform) => {
    const names = {
      Half: "0.5",
      Counts: "TRUE",
      Weights: "{0.5,1.5}",
      Shifted: "MAX(Model!$B$1-1.5,-100)",
      "Model!solver_opt": "Model!$B$3",
      "Model!solver_adj": "Model!$B$2,Model!$B$1",
    };
    const B3 = "=(Shifted-Half)^2+(B2-IF(Counts,Half*B5,0))^2+0*SUM(Weights*B1)";
    const sheets = sheetsWith({ B3, B5: 6, J1: "=CGMIN(,B3)" });
    const excel = await openAddIn({ sheets, names, german: true, platform });
    expect(await excel.message("J1")).toBe("");
    expect(await inputsAt(excel, "J1")).toEqual([near(3), near(2)]);
  });

  it("constraints that are left out may arrive as 0, but a 0 that was typed is refused", async () => {
    const sheets = sheetsWith({
      J1: "=CGMIN(,B3,,B1:B2)",
      L1: '=CGMIN("",B3,,B1:B2)',
      N1: '=CGMIN(B4:D4,B3,,B1:B2,"objective")-CGMIN(,B3,,B1:B2,"objective")',
      P1: "=CGMIN(0,B3,,B1:B2)",
    });
    const excel = await openAddIn({ sheets, omittedAs: 0 });
    for (const cell of ["J1", "L1"]) expect(await inputsAt(excel, cell)).toEqual([near(4), near(5)]);
    expect(await excel.values("N1")).toEqual([[near(8)]]);
    expect(await excel.message("P1")).toMatch(/constraints argument is 0/);
  });

  it("arguments may come as data types", async () => {
    const sheets = sheetsWith({
      J1: '=CGMIN(B4:D4,B3,1E-9,"B1:B2","inputs")',
      L1: "=CGMIN(B4:D4,B3,1/0,B1:B2)",
    });
    const excel = await openAddIn({ sheets, richArguments: true });
    expect(await inputsAt(excel, "J1")).toEqual([near(2), near(3)]);
    expect(await excel.message("L1")).toMatch(/eps argument is #DIV\/0!/);
  });

  it.each(["InvalidSelection", "InactiveWorkbook"])("a formula waits out %s", async (code) => {
    const excel = await openAddIn({ sheets: sheetsWith() });
    await excel.sendBehind(code);
    await excel.takeRoundTrips();
    await excel.enter("J1", NEAREST_FORMULA);
    let trips = 0;
    await soon(async () => (trips += (await excel.takeRoundTrips()).length)).toBeGreaterThan(3);
    expect(await excel.values("J1")).toEqual([[{ error: "#BUSY!" }]]);
    await excel.sendBehind();
    await excel.idle();
    expect(await inputsAt(excel, "J1")).toEqual([near(2), near(3)]);
  });

  it.each([false, true])(
    "hidden formulas are no constants (Excel conceals them: %s)",
    async (concealsFormulas) => {
      const excel = await openAddIn({
        sheets: sheetsWith({ C3: "=(B1-G1)^2", B3: "=C3+(B2-G2)^2+0*B1" }),
        concealsFormulas,
      });
      await excel.hideFormulas("C2:C3");
      await excel.protect("Model");
      await excel.type("J1", NEAREST_FORMULA);
      if (concealsFormulas) expect(await excel.message("J1")).toMatch(/^Model!C3 is hidden.*Unprotect/);
      else expect(await inputsAt(excel, "J1")).toEqual([near(2), near(3)]);
    },
  );

  it("on the web, a range that is too large to pass can be given as text", async () => {
    const sheets = { ...sheetsWith(), Limits: { A1: "=Model!B4", B1: "<=", C1: 5 } };
    const excel = await openAddIn({ sheets, platform: "OfficeOnline" });
    await excel.type("J1", "=CGMIN(Limits!A1:C300000,B3,,B1:B2)");
    expect(await excel.values("J1")).toEqual([[{ error: "#CALC!" }]]);
    await excel.type("J1", '=CGMIN("Limits!A:C",B3,,B1:B2)');
    expect(await inputsAt(excel, "J1")).toEqual([near(2), near(3)]);
  });

  it("on Mac, the pane has the message that the cell lacks, and offers no download", async () => {
    const sheets = sheetsWith({ J1: "=CGMIN(B4:D4,B3,-1,B1:B2)" });
    const { excel, press } = await openPane({ sheets, platform: "Mac" });
    expect(await excel.message("J1")).toBe("");
    await textOf(excel.pane.locator("#pane")).toMatch(/eps argument is -1/);
    await excel.type("J1", NEAREST_FORMULA);
    await press("Save");
    const choices = textOf(excel.pane.getByRole("menuitem"));
    await choices.toMatch(/picture on the sheet/);
    await choices.not.toMatch(/as a file/);
    const { functions } = JSON.parse(await builtFile("functions.json"));
    // The pane lists problems, so only those may send a user there.
    const pointing = functions.filter(({ description }) => /pane/.test(description));
    expect(pointing.map(({ name }) => name)).toEqual(["CGMIN", "CGMAX", "CGSEEK"]);
    for (const { description, parameters } of pointing) {
      expect(description).toMatch(/pane explains/);
      expect(parameters[1].description).toMatch(/Data > CGMIN/);
    }
  });

  it("no script that a formula needs has a lookbehind, which an older Mac can't parse", async () => {
    const scripts = readdirSync(await built("add-in")).filter((name) => name.endsWith(".js"));
    expect(scripts).toContain("functions.js");
    for (const name of scripts)
      expect((await builtFile(name)).match(/.{0,40}\(\?<[=!].{0,40}/g), name).toBeNull();
  });
});

describeInBrowser(
  "a preview of a formula's value",
  () => {
    it("is answered at once, while the cell is edited, and is not reported to the pane", async () => {
      const excel = await openActions({ sheets: sheetsWith() });
      await excel.setEditing(true);
      const outcome = await excel.act(async ({ subscribeToRuns }) => {
        const reported = [];
        subscribeToRuns((cell) => reported.push(cell));
        // The pinned office.js is older than previews, so this calls the function as a newer one would.
        const invocation = {
          isInValuePreview: true,
          address: "Model!J1",
          parameterAddresses: ["", "Model!B3"],
        };
        const { CGMIN } = window.CustomFunctions._association.mappings;
        return { result: await CGMIN(null, [[25]], null, null, null, null, invocation), reported };
      });
      expect(outcome).toEqual({ result: [["Press Enter to solve"]], reported: [] });
    });
  },
  ["workbench", "actions"],
);

describeInBrowser("the page, where Microsoft's hosts are concerned", () => {
  const NO_OFFICE = /couldn't fetch Office's library/;

  /** The page as built, by itself. The test answers for every other host. */
  async function openAlone(answer) {
    const page = await openWorkbench("?bare");
    await page.route(({ hostname }) => hostname !== "127.0.0.1", answer);
    await page.goto(new URL("/add-in/index.html?as-built", page.url()).href);
    return page;
  }

  it("says so when office.js can't be fetched", async () => {
    const page = await openAlone((route) => route.abort());
    await textOf(page.getByRole("alert")).toMatch(NO_OFFICE);
  });

  it("says so when office.js never starts", async () => {
    const page = await openWorkbench("?bare");
    await page.clock.install();
    await page.route("**/excel-win32-*.js", () => {});
    const asked = page.waitForRequest("**/excel-win32-*.js");
    await page.evaluate(() => {
      const settings = { date1904: false, manual: false, precisionAsDisplayed: false };
      const book = {
        sheets: ["Sheet1"],
        cells: [],
        merges: [],
        hiddenRows: [],
        names: [],
        tables: [],
        settings,
      };
      void window.workbench.open(book, { grid: false });
    });
    await asked;
    await soon(async () => {
      await page.clock.fastForward(31_000);
      return page.frameLocator("iframe").getByRole("alert").allInnerTexts();
    }).toEqual([expect.stringMatching(NO_OFFICE)]);
  });

  it("may load scripts and frames from both of them", async () => {
    const page = await openAlone((route) => route.fulfill({ body: "" }));
    const hosts = [new URL(OFFICE_JS).origin, "https://officeapis.public.onecdn.static.microsoft"];
    for (const src of hosts.flatMap((host) => [`${host}/part.js`, `${host}/part.html`])) {
      const asked = page.waitForRequest(src);
      await page.evaluate((src) => {
        const element = document.createElement(src.endsWith(".js") ? "script" : "iframe");
        document.body.append(Object.assign(element, { src }));
      }, src);
      expect((await (await asked).response()).ok()).toBe(true);
    }
  });
});
