import type { Cell } from "../../formula/workbook/address.js";
import type { ErrorValue } from "../../formula/values/scalar.js";
import type { Graph } from "../graph.js";
import { Valuation } from "../valuation.js";
import { nodesUnder } from "./liveness.js";

/** The formula where the error of the first output without a value starts. A fixed error starts where it is first used. */
export function firstFault(
  graph: Graph,
  point: ArrayLike<number>,
  outputs: readonly number[],
): { cell: Cell; error: ErrorValue } | null {
  const valuation = new Valuation(graph);
  for (let input = 0; input < graph.inputCount; input++) valuation.set(input, point[input]);
  for (const node of nodesUnder(graph, outputs)) valuation.calculate(node);
  for (const output of outputs) {
    const fault = valuation.fault(output);
    const cell = fault && graph.cell(fault.node);
    if (cell) return { cell, error: fault.error };
  }
  return null;
}
