import { type Bounds, type Graph, Op } from "../graph.js";
import { type Enclosure, failure } from "../operators/operator.js";
import { nodesUnder } from "../vm/liveness.js";

/** Reads the enclosures of a node's operands. */
export function rangesOf(graph: Graph, node: number, known: readonly Enclosure[]): Enclosure[] {
  const ranges: Enclosure[] = [];
  for (let at = graph.starts[node]; at < graph.starts[node + 1]; at++) ranges.push(known[graph.operands[at]]);
  return ranges;
}

/** The values that one node takes over a box, given its operands'. An opaque node may take any, or fail. */
export function enclose(graph: Graph, node: number, box: Bounds, known: readonly Enclosure[]): Enclosure {
  const op = graph.op(node);
  const payload = graph.payload(node);
  if (op === Op.Input) return { lo: box.lower[payload], hi: box.upper[payload], mayFail: false };
  if (op === Op.Constant)
    return Number.isFinite(payload) ? { lo: payload, hi: payload, mayFail: false } : failure();
  return (
    graph.operator(node)?.interval(rangesOf(graph, node, known)) ?? {
      lo: -Infinity,
      hi: Infinity,
      mayFail: true,
    }
  );
}

/** The enclosure over a box of every node that the roots need, by node. */
export function enclosures(graph: Graph, roots: readonly number[], box: Bounds): Enclosure[] {
  const known = new Array<Enclosure>(graph.size);
  for (const node of nodesUnder(graph, roots)) known[node] = enclose(graph, node, box, known);
  return known;
}
