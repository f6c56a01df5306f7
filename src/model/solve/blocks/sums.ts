import { type Graph, Op } from "../../../ir/graph.js";

export interface Term {
  readonly node: number;
  readonly weight: number;
}

/** constant + Σ weight × node, where no node is a sum or a multiple of others. Terms are in node order. */
export interface Sum {
  readonly terms: readonly Term[];
  readonly constant: number;
}

/** Weights that were multiplied out in different orders agree to about this share. */
const SAME_WEIGHT = 1e-14;

/** Multiplies a combination of nodes out, through every sum and fixed factor beneath it. */
export function expand(graph: Graph, combination: readonly Term[]): Sum {
  const weights = new Map<number, number>();
  const add = (node: number, weight: number) => weights.set(node, (weights.get(node) ?? 0) + weight);
  for (const { node, weight } of combination) add(node, weight);
  // A map's iterator also visits the keys that are added on the way.
  for (const node of weights.keys()) {
    forEachAddend(graph, node, (addend) => add(addend, 0));
  }

  const terms: Term[] = [];
  let constant = 0;
  // Users before their operands, so that a shared node is passed once, with its whole weight.
  for (const node of Int32Array.from(weights.keys()).sort().reverse()) {
    const weight = weights.get(node)!;
    if (isFixed(graph, node)) constant += weight * graph.payload(node);
    else if (!forEachAddend(graph, node, (addend, factor) => add(addend, weight * factor))) {
      // A curved term of no weight still decides where the sum has a value.
      if (weight !== 0 || graph.op(node) !== Op.Input) terms.push({ node, weight });
    }
  }
  return { terms: terms.reverse(), constant };
}

/** The factor that turns one sum's terms into the other's, or null if there is none. */
export function ratioOf(sum: Sum, base: Sum): number | null {
  if (sum.terms.length !== base.terms.length) return null;
  const first = base.terms.findIndex(({ weight }) => weight !== 0);
  const ratio = first < 0 ? 0 : sum.terms[first].weight / base.terms[first].weight;
  const matches = ({ node, weight }: Term, at: number) =>
    node === base.terms[at].node &&
    Math.abs(weight - ratio * base.terms[at].weight) <= SAME_WEIGHT * Math.abs(weight);
  return ratio !== 0 && sum.terms.every(matches) ? ratio : null;
}

function isFixed(graph: Graph, node: number): boolean {
  return graph.op(node) === Op.Constant && Number.isFinite(graph.payload(node));
}

/** Whether the node is a sum of multiples of other nodes; if so, visits them. */
function forEachAddend(graph: Graph, node: number, visit: (addend: number, factor: number) => void): boolean {
  const op = graph.op(node);
  const operand = (position: number) => graph.operand(node, position);
  switch (op) {
    case Op.Add:
    case Op.Sum:
      for (let position = 0; position < graph.operandCount(node); position++) visit(operand(position), 1);
      return true;
    case Op.Subtract:
      visit(operand(0), 1);
      visit(operand(1), -1);
      return true;
    case Op.Negate:
      visit(operand(0), -1);
      return true;
    case Op.Multiply: {
      const fixed = isFixed(graph, operand(0)) ? 0 : 1;
      if (!isFixed(graph, operand(fixed))) return false;
      visit(operand(1 - fixed), graph.payload(operand(fixed)));
      return true;
    }
    case Op.Divide:
      if (!isFixed(graph, operand(1)) || graph.payload(operand(1)) === 0) return false;
      visit(operand(0), 1 / graph.payload(operand(1)));
      return true;
    default:
      return false;
  }
}
