import type { Nodes } from "../builder.js";
import { STRETCH, type Work } from "../work.js";

export interface Needs {
  /** In the graph's order. */
  readonly nodes: Int32Array;
  /** How many operands they have in all. */
  readonly operandCount: number;
}

/**
 * The nodes that some outputs need. Counts each one's users into `uses`, which starts as zeros; an output
 * counts twice, so that it is never taken for a mere part of another node.
 */
export function* needsOf(graph: Nodes, outputs: readonly number[], uses: Int32Array): Work<Needs> {
  const found: number[] = [];
  for (const output of outputs) {
    if (uses[output] === 0) found.push(output);
    uses[output] += 2;
  }
  const tally = { done: 0, operandCount: 0 };
  while (tally.done < found.length) {
    findOperands(graph, found, tally, uses);
    yield;
  }
  const nodes =
    found.length * 16 < uses.length ? Int32Array.from(found).sort() : usedNodes(uses, found.length);
  return { nodes, operandCount: tally.operandCount };
}

function findOperands(
  { starts, operands }: Nodes,
  found: number[],
  tally: { done: number; operandCount: number },
  uses: Int32Array,
): void {
  for (const last = tally.done + STRETCH; tally.done < last && tally.done < found.length;) {
    const node = found[tally.done++];
    const end = starts[node + 1];
    tally.operandCount += end - starts[node];
    for (let item = starts[node]; item < end; item++)
      if (uses[operands[item]]++ === 0) found.push(operands[item]);
  }
}

function usedNodes(uses: Int32Array, count: number): Int32Array {
  const nodes = new Int32Array(count);
  for (let node = 0, at = 0; at < count; node++) if (uses[node] > 0) nodes[at++] = node;
  return nodes;
}
