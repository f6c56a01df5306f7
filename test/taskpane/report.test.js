import { readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { pageOf, reportOf } from "../../src/cli/report.js";
import { describeInBrowser, newPage } from "../support/browser.js";
import { built } from "../support/builds.js";
import { faultsOf, partsOf, soon, textOf } from "./driver.js";
import { BOWL, plainRunOf, runOf, sheetOf, SOLID, VALLEY } from "./models.js";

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

const problemsOf = (runs) => runs.map((run, k) => ({ title: `Model!H${k + 1}`, run }));

it("keeps a report of 1,500 problems small, with every answer in it", async () => {
  const run = await plainRunOf(BOWL);
  const { problems } = await reportOf(problemsOf(Array(1500).fill(run)), "many.xlsx", 500_000);
  expect(problems.every((problem) => problem.run.answer.objective === run.answer.objective)).toBe(true);
  expect([problems[0].abridged, problems.at(-1).abridged]).toEqual([false, true]);
  expect(gzipSync(JSON.stringify(problems)).length).toBeLessThan(300_000);
});

describeInBrowser(
  "the report",
  () => {
    it("steps through each problem with its contours, and asks for nothing", async () => {
      const runs = await Promise.all([VALLEY, SOLID].map(plainRunOf));
      const { page, requests, picture, slider, list, answer, steps } = await openReport(
        await reportOf(problemsOf(runs), "plans.xlsx"),
      );
      await textOf(answer).toMatch(/Price 61\.5 /);
      for (const step of ["1", "25"]) {
        await slider.fill(step);
        await soon(() => picture.locator("[data-part=contours] path").count()).toBeGreaterThan(3);
      }
      await list.press("ArrowDown");
      await textOf(steps).toMatch(/Step 1 of .*turn it/);
      expect(requests).toEqual([page.url()]);
    });

    it.each(["light", "dark"])(
      "keeps a user's text as text, with no serious fault when %s",
      async (colorScheme) => {
        const run = await runOf({ ...sheetOf(BOWL), A2: MARKUP });
        const report = await reportOf([{ title: MARKUP, run }], MARKUP);
        const { page, answer, picture } = await openReport(report, {
          colorScheme,
          viewport: { width: 320, height: 700 },
        });
        await textOf(answer).toContain('</script><img src="x">');
        await picture.waitFor();
        expect(await page.getByRole("heading", { level: 1 }).textContent()).toBe(MARKUP);
        expect(await page.locator("img").count()).toBe(0);
        expect(await faultsOf(page)).toEqual([]);
      },
    );

    it("explains a failed problem, and one whose steps were left out", async () => {
      const runs = await Promise.all([runOf({ ...sheetOf(BOWL), D13: "plenty" }), plainRunOf(BOWL)]);
      const { page, answer, list } = await openReport(await reportOf(problemsOf(runs), "plans.xlsx", 0));
      await textOf(answer).toMatch(/error .*D13/);
      await list.press("End");
      await page.getByText(/steps are left out/).waitFor();
    });
  },
  ["report"],
);
