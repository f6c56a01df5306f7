import { curve } from "./curve.js";

const NOT_NEGATIVE = { lo: 0, hi: Infinity };

export const SQRT = curve({
  name: "SQRT",
  at: Math.sqrt,
  slope: (_x, value) => 0.5 / value,
  bending: () => -1,
  domain: NOT_NEGATIVE,
  range: NOT_NEGATIVE,
  inverse: (value) => value * value,
  error: Number.EPSILON,
});

export const EXP = curve({
  name: "EXP",
  at: Math.exp,
  slope: (_x, value) => value,
  bending: () => 1,
  range: NOT_NEGATIVE,
  inverse: Math.log,
});

export const LN = curve({
  name: "LN",
  at: Math.log,
  slope: (x) => 1 / x,
  bending: () => -1,
  domain: NOT_NEGATIVE,
  inverse: Math.exp,
});
