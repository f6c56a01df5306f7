import { toNumber } from "../values/coerce.js";
import { unlessError } from "../evaluate/arguments.js";
import { Unsupported } from "../unsupported.js";
import { VALUE } from "../values/scalar.js";
import { sum } from "./arithmetic.js";
import { declare, ensure, STRICT } from "./declare.js";

const RADIXES = { BIN: 2, OCT: 8, DEC: 10, HEX: 16 };
/** The conversions hold ten digits, and write negative numbers as complements. */
const DIGITS = 10;
const ROMAN_VALUES = {
  M: 1000,
  CM: 900,
  D: 500,
  CD: 400,
  C: 100,
  XC: 90,
  L: 50,
  XL: 40,
  X: 10,
  IX: 9,
  V: 5,
  IV: 4,
  I: 1,
};

function fromDigits(text: string, radix: number): number {
  ensure([...text].every((digit) => parseInt(digit, 36) < radix));
  return text ? parseInt(text, radix) : 0;
}

const toDigits = (number: number, radix: number, length = 0) =>
  number.toString(radix).toUpperCase().padStart(length, "0");

function readSigned(text: string, radix: number): number {
  ensure(text.length <= DIGITS);
  const number = fromDigits(text, radix);
  return number < radix ** DIGITS / 2 ? number : number - radix ** DIGITS;
}

function writeSigned(number: number, radix: number, length?: number): string {
  const count = radix ** DIGITS;
  ensure(number >= -count / 2 && number < count / 2 && (length ?? 1) >= 1 && (length ?? 1) <= DIGITS);
  const digits = toDigits(number < 0 ? number + count : number, radix, length);
  ensure(number < 0 || digits.length <= (length ?? DIGITS));
  return digits;
}

function conversion(from: number, to: number) {
  const read = (value: string | number | boolean | null) =>
    from === 10 ? Math.trunc(unlessError(toNumber(value))) : readSigned(String(value ?? ""), from);
  if (to === 10) return declare("scalar", read, STRICT);
  return declare("scalar integer?", (value, length) => writeSigned(read(value), to, length), STRICT);
}

export const BASE_CONVERSIONS = Object.fromEntries(
  Object.entries(RADIXES).flatMap(([source, from]) =>
    Object.entries(RADIXES).flatMap(([target, to]) =>
      from === to ? [] : [[`${source}2${target}`, conversion(from, to)]],
    ),
  ),
);

function roman(number: number, form = 0): string {
  ensure(number >= 0 && number < 4000, VALUE);
  if (form !== 0) throw new Unsupported("ROMAN's shorter forms");
  let numeral = "";
  for (const [letters, value] of Object.entries(ROMAN_VALUES)) {
    for (; number >= value; number -= value) numeral += letters;
  }
  return numeral;
}

function arabic(text: string): number {
  const [, minus, letters] = /^(-?)([MDCLXVI]{0,255})$/.exec(text.trim().toUpperCase()) ?? [];
  ensure(letters !== undefined, VALUE);
  const values = [...letters].map((letter) => ROMAN_VALUES[letter as "I"]);
  const total = sum(
    values.map((value, i) => (values.slice(i).some((later) => later > value) ? -value : value)),
  );
  return minus ? -total : total;
}

export const NUMERALS = {
  BASE: declare(
    "integer integer integer?",
    (number, radix, length = 0) => {
      ensure(number >= 0 && number <= 2 ** 53 && radix >= 2 && radix <= 36 && length >= 0 && length <= 255);
      return toDigits(number, radix, length);
    },
    { givesOther: true },
  ),
  DECIMAL: declare("text integer", (text, radix) =>
    radix >= 2 && radix <= 36 ? fromDigits(text, radix) : NaN,
  ),
  ROMAN: declare("integer integer?", roman, { givesOther: true }),
  ARABIC: declare("text", arabic),
};
