import { declare, ensure } from "./declare.js";
import {
  betaTails,
  binomialTerm,
  erf,
  gamma,
  gammaTails,
  logGamma,
  poissonTerm,
  quantile,
} from "./special.js";
import { normalBelow, normalDensity, normalQuantile, type Tails } from "./special.js";

const BELOW = 0;
const ABOVE = 1;

/** A distribution of values from 0 up. */
interface Distribution {
  tails(x: number): Tails;
  density(x: number): number;
}

function gammaDistribution(shape: number, scale: number): Distribution {
  ensure(shape > 0 && scale > 0);
  return {
    tails: (x) => gammaTails(shape, x / scale),
    density: (x) => (x === 0 ? (shape > 1 ? 0 : NaN) : (poissonTerm(shape, x / scale) * shape) / x),
  };
}

export function chiSquared(freedom: number): Distribution {
  ensure(freedom >= 1 && freedom <= 1e10);
  const { tails, density } = gammaDistribution(freedom / 2, 2);
  return { tails, density: (x) => (x === 0 && freedom === 2 ? 0.5 : density(x)) };
}

/** xᵃ yᵇ / B(a, b) */
const betaKernel = (a: number, b: number, x: number, y: number) =>
  (binomialTerm(a, b, x, y) * a * b) / (a + b);

export function fisher(first: number, second: number): Distribution {
  ensure(first >= 1 && second >= 1 && first < 1e10 && second < 1e10);
  const asBeta = (x: number) => {
    const ratio = (first / second) * x;
    return [first / 2, second / 2, 1 / (1 + 1 / ratio), 1 / (1 + ratio)] as const;
  };
  return {
    tails: (x) => betaTails(...asBeta(x)),
    density: (x) => (x > 0 ? betaKernel(...asBeta(x)) / x : first > 2 ? 0 : first === 2 ? 1 : NaN),
  };
}

function valueOf(distribution: Distribution, x: number, cumulative: boolean): number {
  ensure(x >= 0);
  return cumulative ? distribution.tails(x)[BELOW] : distribution.density(x);
}

const above = (distribution: Distribution, x: number) => (x < 0 ? NaN : distribution.tails(x)[ABOVE]);

function inverse(distribution: Distribution, p: number, side: number): number {
  ensure(p >= 0 && p <= 1);
  return quantile(distribution.tails, p, side);
}

/** The square of Student's t has Fisher's distribution. */
export const studentBeyond = (t: number, freedom: number): number => above(fisher(1, freedom), t * t);
export const studentSize = (beyond: number, freedom: number): number =>
  Math.sqrt(inverse(fisher(1, freedom), beyond, ABOVE));

function studentBelow(t: number, freedom: number): number {
  const tail = studentBeyond(t, freedom) / 2;
  return t < 0 ? tail : 1 - tail;
}

function studentDensity(t: number, freedom: number): number {
  const size = Math.max(Math.abs(t), 1e-100);
  return size * fisher(1, freedom).density(size * size);
}

function normal(x: number, centre: number, spread: number, cumulative: boolean): number {
  ensure(spread > 0);
  const z = (x - centre) / spread;
  return cumulative ? normalBelow(z) : normalDensity(z) / spread;
}

function logNormal(x: number, centre: number, spread: number, cumulative: boolean): number {
  ensure(x > 0);
  return normal(Math.log(x), centre, spread, cumulative) / (cumulative ? 1 : x);
}

const normalInverse = (p: number, centre: number, spread: number) =>
  spread > 0 ? centre + spread * normalQuantile(p) : NaN;

function beta(x: number, a: number, b: number, cumulative: boolean, lowest = 0, highest = 1): number {
  ensure(a > 0 && b > 0 && x >= lowest && x <= highest && lowest < highest);
  const span = highest - lowest;
  const [p, q] = [(x - lowest) / span, (highest - x) / span];
  if (cumulative) return betaTails(a, b, p, q)[BELOW];
  if (p > 0 && q > 0) return betaKernel(a, b, p, q) / (p * q * span);
  const [near, far] = p === 0 ? [a, b] : [b, a];
  return near > 1 ? 0 : near === 1 ? far / span : NaN;
}

function betaInverse(p: number, a: number, b: number, lowest = 0, highest = 1): number {
  ensure(a > 0 && b > 0 && p > 0 && p < 1 && lowest < highest);
  return lowest + (highest - lowest) * quantile((x) => betaTails(a, b, x), p, BELOW, 1);
}

