import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it, vi } from "vitest";
import { recalc } from "../../src/cli/recalc.js";
import { xlsx } from "../xlsx/package.js";

const folder = mkdtempSync(join(tmpdir(), "cgmin-recalc-"));
afterAll(() => rmSync(folder, { recursive: true }));

async function run(cells, { book, json } = {}) {
  const path = join(folder, "book.xlsx");
  writeFileSync(path, xlsx({ rows: `<row>${cells.join("")}</row>`, book }));
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  const status = await recalc(path, { json });
  const output = log.mock.calls.join("\n");
  log.mockRestore();
  return { status, output };
}

const cell = (formula, saved = "") => `<c><f>${formula}</f><v>${saved}</v></c>`;

it("passes a workbook whose results all agree, the clock's among them", async () => {
  expect(await run([cell("1/3", 0.333333333333333), cell("TODAY()", 40000), cell("B1+1", 40001)])).toEqual({
    status: 0,
    output: "3 formula cells: 3 as saved.",
  });
});

it("lists what differs, why, and what it can't calculate", async () => {
  const cells = [cell("2+2", 5), cell("MYMACRO()", 3), cell("B1*2", 6), cell("7")];
  const { status, output } = await run(cells, { book: '<calcPr calcMode="manual"/>' });
  expect(status).toBe(1);
  expect(output).toContain("Model!A1 is 4, but was saved as 5");
  expect(output).toContain("Calculation is set to manual");
  expect(output).toContain("Model!B1 uses the function MYMACRO");
  expect(output).toContain(
    "4 formula cells: 1 as saved, 1 calculated with no saved result to compare, 1 different, 1 not",
  );
});

it("prints every formula cell and spilled cell as JSON", async () => {
  const cells = [
    cell("1/0"),
    cell("MYMACRO()", 3),
    cell("1=1"),
    '<c cm="1"><f t="array" ref="D1:D2">{1;"a"}</f></c>',
  ];
  const { status, output } = await run(cells, { json: true });
  expect(status).toBe(0);
  expect(JSON.parse(output)).toEqual({
    "Model!A1": "#DIV/0!",
    "Model!B1": null,
    "Model!C1": true,
    "Model!D1": 1,
    "Model!D2": "a",
  });
});
