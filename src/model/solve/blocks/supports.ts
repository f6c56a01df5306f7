import { type Graph, Op } from "../../../ir/graph.js";
import { MOST_INPUTS } from "../../../solver/problem.js";

/** The inputs that a node depends on, or null where they are too many for one block. */
export type Support = readonly number[] | null;

const NONE: Support = [];

/** Each node's support. Nodes share their lists wherever they can. */
export function supportsOf(graph: Graph): Support[] {
  const supports: Support[] = [];
  for (let node = 0; node < graph.size; node++) {
    let support = graph.op(node) === Op.Input ? [graph.payload(node)] : NONE;
    const count = isZeroTimesInput(graph, node) ? 0 : graph.operandCount(node);
    for (let position = 0; position < count && support; position++)
      support = union(support, supports[graph.operand(node, position)]);
    supports.push(support);
  }
  return supports;
}

export function union(first: Support, second: Support): Support {
  if (!first || !second) return null;
  if (first === second || second.length === 0) return first;
  if (first.length === 0) return second;
  const added = second.filter((input) => !first.includes(input));
  if (added.length === 0) return first;
  return first.length + added.length > MOST_INPUTS ? null : [...first, ...added];
}

/** A row of coefficients is mostly zeros, and those inputs are no part of its constraint. */
function isZeroTimesInput(graph: Graph, node: number): boolean {
  if (graph.op(node) !== Op.Multiply) return false;
  const isZero = (operand: number) => graph.op(operand) === Op.Constant && graph.payload(operand) === 0;
  const a = graph.operand(node, 0);
  const b = graph.operand(node, 1);
  return (isZero(a) && graph.op(b) === Op.Input) || (isZero(b) && graph.op(a) === Op.Input);
}
