import { expose, wrap } from "comlink";
import { expect, it, onTestFinished } from "vitest";
import { DIV0 } from "../../src/formula/values/scalar.js";
import { StoredWorkbook } from "../../src/formula/workbook/stored-workbook.js";
import { SheetNotLoaded } from "../../src/formula/workbook/workbook.js";
import { mirrorOf, servicesOf } from "../../src/worker/mirror.js";

const at = (sheet, row, column) => ({ sheet, row, column });
const newWorkbook = () => new StoredWorkbook(["One", "Two"], { date1904: false });

function mirrorThroughMessages(workbook) {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  expose(servicesOf(workbook), port1);
  const source = wrap(port2);
  return mirrorOf(() => source);
}

it("copies every kind of cell, a long column and a stray cell, and only the sheets asked for", async () => {
  const workbook = newWorkbook();
  const spill = { sheet: 0, top: 0, left: 3, bottom: 1, right: 3 };
  const cells = Array.from({ length: 25_000 }, (_, row) => at(0, row, 0));
  for (const cell of cells) workbook.setValue(cell, cell.row);
  const entries = [
    [at(0, 0, 1), DIV0],
    [at(0, 1, 1), ""],
    [at(0, 2, 1), false],
    [at(0, 1_000_000, 16_000), "stray"],
    [at(0, 0, 2), 2, { text: "A3", kind: "dynamic" }],
    [at(0, 1, 2), undefined, { text: "A:A", kind: "single" }],
    [at(0, 0, 3), 1, { text: "SEQUENCE(2)", kind: "dynamic", area: spill }],
  ];
  for (const [cell, value, formula] of entries)
    if (formula) workbook.setFormula(cell, formula, value);
    else workbook.setValue(cell, value);
  cells.push(...entries.map(([cell]) => cell), at(0, 1, 3), at(0, 9, 2));

  const mirror = await mirrorThroughMessages(workbook);
  await mirror.load([0]);
  const contents = (book) =>
    cells.map(({ row, column }) => [book.value(0, row, column), book.formula(0, row, column)]);
  expect(contents(mirror)).toEqual(contents(workbook));
  expect(mirror.value(0, 0, 1)).toBe(DIV0);
  expect(mirror.arrayAreas(0)).toEqual([spill]);
  expect(() => mirror.value(1, 0, 0)).toThrow(SheetNotLoaded);
});

it("learns of the calendar and of hidden rows when a later sheet has them read, and of merges when asked", async () => {
  const workbook = newWorkbook();
  const merged = { sheet: 0, top: 4, left: 0, bottom: 4, right: 1 };
  workbook.setValue(at(0, 4, 0), 1);
  workbook.merge(merged);
  const mirror = await mirrorThroughMessages(workbook);
  await mirror.load([0]);
  workbook.settings.date1904 = true;
  workbook.hideRow(0, 4, "filtered");
  await mirror.load([1]);
  expect([mirror.settings.date1904, mirror.rowHiding(0, 4)]).toEqual([true, "filtered"]);
  expect([await mirror.loadMerges(0), mirror.mergedAreas(0)]).toEqual([true, [merged]]);
});
