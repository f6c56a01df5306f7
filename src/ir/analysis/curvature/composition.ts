import type { Operator } from "../../operators/operator.js";
import { completed, derived, type Facts, isStraight } from "./abstract-value.js";

/** The composition rule: a convex function is convex in straight operands, and in convex ones where it rises. */
export function composed(operator: Operator, operands: readonly Facts[]): Facts {
  const ranges = operands.map(({ low, high, total }) => ({ lo: low, hi: high, mayFail: !total }));
  const valid = ranges.map(({ lo, hi }) => ({ lo, hi }));
  const { lo, hi, mayFail } = operator.interval(valid);
  const bend = operator.bend?.(ranges) ?? null;
  const areStraight = operands.every(isStraight);
  const result = derived(lo, hi, operands[0]);
  result.total = !mayFail && operands.every(({ total }) => total);
  result.convexDomain =
    operands.every(({ convexDomain }) => convexDomain) && (!mayFail || (areStraight && !!bend));
  result.smooth =
    operands.every(({ smooth }) => smooth) && (bend === "affine" || !(operator.kinks || operator.jumps));
  const slopes = areStraight || !bend ? null : operator.slopes?.(valid);
  const keeps = (sign: number) =>
    operands.every((facts, at) => {
      if (isStraight(facts)) return true;
      const [same, other] = sign > 0 ? [facts.convex, facts.concave] : [facts.concave, facts.convex];
      return !!slopes && ((same && slopes[at].lo >= 0) || (other && slopes[at].hi <= 0));
    });
  result.convex = (bend === "convex" || bend === "affine") && keeps(1);
  result.concave = (bend === "concave" || bend === "affine") && keeps(-1);
  if (operator.logConcave && areStraight) result.concaveRoot = Infinity;
  return completed(result);
}
