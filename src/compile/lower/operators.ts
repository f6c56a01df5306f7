import { BINARY } from "../../formula/values/value-operators.js";
import type { ValueOperator } from "../../formula/syntax/expression.js";
import { Op } from "../../ir/graph.js";
import type { Algebra } from "./algebra.js";
import { isNumeric, kindOf, Moving, type Term } from "./term.js";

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
  const isJoin = operator === "&";
  const compared = isJoin ? undefined : lowerComparison(operator, a, b, algebra);
  return (
    compared ??
    algebra.exactly(operator, ([x, y]) => BINARY[operator](x, y), [a, b], isJoin ? "any" : "logical")
  );
}

export const not = (term: Term, algebra: Algebra): Term => algebra.binary(Op.Equal, term, 0);

function lowerComparison(operator: ValueOperator, a: Term, b: Term, algebra: Algebra): Term | undefined {
  if ((a instanceof Moving && !isNumeric(a)) || (b instanceof Moving && !isNumeric(b))) return undefined;
  if (a !== null && b !== null && kindOf(a) !== kindOf(b)) {
    // As in IF(B2="", …): values of different kinds compare by their kinds alone.
    if (algebra.canFail(a) || algebra.canFail(b)) return undefined;
    return BINARY[operator](algebra.presentValue(a), algebra.presentValue(b));
  }
  if (operator === "=") return algebra.binary(Op.Equal, a, b);
  if (operator === "<>") return not(algebra.binary(Op.Equal, a, b), algebra);
  const op = operator.length === 1 ? Op.Less : Op.LessOrEqual;
  if (operator[0] === "<") return algebra.binary(op, a, b);
  if (!algebra.canFail(a) || !algebra.canFail(b)) return algebra.binary(op, b, a);
  // Swapping the sides would change which of two errors wins.
  return algebra.binary(op, algebra.unary(Op.Negate, a), algebra.unary(Op.Negate, b));
}
