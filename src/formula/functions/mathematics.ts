import { spend } from "../evaluate/budget.js";
import { forEachPlace, type Grid } from "../values/grid.js";
import { unlessError } from "../evaluate/arguments.js";
import { raise } from "../values/value-operators.js";
import { DIV0, VALUE } from "../values/scalar.js";
import { divide, product, roundTo, settled, sum } from "./arithmetic.js";
import { declare, ensure, STRICT, type Declaration } from "./declare.js";
import { numberPairs, strictNumbers } from "./lists.js";

const unary = (calculate: (x: number) => number) => declare("number", calculate);
const awayFromZero = (x: number, toWhole: (size: number) => number) =>
  (x < 0 ? -1 : 1) * toWhole(Math.abs(x));

/** Excel gives up on an angle of this size. */
export const LARGEST_ANGLE = 2 ** 27;

/**
 * Excel takes whole quarter turns off an angle with a π of 64 bits, which is too large by about 5e-20.
 * That shows next to a zero: its SIN(PI()) is 1.22515E-16, not 1.22465E-16.
 */
function angleError(x: number): number {
  ensure(Math.abs(x) < LARGEST_ANGLE);
  return Math.round(x / (Math.PI / 2)) * 2.508278806334166e-20;
}

/** That shift is lost in rounding except next to a zero, and most of the work is then spared. */
const isFarFromZero = (x: number, value: number) => Math.abs(value) > 1e-3 * (Math.abs(x) + 1);

export function sine(x: number): number {
  const value = Math.sin(x);
  return isFarFromZero(x, value) ? value : value - angleError(x) * Math.cos(x);
}

export function cosine(x: number): number {
  const value = Math.cos(x);
  return isFarFromZero(x, value) ? value : value + angleError(x) * Math.sin(x);
}

function toMultiple(x: number, step: number, toWhole: (count: number) => number): number {
  return step === 0 ? 0 : toWhole(settled(x / step)) * step;
}

/** MOD gives up on a quotient of this size. */
export const MOST_QUOTIENT = 1.1259e12;

/** It has the divisor's sign. */
export function remainder(a: number, b: number): number {
  if (!(Math.abs(a / b) < MOST_QUOTIENT) || !Number.isFinite(b)) return NaN;
  const rest = a % b;
  return (rest !== 0 && rest < 0 !== b < 0 ? rest + b : rest) + 0;
}

function factorial(n: number, step = 1): number {
  ensure(n <= 300);
  let result = 1;
  for (let factor = n; factor > 1; factor -= step) result *= factor;
  return result;
}

export function combinations(n: number, k: number): number {
  ensure(n >= k);
  const fewer = Math.min(k, n - k);
  let result = 1;
  for (let i = 1; i <= fewer && result < Infinity; i++) {
    result = result < 1e290 ? (result * (n - fewer + i)) / i : result * ((n - fewer + i) / i);
  }
  return Math.round(result);
}

/** Ways to choose k of n. Signs are checked before fractions are cut off, so −0.5 is no 0. */
export function choosing(count: (n: number, k: number) => number): Declaration {
  return declare("number number", (n, k) => (n < 0 || k < 0 ? NaN : count(Math.trunc(n), Math.trunc(k))));
}

function greatestDivisor(a: number, b: number): number {
  while (b > 0) [a, b] = [b, a % b];
  return a;
}

function ofCounts(calculate: (counts: number[]) => number): Declaration {
  return declare(
    "...array",
    (grids) => {
      const isLoneBlank = (grid: Grid) => grid.size === 1 && grid.at(0, 0) === null;
      const numbers = grids.flatMap((grid) => (isLoneBlank(grid) ? [] : strictNumbers(grid)));
      ensure(numbers.length > 0, VALUE);
      ensure(numbers.every((n) => n >= 0 && n < 2 ** 53));
      return calculate(numbers.map(Math.trunc));
    },
    STRICT,
  );
}

function sumOfProducts(grids: Grid[]): number {
  ensure(
    grids.every((grid) => grid.hasShapeOf(grids[0])),
    VALUE,
  );
  let total = 0;
  forEachPlace(grids, (row, column, count) => {
    let term = count;
    for (const grid of grids) {
      const factor = unlessError(grid.at(row, column));
      term *= typeof factor === "number" ? factor : 0;
    }
    total += term;
  });
  return total;
}

function sumOverPairs(term: (x: number, y: number) => number): Declaration {
  return declare("array array", (first, second) => {
    const [xs, ys] = numberPairs(first, second);
    ensure(xs.length > 0, DIV0);
    return sum(xs.map((x, i) => term(x, ys[i])));
  });
}

function logarithm(x: number, base = 10): number {
  ensure(x > 0 && base > 0);
  return base === 10 ? Math.log10(x) : base === 2 ? Math.log2(x) : divide(Math.log(x), Math.log(base));
}

