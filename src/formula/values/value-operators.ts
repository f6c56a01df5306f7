import type { Calendar } from "./calendar.js";
import { toNumber, toText } from "./coerce.js";
import type { ValueOperator } from "../syntax/expression.js";
import { DIV0, ErrorValue, NUM, VALUE, type Scalar } from "./scalar.js";

export const MAX_TEXT_LENGTH = 32_767;

export const toFifteenDigits = (value: number): number => Number(value.toPrecision(15));

/** -1, 0 or 1. Numbers that agree to 15 significant digits are equal, so that 0.1 + 0.2 = 0.3. */
export function compareNumbers(a: number, b: number): number {
  if (a === b) return 0;
  if (Math.abs(a - b) > 2e-14 * Math.abs(a)) return a < b ? -1 : 1;
  return Math.sign(toFifteenDigits(a) - toFifteenDigits(b));
}

const isSameText = (a: string, b: string) => a === b || a.toLowerCase() === b.toLowerCase();

let collator: Intl.Collator | undefined;

function compareTexts(a: string, b: string): number {
  if (isSameText(a, b)) return 0;
  collator ??= new Intl.Collator("en", { sensitivity: "accent" });
  // Excel's order passes over hyphens and apostrophes, except to break a tie.
  const letters = (text: string) => text.replace(/['-]/g, "");
  return collator.compare(letters(a), letters(b)) || Math.sign(a.length - b.length) || (a < b ? -1 : 1);
}

type Comparable = Exclude<Scalar, ErrorValue>;
const TYPE_ORDER = ["number", "string", "boolean"];
const blankLike = (other: Comparable) =>
  typeof other === "string" ? "" : typeof other === "boolean" ? false : 0;

/** Negative, 0 or positive. Numbers come before texts, and texts before logicals; letter case is ignored. */
export function compare(left: Comparable, right: Comparable): number {
  const a = left ?? blankLike(right);
  const b = right ?? blankLike(left);
  if (typeof a !== typeof b) return TYPE_ORDER.indexOf(typeof a) - TYPE_ORDER.indexOf(typeof b);
  return typeof a === "string" ? compareTexts(a, b as string) : compareNumbers(Number(a), Number(b));
}

/** a ^ b, or NaN where Excel gives an error. Like Excel, it takes odd roots of negative numbers. */
export function power(a: number, b: number): number {
  if (Number.isNaN(a) || (a === 0 && b <= 0)) return NaN;
  const isOddRoot = a < 0 && !Number.isInteger(b) && Math.abs((1 / b) % 2) === 1;
  const result = isOddRoot ? -((-a) ** b) : a ** b;
  return Number.isFinite(result) ? result : NaN;
}

/** Excel has no infinity, no NaN and no negative zero. */
export const checked = (value: number): number | ErrorValue => (Number.isFinite(value) ? value + 0 : NUM);

export const raise = (a: number, b: number): number | ErrorValue => (a === 0 && b < 0 ? DIV0 : power(a, b));

type Operation = (a: Scalar, b: Scalar, calendar?: Calendar) => Scalar;

function arithmetic(calculate: (a: number, b: number) => number | ErrorValue): Operation {
  return (left, right, calendar) => {
    const a = toNumber(left, calendar);
    if (typeof a !== "number") return a;
    const b = toNumber(right, calendar);
    if (typeof b !== "number") return b;
    const result = calculate(a, b);
    return typeof result === "number" ? checked(result) : result;
  };
}

function comparison(holds: (order: number) => boolean): Operation {
  return (a, b) => (a instanceof ErrorValue ? a : b instanceof ErrorValue ? b : holds(compare(a, b)));
}

/** Texts need no ordering to be told apart, which is much quicker. */
function equality(wanted: boolean): Operation {
  const compared = comparison((order) => (order === 0) === wanted);
  return (a, b) =>
    typeof a === "string" && typeof b === "string" ? isSameText(a, b) === wanted : compared(a, b);
}

function join(left: Scalar, right: Scalar): Scalar {
  const a = toText(left);
  const b = toText(right);
  if (typeof a !== "string") return a;
  if (typeof b !== "string") return b;
  return a.length + b.length > MAX_TEXT_LENGTH ? VALUE : a + b;
}

export const BINARY: Readonly<Record<ValueOperator, Operation>> = {
  "+": arithmetic((a, b) => a + b),
  "-": arithmetic((a, b) => a - b),
  "*": arithmetic((a, b) => a * b),
  "/": arithmetic((a, b) => (b === 0 ? DIV0 : a / b)),
  "^": arithmetic(raise),
  "&": join,
  "=": equality(true),
  "<>": equality(false),
  "<": comparison((order) => order < 0),
  "<=": comparison((order) => order <= 0),
  ">": comparison((order) => order > 0),
  ">=": comparison((order) => order >= 0),
};
