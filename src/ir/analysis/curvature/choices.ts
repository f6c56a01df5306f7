import { Op } from "../../graph.js";
import type { Steps } from "../../steps.js";
import { maximum, minimum } from "./arithmetic.js";
import { isSame, proportion } from "./combination.js";
import { completed, derived, type Facts, isCurved, needing, unknown } from "./abstract-value.js";
import type { Knowledge } from "./analysis-state.js";

/** Excel compares to 15 digits, so ranges must lie this far apart to be sure of a difference. */
const CLEARLY_APART = 1e-13;

const isClearlyBelow = (a: Facts, b: Facts): boolean => b.low - a.high > CLEARLY_APART * Math.abs(a.high);

/** TRUE or FALSE throughout, where the ranges settle it. */
export function comparisonFacts(op: Op, a: Facts, b: Facts): Facts {
  let always = a.high <= b.low && (op === Op.LessOrEqual || b.high <= a.low);
  let never = isClearlyBelow(b, a) || (op === Op.Equal && isClearlyBelow(a, b));
  if (op === Op.Less) [always, never] = [isClearlyBelow(a, b), b.high <= a.low];
  const result = derived(always ? 1 : 0, never ? 0 : 1, a, b);
  result.smooth = false;
  return completed(result);
}

export function stepFacts(steps: Steps, sought: Facts): Facts {
  const [first, last] = tiersWithin(steps, sought.low, sought.high);
  const reached = steps.values.subarray(first, last + 1);
  if (reached.includes(NaN)) return unknown();
  const result = derived(Math.min(...reached), Math.max(...reached), sought);
  result.smooth = false;
  return completed(result);
}

/** The first and last tier that a number in this range may fall in. Its rounding may take it a little higher. */
export const tiersWithin = (steps: Steps, low: number, high: number): [number, number] => [
  steps.placeOf(low),
  steps.placeOf(high + CLEARLY_APART * Math.abs(high)),
];

export function choiceFacts(known: Knowledge, node: number): Facts {
  const condition = known.ofOperand(node, 0);
  const yes = known.ofOperand(node, 1);
  const no = known.ofOperand(node, 2);
  if (condition.low > 0 || condition.high < 0) return needing(yes, condition);
  if (condition.low === 0 && condition.high === 0) return needing(no, condition);
  const slope = isCurved(yes) && isCurved(no) ? slopeOfJoin(known, node) : NaN;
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
function slopeOfJoin(known: Knowledge, node: number): number {
  const { graph, sums } = known;
  const condition = graph.operand(node, 0);
  if (graph.op(condition) !== Op.Less && graph.op(condition) !== Op.LessOrEqual) return NaN;
  const a = graph.operand(condition, 0);
  const b = graph.operand(condition, 1);
  const yes = graph.operand(node, 1);
  const no = graph.operand(node, 2);
  // Unlike MAX, an IF has a value where the branch that it does not take has none.
  const hasValue = (branch: number): boolean =>
    known.of(branch).total || isSame(graph, branch, a) || isSame(graph, branch, b);
  if (!hasValue(yes) || !hasValue(no)) return NaN;
  const link = proportion(graph, sums.expand(yes, no), sums.expand(a, b));
  return link?.offset === 0 ? link.factor : NaN;
}
