import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, it } from "vitest";
import { EXCEL_API } from "../../src/excel/host/support.js";
import { INTRODUCED } from "../../workbench/host/requirement-sets.js";
import { openAddIn } from "../support/add-in.js";
import { describeInBrowser } from "../support/browser.js";

/** From Microsoft's typings: the minor version of ExcelApi that brought a member, such as "Range.HasSpill". */
function introducedIn(typings, member) {
  const [, type, sets, first, rest] = /^(\w+)\.(set)?(\w)(\w+)$/.exec(member);
  const body = typings.slice(
    typings.indexOf(`    class ${type}${type === "FunctionResult" ? "<T>" : ""} extends`),
  );
  const declaration = body.search(new RegExp(`^ {8}(readonly )?${first.toLowerCase()}${rest}[:(]`, "m"));
  const note = body.slice(body.lastIndexOf("[Api set:", declaration)).split("]")[0];
  const versions = [...note.matchAll(/1\.(\d+)/g)].map((match) => Number(match[1]));
  return sets ? versions.at(-1) : versions[0];
}

it("the stand-in knows the requirement set of each member as the typings give it, and the add-in asks for all but one", () => {
  const all = readFileSync(createRequire(import.meta.url).resolve("@types/office-js/index.d.ts"), "utf8");
  const typings = all.slice(all.indexOf("declare namespace Excel {"));
  const stated = Object.fromEntries(
    Object.keys(INTRODUCED).map((member) => [member, introducedIn(typings, member)]),
  );
  expect(INTRODUCED).toEqual(stated);
  const later = Object.keys(stated).filter((member) => stated[member] > Number(EXCEL_API.slice(2)));
  expect(later).toEqual(["Range.GetMergedAreasOrNullObject"]);
});

/** Runs a batch of office.js in the add-in's page. Resolves to its error's code, if it has one. */
async function inExcel(excel, batch) {
  const context = await excel.pane.evaluateHandle(() => new window.Excel.RequestContext());
  await context.evaluate(batch);
  return context.evaluate((context) => context.sync().catch(({ code }) => code));
}

describeInBrowser("the stand-in", () => {
  it("gives results to the last digit", async () => {
    const excel = await openAddIn({ sheets: { Sheet1: { A1: 0.1, A2: "=A1+0.2", A3: "={1,2}/3E+20" } } });
    expect(await excel.values("A2:B3")).toEqual([
      [0.1 + 0.2, null],
      [1 / 3e20, 2 / 3e20],
    ]);
  });

  it("objects to a write with no pane open", async () => {
    const excel = await openAddIn();
    await inExcel(
      excel,
      ({ workbook }) => void (workbook.worksheets.getItem("Sheet1").getRange("A1").formulas = [[1]]),
    );
    expect(await excel.takeViolations()).toEqual([expect.stringContaining("by a worksheet function")]);
  });

  it("objects to a call from a later requirement set, or one that it doesn't know", async () => {
    const excel = await openAddIn({ excelApi: 8 });
    expect(await inExcel(excel, ({ workbook }) => void workbook.load("usePrecisionAsDisplayed"))).toBe(
      "ApiNotFound",
    );
    expect(await inExcel(excel, ({ workbook }) => void workbook.load("isDirty"))).toBe("ApiNotFound");
    expect(await excel.takeViolations()).toEqual([
      "Workbook.UsePrecisionAsDisplayed is not in ExcelApi 1.8.",
      "The stand-in has no Workbook.IsDirty.",
    ]);
  });

  it("fails the batches past fifty, and a reply past 5 MB", async () => {
    const excel = await openAddIn();
    const tooLarge = ({ workbook }) =>
      void workbook.worksheets.getItem("Sheet1").getRange("A1:Z30000").load("valueTypes");
    expect(await inExcel(excel, tooLarge)).toBe("ResponsePayloadSizeLimitExceeded");
    const outcomes = await excel.pane.evaluate(() => {
      const ask = () => window.Excel.run(async ({ workbook }) => void workbook.worksheets.load("items/name"));
      return Promise.allSettled(Array.from({ length: 60 }, ask)).then((all) =>
        all.map(({ status }) => status),
      );
    });
    expect(outcomes.filter((status) => status === "fulfilled")).toHaveLength(50);
    expect(await excel.takeViolations()).toEqual(["More than 50 batches were queued."]);
  });
});
