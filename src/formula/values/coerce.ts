import type { Calendar } from "./calendar.js";
import { textToNumber } from "./text-to-number.js";
import { ErrorValue, VALUE, type Scalar } from "./scalar.js";

export function toNumber(value: Scalar, calendar?: Calendar): number | ErrorValue {
  if (typeof value === "number" || value instanceof ErrorValue) return value;
  return typeof value === "string" ? (textToNumber(value, calendar) ?? VALUE) : Number(value);
}

/** A number as Excel writes it into text: 15 digits at most, with an exponent only where it would be long. */
export function numberToText(value: number): string {
  const [mantissa, power] = Math.abs(value).toExponential(14).split("e");
  const digits = mantissa.replace(".", "").replace(/0+$/, "") || "0";
  const exponent = Number(power);
  const sign = value < 0 ? "-" : "";
  const withPoint = (whole: string, rest: string) => sign + whole + (rest && `.${rest}`);
  if (exponent >= 0 && exponent < 20) {
    return withPoint(digits.slice(0, exponent + 1).padEnd(exponent + 1, "0"), digits.slice(exponent + 1));
  }
  if (exponent < 0 && digits.length - exponent < 20)
    return withPoint("0", "0".repeat(-exponent - 1) + digits);
  return `${withPoint(digits[0], digits.slice(1))}E${power[0]}${power.slice(1).padStart(2, "0")}`;
}

export function toText(value: Scalar): string | ErrorValue {
  if (typeof value === "number") return numberToText(value);
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  return value ?? "";
}

export function toLogical(value: Scalar): boolean | ErrorValue {
  if (value instanceof ErrorValue) return value;
  if (typeof value !== "string") return Boolean(value);
  const word = value.toUpperCase();
  return word === "TRUE" || (word === "FALSE" ? false : VALUE);
}