const ROUNDING = {
  INT: unary((x) => Math.floor(settled(x))),
  TRUNC: declare("number integer?", (x, places = 0) => roundTo(x, places, Math.floor)),
  ROUND: declare("number integer", (x, places) => roundTo(x, places)),
  ROUNDDOWN: declare("number integer", (x, places) => roundTo(x, places, Math.floor)),
  ROUNDUP: declare("number integer", (x, places) => roundTo(x, places, Math.ceil)),
  // Unlike its kin, it takes the quotient as it comes, so that MROUND(6.05, 0.1) is 6.
  MROUND: declare(
    "number number",
    (x, step) => (x * step < 0 ? NaN : step && Math.round(x / step) * step),
    STRICT,
  ),
  EVEN: unary((x) => awayFromZero(x, (size) => 2 * Math.ceil(size / 2))),
  ODD: unary((x) => awayFromZero(x, (size) => 2 * Math.ceil((size + 1) / 2) - 1)),
  CEILING: declare("number number", (x, step) => (x > 0 && step < 0 ? NaN : toMultiple(x, step, Math.ceil))),
  FLOOR: declare("number number", (x, step) => {
    ensure(step !== 0 || x === 0, DIV0);
    return x > 0 && step < 0 ? NaN : toMultiple(x, step, Math.floor);
  }),
  "CEILING.MATH": declare("number number?? number?", (x, step = 1, mode = 0) =>
    toMultiple(x, Math.abs(step), x < 0 && mode ? Math.floor : Math.ceil),
  ),
  "FLOOR.MATH": declare("number number?? number?", (x, step = 1, mode = 0) =>
    toMultiple(x, Math.abs(step), x < 0 && mode ? Math.ceil : Math.floor),
  ),
  "CEILING.PRECISE": declare("number number??", (x, step = 1) => toMultiple(x, Math.abs(step), Math.ceil)),
  "FLOOR.PRECISE": declare("number number??", (x, step = 1) => toMultiple(x, Math.abs(step), Math.floor)),
};

const TRIGONOMETRY = {
  PI: declare("", () => Math.PI),
  DEGREES: unary((x) => (x * 180) / Math.PI),
  RADIANS: unary((x) => (x * Math.PI) / 180),
  SIN: unary(sine),
  COS: unary(cosine),
  TAN: unary((x) => sine(x) / cosine(x)),
  CSC: unary((x) => divide(1, sine(x))),
  SEC: unary((x) => 1 / cosine(x)),
  COT: unary((x) => divide(cosine(x), sine(x))),
  ASIN: unary(Math.asin),
  ACOS: unary(Math.acos),
  ATAN: unary(Math.atan),
  ACOT: unary((x) => Math.atan2(1, x)),
  ATAN2: declare("number number", (x, y) => (x === 0 && y === 0 ? DIV0 : Math.atan2(y, x))),
  SINH: unary(Math.sinh),
  COSH: unary(Math.cosh),
  TANH: unary(Math.tanh),
  CSCH: unary((x) => divide(1, Math.sinh(x))),
  SECH: unary((x) => 1 / Math.cosh(x)),
  COTH: unary((x) => divide(1, Math.tanh(x))),
  ASINH: unary(Math.asinh),
  ACOSH: unary(Math.acosh),
  ATANH: unary(Math.atanh),
  ACOTH: unary((x) => Math.atanh(1 / x)),
};

const COUNTING = {
  FACT: unary((n) => (n < 0 ? NaN : factorial(Math.trunc(n)))),
  FACTDOUBLE: declare("number", (n) => (n < -1 ? NaN : factorial(Math.trunc(n), 2)), STRICT),
  COMBIN: choosing(combinations),
  COMBINA: choosing((n, k) => (k === 0 ? 1 : combinations(n + k - 1, k))),
  GCD: ofCounts((counts) => counts.reduce(greatestDivisor, 0)),
  LCM: ofCounts((counts) =>
    counts.reduce((a, b) => {
      const multiple = a && b && (a / greatestDivisor(a, b)) * b;
      ensure(multiple < 2 ** 53);
      return multiple;
    }, 1),
  ),
  MULTINOMIAL: ofCounts((counts) => {
    let total = 0;
    spend(counts.length * 100);
    return product(counts.map((count) => combinations((total += count), count)));
  }),
};

export const MATHEMATICS = {
  ...ROUNDING,
  ...TRIGONOMETRY,
  ...COUNTING,
  "ISO.CEILING": ROUNDING["CEILING.PRECISE"],
  ABS: unary(Math.abs),
  SIGN: unary(Math.sign),
  SQRT: unary(Math.sqrt),
  SQRTPI: declare("number", (x) => Math.sqrt(x * Math.PI), STRICT),
  EXP: unary(Math.exp),
  LN: unary(Math.log),
  LOG10: unary(Math.log10),
  LOG: declare("number number?", logarithm),
  POWER: declare("number number", raise),
  MOD: declare("number number", (a, b) => (b === 0 ? DIV0 : remainder(a, b))),
  QUOTIENT: declare("number number", (a, b) => Math.trunc(divide(a, b)), STRICT),
  SUM: declare("...numbers", sum),
  PERCENTOF: declare("numbers numbers", (part, whole) => divide(sum(part), sum(whole))),
  PRODUCT: declare("...numbers", product),
  SUMSQ: declare("...numbers", (numbers) => sum(numbers.map((x) => x * x))),
  SUMPRODUCT: declare("...array", sumOfProducts),
  SUMXMY2: sumOverPairs((x, y) => (x - y) ** 2),
  SUMX2MY2: sumOverPairs((x, y) => x * x - y * y),
  SUMX2PY2: sumOverPairs((x, y) => x * x + y * y),
  SERIESSUM: declare(
    "number number number array",
    (x, first, step, coefficients) =>
      sum(strictNumbers(coefficients).map((a, i) => a * unlessError(raise(x, first + i * step)))),
    STRICT,
  ),
};
