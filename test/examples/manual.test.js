import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { solveWorkbook } from "../../src/index.js";

const read = (path) => readFileSync(path, "utf8");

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
