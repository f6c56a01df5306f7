import { Op, type Graph } from "../../../ir/graph.js";

/** The misses that an objective is made of: each is a node times a weight. */
export interface Misses {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
  /** Whether the objective rises with the sum of their squares and nothing else. If not, that sum is only a guide. */
  readonly isSumOfSquares: boolean;
}

/** factor × node */
type Multiple = readonly [node: number, factor: number];

/**
 * Reads sign × objective as a sum of squares, under any root, logarithm, factor or constant. A sum or maximum of
 * absolute values gives its misses too, since a least-squares fit is a good start for such a fit.
 */
export function missesOf(graph: Graph, objective: number, sign: number): Misses | null {
  const nodes: number[] = [];
  const weights: number[] = [];
  let isSumOfSquares = true;
  // Users come after their operands, so from the top down each node's factor is complete when it is reached.
  const [top, way] = innermost(graph, [objective, sign]);
  const factors = new Float64Array(top + 1).fill(way, top);
  for (let node = top; node >= 0; node--) {
    const factor = factors[node];
    if (factor === 0 || graph.op(node) === Op.Constant) continue;
    const square = squared(graph, node);
    const parts = square ? null : termsOf(graph, node);
    if (parts) for (const [part, share] of parts) factors[part] += factor * share;
    else if (square && factor * square[1] > 0) {
      nodes.push(square[0]);
      weights.push(Math.sqrt(factor * square[1]));
    } else if (factor > 0 && graph.op(node) === Op.Abs) {
      isSumOfSquares = false;
      nodes.push(graph.operand(node, 0));
      weights.push(factor);
    } else if (factor > 0 && graph.op(node) === Op.Max) {
      isSumOfSquares = false;
      for (const operand of operandsOf(graph, node)) factors[operand] += factor;
    } else return null;
  }
  return nodes.length > 0 ? { nodes, weights, isSumOfSquares } : null;
}

/** The node that the objective is a rising (1) or falling (−1) function of, as far in as can be seen. */
function innermost(graph: Graph, [node, way]: Multiple): Multiple {
  for (;;) {
    const op = graph.op(node);
    const terms = termsOf(graph, node)?.filter(([term]) => graph.op(term) !== Op.Constant);
    const isRoot = op === Op.Power && constantAt(graph, node, 1) > 0 && constantAt(graph, node, 1) < 1;
    if (op === Op.Sqrt || op === Op.Ln || isRoot) node = graph.operand(node, 0);
    else if (terms?.length === 1) [node, way] = [terms[0][0], way * Math.sign(terms[0][1])];
    else return [node, way];
  }
}

/** A node as a weighted sum of its operands, if it is one. */
function termsOf(graph: Graph, node: number): Multiple[] | null {
  const op = graph.op(node);
  const operands = operandsOf(graph, node);
  if (op === Op.Add || op === Op.Sum) return operands.map((operand) => [operand, 1]);
  if (op === Op.Subtract) return operands.map((operand, k) => [operand, k === 0 ? 1 : -1]);
  if (op === Op.Negate) return [[operands[0], -1]];
  if (op !== Op.Multiply && op !== Op.Divide) return null;
  const [left, right] = [constantAt(graph, node, 0), constantAt(graph, node, 1)];
  if (!Number.isNaN(right)) return [[operands[0], op === Op.Divide ? 1 / right : right]];
  return op === Op.Multiply && !Number.isNaN(left) ? [[operands[1], left]] : null;
}

/** A node as factor × base², if it is that. */
function squared(graph: Graph, node: number): Multiple | null {
  if (graph.op(node) === Op.Power)
    return constantAt(graph, node, 1) === 2 ? [graph.operand(node, 0), 1] : null;
  if (graph.op(node) !== Op.Multiply) return null;
  const [[a, first], [b, second]] = operandsOf(graph, node).map((operand): Multiple => {
    const terms = termsOf(graph, operand);
    return terms?.length === 1 ? terms[0] : [operand, 1];
  });
  return a === b ? [a, first * second] : null;
}

/** As many of these inputs as can be found in which all the nodes are linear together, such as a and c in a·exp(b·t) + c. */
export function linearInputsOf(
  graph: Graph,
  needed: ArrayLike<number>,
  nodes: readonly number[],
  inputs: readonly number[],
): number[] {
  const { ops, starts, operands } = graph;
  /** In the inputs chosen: 0 for fixed, 1 for linear, and more for anything else. */
  const degrees = new Uint8Array(graph.size);
  return inputs.filter((input) => {
    degrees[input] = 1;
    for (let k = 0; k < needed.length; k++) {
      const node = needed[k];
      const op = ops[node];
      if (op === Op.Input) continue;
      let degree = 0;
      for (let at = starts[node]; at < starts[node + 1]; at++) {
        const part = degrees[operands[at]];
        const isLinearIn =
          op === Op.Add ||
          op === Op.Subtract ||
          op === Op.Sum ||
          op === Op.Negate ||
          (op === Op.Divide && at === starts[node]) ||
          (op === Op.If && at > starts[node]);
        degree = op === Op.Multiply ? degree + part : Math.max(degree, isLinearIn ? part : 2 * part);
      }
      degrees[node] = Math.min(degree, 2);
    }
    if (nodes.some((node) => degrees[node] > 1)) degrees[input] = 0;
    return degrees[input] === 1;
  });
}

const operandsOf = ({ starts, operands }: Graph, node: number): number[] =>
  Array.from(operands.subarray(starts[node], starts[node + 1]));

function constantAt(graph: Graph, node: number, position: number): number {
  const operand = graph.operand(node, position);
  return graph.op(operand) === Op.Constant ? graph.payload(operand) : NaN;
}