function weibull(x: number, shape: number, scale: number, cumulative: boolean): number {
  ensure(x >= 0 && shape > 0 && scale > 0);
  const hazard = (x / scale) ** shape;
  return cumulative ? -Math.expm1(-hazard) : (shape / scale) * (x / scale) ** (shape - 1) * Math.exp(-hazard);
}

const logGammaFunction = declare("number", (x) => (x > 0 ? logGamma(x) : NaN));

export const CONTINUOUS = {
  GAMMA: declare("number", gamma),
  GAMMALN: logGammaFunction,
  "GAMMALN.PRECISE": logGammaFunction,
  PHI: declare("number", normalDensity),
  GAUSS: declare("number", (z) => erf(z * Math.SQRT1_2) / 2),
  "NORM.DIST": declare("number number number logical", normal),
  "NORM.S.DIST": declare("number logical", (z, cumulative) => normal(z, 0, 1, cumulative)),
  "NORM.INV": declare("number number number", normalInverse),
  "NORM.S.INV": declare("number", normalQuantile),
  "LOGNORM.DIST": declare("number number number logical", logNormal),
  "LOGNORM.INV": declare("number number number", (...args) => Math.exp(normalInverse(...args))),
  "EXPON.DIST": declare("number number logical", (x, rate, cumulative) => {
    ensure(x >= 0 && rate > 0);
    return cumulative ? -Math.expm1(-rate * x) : rate * Math.exp(-rate * x);
  }),
  "WEIBULL.DIST": declare("number number number logical", weibull),
  "GAMMA.DIST": declare("number number number logical", (x, shape, scale, cumulative) =>
    valueOf(gammaDistribution(shape, scale), x, cumulative),
  ),
  "GAMMA.INV": declare("number number number", (p, shape, scale) =>
    inverse(gammaDistribution(shape, scale), p, BELOW),
  ),
  "BETA.DIST": declare("number number number logical number?? number??", beta),
  "BETA.INV": declare("number number number number?? number??", betaInverse),
  "CHISQ.DIST": declare("number integer logical", (x, n, cumulative) =>
    valueOf(chiSquared(n), x, cumulative),
  ),
  "CHISQ.DIST.RT": declare("number integer", (x, n) => above(chiSquared(n), x)),
  "CHISQ.INV": declare("number integer", (p, n) => inverse(chiSquared(n), p, BELOW)),
  "CHISQ.INV.RT": declare("number integer", (p, n) => inverse(chiSquared(n), p, ABOVE)),
  "F.DIST": declare("number integer integer logical", (x, m, n, cumulative) =>
    valueOf(fisher(m, n), x, cumulative),
  ),
  "F.DIST.RT": declare("number integer integer", (x, m, n) => above(fisher(m, n), x)),
  "F.INV": declare("number integer integer", (p, m, n) => inverse(fisher(m, n), p, BELOW)),
  "F.INV.RT": declare("number integer integer", (p, m, n) => inverse(fisher(m, n), p, ABOVE)),
  "T.DIST": declare("number integer logical", (t, n, cumulative) =>
    (cumulative ? studentBelow : studentDensity)(t, n),
  ),
  "T.DIST.RT": declare("number integer", (t, n) => studentBelow(-t, n)),
  "T.DIST.2T": declare("number integer", (t, n) => (t < 0 ? NaN : studentBeyond(t, n))),
  "T.INV": declare("number integer", (p, n) => Math.sign(p - 0.5) * studentSize(2 * Math.min(p, 1 - p), n)),
  "T.INV.2T": declare("number integer", studentSize),
};

/** The older functions whose arguments differ from those of the ones that replaced them. */
export const OLDER_CONTINUOUS = {
  NORMSDIST: declare("number", normalBelow),
  LOGNORMDIST: declare("number number number", (x, centre, spread) => logNormal(x, centre, spread, true)),
  BETADIST: declare("number number number number?? number??", (x, a, b, low, high) =>
    beta(x, a, b, true, low, high),
  ),
  TDIST: declare("number integer integer", (t, n, tails) =>
    t >= 0 && (tails === 1 || tails === 2) ? (studentBeyond(t, n) * tails) / 2 : NaN,
  ),
};
