import { readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { pageOf } from "../../src/cli/report.js";
import { memoryWorkbook } from "../../src/formula/workbook/memory-workbook.js";
import { Reporter } from "../../src/picture/reporter.js";
import { describeInBrowser, newPage } from "../support/browser.js";
import { built } from "../support/builds.js";
import { faultsOf, part, partsOf, soon, textOf } from "./driver.js";
import { BOWL, RIPPLES, sheetOf, SOLID, studyIn, VALLEY } from "./models.js";

const MARKUP = '</script><img src="x"><!-- $& \u2028';

async function openReport(report, options) {
  const folder = await built("report");
  const file = path.join(folder, "page.html");
  await writeFile(file, pageOf(report, await readFile(path.join(folder, "report.js"), "utf8")));
  const page = await newPage({ reducedMotion: "reduce", ...options });
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(file).href);
  return { page, requests, ...partsOf(page) };
}

async function reportOf(studies, book, room) {
  const reporter = new Reporter(memoryWorkbook({ Model: {} }), room);
  const problems = [];
  for (const study of studies) problems.push(await reporter.report(`Model!H${problems.length + 1}`, study));
  return { book, problems };
}

const studiesOf = (...models) => models.map((model) => studyIn(sheetOf(model)));

it("keeps a report of 500 problems small, with every answer in it", async () => {
  const { problems } = await reportOf(Array(500).fill(studiesOf(BOWL)[0]), "many.xlsx", 500_000);
  expect(problems.every((problem) => problem.run.answer.objective === 8)).toBe(true);
  expect([problems[0].abridged, problems.at(-1).abridged]).toEqual([false, true]);
  expect(gzipSync(JSON.stringify(problems)).length).toBeLessThan(500_000);
});

describeInBrowser(
  "the report",
  () => {
    it("shows each problem's map, its replay or its boxes, and asks for nothing", async () => {
      const { page, requests, map, picture, slider, list, openList, tab, answer, steps } = await openReport(
        await reportOf(studiesOf(VALLEY, SOLID, RIPPLES), "plans.xlsx"),
      );
      await textOf(answer).toMatch(/Price 20 61\.5 /);
      await part(map, "best").waitFor();
      await tab("Steps");
      for (const step of ["1", "12"]) {
        await slider.fill(step);
        await soon(() => part(picture, "contours").locator("path").count()).toBeGreaterThan(3);
      }
      await openList();
      await list.press("ArrowDown");
      await tab("Steps");
      await textOf(steps).toMatch(/Replay, step 1 of .*turn it/);
      await list.press("ArrowDown");
      await tab("Steps");
      await slider.fill("9");
      await textOf(steps).toMatch(/\d+ boxes are left/);
      expect(await part(picture, "contours").locator("path").count()).toBeGreaterThan(3);
      expect(requests).toEqual([page.url()]);
    });

    it.each(["light", "dark"])(
      "keeps a user's text as text, with no serious fault when %s",
      async (colorScheme) => {
        const report = await reportOf([studyIn({ ...sheetOf(BOWL), A2: MARKUP })], MARKUP);
        const { page, answer, map } = await openReport(report, {
          colorScheme,
          viewport: { width: 320, height: 700 },
        });
        await textOf(answer).toContain('</script><img src="x">');
        await map.waitFor();
        expect(await page.getByRole("heading", { level: 1 }).textContent()).toBe(MARKUP);
        expect(await page.locator("img").count()).toBe(0);
        expect(await faultsOf(page)).toEqual([]);
      },
    );

    it("explains a failed problem, and one whose steps were left out", async () => {
      const studies = [studyIn({ ...sheetOf(BOWL), D13: "plenty" }), ...studiesOf(BOWL)];
      const { page, answer, list, openList } = await openReport(await reportOf(studies, "plans.xlsx", 0));
      await textOf(answer).toMatch(/can’t be solved yet .*D13/);
      await openList();
      await list.press("End");
      await page.getByText(/steps are left out/).waitFor();
    });
  },
  ["report"],
);
