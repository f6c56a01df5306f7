import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { memoryWorkbook } from "../src/formula/workbook/memory-workbook.js";
import { solveWorkbook } from "../src/index.js";
import { callsIn, solveCall } from "../src/model/request/call.js";
import { cgmin } from "./cli/cgmin.js";

const read = (file) => readFileSync(file, "utf8");
const GETTING_STARTED = "docs/getting-started.md";
const PAGES = [
  "README.md",
  ...readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];

function scratchFolder() {
  const folder = mkdtempSync(path.join(tmpdir(), "cgmin-manual-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** The fenced blocks in a language, each with the word after the language and the text before the block. */
function blocksIn(language, pages = PAGES) {
  const fence = new RegExp(`\`{3}${language} ?([\\w-]*)\n([^]*?)\n\`{3}`, "g");
  return pages
    .map(read)
    .flatMap((text) =>
      [...text.matchAll(fence)].map(({ 1: mark, 2: code, index }) => ({
        mark,
        code,
        before: text.slice(0, index),
      })),
    )
    .filter(({ mark }) => mark !== "needs-excel");
}

describe("the manual's formulas", () => {
  it.each(
    blocksIn(
      "excel",
      PAGES.filter((page) => page !== GETTING_STARTED),
    ),
  )("$code, on the example last linked before it", async ({ mark, code, before }) => {
    const book = before.match(/examples\/[\w-]+\.xlsx(?=\))/g).at(-1);
    const [answer] = await solveWorkbook(book, { formulas: [code] });
    expect(answer.cells ? "calculated" : answer.status, answer.message).toMatch(
      new RegExp(`^(${mark || "optimal|local"})$`),
    );
  });

  it("solve the first model as its page says", async () => {
    const [{ code, before }] = blocksIn("excel", [GETTING_STARTED]);
    const cells = {};
    for (const [, row, line] of before.matchAll(/^\| (\d) +\|(.*)\|$/gm)) {
      line.split("|").forEach((entry, column) => {
        const typed = entry.trim().replaceAll("`", "");
        if (typed) cells["ABCDEF"[column] + row] = Number(typed) || typed;
      });
    }
    const solve = async (changes) =>
      (await solveCall(memoryWorkbook({ Sheet1: { ...cells, ...changes } }), callsIn(code, 0)[0])).answer;
    const answer = await solve({});
    expect(answer).toMatchObject({
      status: "optimal",
      objective: 1950,
      inputs: [{ label: "Batch", value: 500 }],
    });
    expect(answer.gap).toBeLessThan(0.000002);
    expect((await solve({ F2: 900 })).inputs[0].value).toBeCloseTo(632.5, 0);
  });
});

describe("the manual's commands", () => {
  const commands = blocksIn("sh").map(({ code }) => code);
  const { scripts } = JSON.parse(read("package.json"));

  it.each(commands.filter((command) => command.startsWith("npx cgmin") && !command.includes("--report")))(
    "%s",
    async (command) => {
      const [, , ...args] = command.match(/'.*?'|\S+/g).map((word) => word.replaceAll("'", ""));
      expect(await cgmin(...args)).toEqual({
        status: 0,
        out: expect.stringMatching(/optimal|as saved/),
        err: "",
      });
    },
  );

  it.each(commands.filter((command) => command.includes("--report")))("%s", async (command) => {
    const file = path.join(scratchFolder(), "report.html");
    const args = command.split(" ").slice(2, -1);
    expect(await cgmin(...args, file)).toMatchObject({ status: 0, out: expect.stringContaining("optimal") });
    expect(read(file)).toMatch(/^<!doctype html>/i);
  });

  it.each(commands.filter((command) => command.startsWith("npm run sweep")))("%s", (command) => {
    const args = ["--import=tsx", scripts.sweep.split(" ")[1], command.split(" ").at(-1)];
    expect(execFileSync(process.execPath, args, { encoding: "utf8" })).toContain("status");
  });

  it("include the README's example", async () => {
    const [, , ...args] = scripts.example.split(" ");
    expect(await cgmin(...args)).toEqual({ status: 0, out: expect.stringContaining("optimal"), err: "" });
  });

  it("name only scripts that exist", () => {
    const named = PAGES.flatMap((page) =>
      [...read(page).matchAll(/npm run ([\w:-]+)/g)].map(([, name]) => name),
    );
    expect(named).toContain("example");
    expect(named.filter((name) => !(name in scripts))).toEqual([]);
  });
});

it("links only to files and headings that exist", () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? path.join(path.dirname(page), file) : page;
      return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

describe("the manual's programs", () => {
  it.each(blocksIn("js").flatMap(({ code }) => (code.includes('"cgmin"') ? code : [])))(
    "number %$",
    async (code) => {
      const log = vi.spyOn(console, "log").mockImplementation(() => {});
      onTestFinished(() => log.mockRestore());
      const file = path.join(scratchFolder(), "program.js");
      writeFileSync(file, code.replace('"cgmin"', JSON.stringify(path.resolve("src/index.ts"))));
      await import(file);
      expect(log.mock.calls[0][0]).toEqual(
        code.includes(".status") ? "optimal" : [expect.closeTo(1), expect.closeTo(-2)],
      );
    },
  );
});

it("quotes only messages that the source has", () => {
  const files = readdirSync("src", { recursive: true }).filter((file) => file.endsWith(".ts"));
  const source = files.map((file) => read(`src/${file}`)).join("");
  const tables = read("docs/messages.md").split("## With an answer")[1];
  const quotes = [...tables.matchAll(/^\| (?!The message says|-)(.*?) +\|/gm)].map(([, quote]) => quote);
  // Cells' names and a few words are filled in when the message is made, so three words in a row must do.
  const isThere = (quote) =>
    quote
      .split(" ")
      .some((_, at, words) => at + 3 <= words.length && source.includes(words.slice(at, at + 3).join(" ")));
  expect(quotes.length).toBeGreaterThan(30);
  expect(quotes.filter((quote) => !isThere(quote))).toEqual([]);
});
