import { type Graph, Op } from "../graph.js";

/** left − right, as nodes. A side that is absent counts as 0. */
export interface Difference {
  readonly left?: number;
  readonly right?: number;
}

export enum Usage {
  Unused,
  Used,
  /** Wherever it has no value, one of the differences has none. */
  Needed,
}

const { Unused, Used } = Usage;
const { If, IfError } = Op;

/** How the differences depend on each node. */
export function usageOf(graph: Graph, differences: readonly Difference[]): Uint8Array {
  const usage = new Uint8Array(graph.size);
  for (const { left, right } of differences) {
    if (left !== undefined) usage[left] = Usage.Needed;
    if (right !== undefined) usage[right] = Usage.Needed;
  }
  const { ops, starts, operands } = graph;
  for (let node = usage.length - 1; node >= 0; node--) {
    const op = ops[node];
    const own = usage[node];
    if (own === Unused) continue;
    const spreadsErrors = op !== IfError && graph.operator(node) !== null;
    for (let first = starts[node], at = starts[node + 1] - 1; at >= first; at--) {
      const passed = spreadsErrors && (op !== If || at === first) ? own : Used;
      if (passed > usage[operands[at]]) usage[operands[at]] = passed;
    }
  }
  return usage;
}
