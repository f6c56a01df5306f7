import { type Graph, Op } from "../graph/graph.js";
import type { Pace } from "../pace.js";

/** left − right, as nodes. A side that is absent counts as 0. */
export interface Difference {
  readonly left?: number;
  readonly right?: number;
}

export enum Reach {
  Unused,
  Used,
  /** Wherever it has no value, one of the differences has none. */
  Needed,
}

/** Passes over a whole graph ask whether to pause once in this many nodes. */
export const STRIDE = 256;

/** How the differences depend on each node. */
export async function reachOf(
  graph: Graph,
  differences: readonly Difference[],
  pace: Pace,
): Promise<Uint8Array> {
  const reach = new Uint8Array(graph.size);
  for (const { left, right } of differences) {
    if (left !== undefined) reach[left] = Reach.Needed;
    if (right !== undefined) reach[right] = Reach.Needed;
  }
  for (let node = reach.length - 1; node >= 0; node--) {
    if (node % STRIDE === 0 && pace.due()) await pace.pause();
    if (reach[node] !== Reach.Unused) passDown(graph, node, reach);
  }
  return reach;
}

function passDown(graph: Graph, node: number, reach: Uint8Array): void {
  const op = graph.op(node);
  const mayIgnoreErrors = op === Op.IfError || op === Op.Call || op === Op.General;
  for (let k = graph.operandCount(node) - 1; k >= 0; k--) {
    const operand = graph.operand(node, k);
    const passed = mayIgnoreErrors || (op === Op.If && k > 0) ? Reach.Used : reach[node];
    if (passed > reach[operand]) reach[operand] = passed;
  }
}
