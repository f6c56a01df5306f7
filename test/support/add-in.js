import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect } from "vitest";
import { memoryWorkbook } from "../../src/formula/workbook/memory-workbook.js";
import { readXlsxFile } from "../../src/xlsx/read.js";
import { bookOf } from "../../workbench/book.js";
import { Remote } from "../../workbench/remote.js";
import { EXAMPLES } from "../../workbench/server.js";
import { afterThisTest, newPage, workbenchAddress } from "./browser.js";

const GRID_WIDTH = 800;

/** A page at the workbench's address, plus `query`. */
export async function openWorkbench(query, pageOptions) {
  const page = await newPage(pageOptions);
  await page.goto(`${workbenchAddress()}/${query}`);
  return page;
}

/** The stand-in as a test sees it: each method of `Remote`, made asynchronous, and these. */
function remoteOf(page) {
  const excel = {
    page,
    /** The add-in's frame. */
    get pane() {
      return page.frames().at(-1);
    },
    /** Enters something and waits for the formulas. */
    type: (address, entry) => excel.enter(address, entry).then(excel.idle),
    setDark: (dark) => page.evaluate((dark) => window.workbench.setDark(dark), dark),
    /** Ends the add-in wherever it has got to, and starts it again. */
    reload: () => page.evaluate(() => window.workbench.loadAddIn()),
    /** Makes the add-in's short waits far shorter, for a test in which nothing arrives late. */
    hurry: () =>
      excel.pane.evaluate(() => {
        const wait = (window.unhurried ??= window.setTimeout);
        window.setTimeout = (work, delay, ...args) => wait(work, delay <= 500 ? delay / 50 : delay, ...args);
      }),
    /** In the "actions" build: runs `work(actions, argument)` in the add-in's page. */
    async act(work, argument) {
      while (!(await excel.pane.evaluate(() => Boolean(window.actions)))) await setTimeout(20);
      const actions = await excel.pane.evaluateHandle(() => window.actions);
      return actions.evaluate(work, argument);
    },
  };
  for (const name of Object.getOwnPropertyNames(Remote.prototype).slice(1)) {
    excel[name] = (...args) =>
      page.evaluate(([name, args]) => window.workbench.remote[name](...args), [name, args]);
  }
  return excel;
}

/**
 * Opens a workbook in the stand-in with the built add-in, and waits for its formulas. The workbook is
 * `sheets` (with `names`, `tables` and `settings`, as for `memoryWorkbook`), an `example`, or a `workbook`.
 * Other options are the stand-in's. The test fails if the add-in does what Excel would not allow.
 */
export async function openAddIn({
  sheets = { Sheet1: {} },
  names,
  tables,
  settings,
  example,
  workbook,
  build = "add-in",
  query = "",
  width = 400,
  height = 800,
  pageOptions,
  prepare,
  wait = true,
  ...options
} = {}) {
  workbook ??= example
    ? await readXlsxFile(path.join(EXAMPLES, `${example}.xlsx`))
    : memoryWorkbook(sheets, { names, tables, settings });
  const page = await openWorkbench("?bare", {
    viewport: { width: GRID_WIDTH + width, height },
    ...pageOptions,
  });
  const excel = remoteOf(page);
  await prepare?.(page);
  await page.addStyleTag({ content: `:root { --pane-width: ${width}px }` });
  const opening = { grid: false, page: `/${build}/index.html${query}`, ...options };
  const book = JSON.stringify(bookOf(workbook));
  await page.evaluate(([book, opening]) => window.workbench.open(JSON.parse(book), opening), [book, opening]);
  afterThisTest(async () => expect(await excel.takeViolations()).toEqual([]));
  if (wait) await excel.idle();
  return excel;
}

/** Opens the build whose pane hands its actions to `excel.act`. */
export const openActions = (options) => openAddIn({ build: "actions", showPane: true, ...options });
