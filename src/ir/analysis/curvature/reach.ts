import { type Graph, Op } from "../../graph.js";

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

const { Unused, Used } = Reach;
const { If, IfError } = Op;

/** How the differences depend on each node. */
export function reachOf(graph: Graph, differences: readonly Difference[]): Uint8Array {
  const reach = new Uint8Array(graph.size);
  for (const { left, right } of differences) {
    if (left !== undefined) reach[left] = Reach.Needed;
    if (right !== undefined) reach[right] = Reach.Needed;
  }
  const { ops, starts, operands } = graph;
  for (let node = reach.length - 1; node >= 0; node--) {
    const op = ops[node];
    const own = reach[node];
    if (own === Unused) continue;
    const spreadsErrors = op !== IfError && graph.operator(node) !== null;
    for (let first = starts[node], at = starts[node + 1] - 1; at >= first; at--) {
      const passed = spreadsErrors && (op !== If || at === first) ? own : Used;
      if (passed > reach[operands[at]]) reach[operands[at]] = passed;
    }
  }
  return reach;
}
