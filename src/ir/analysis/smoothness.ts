import { type Bounds, type Graph, isLeaf } from "../graph.js";
import { enclosures, rangesOf } from "./intervals.js";

/** What the nodes under some roots may do. Nothing is known of an opaque one, so it may do either. */
export interface Smoothness {
  jumps: boolean;
  kinks: boolean;
  opaque: boolean;
}

/** @param bounds if given, a switch that never turns within them doesn't count, nor does the branch that it leaves. */
export function smoothnessOf(graph: Graph, roots: readonly number[], bounds?: Bounds): Smoothness {
  const found = { jumps: false, kinks: false, opaque: false };
  const known = bounds && enclosures(graph, roots, bounds);
  const used = new Set(roots);
  for (const node of used) {
    if (isLeaf(graph.op(node))) continue;
    const operator = graph.operator(node);
    if (!operator) return { jumps: true, kinks: true, opaque: true };
    const ranges = known && (operator.jumps || operator.kinks) && rangesOf(graph, node, known);
    const slopes = ranges && operator.jumps ? operator.slopes?.(ranges) : null;
    found.jumps ||= operator.jumps && !slopes;
    found.kinks ||= operator.kinks && !(ranges && operator.bend?.(ranges) === "affine");
    for (let at = 0; at < graph.operandCount(node); at++) {
      const isLeft = operator.skipsErrors && at > 0 && slopes?.[at].hi === 0;
      if (!isLeft) used.add(graph.operand(node, at));
    }
  }
  return found;
}
