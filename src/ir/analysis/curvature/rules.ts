import { Op } from "../../graph.js";
import type { Operator } from "../../operators/operator.js";
import { derived, type AbstractValue, isFixed, needing, unknown } from "./abstract-value.js";
import { difference, maximum, minimum, product, quotient, sum } from "./sums-and-products.js";
import { composed } from "./composition.js";
import { absolute, exponential, logarithm, power } from "./powers-and-logs.js";
import { scaled } from "./scaling.js";

type Rule = (operands: readonly AbstractValue[]) => AbstractValue;

const folding =
  (combine: (a: AbstractValue, b: AbstractValue) => AbstractValue): Rule =>
  (operands) =>
    operands.reduce(combine);

/** The operators that keep track of convex and concave roots too, and so show more than the composition rule. */
const RULES: Readonly<Partial<Record<Op, Rule>>> = {
  [Op.Add]: folding(sum),
  [Op.Sum]: folding(sum),
  [Op.Subtract]: folding(difference),
  [Op.Multiply]: folding(product),
  [Op.Divide]: folding(quotient),
  [Op.Max]: folding(maximum),
  [Op.Min]: folding(minimum),
  [Op.Power]: folding(powerFacts),
  [Op.Negate]: ([a]) => scaled(a, -1),
  [Op.Abs]: ([a]) => absolute(a),
  [Op.Sqrt]: ([a]) => power(a, 0.5),
  [Op.Exp]: ([a]) => exponential(a),
  [Op.Ln]: ([a]) => logarithm(a),
  [Op.IfError]: ([tried]) => (tried.total ? tried : unknown()),
};

/** What follows for a node from the facts about its operands alone. */
export function factsFrom(
  op: Op,
  operator: Operator | null,
  operands: readonly AbstractValue[],
): AbstractValue {
  return RULES[op]?.(operands) ?? (operator ? composed(operator, operands) : unknown());
}

function powerFacts(base: AbstractValue, exponent: AbstractValue): AbstractValue {
  if (isFixed(exponent)) return needing(power(base, exponent.low), exponent);
  if (isFixed(base) && base.low > 0) return needing(exponential(scaled(exponent, Math.log(base.low))), base);
  const result = derived(base.low >= 0 ? 0 : -Infinity, Infinity, base, exponent);
  result.total = false;
  result.convexDomain &&= base.low > 0;
  return result;
}
