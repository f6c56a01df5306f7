import { erf, erfc, normalBelow, normalDensity, normalQuantile } from "../../formula/functions/special.js";
import { curve } from "./curve.js";
import type { Operator } from "./operator.js";

const error = 64 * Number.EPSILON;
const CHANCES = { lo: 0, hi: 1 };

const quantile = (p: number) => (p <= 0 ? -Infinity : p >= 1 ? Infinity : normalQuantile(p));
/** The square's rounding is magnified far out in the tail. */
const erfSlope = (x: number) => (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x);

export const NORMAL_BELOW: Operator = {
  ...curve({
    name: "NORMSDIST",
    at: normalBelow,
    slope: normalDensity,
    bending: (z) => -z,
    breaks: [0],
    range: CHANCES,
    inverse: quantile,
    error,
  }),
  logConcave: "with its complement",
};

export const NORMAL_DENSITY: Operator = {
  ...curve({
    name: "PHI",
    at: normalDensity,
    slope: (z, height) => (height === 0 ? 0 : -z * height),
    bending: (z) => Math.abs(z) - 1,
    breaks: [-1, 0, 1],
    range: CHANCES,
    error,
  }),
  logConcave: "alone",
};

export const NORMAL_QUANTILE = curve({
  name: "NORM.S.INV",
  at: quantile,
  slope: (_p, z) => 1 / normalDensity(z),
  bending: (p) => p - 0.5,
  breaks: [0.5],
  domain: CHANCES,
  inverse: normalBelow,
  error: 16 * error,
});

export const ERF = curve({
  name: "ERF",
  at: erf,
  slope: erfSlope,
  bending: (x) => -x,
  breaks: [0],
  range: { lo: -1, hi: 1 },
  error: 16 * error,
});

const ERFC = curve({
  name: "ERFC",
  at: (x) => erfc(x),
  slope: (x) => -erfSlope(x),
  bending: (x) => x,
  breaks: [0],
  range: { lo: 0, hi: 2 },
  error: 16 * error,
});

export const NORMAL: readonly Operator[] = [NORMAL_BELOW, NORMAL_DENSITY, NORMAL_QUANTILE, ERF, ERFC];
