import type { Graph, Nodes } from "../graph.js";

export interface LiveNodes {
  /** In the graph's order. */
  readonly nodes: Int32Array;
  /** How many operands they have in all. */
  readonly operandCount: number;
}

/**
 * The nodes that some outputs need. Counts each one's users into `uses`, which starts as zeros; an output
 * counts twice, so that it is never taken for a mere part of another node.
 */
export function liveNodes(
  { starts, operands }: Nodes,
  outputs: readonly number[],
  uses: Int32Array,
): LiveNodes {
  let top = 0;
  for (const output of outputs) {
    uses[output] += 2;
    top = Math.max(top, output + 1);
  }
  const nodes = new Int32Array(top);
  let first = top;
  let operandCount = 0;
  for (let node = top - 1; node >= 0; node--) {
    if (uses[node] === 0) continue;
    nodes[--first] = node;
    operandCount += starts[node + 1] - starts[node];
    for (let at = starts[node]; at < starts[node + 1]; at++) uses[operands[at]]++;
  }
  return { nodes: nodes.subarray(first), operandCount };
}

/** The same for a small part of a large graph, in time that doesn't depend on the rest. */
export function liveNodesOfPart(
  { starts, operands }: Nodes,
  outputs: readonly number[],
  uses: Int32Array,
): LiveNodes {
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
  liveNodes(graph, roots, new Int32Array(graph.size)).nodes;
