import { type Bounds, type Graph, Op } from "../graph.js";
import { type Enclosure, failure } from "../operators/operator.js";
import { nodesUnder } from "../vm/liveness.js";

const constant = (value: number): Enclosure =>
  Number.isFinite(value) ? { lo: value, hi: value, mayFail: false } : failure();
const anything = (): Enclosure => ({ lo: -Infinity, hi: Infinity, mayFail: true });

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
  if (op === Op.Constant) return constant(payload);
  return graph.operator(node)?.interval(rangesOf(graph, node, known)) ?? anything();
}

/** The enclosure over a box of every node that the roots need, by node. */
export function enclosures(graph: Graph, roots: readonly number[], box: Bounds): Enclosure[] {
  const known = new Array<Enclosure>(graph.size);
  for (const node of nodesUnder(graph, roots)) known[node] = enclose(graph, node, box, known);
  return known;
}

/** What a node's last few steps alone show of its values. */
export function roughRange(graph: Graph, node: number, depth = 4): Enclosure {
  const count = graph.operandCount(node);
  if (graph.op(node) === Op.Constant) return constant(graph.payload(node));
  const operator = depth > 0 && count <= 3 ? graph.operator(node) : null;
  const operandAt = (_: unknown, at: number) => roughRange(graph, graph.operand(node, at), depth - 1);
  return operator?.interval(Array.from({ length: count }, operandAt)) ?? anything();
}
