import { toLogical } from "../../formula/values/coerce.js";
import { refusingAt } from "../../formula/evaluate/refusals.js";
import { atTrialPoint } from "../../formula/functions/rates.js";
import type { Declaration } from "../../formula/functions/declare.js";
import { checked } from "../../formula/values/value-operators.js";
import { ErrorValue, type Scalar } from "../../formula/values/scalar.js";
import { type NumberFunction, Op } from "../../ir/graph.js";
import type { Call, Rule, Rules, Tools } from "./call.js";
import { not } from "./operators.js";
import { isMoving, isNumeric, kindOf, type Moving, type Term } from "./term.js";

const termsOf = ({ args }: Call) => args.map((argument) => (argument ?? null) as Term);

const unary =
  (op: Op): Rule =>
  (call, { algebra }) =>
    algebra.unary(op, termsOf(call)[0]);

const logarithm: Rule = (call, { algebra }) => {
  const [x, base = 10] = termsOf(call);
  if (typeof base !== "number" || base <= 0 || base === 1) return undefined;
  return algebra.binary(Op.Divide, algebra.unary(Op.Ln, x), Math.log(base));
};

/** A test of a value's kind, whose answer is the same at every point if the value can't be an error. */
const ofKind: Rule = (call, { algebra, plainly }) => {
  const [term] = termsOf(call);
  return isNumeric(term) && !algebra.canFail(term)
    ? plainly({ ...call, args: [algebra.presentValue(term)] })
    : undefined;
};

/** Functions of single values, one of which moves. */
export const SCALARS: Rules = {
  ABS: unary(Op.Abs),
  SQRT: unary(Op.Sqrt),
  EXP: unary(Op.Exp),
  LN: unary(Op.Ln),
  LOG: logarithm,
  LOG10: logarithm,
  POWER: (call, { algebra }) => algebra.binary(Op.Power, termsOf(call)[0], termsOf(call)[1]),
  NOT: (call, { algebra }) => (isNumeric(termsOf(call)[0]) ? not(termsOf(call)[0], algebra) : undefined),
  ...Object.fromEntries(
    ["BLANK", "ERR", "ERROR", "LOGICAL", "NA", "NONTEXT", "NUMBER", "TEXT"].map((kind) => [
      `IS${kind}`,
      ofKind,
    ]),
  ),
};

/** How a parameter takes a number. Null leaves it as it is. */
type Conversion = ((value: number) => number | boolean | undefined) | null;

const FROM_NUMBER: Partial<Record<string, Conversion>> = {
  number: null,
  integer: Math.trunc,
  logical: (value) => value !== 0,
};
const TO_DEFAULT: Conversion = () => undefined;

/** A Call node, if the function takes only numbers and logicals and gives a number. */
export function numericCall({ name, declaration, args, site }: Call, tools: Tools): Moving | undefined {
  const { takesContext, groupSize, traits } = declaration;
  if (takesContext || groupSize || traits.givesOther || name.startsWith("IS")) return undefined;
  const operands: Term[] = [];
  const conversions: Conversion[] = [];
  for (const [position, argument] of args.entries()) {
    const { type, optional, emptyIsDefault } = declaration.parameterAt(position);
    const term = (argument ?? null) as Term;
    const conversion = FROM_NUMBER[type];
    if (conversion === undefined) return undefined;
    if (traits.strict && type !== "logical" && !(argument === undefined ? optional : isPlainNumber(term)))
      return undefined;
    if (type === "logical" && isMoving(term) && !isNumeric(term)) return undefined;
    const isDefault = argument === undefined && optional && (emptyIsDefault || traits.strict);
    conversions.push(isDefault ? TO_DEFAULT : conversion);
    operands.push(type === "logical" && !isMoving(term) ? toLogical(term) : term);
  }
  const { workbook } = tools.contextAt(site);
  const { home } = site;
  if (!conversions.some(Boolean)) conversions.length = 0;
  const calculate: NumberFunction = (...numbers) => {
    const args: unknown[] = numbers;
    for (let at = 0; at < conversions.length; at++)
      if (conversions[at]) args[at] = conversions[at]!(numbers[at]);
    return refusingAt(home, workbook, () => atTrialPoint(() => resultOf(declaration, args)));
  };
  return tools.algebra.call(name, calculate, operands);
}

const isPlainNumber = (term: Term) => kindOf(term) === "number";

function resultOf(declaration: Declaration, args: unknown[]): Scalar {
  try {
    const calculate = declaration.calculate as (...args: unknown[]) => unknown;
    // Spreading costs more than most functions do.
    const result =
      args.length === 1
        ? calculate(args[0])
        : args.length === 2
          ? calculate(args[0], args[1])
          : calculate(...args);
    return typeof result === "number" ? checked(result) : (result as Scalar);
  } catch (error) {
    if (error instanceof ErrorValue) return error;
    throw error;
  }
}
