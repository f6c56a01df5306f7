import type { Calendar } from "../values/calendar.js";
import { compare } from "../values/value-operators.js";
import { textToNumber } from "../values/text-to-number.js";
import type { ValueOperator } from "../syntax/expression.js";
import { Unsupported } from "../unsupported.js";
import { ErrorValue, ERRORS, type Scalar } from "../values/scalar.js";
import { matchKey, type Sought } from "./search.js";
import { hasWildcards, wildcardTest } from "./wildcards.js";

/** A condition of COUNTIF and its kin, such as ">=5" or "north*". */
export interface Criterion {
  readonly test: (value: Scalar) => boolean;
  /** Set if only values with the same `criterionKey` as this one can pass. */
  readonly equals?: Scalar;
  /** Set if it compares with a number. */
  readonly numeric?: { readonly operator: ValueOperator; readonly operand: number };
}

/** The number that a cell's text counts as. A code such as "3-4" has no year, so it is no date that we seek. */
function numberIn(text: string, calendar?: Calendar): number | undefined {
  try {
    return textToNumber(text, calendar);
  } catch (error) {
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
}

/** What the values that meet one plain criterion have in common. */
export function criterionKey(value: Scalar): Scalar {
  const number = typeof value === "string" ? numberIn(value) : value;
  return typeof number === "number" ? Number(number.toPrecision(15)) : matchKey(value);
}

function readOperand(text: string, calendar: Calendar): Scalar {
  const word = text.toUpperCase();
  if (word === "TRUE" || word === "FALSE") return word === "TRUE";
  return ERRORS.find(({ code }) => code === word) ?? numberIn(text, calendar) ?? text;
}

function equalTo(operand: Scalar, calendar: Calendar, readsTexts: boolean): Criterion {
  if (typeof operand === "number") {
    const test = (value: Scalar) => {
      const number = readsTexts && typeof value === "string" ? numberIn(value, calendar) : value;
      return typeof number === "number" && compare(number, operand) === 0;
    };
    return { test, equals: operand, numeric: { operator: "=", operand } };
  }
  if (typeof operand === "string" && hasWildcards(operand)) {
    const matches = wildcardTest(operand);
    return { test: (value) => typeof value === "string" && matches(value) };
  }
  const key = matchKey(operand);
  return { test: (value) => matchKey(value) === key, equals: operand };
}

function ordered(operator: string, operand: Scalar): Criterion {
  const side = operator[0] === "<" ? -1 : 1;
  const least = operator[1] === "=" ? 0 : 1;
  if (operand instanceof ErrorValue) {
    const rank = (error: ErrorValue) => ERRORS.indexOf(error);
    return { test: (value) => value instanceof ErrorValue && side * (rank(value) - rank(operand)) >= least };
  }
  const order = (value: Scalar) => Math.sign(compare(value as Sought, operand));
  return {
    test: (value) => typeof value === typeof operand && side * order(value) >= least,
    numeric: typeof operand === "number" ? { operator: operator as ValueOperator, operand } : undefined,
  };
}

export function criterionOf(given: Scalar, calendar: Calendar): Criterion {
  if (typeof given !== "string") return equalTo(given ?? 0, calendar, true);
  if (given === "") return { test: (value) => value === null || value === "" };
  const operator = /^(<>|[<>]=?|=)?/.exec(given)![0];
  const text = given.slice(operator.length);
  if (operator === "" || operator === "=")
    return equalTo(text ? readOperand(text, calendar) : null, calendar, true);
  if (operator === "<>") {
    const { test, numeric } = equalTo(text ? readOperand(text, calendar) : null, calendar, false);
    return { test: (value) => !test(value), numeric: numeric && { ...numeric, operator } };
  }
  return text ? ordered(operator, readOperand(text, calendar)) : { test: () => false };
}
