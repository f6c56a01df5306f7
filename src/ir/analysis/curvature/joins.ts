import { Op } from "../../graph.js";
import { maximum, minimum } from "./sums-and-products.js";
import { type Combination, proportion } from "../combination.js";
import { derived, type AbstractValue, isConvexOrConcave, needing } from "./abstract-value.js";
import type { AnalysisState } from "./analysis-state.js";

/** Rounding may take a number a little above its range, and a lookup would see that. */
export const withMargin = (high: number): number => high + 1e-13 * Math.abs(high);

export function choiceFacts(known: AnalysisState, node: number): AbstractValue {
  const condition = known.ofOperand(node, 0);
  const yes = known.ofOperand(node, 1);
  const no = known.ofOperand(node, 2);
  if (condition.low > 0 || condition.high < 0) return needing(yes, condition);
  if (condition.low === 0 && condition.high === 0) return needing(no, condition);
  const slope = isConvexOrConcave(yes) && isConvexOrConcave(no) ? slopeOfJoin(known, node) : NaN;
  if (slope === 0) return needing(needing(yes, no), condition);
  if (slope > 0) return needing(minimum(yes, no), condition);
  if (slope < 0) return needing(maximum(yes, no), condition);
  const result = derived(Math.min(yes.low, no.low), Math.max(yes.high, no.high), condition);
  result.smooth = false;
  result.total &&= yes.total && no.total;
  result.convexDomain &&= yes.total && no.total;
  return result;
}

/**
 * For IF(a < b, yes, no): the k with yes − no = k × (a − b) everywhere, or NaN. The branches then meet where
 * the condition turns, and the IF takes the lesser of them if k > 0, and the greater if k < 0.
 */
function slopeOfJoin(known: AnalysisState, node: number): number {
  const { graph, sums } = known;
  const condition = graph.operand(node, 0);
  if (graph.op(condition) !== Op.Less && graph.op(condition) !== Op.LessOrEqual) return NaN;
  const a = graph.operand(condition, 0);
  const b = graph.operand(condition, 1);
  const yes = graph.operand(node, 1);
  const no = graph.operand(node, 2);
  // Unlike MAX, an IF has a value where the branch that it does not take has none.
  const hasValue = (branch: number): boolean => known.of(branch).total || branch === a || branch === b;
  if (!hasValue(yes) || !hasValue(no)) return NaN;
  // The branches are mostly written in terms of a and b themselves, which then needn't be multiplied out.
  const factor = factorBetween(sums.expand(yes, no, Math.max(a, b)), sums.expand(a, b, Math.max(a, b)));
  return Number.isNaN(factor) ? factorBetween(sums.expand(yes, no), sums.expand(a, b)) : factor;
}

function factorBetween(multiple: Combination, base: Combination): number {
  const link = proportion(multiple, base);
  return link?.offset === 0 ? link.factor : NaN;
}
