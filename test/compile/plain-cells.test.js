import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { formatCell } from "../../src/formula/workbook/address.js";
import { Op } from "../../src/ir/graph.js";
import { FormulaCompiler } from "../../src/compile/lower/formula-compiler.js";
import { PlainCells } from "../../src/compile/lower/plain-cells.js";
import { memoryWorkbook } from "../../src/formula/workbook/memory-workbook.js";
import { Refusal } from "../../src/formula/refusal.js";
import { NA } from "../../src/formula/values/scalar.js";
import { filled, modelOf, randomFormula } from "./models.js";

const ROWS = 40;
const PATTERNS =
  `(_+_) (_-_) (_*_) (_*_) (_/_) (_^_) (_<_) (_>=_) (_=_) (_<>_) -_ +_ (_)% ABS(_) SQRT(_) EXP(_) LN(_)
  MAX(_,_) MIN(_,_,_) SUM(_) SUM(_,_) IF(_,_,_) IF(_>_,_,_) IF(_<=_,_,_) SIN(_)`.split(/\s+/);
// # is the row, and ^ the row above. Column C holds numbers, and D anything.
const LEAVES = "$A$1 $A$2 Rate C# C# Data!A# D# E^ F^ 0 1 2 0.5".split(" ");

function workbookOf({ first, second, numbers, others, kind }) {
  const inRow = (formula, row) => ({
    formula: formula.replace(/#/g, row + 1).replace(/(?<=[EF])\^/g, row),
    kind,
  });
  const model = { A1: 1.5, A2: -2, A3: 3, E1: 1, F1: "=A1", B1: `=SUM(F2:F${ROWS + 1})` };
  const data = {};
  for (let row = 1; row <= ROWS; row++) {
    model[`C${row + 1}`] = data[`A${ROWS + 2 - row}`] = numbers[row % numbers.length];
    if (others[row % others.length] !== null) model[`D${row + 1}`] = others[row % others.length];
    model[`E${row + 1}`] = inRow(randomFormula(first, PATTERNS, LEAVES), row);
    model[`F${row + 1}`] = inRow(randomFormula(second, PATTERNS, [...LEAVES, "E#", "E#", "E#"]), row);
  }
  return memoryWorkbook({ Model: model, Data: data }, { names: { Rate: "Model!$A$3" } });
}

/** What the outputs are made of, with the nodes numbered in the order that they are met. */
async function structureOf(workbook) {
  try {
    const { compiled, nodes, entries } = await modelOf(workbook, "A1:A3", `B1,F2:F${ROWS + 1}`);
    const { graph } = compiled;
    const numbers = new Map();
    const numberOf = (node) => numbers.get(node) ?? numbers.set(node, numbers.size).size - 1;
    const outputs = nodes.map(numberOf);
    const parts = [];
    for (const node of numbers.keys()) {
      const op = graph.op(node);
      const operands = Array.from({ length: graph.operandCount(node) }, (_, at) => graph.operand(node, at));
      const detail =
        op === Op.Call ? graph.operator(node)?.name : op === Op.General ? "" : graph.payload(node);
      parts.push([Op[op], detail, JSON.stringify(graph.cell(node)), ...operands.map(numberOf)].join());
    }
    return { outputs, parts, values: entries.map(({ moving, value }) => [moving, value]) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return error.message;
  }
}

afterEach(() => vi.restoreAllMocks());

describe("the quick way of lowering", () => {
  it("makes the same graph of a random fill as the general way does", async () => {
    const choices = fc.array(fc.noBias(fc.nat(9999)), { minLength: 30, maxLength: 30 });
    const some = (...items) => fc.array(fc.constantFrom(...items), { minLength: 1, maxLength: 5 });
    const sheet = fc.record({
      first: choices,
      second: choices,
      numbers: some(0, 1, 2, -1, 0.3),
      others: some(1, 0, 2.5, "a", "3", true, null, NA),
      kind: fc.constantFrom("dynamic", "single"),
    });
    const property = fc.asyncProperty(sheet, async (sheet) => {
      const quick = await structureOf(workbookOf(sheet));
      const spy = vi.spyOn(PlainCells.prototype, "lower").mockReturnValue(undefined);
      const general = await structureOf(workbookOf(sheet)).finally(() => spy.mockRestore());
      expect(quick).toEqual(general);
    });
    await fc.assert(property, { seed: 1965, numRuns: 300 });
  });

  it("takes each row of a fill that holds numbers, and leaves the others to the general way", async () => {
    const general = vi.spyOn(FormulaCompiler.prototype, "cell");
    const rows = filled(ROWS, (row) => ({ C: row, D: `=Rate*C${row}`, E: `=IF(D${row}>9,ABS(D${row}),-1)` }));
    const cells = { ...rows, A1: 1, C7: "7", B1: `=SUM(E1:E${ROWS})` };
    const workbook = memoryWorkbook({ Model: cells }, { names: { Rate: "Model!$A$1" } });
    expect((await modelOf(workbook, "A1", "B1")).at(2)).toEqual([2 * (820 - 10) - 4]);
    expect(general.mock.calls.map(([cell]) => formatCell(cell, workbook.sheets))).toEqual([
      "Model!B1",
      "Model!E7",
      "Model!D7",
    ]);
  });

  it("doesn't refuse a cell that only a branch never taken reads", async () => {
    const rows = filled(ROWS, (row) => ({
      C: { formula: "=$A$1*2", value: 99 },
      D: `=IF($A$2,C${row},$A$1)`,
    }));
    const model = await modelOf({ ...rows, A1: 1, A2: 0, B1: `=SUM(D1:D${ROWS})` }, "A1", "B1");
    expect(model.at(3)).toEqual([3 * ROWS]);
  });
});
