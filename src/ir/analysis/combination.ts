import type { Graph } from "../graph.js";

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
export function proportion(a: Combination, b: Combination): Proportion | null {
  if (a.nodes.length === 0) return { factor: 0, offset: a.constant };
  if (a.nodes.length !== b.nodes.length || a.nodes.some((node, k) => node !== b.nodes[k])) return null;
  const factor = a.weights[0] / b.weights[0];
  const factorSize = (a.sizes[0] + Math.abs(factor) * b.sizes[0]) / Math.abs(b.weights[0]);
  for (let k = 1; k < a.nodes.length; k++) {
    const miss = a.weights[k] - factor * b.weights[k];
    if (!(Math.abs(miss) <= ROUNDING * (a.sizes[k] + factorSize * b.sizes[k]))) return null;
  }
  const offset = a.constant - factor * b.constant;
  if (!Number.isFinite(offset)) return null;
  const isRounding = Math.abs(offset) <= ROUNDING * (a.constantSize + factorSize * b.constantSize);
  return { factor, offset: isRounding ? 0 : offset };
}
