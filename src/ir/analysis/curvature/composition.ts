import type { Operator } from "../../operators/operator.js";
import { completed, derived, type AbstractValue, isAffine } from "./abstract-value.js";

/** The composition rule: a convex function is convex in affine operands, and in convex ones where it rises. */
export function composed(operator: Operator, operands: readonly AbstractValue[]): AbstractValue {
  const ranges = operands.map(({ low, high, total }) => ({ lo: low, hi: high, mayFail: !total }));
  const valid = ranges.map(({ lo, hi }) => ({ lo, hi }));
  const { lo, hi, mayFail } = operator.interval(valid);
  const bend = operator.bend?.(ranges) ?? null;
  const areAffine = operands.every(isAffine);
  const result = derived(lo, hi, operands[0]);
  result.total = !mayFail && operands.every(({ total }) => total);
  result.convexDomain =
    operands.every(({ convexDomain }) => convexDomain) && (!mayFail || (areAffine && !!bend));
  result.smooth =
    operands.every(({ smooth }) => smooth) && (bend === "affine" || !(operator.kinks || operator.jumps));
  const slopes = areAffine || !bend ? null : operator.slopes?.(valid);
  const keeps = (sign: number) =>
    operands.every((facts, at) => {
      if (isAffine(facts)) return true;
      const [same, other] = sign > 0 ? [facts.convex, facts.concave] : [facts.concave, facts.convex];
      return !!slopes && ((same && slopes[at].lo >= 0) || (other && slopes[at].hi <= 0));
    });
  result.convex = (bend === "convex" || bend === "affine") && keeps(1);
  result.concave = (bend === "concave" || bend === "affine") && keeps(-1);
  if (operator.logConcave && areAffine) result.concaveRoot = Infinity;
  return completed(result);
}
