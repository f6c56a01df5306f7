import { type Graph, Op } from "../graph/graph.js";
import type { Pace } from "../pace.js";
import { STRIDE } from "./pass.js";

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
  for (let end = reach.length; end > 0; end -= STRIDE) {
    if (pace.due()) await pace.pause();
    passDown(graph, Math.max(0, end - STRIDE), end, reach);
  }
  return reach;
}

function passDown(graph: Graph, from: number, to: number, reach: Uint8Array): void {
  for (let node = to - 1; node >= from; node--) {
    const op = graph.op(node);
    if (reach[node] === Reach.Unused || op <= Op.Constant) continue;
    for (let k = graph.operandCount(node) - 1; k >= 0; k--) {
      const operand = graph.operand(node, k);
      const mayIgnoreError = op === Op.IfError || op >= Op.Call || (op === Op.If && k > 0);
      const passed = mayIgnoreError ? Reach.Used : reach[node];
      if (passed > reach[operand]) reach[operand] = passed;
    }
  }
}
