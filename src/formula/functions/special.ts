// The special functions behind the distributions. The solver takes differences of them, so each is good to
// nearly the last digit, far into its tails.
import { spend } from "../evaluate/budget.js";

/** The chances of a value at most, and above, a given one. The smaller keeps its relative accuracy. */
export type Tails = readonly [below: number, above: number];

const TWO_PI = 2 * Math.PI;
const STIRLING_SERIES = [
  1 / 12,
  -1 / 360,
  1 / 1260,
  -1 / 1680,
  1 / 1188,
  -691 / 360360,
  1 / 156,
  -3617 / 122400,
];
/** From here on Stirling's series is exact to rounding. */
const LARGE = 10;

/** ln Γ(x+1) less Stirling's formula for it. */
function stirlingError(x: number): number {
  if (x < LARGE) return Math.log((gamma(x + 1) * Math.exp(x)) / (x ** x * Math.sqrt(TWO_PI * x)));
  return STIRLING_SERIES.reduceRight((total, coefficient) => total / (x * x) + coefficient) / x;
}

export function gamma(x: number): number {
  if (x > 172) return Infinity;
  if (x <= 0) return Number.isInteger(x) ? NaN : Math.PI / (Math.sin(Math.PI * (x % 2)) * gamma(1 - x));
  let factors = 1;
  if (Number.isInteger(x)) {
    while (--x > 1) factors *= x;
    return factors;
  }
  for (; x < LARGE; x++) factors *= x;
  const root = x ** (x / 2);
  return (Math.sqrt(TWO_PI / x) * Math.exp(stirlingError(x)) * (root * Math.exp(-x)) * root) / factors;
}

export function logGamma(x: number): number {
  if (x < LARGE) return x < 1e-300 ? -Math.log(x) : Math.log(gamma(x));
  return (x - 0.5) * Math.log(x) - x + Math.log(TWO_PI) / 2 + stirlingError(x);
}

/** k ln(k/m) + m − k, without the cancellation that it has near k = m. */
function deviance(k: number, m: number): number {
  const ratio = (k - m) / (k + m);
  if (!(Math.abs(ratio) < 0.25)) return k * Math.log(k / m) + m - k;
  let series = 0;
  for (let power = 29; power >= 3; power -= 2) series = (series + 1 / power) * ratio * ratio;
  return ratio * (k - m + 2 * k * series);
}

/** mᵏ e⁻ᵐ / k!, for any real k ≥ 0, in Loader's saddle-point form. */
export function poissonTerm(k: number, m: number): number {
  if (k < LARGE && m < 700) return (m ** k * Math.exp(-m)) / gamma(k + 1);
  if (k === 0) return Math.exp(-m);
  return m === 0 ? 0 : Math.exp(-stirlingError(k) - deviance(k, m)) / Math.sqrt(TWO_PI * k);
}

/** The chance of a successes and b failures, for any real counts. q is 1 − p. */
export function binomialTerm(a: number, b: number, p: number, q = 1 - p): number {
  const n = a + b;
  if (a === 0 || b === 0 || p === 0 || q === 0) return p ** a * q ** b;
  const errors = stirlingError(n) - stirlingError(a) - stirlingError(b);
  return Math.exp(errors - deviance(a, n * p) - deviance(b, n * q)) * Math.sqrt(n / (TWO_PI * a * b));
}

/** first + a₁/(b₁ + a₂/(b₂ + …)), by Lentz's method. */
function continuedFraction(first: number, term: (k: number) => readonly [a: number, b: number]): number {
  let [value, c, d] = [first, first, 0];
  for (let k = 1; ; k++) {
    const [a, b] = term(k);
    d = 1 / (b + a * d || 1e-300);
    c = b + a / c || 1e-300;
    value *= c * d;
    if (!(Math.abs(c * d - 1) > Number.EPSILON)) return value;
    spend(5);
  }
}

/** The regularised incomplete gamma function. */
export function gammaTails(a: number, x: number): Tails {
  if (x === Infinity) return [1, 0];
  const front = poissonTerm(a, x);
  if (x >= a + 1) {
    const above = (a * front) / continuedFraction(x - a + 1, (k) => [k * (a - k), x - a + 2 * k + 1]);
    return [1 - above, above];
  }
  let series = 1;
  for (let k = 1, term = 1; term > 1e-18 * series; k++) {
    series += term *= x / (a + k);
    spend(1);
  }
  return [front * series, 1 - front * series];
}

