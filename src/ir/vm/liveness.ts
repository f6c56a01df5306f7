import type { Graph, Nodes } from "../graph.js";
import { inStretches, type Work } from "../work.js";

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
export function* needsOf(
  { starts, operands }: Nodes,
  outputs: readonly number[],
  uses: Int32Array,
): Work<Needs> {
  let top = 0;
  for (const output of outputs) {
    uses[output] += 2;
    top = Math.max(top, output + 1);
  }
  const nodes = new Int32Array(top);
  const found = { first: top, operandCount: 0 };
  yield* inStretches(top, (from, to) => {
    for (let node = top - 1 - from; node >= top - to; node--) {
      if (uses[node] === 0) continue;
      nodes[--found.first] = node;
      found.operandCount += starts[node + 1] - starts[node];
      for (let at = starts[node]; at < starts[node + 1]; at++) uses[operands[at]]++;
    }
  });
  return { nodes: nodes.subarray(found.first), operandCount: found.operandCount };
}

/** The same for a small part of a large graph, in time that doesn't depend on the rest. */
export function needsOfPart(
  { starts, operands }: Nodes,
  outputs: readonly number[],
  uses: Int32Array,
): Needs {
  const found: number[] = [];
  for (const output of outputs) {
    if (uses[output] === 0) found.push(output);
    uses[output] += 2;
  }
  let operandCount = 0;
  for (const node of found) {
    operandCount += starts[node + 1] - starts[node];
    for (let at = starts[node]; at < starts[node + 1]; at++)
      if (uses[operands[at]]++ === 0) found.push(operands[at]);
  }
  return { nodes: Int32Array.from(found).sort(), operandCount };
}

/** The nodes that some roots need, themselves included, in the graph's order. */
export const nodesUnder = (graph: Graph, roots: readonly number[]): Int32Array =>
  needsOfPart(graph, roots, new Int32Array(graph.size)).nodes;
