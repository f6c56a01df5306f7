import { type Graph, Op } from "../../graph.js";
import type { Pace } from "../../../formula/pace.js";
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

const { Unused, Used } = Reach;
const { If, IfError, Call } = Op;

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

function passDown({ ops, starts, operands }: Graph, from: number, to: number, reach: Uint8Array): void {
  for (let node = to - 1; node >= from; node--) {
    const op = ops[node];
    const own = reach[node];
    if (own === Unused) continue;
    const spreadsErrors = op !== IfError && op < Call;
    for (let first = starts[node], at = starts[node + 1] - 1; at >= first; at--) {
      const passed = spreadsErrors && (op !== If || at === first) ? own : Used;
      if (passed > reach[operands[at]]) reach[operands[at]] = passed;
    }
  }
}
