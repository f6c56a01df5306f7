import type { Cell } from "../../formula/workbook/address.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import { toLogical } from "../../formula/values/coerce.js";
import { refusingAt } from "../../formula/evaluate/refusals.js";
import { Reference } from "../../formula/evaluate/value.js";
import { atTrialPoint } from "../../formula/functions/rates.js";
import type { Declaration } from "../../formula/functions/declare.js";
import { checked } from "../../formula/values/value-operators.js";
import { ErrorValue, type Scalar } from "../../formula/values/scalar.js";
import { type NumberFunction, Op } from "../../ir/graph.js";
import { FUNCTIONS } from "../../ir/operators/index.js";
import { WHOLE_PART } from "../../ir/operators/whole-multiples.js";
import type { Algebra } from "./algebra.js";
import type { Call, Rule, Rules, Tools } from "./rule-tools.js";
import { COMPOSITIONS, type Compositions } from "./compositions.js";
import { LOANS } from "./loans.js";
import { not } from "./infix.js";
import { isMoving, isNumeric, kindOf, specimenOf, type Term } from "./term.js";

const termsOf = ({ args }: Call) => args.map((argument) => (argument ?? null) as Term);

/** A test of a value's kind, whose answer is the same at every point if the value can't be an error. */
const ofKind: Rule = (call, { algebra, plainly }) => {
  const [term] = termsOf(call);
  return isNumeric(term) && !algebra.canFail(term)
    ? plainly({ ...call, args: [specimenOf(term)] })
    : undefined;
};

const fails = (term: Term, algebra: Algebra): Term | undefined =>
  isNumeric(term) ? algebra.choose(Op.IfError, [algebra.times(0, term), 1], "logical") : undefined;

/** Functions of single values, one of which moves. */
export const SCALARS: Rules = {
  NOT: (call, { algebra }) => (isNumeric(termsOf(call)[0]) ? not(termsOf(call)[0], algebra) : undefined),
  ...Object.fromEntries(
    ["BLANK", "ERR", "LOGICAL", "NA", "NONTEXT", "TEXT"].map((kind) => [`IS${kind}`, ofKind]),
  ),
  ISERROR: (call, tools) => ofKind(call, tools) ?? fails(termsOf(call)[0], tools.algebra),
  ISNUMBER(call, tools) {
    const [term] = termsOf(call);
    const failing = () => kindOf(term) === "number" && not(fails(term, tools.algebra)!, tools.algebra);
    return ofKind(call, tools) ?? (failing() || undefined);
  },
  N({ args: [value] }, { algebra, reader }) {
    const isOne = isMoving(value) || (value instanceof Reference && value.isOneCell);
    const term = isOne ? (reader.all(value as Term) as Term) : null;
    return isNumeric(term) ? algebra.asKind(term, "number") : undefined;
  },
};

/** How a parameter takes a number. Null leaves it as it is. */
type Conversion = ((value: number) => number | boolean | undefined) | null;

const FROM_NUMBER: Partial<Record<string, Conversion>> = {
  number: null,
  integer: Math.trunc,
  logical: (value) => value !== 0,
};
const TO_DEFAULT: Conversion = () => undefined;

/** Every function of numbers that has a way to operators. */
export const WRITTEN_OUT: Compositions = { ...COMPOSITIONS, ...LOANS };

/** A function that takes only numbers and logicals: in operators if it can be, and else as an opaque Call. */
export function numericCall({ name, declaration, args, site }: Call, tools: Tools): Term | undefined {
  const { takesContext, groupSize, traits } = declaration;
  if (takesContext || groupSize || traits.givesOther) return undefined;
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
  const { sheets } = tools.contextAt(site).workbook;
  const calculate = numberFunctionOf(declaration, conversions.some(Boolean) ? conversions : [], site.home, {
    sheets,
  });
  const { algebra } = tools;
  const numbers = operands.map((term) => algebra.numberOrError(term));
  const compose = () => {
    const taken = numbers.map((number, at) => converted(number, conversions[at], algebra));
    return asOperator(name, taken, algebra) ?? WRITTEN_OUT[name]?.(algebra, ...(taken as Term[]));
  };
  const written =
    FUNCTIONS.has(name) || WRITTEN_OUT[name]
      ? algebra.writeOut(numbers, compose, ofMoving(calculate, numbers))
      : undefined;
  const isTest = name === "ISEVEN" || name === "ISODD";
  if (written !== undefined) return isTest ? written : algebra.asKind(written, "number");
  return isTest ? undefined : algebra.call(calculate, operands);
}

// These two are apart from their caller, or the graph would hold on to the compiler and the workbook through them.

function numberFunctionOf(
  declaration: Declaration,
  conversions: readonly (Conversion | undefined)[],
  home: Cell,
  workbook: Pick<Workbook, "sheets">,
): NumberFunction {
  return (...numbers) => {
    const args: unknown[] = numbers;
    for (let at = 0; at < conversions.length; at++)
      if (conversions[at]) args[at] = conversions[at]!(numbers[at]);
    return refusingAt(home, workbook, () => atTrialPoint(() => resultOf(declaration, args)));
  };
}

function ofMoving(calculate: NumberFunction, numbers: readonly Term[]): NumberFunction {
  return (...moving) =>
    calculate(...numbers.map((number) => (isMoving(number) ? moving.shift()! : (number as number))));
}

function converted(number: Term, conversion: Conversion | undefined, algebra: Algebra): Term | undefined {
  if (conversion === TO_DEFAULT) return undefined;
  return conversion === Math.trunc ? algebra.apply(WHOLE_PART, [number]) : number;
}

function asOperator(name: string, [x, ...others]: (Term | undefined)[], algebra: Algebra): Term | undefined {
  const operator = others.some(isMoving) ? undefined : FUNCTIONS.get(name)?.(...(others as number[]));
  return operator && algebra.apply(operator, [x!]);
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
