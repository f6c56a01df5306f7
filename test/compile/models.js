import { cellKey, cellsOf, parseAddress } from "../../src/formula/workbook/address.js";
import { Calculation } from "../../src/formula/evaluate/calculation.js";
import { compile } from "../../src/compile/compile.js";
import { Op } from "../../src/ir/graph.js";
import { memoryWorkbook } from "../../src/formula/workbook/memory-workbook.js";
import { SheetNotLoaded } from "../../src/formula/workbook/workbook.js";

export const areasOf = (workbook, addresses) =>
  addresses.split(",").map((address) => parseAddress(address, workbook.sheets, 0));
export const cellsAt = (workbook, addresses) =>
  areasOf(workbook, addresses).flatMap((area) => [...cellsOf(area)]);

/** Cells for the rows from 1 to `count`. */
export function filled(count, rowOf) {
  const cells = {};
  for (let row = 1; row <= count; row++) {
    for (const [column, content] of Object.entries(rowOf(row))) cells[column + row] = content;
  }
  return cells;
}

/**
 * A formula two patterns deep, in which each _ is a pattern or a leaf. It is built from choices, so that fast-
 * check can shrink it.
 */
export function randomFormula(choices, patterns, leaves) {
  let used = 0;
  const pick = (options) => options[(choices[used++] ?? 0) % options.length];
  const expand = (depth) =>
    pick(patterns).replace(/_/g, () => (depth === 0 || pick([0, 0, 1]) ? pick(leaves) : expand(depth - 1)));
  return `=${expand(1)}`;
}

/** Compiles a workbook, or the cells of its one sheet, for the inputs and outputs at these addresses. */
export async function modelOf(book, inputAddresses, outputAddresses, findRows) {
  const workbook = book.sheets ? book : memoryWorkbook({ Model: book });
  const inputs = cellsAt(workbook, inputAddresses);
  const compiled = await compile(workbook, inputs, areasOf(workbook, outputAddresses), findRows);
  const entries = compiled.results.flat(2);
  const nodes = entries.map(({ node }) => node);
  const runner = compiled.runner(nodes);
  return {
    compiled,
    entries,
    nodes,
    at(...point) {
      const values = new Float64Array(nodes.length);
      runner.run(point, values);
      return [...values];
    },
    /** The outputs as the general evaluator has them. */
    generallyAt(...point) {
      const changed = new Map(
        inputs.map(({ sheet, row, column }, at) => [cellKey(sheet, row, column), point[at]]),
      );
      const calculation = new Calculation(workbook, { afresh: true, changed });
      return cellsAt(workbook, outputAddresses).map(({ sheet, row, column }) =>
        calculation.value(sheet, row, column),
      );
    },
    /** The operations that the outputs need, and the positions of the inputs among them. */
    needs() {
      const { graph } = compiled;
      const needed = new Set(nodes);
      for (const node of needed) {
        for (let at = 0; at < graph.operandCount(node); at++) needed.add(graph.operand(node, at));
      }
      return {
        ops: new Set([...needed].map((node) => Op[graph.op(node)])),
        inputs: [...needed].filter((node) => graph.op(node) === Op.Input).sort((a, b) => a - b),
      };
    },
  };
}

/**
 * A workbook whose sheets must be loaded before they are read, as the live one's must. It counts the loads and
 * reads.
 */
export function onDemand(workbook) {
  const loaded = new Set();
  const view = Object.create(workbook);
  Object.assign(view, { loads: [], reads: 0 });
  view.load = async (sheets) => {
    view.loads.push(sheets.map((sheet) => workbook.sheets[sheet]).sort());
    await null;
    for (const sheet of sheets) loaded.add(sheet);
  };
  for (const method of ["usedArea", "usedAreas", "value", "formula", "arrayAreas"]) {
    view[method] = (sheet, ...rest) => {
      if (!loaded.has(sheet)) throw new SheetNotLoaded(sheet);
      view.reads++;
      return workbook[method](sheet, ...rest);
    };
  }
  return view;
}
