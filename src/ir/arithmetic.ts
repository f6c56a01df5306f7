import { toNumber } from "../formula/values/coerce.js";
import { compareNumbers, power } from "../formula/values/value-operators.js";
import { Unsupported } from "../formula/unsupported.js";
import { type Exact, Op } from "./graph.js";

/** False for NaN and the infinities, which all stand for an error value. */
export const hasValue = (value: number): boolean => value - value === 0;

/** What arithmetic makes of a General node's exact value. */
export function numberOf(exact: Exact): number {
  if (typeof exact === "number") return exact;
  if (exact !== null && typeof exact === "object") return NaN;
  try {
    const number = toNumber(exact);
    return typeof number === "number" ? number : NaN;
  } catch (error) {
    // Most texts are never used as numbers, so one that we can't read as Excel would is no cause to refuse.
    if (error instanceof Unsupported) return NaN;
    throw error;
  }
}

/** An operation on up to three numbers. The result has no value where Excel's would be an error. */
export function operate(op: Op, a: number, b: number, c: number): number {
  if (op === Op.IfError) return hasValue(a) ? a : b;
  if (!hasValue(a)) return NaN;
  if (op === Op.If) return a !== 0 ? b : c;
  if (!hasValue(b)) return NaN;
  switch (op) {
    case Op.Add:
    case Op.Sum:
      return a + b;
    case Op.Subtract:
      return a - b;
    case Op.Multiply:
      return a * b;
    case Op.Divide:
      return a / b;
    case Op.Power:
      return b === 2 ? a * a : power(a, b);
    case Op.Negate:
      return -a;
    case Op.Abs:
      return Math.abs(a);
    case Op.Sqrt:
      return Math.sqrt(a);
    case Op.Exp:
      return Math.exp(a);
    case Op.Ln:
      return Math.log(a);
    case Op.Max:
      return a > b ? a : b;
    case Op.Min:
      return a < b ? a : b;
    case Op.Less:
      return compareNumbers(a, b) < 0 ? 1 : 0;
    case Op.LessOrEqual:
      return compareNumbers(a, b) <= 0 ? 1 : 0;
    default:
      return compareNumbers(a, b) === 0 ? 1 : 0;
  }
}
