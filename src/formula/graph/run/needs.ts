import type { Graph } from "../graph.js";
import { STRETCH, type Work } from "../work.js";

/**
 * The nodes that some outputs need, in the graph's order. Counts each one's users into `uses`, which starts
 * as zeros; an output counts twice, so that it is never taken for a mere part of another node.
 */
export function* neededNodes(graph: Graph, outputs: readonly number[], uses: Int32Array): Work<Int32Array> {
  const found: number[] = [];
  for (const output of outputs) {
    if (uses[output] === 0) found.push(output);
    uses[output] += 2;
  }
  for (let done = 0; done < found.length;) {
    done = findOperands(graph, found, done, uses);
    yield;
  }
  return found.length * 16 < uses.length ? Int32Array.from(found).sort() : usedNodes(uses, found.length);
}

function findOperands(graph: Graph, found: number[], from: number, uses: Int32Array): number {
  let at = from;
  for (; at < found.length && at < from + STRETCH; at++) {
    const node = found[at];
    for (let position = graph.operandCount(node) - 1; position >= 0; position--) {
      const operand = graph.operand(node, position);
      if (uses[operand]++ === 0) found.push(operand);
    }
  }
  return at;
}

function usedNodes(uses: Int32Array, count: number): Int32Array {
  const nodes = new Int32Array(count);
  for (let node = 0, at = 0; at < count; node++) if (uses[node] > 0) nodes[at++] = node;
  return nodes;
}
