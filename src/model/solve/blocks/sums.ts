import type { WeightedNode } from "../../../ir/graph.js";

export type Term = WeightedNode;

/** constant + Σ weight × node, where no node is a sum or a multiple of others. Terms are in node order. */
export interface Sum {
  readonly terms: readonly Term[];
  readonly constant: number;
}

/** Weights that were multiplied out in different orders agree to about this share. */
const SAME_WEIGHT = 1e-14;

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
