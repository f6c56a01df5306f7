/** The finite numbers from lo to hi. An infinite end means that there is no limit; lo > hi is empty. */
export interface Interval {
  lo: number;
  hi: number;
}

export const isEmpty = (a: Interval): boolean => a.lo > a.hi;
export const isPoint = (a: Interval): boolean => a.lo === a.hi;
export const contains = (a: Interval, x: number): boolean => a.lo <= x && x <= a.hi;
export const pointAt = (x: number): Interval => ({ lo: x, hi: x });
export const negated = (a: Interval): Interval => ({ lo: 0 - a.hi, hi: 0 - a.lo });

/** Shrinks an interval to its part between two limits. A limit that is NaN says nothing. */
export function restrict(a: Interval, lo: number, hi: number): void {
  if (lo > a.lo) a.lo = lo;
  if (hi < a.hi) a.hi = hi;
}

/** Widens an interval to take in another. */
export function include(a: Interval, lo: number, hi: number): void {
  if (lo < a.lo) a.lo = lo;
  if (hi > a.hi) a.hi = hi;
}

/** Shrinks an interval to the hull of its parts in two others. */
export function restrictToEither(a: Interval, first: Interval, second: Interval): void {
  const inFirst = Math.max(a.lo, first.lo) <= Math.min(a.hi, first.hi);
  const inSecond = Math.max(a.lo, second.lo) <= Math.min(a.hi, second.hi);
  restrict(
    a,
    Math.min(inFirst ? first.lo : Infinity, inSecond ? second.lo : Infinity),
    Math.max(inFirst ? first.hi : -Infinity, inSecond ? second.hi : -Infinity),
  );
}

/** A little over half a unit in the last place, so that adding this share of a number moves it by one. */
const HALF_ULP = 2 ** -53 * (1 + 2 ** -52);
/** Below this, rounding errors underflow, and are no longer a share of the result. */
const TINY = 1e-290;
const TINY_STEP = 1e-305;
/** Above this, splitting a factor overflows. */
const HUGE = 1e290;

/** The number next below. */
export function down(x: number): number {
  const size = Math.abs(x);
  return x === Infinity ? Number.MAX_VALUE : x - (size > TINY ? HALF_ULP * size : TINY_STEP);
}

export const up = (x: number): number => 0 - down(-x);

/** x less a share of its size, for a result whose last few bits are in doubt. 0 stays 0. */
export function below(x: number, share: number): number {
  return x === 0 ? 0 : down(Number.isFinite(x) ? x - share * Math.abs(x) : x);
}

export const above = (x: number, share: number): number => 0 - below(-x, share);

/** What rounding took from a + b (Knuth). */
function sumError(a: number, b: number, sum: number): number {
  const added = sum - a;
  return a - (sum - added) + (b - added);
}

/** Splits a double into two halves whose products are exact (Veltkamp). */
const SPLITTER = 2 ** 27 + 1;

/** What rounding took from a × b (Dekker). */
export function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

// Each of these is the exact result if that is a double, and else the double on that side of it.

export function addDown(a: number, b: number): number {
  const sum = a + b;
  return sumError(a, b, sum) >= 0 ? sum : down(sum);
}

export const addUp = (a: number, b: number): number => 0 - addDown(-a, -b);

/** 0 times an end at infinity is 0. */
export function multiplyDown(a: number, b: number): number {
  if (a === 0 || b === 0) return 0;
  const product = a * b;
  const size = Math.abs(product);
  if (size > TINY) return size < HUGE && productError(a, b) >= 0 ? product : down(product);
  return a > 0 === b > 0 ? 0 : down(product);
}

export const multiplyUp = (a: number, b: number): number => 0 - multiplyDown(-a, b);

/** For b ≥ 0, where 0 stands for the numbers just above it. */
export function divideDown(a: number, b: number): number {
  if (a === 0 || b === Infinity) return 0;
  const quotient = a / Math.abs(b);
  if (Math.abs(quotient) <= TINY) return a > 0 ? 0 : down(quotient);
  const size = Math.abs(a);
  const isBelow = size > TINY && size < HUGE && quotient * b - a + productError(quotient, b) <= 0;
  return isBelow ? quotient : down(quotient);
}

export const divideUp = (a: number, b: number): number => 0 - divideDown(-a, b);

// Interval arithmetic, on intervals that are not empty.

export const plus = (a: Interval, b: Interval): Interval => ({
  lo: addDown(a.lo, b.lo),
  hi: addUp(a.hi, b.hi),
});

export const minus = (a: Interval, b: Interval): Interval => ({
  lo: addDown(a.lo, -b.hi),
  hi: addUp(a.hi, -b.lo),
});

/** The lower end of [aLo, aHi] × [bLo, bHi]. */
export function leastProduct(aLo: number, aHi: number, bLo: number, bHi: number): number {
  if (aLo >= 0) return multiplyDown(bLo >= 0 ? aLo : aHi, bLo);
  if (aHi <= 0) return multiplyDown(bHi <= 0 ? aHi : aLo, bHi);
  return Math.min(multiplyDown(aLo, bHi), multiplyDown(aHi, bLo));
}

export const times = (a: Interval, b: Interval): Interval => ({
  lo: leastProduct(a.lo, a.hi, b.lo, b.hi),
  hi: 0 - leastProduct(-a.hi, -a.lo, b.lo, b.hi),
});

/** a / b over the b that are not 0; empty if there are none. */
export function over(a: Interval, b: Interval): Interval {
  if (b.hi > 0 && b.lo >= 0)
    return { lo: divideDown(a.lo, a.lo > 0 ? b.hi : b.lo), hi: divideUp(a.hi, a.hi < 0 ? b.hi : b.lo) };
  if (b.lo < 0 && b.hi <= 0) return over(negated(a), negated(b));
  if (b.lo === b.hi) return { lo: Infinity, hi: -Infinity };
  return a.lo === 0 && a.hi === 0 ? pointAt(0) : { lo: -Infinity, hi: Infinity };
}

/** The sizes of an interval's numbers. */
export const magnitudes = ({ lo, hi }: Interval): Interval => ({
  lo: Math.max(0, lo, -hi),
  hi: Math.max(-lo, hi) + 0,
});
