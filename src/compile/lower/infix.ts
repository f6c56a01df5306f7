import { BINARY } from "../../formula/values/value-operators.js";
import type { ValueOperator } from "../../formula/syntax/expression.js";
import { Op } from "../../ir/graph.js";
import type { Algebra } from "./algebra.js";
import { isNumeric, Joined, type Kind, kindOf, Mixed, Moving, specimenOf, type Term } from "./term.js";

export const ARITHMETIC: Partial<Record<ValueOperator, Op>> = {
  "+": Op.Add,
  "-": Op.Subtract,
  "*": Op.Multiply,
  "/": Op.Divide,
  "^": Op.Power,
};

export function lowerOperator(operator: ValueOperator, a: Term, b: Term, algebra: Algebra): Term {
  if (!(a instanceof Moving || b instanceof Moving)) return BINARY[operator](a, b, algebra.calendar);
  if (operator === "-" && a === 0) return algebra.unary(Op.Negate, b);
  const op = ARITHMETIC[operator];
  if (op !== undefined) return algebra.binary(op, a, b);
  const isPlain = operator !== "&" && !(a instanceof Mixed || b instanceof Mixed);
  return (
    (isPlain ? lowerComparison(operator, a, b, algebra) : undefined) ?? lowerAnyKinds(operator, a, b, algebra)
  );
}

function lowerAnyKinds(operator: ValueOperator, a: Term, b: Term, algebra: Algebra): Term {
  const exactly = (kind: Kind) => algebra.exactly(([x, y]) => BINARY[operator](x, y), [a, b], kind);
  if (operator !== "&") {
    if (b instanceof Mixed && algebra.canFail(a) && !(a instanceof Mixed)) return exactly("logical");
    const withLeft = (x: Term) => overCases(b, (y) => lowerComparison(operator, x, y, algebra), algebra);
    return overCases(a, withLeft, algebra) ?? exactly("logical");
  }
  const isCriterion = typeof a === "string" && /^(<>|[<>]=?|=)$/.test(a) && kindOf(b) === "number";
  return isCriterion ? new Joined(exactly("any").node, a as ValueOperator, b as Moving) : exactly("any");
}

/**
 * A logical function of a term. That of a choice such as IF(x>0, "Yes", "No") is a choice between its results.
 * @param spreads is whether an error in the choice's test is the function's result too.
 */
export function overCases(
  term: Term,
  lower: (term: Term) => Term | undefined,
  algebra: Algebra,
  spreads = true,
): Term | undefined {
  const cases = term instanceof Mixed ? term.cases : undefined;
  if (!cases || (!spreads && algebra.canFail(cases.test))) return lower(term);
  const [yes, no] = [cases.yes, cases.no].map((branch) => overCases(branch, lower, algebra, spreads));
  if (yes === undefined || no === undefined) return undefined;
  const isTest = yes === true && no === false && kindOf(cases.test) === "logical";
  return isTest ? cases.test : algebra.either(cases.test, yes, no, "logical");
}

export const not = (term: Term, algebra: Algebra): Term => algebra.binary(Op.Equal, term, 0);

function lowerComparison(operator: ValueOperator, a: Term, b: Term, algebra: Algebra): Term | undefined {
  if (!(a instanceof Moving || b instanceof Moving)) return BINARY[operator](a, b);
  if ((a instanceof Moving && !isNumeric(a)) || (b instanceof Moving && !isNumeric(b))) return undefined;
  if (a !== null && b !== null && kindOf(a) !== kindOf(b)) {
    // As in IF(B2="", …): values of different kinds compare by their kinds alone.
    if (algebra.canFail(a) || algebra.canFail(b)) return undefined;
    return BINARY[operator](specimenOf(a), specimenOf(b));
  }
  if (operator === "=") return algebra.binary(Op.Equal, a, b);
  if (operator === "<>") return not(algebra.binary(Op.Equal, a, b), algebra);
  const op = operator.length === 1 ? Op.Less : Op.LessOrEqual;
  if (operator[0] === "<") return algebra.binary(op, a, b);
  if (!algebra.canFail(a) || !algebra.canFail(b)) return algebra.binary(op, b, a);
  // Swapping the sides would change which of two errors wins.
  return algebra.binary(op, algebra.unary(Op.Negate, a), algebra.unary(Op.Negate, b));
}
