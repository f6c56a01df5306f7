import { type Bounds, type Graph, isLeaf } from "../graph.js";
import { nodesUnder } from "../vm/liveness.js";
import { enclosures, rangesOf } from "./intervals.js";

/** What the nodes under some roots may do. Nothing is known of an opaque one, so it may do either. */
export interface Smoothness {
  jumps: boolean;
  kinks: boolean;
  opaque: boolean;
}

/** @param bounds if given, a switch that never turns within them doesn't count. */
export function smoothnessOf(graph: Graph, roots: readonly number[], bounds?: Bounds): Smoothness {
  const found = { jumps: false, kinks: false, opaque: false };
  const known = bounds && enclosures(graph, roots, bounds);
  for (const node of nodesUnder(graph, roots)) {
    if (isLeaf(graph.op(node))) continue;
    const operator = graph.operator(node);
    if (!operator) return { jumps: true, kinks: true, opaque: true };
    if (!operator.jumps && !operator.kinks) continue;
    if (known && operator.bend?.(rangesOf(graph, node, known)) === "affine") continue;
    found.jumps ||= operator.jumps;
    found.kinks ||= operator.kinks;
  }
  return found;
}
