/** A number of about 32 digits, held as the unevaluated sum of two doubles. */
export interface DoubleDouble {
  high: number;
  low: number;
}

/** Splits a double into two halves whose products are exact (Veltkamp). */
const SPLITTER = 2 ** 27 + 1;

/** What rounding took from a × b (Dekker). */
function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

export const exactProduct = (a: number, b: number): DoubleDouble => ({
  high: a * b,
  low: productError(a, b),
});

/** total += a × (bHigh + bLow) */
export function addProduct(total: DoubleDouble, a: DoubleDouble, bHigh: number, bLow = 0): void {
  const product = a.high * bHigh;
  const sum = total.high + product;
  const added = sum - total.high;
  const sumError = total.high - (sum - added) + (product - added);
  const rest = sumError + total.low + productError(a.high, bHigh) + a.high * bLow + a.low * bHigh;
  total.high = sum + rest;
  total.low = rest - (total.high - sum);
}

export function doubleDoubleQuotient(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  const high = a.high / b.high;
  const remainder = { high: a.high, low: a.low };
  addProduct(remainder, b, -high);
  return { high, low: remainder.high / b.high };
}
