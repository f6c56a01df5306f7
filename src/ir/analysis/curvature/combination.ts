import { type Graph, Op } from "../../graph.js";

/** Σ weights[k] × nodes[k] + constant, with the nodes descending and no weight zero. */
export interface Combination {
  readonly nodes: number[];
  readonly weights: number[];
  /** What was added up to get each weight, without signs: the scale of its rounding. */
  readonly sizes: number[];
  constant: number;
  constantSize: number;
}

/** Σ coefficients[k] × x[inputs[k]] + constant, with the inputs ascending and no coefficient zero. */
export interface LinearForm {
  readonly inputs: readonly number[];
  readonly coefficients: readonly number[];
  readonly constant: number;
}

/** Two numbers are taken as one where they differ by no more than this share of what made them. */
export const ROUNDING = 4 * Number.EPSILON;

/** Null if a weight has overflowed. Every node must be an input. */
export function linearFormOf(graph: Graph, { nodes, weights, constant }: Combination): LinearForm | null {
  if (!Number.isFinite(constant) || !weights.every(Number.isFinite)) return null;
  const inputs = nodes.map((node) => graph.payload(node)).reverse();
  return { inputs, coefficients: [...weights].reverse(), constant };
}

/** The same for two combinations whose weights are a positive or negative multiple of each other. */
export function directionOf({ nodes, weights }: Combination): string {
  let key = String(nodes[0]);
  for (let k = 1; k < nodes.length; k++) key += `,${nodes[k]}:${weights[k] / weights[0]}`;
  return key;
}

/** a = factor × b + offset */
export interface Proportion {
  readonly factor: number;
  readonly offset: number;
}

/** How a follows from b, if it does, up to rounding. */
export function proportion(graph: Graph, a: Combination, b: Combination): Proportion | null {
  if (a.nodes.length === 0) return { factor: 0, offset: a.constant };
  if (a.nodes.length !== b.nodes.length) return null;
  const partners = pairUp(graph, a.nodes, b.nodes);
  if (!partners) return null;
  const factor = a.weights[0] / b.weights[partners[0]];
  const factorSize =
    (a.sizes[0] + Math.abs(factor) * b.sizes[partners[0]]) / Math.abs(b.weights[partners[0]]);
  for (let k = 1; k < partners.length; k++) {
    const miss = a.weights[k] - factor * b.weights[partners[k]];
    if (!(Math.abs(miss) <= ROUNDING * (a.sizes[k] + factorSize * b.sizes[partners[k]]))) return null;
  }
  const offset = a.constant - factor * b.constant;
  if (!Number.isFinite(offset)) return null;
  const isRounding = Math.abs(offset) <= ROUNDING * (a.constantSize + factorSize * b.constantSize);
  return { factor, offset: isRounding ? 0 : offset };
}

const MOST_PAIRED = 16;

/** For each of `nodes`, the position of its own twin among `others`. */
function pairUp(graph: Graph, nodes: readonly number[], others: readonly number[]): number[] | null {
  if (nodes.every((node, k) => node === others[k])) return nodes.map((_, k) => k);
  if (nodes.length > MOST_PAIRED) return null;
  const partners: number[] = [];
  for (const node of nodes) {
    const partner = others.findIndex((other, k) => !partners.includes(k) && isSame(graph, node, other));
    if (partner < 0) return null;
    partners.push(partner);
  }
  return partners;
}

const MOST_COMPARED = 64;

/** Whether two nodes are one short formula, perhaps written twice. */
export function isSame(graph: Graph, first: number, second: number): boolean {
  if (first === second) return true;
  if (graph.op(first) !== graph.op(second)) return false;
  const pairs = [first, second];
  for (let at = 0; at < pairs.length; at += 2) {
    const a = pairs[at];
    const b = pairs[at + 1];
    if (a === b) continue;
    const op = graph.op(a);
    const count = graph.operandCount(a);
    if (op !== graph.op(b) || op === Op.Call || op === Op.General) return false;
    if (count !== graph.operandCount(b) || graph.payload(a) !== graph.payload(b)) return false;
    if (pairs.length / 2 + count > MOST_COMPARED) return false;
    for (let k = 0; k < count; k++) pairs.push(graph.operand(a, k), graph.operand(b, k));
  }
  return true;
}
