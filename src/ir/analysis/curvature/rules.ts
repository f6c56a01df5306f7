import { Op } from "../../graph.js";
import { maximum, minimum, sum } from "./arithmetic.js";
import { callFacts } from "./calls.js";
import { choiceFacts, comparisonFacts, stepFacts } from "./choices.js";
import { absolute, exponential, logarithm, power } from "./curves.js";
import { constant, derived, type Facts, isFixed, needing, unknown } from "./abstract-value.js";
import type { Knowledge } from "./analysis-state.js";
import { productFacts, quotientFacts, subtractionFacts } from "./patterns.js";
import { scaled } from "./scaling.js";

/** What follows for a node that is not linear from the facts about its operands. */
export function factsOf(known: Knowledge, node: number): Facts {
  const op = known.graph.op(node);
  switch (op) {
    case Op.Add:
    case Op.Sum:
      return fold(known, node, sum);
    case Op.Max:
      return fold(known, node, maximum);
    case Op.Min:
      return fold(known, node, minimum);
    case Op.Subtract:
      return subtractionFacts(known, node);
    case Op.Multiply:
      return productFacts(known, node);
    case Op.Divide:
      return quotientFacts(known, node);
    case Op.Power:
      return powerFacts(known.ofOperand(node, 0), known.ofOperand(node, 1));
    case Op.Negate:
      return scaled(known.ofOperand(node, 0), -1);
    case Op.Abs:
      return absolute(known.ofOperand(node, 0));
    case Op.Sqrt:
      return power(known.ofOperand(node, 0), 0.5);
    case Op.Exp:
      return exponential(known.ofOperand(node, 0));
    case Op.Ln:
      return logarithm(known.ofOperand(node, 0));
    case Op.Less:
    case Op.LessOrEqual:
    case Op.Equal:
      return comparisonFacts(op, known.ofOperand(node, 0), known.ofOperand(node, 1));
    case Op.If:
      return choiceFacts(known, node);
    case Op.IfError: {
      const tried = known.ofOperand(node, 0);
      return tried.total ? tried : unknown();
    }
    case Op.Steps:
      return stepFacts(known.graph.steps(node), known.ofOperand(node, 0));
    case Op.Call:
      return callFacts(known, node);
    default:
      return unknown();
  }
}

function fold(known: Knowledge, node: number, combine: (a: Facts, b: Facts) => Facts): Facts {
  const count = known.graph.operandCount(node);
  let result = count > 0 ? known.ofOperand(node, 0) : constant(0);
  for (let k = 1; k < count; k++) result = combine(result, known.ofOperand(node, k));
  return result;
}

function powerFacts(base: Facts, exponent: Facts): Facts {
  if (isFixed(exponent)) return needing(power(base, exponent.low), exponent);
  if (isFixed(base) && base.low > 0) return needing(exponential(scaled(exponent, Math.log(base.low))), base);
  const result = derived(base.low >= 0 ? 0 : -Infinity, Infinity, base, exponent);
  result.total = false;
  result.convexDomain &&= base.low > 0;
  return result;
}
