import { toFifteenDigits } from "../values/value-operators.js";
import { DIV0 } from "../values/scalar.js";
import { ensure } from "./declare.js";

/** Adds from left to right, as Excel does. */
export function sum(numbers: readonly number[]): number {
  let total = 0;
  for (const number of numbers) total += number;
  return total;
}

export function divide(a: number, b: number): number {
  ensure(b !== 0, DIV0);
  return a / b;
}

export const mean = (numbers: readonly number[]): number => divide(sum(numbers), numbers.length);

export const product = (numbers: readonly number[]): number =>
  numbers.length ? numbers.reduce((a, b) => a * b) : 0;

export const largest = (numbers: readonly number[]): number =>
  numbers.length ? numbers.reduce((a, b) => (b > a ? b : a)) : 0;

export const smallest = (numbers: readonly number[]): number =>
  numbers.length ? numbers.reduce((a, b) => (b < a ? b : a)) : 0;

export const ascending = (numbers: readonly number[]): number[] => [...numbers].sort((a, b) => a - b);

export const sequence = (length: number): number[] => Array.from({ length }, (_, i) => i);

/** Takes away the last bits' error where it would tip a rounding: 2.675 × 100 is 267.5, not 267.49999999999994. */
export function settled(value: number): number {
  const twice = value * 2;
  const isNearStep = Math.abs(twice - Math.round(twice)) <= 1e-14 * Math.abs(twice);
  return isNearStep && !Number.isInteger(value) && Math.abs(value) < 1e14 ? toFifteenDigits(value) : value;
}

/** Read from text, since `**` may miss the nearest number. */
const powersOfTen: number[] = [];

/** Rounds a number's size to so many decimal places, which may be negative, with `toWhole`. */
export function roundTo(
  value: number,
  places: number,
  toWhole: (size: number) => number = Math.round,
): number {
  const exponent = Math.min(Math.abs(places), 308);
  const scale = (powersOfTen[exponent] ??= Number(`1e${exponent}`));
  const scaled = places < 0 ? Math.abs(value) / scale : Math.abs(value) * scale;
  if (scaled >= 2 ** 52) return value;
  const whole = toWhole(settled(scaled));
  return Math.sign(value) * (places < 0 ? whole * scale : whole / scale);
}
