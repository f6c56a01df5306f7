import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { solveWorkbook } from "../../src/index.js";
import { cgmin } from "../cli/cgmin.js";

const read = (file) => readFileSync(file, "utf8");

/** Each formula of a page, with the status that it claims and the example that was last linked before it. */
function formulasOf(page) {
  const text = read(`docs/${page}`);
  return [...text.matchAll(/```excel ?(\w*)\n(.*)\n```/g)].map(({ 1: status, 2: formula, index }) => {
    const book = text
      .slice(0, index)
      .match(/examples\/[\w-]+\.xlsx(?=\))/g)
      .at(-1);
    return [formula, book, status || "optimal|local"];
  });
}

describe("the manual's formulas", () => {
  it.each(["functions.md", "from-solver.md"].flatMap(formulasOf))(
    "%s on %s",
    async (formula, book, status) => {
      const [answer] = await solveWorkbook(book, { formulas: [formula] });
      expect(answer.status, answer.message).toMatch(new RegExp(`^(${status})$`));
    },
  );
});

const blocksOf = (page, language) =>
  [...read(`docs/${page}`).matchAll(new RegExp(`\`{3}${language}\n([^]*?)\n\`{3}`, "g"))].map(
    ([, code]) => code,
  );

describe("the manual's commands", () => {
  it.each(["command-line.md", "from-solver.md", "many-inputs.md"].flatMap((page) => blocksOf(page, "sh")))(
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
});

describe("the manual's programs", () => {
  it.each(["command-line.md", "many-inputs.md"].flatMap((page) => blocksOf(page, "js")))(
    "number %$",
    async (code) => {
      const folder = mkdtempSync(path.join(tmpdir(), "cgmin-manual-"));
      const log = vi.spyOn(console, "log").mockImplementation(() => {});
      onTestFinished(() => (log.mockRestore(), rmSync(folder, { recursive: true })));
      const file = path.join(folder, "program.js");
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