/** The regularised incomplete beta function. y is 1 − x, which the caller may know more exactly. */
export function betaTails(a: number, b: number, x: number, y = 1 - x): Tails {
  const lowTail = (a: number, b: number, x: number, y: number) => {
    const fraction = continuedFraction(1, (k) => {
      const m = k >> 1;
      return [((k % 2 ? -(a + m) * (a + b + m) : m * (b - m)) * x) / ((a + k - 1) * (a + k)), 1];
    });
    return (binomialTerm(a, b, x, y) * b) / (a + b) / fraction;
  };
  const isLow = x < (a + 1) / (a + b + 2);
  const tail = isLow ? lowTail(a, b, x, y) : lowTail(b, a, y, x);
  return isLow ? [tail, 1 - tail] : [1 - tail, tail];
}

/** exp(−scale·x²), with x split so that the square's rounding isn't magnified. */
function bell(x: number, scale: number): number {
  if (Math.abs(x) > 40) return 0;
  const head = Math.fround(x);
  return Math.exp(-scale * head * head) * Math.exp(-scale * (x - head) * (x + head));
}

const STEP_WEIGHTS = Array.from({ length: 13 }, (_, k) => Math.exp(-((k + 1) ** 2) / 4));

/** erfc(x) for x ≥ 0.5, given exp(−x²): the trapezium rule on its integral form, less the pole's share. */
function erfcTail(x: number, height: number): number {
  if (height === 0) return 0;
  const series = STEP_WEIGHTS.reduceRight(
    (total, weight, k) => total + weight / ((k + 1) ** 2 / 4 + x * x),
    0,
  );
  return (height * (x * series + 0.5 / x)) / Math.PI - (x < TWO_PI ? 2 / Math.expm1(2 * TWO_PI * x) : 0);
}

export function erf(x: number): number {
  if (Math.abs(x) >= 0.5) return Math.sign(x) * (1 - erfc(Math.abs(x)));
  let series = 0;
  for (let k = 13; k >= 0; k--) series = 1 / (2 * k + 1) - (series * x * x) / (k + 1);
  return (2 * x * series) / Math.sqrt(Math.PI);
}

export function erfc(x: number, height = bell(x, 1)): number {
  if (Math.abs(x) < 0.5) return 1 - erf(x);
  return x > 0 ? erfcTail(x, height) : 2 - erfcTail(-x, height);
}

export const normalDensity = (z: number): number => bell(z, 0.5) / Math.sqrt(TWO_PI);
export const normalBelow = (z: number): number => erfc(-z * Math.SQRT1_2, bell(z, 0.5)) / 2;

/** The z with this chance below it, by Halley's method from a rough guess. */
export function normalQuantile(p: number): number {
  if (!(p > 0 && p < 1)) return NaN;
  if (p > 0.5) return -normalQuantile(1 - p);
  const t = Math.sqrt(-2 * Math.log(p));
  let z = p > 0.3 ? 2.55 * (p - 0.5) : (2.30753 + 0.27061 * t) / (1 + t * (0.99229 + 0.04481 * t)) - t;
  for (let i = 0; i < 4; i++) {
    const excess = p > 0.3 ? erf(z * Math.SQRT1_2) / 2 - (p - 0.5) : normalBelow(z) - p;
    const step = excess / normalDensity(z);
    z -= step / (1 + (z * step) / 2);
  }
  return z;
}

/** The x ≥ 0 with chance p below it (side 0) or above it (side 1), by bisection down to the last bit. */
export function quantile(tails: (x: number) => Tails, p: number, side: number, highest = 1e300): number {
  if (p > 0.5) return quantile(tails, 1 - p, 1 - side, highest);
  if (p === 0) return side ? NaN : 0;
  for (let [low, high] = [1e-300, highest]; ;) {
    const middle = high > 4 * low ? Math.sqrt(low) * Math.sqrt(high) : (low + high) / 2;
    const excess = tails(middle)[side] - p;
    if (excess === 0 || middle === low || middle === high) return middle;
    if (Number.isNaN(excess)) return NaN;
    if (excess < 0 === (side === 0)) low = middle;
    else high = middle;
  }
}
