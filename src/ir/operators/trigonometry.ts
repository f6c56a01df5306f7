import { cosine, LARGEST_ANGLE, sine } from "../../formula/functions/mathematics.js";
import { down } from "../interval.js";
import { curve } from "./curve.js";
import type { Operator } from "./operator.js";

const UNIT = { lo: -1, hi: 1 };
const HALF_PI = Math.PI / 2;
const WAVE = { domain: { lo: -down(LARGEST_ANGLE), hi: down(LARGEST_ANGLE) }, range: UNIT, quarter: HALF_PI };
/** An odd function that bends up on the right of 0, and one that bends down there. */
const STEEPENS = { bending: (x: number) => x, breaks: [0] };
const FLATTENS = { bending: (x: number) => -x, breaks: [0] };

const arcSlope = (x: number) => 1 / Math.sqrt((1 - x) * (1 + x));

export const TRIGONOMETRY: readonly Operator[] = [
  curve({ name: "SIN", at: sine, slope: cosine, bending: (x) => -sine(x), ...WAVE }),
  curve({ name: "COS", at: cosine, slope: (x) => -sine(x), bending: (x) => -cosine(x), ...WAVE }),
  curve({ name: "ASIN", at: Math.asin, slope: arcSlope, ...STEEPENS, domain: UNIT, inverse: Math.sin }),
  curve({
    name: "ACOS",
    at: Math.acos,
    slope: (x) => -arcSlope(x),
    ...FLATTENS,
    domain: UNIT,
    inverse: Math.cos,
  }),
  curve({ name: "ATAN", at: Math.atan, slope: (x) => 1 / (1 + x * x), ...FLATTENS, inverse: Math.tan }),
  curve({ name: "ACOT", at: (x) => Math.atan2(1, x), slope: (x) => -1 / (1 + x * x), ...STEEPENS }),
  curve({ name: "SINH", at: Math.sinh, slope: Math.cosh, ...STEEPENS, inverse: Math.asinh }),
  curve({
    name: "COSH",
    at: Math.cosh,
    slope: Math.sinh,
    bending: () => 1,
    breaks: [0],
    range: { lo: 1, hi: Infinity },
  }),
  curve({
    name: "TANH",
    at: Math.tanh,
    slope: (x) => Math.cosh(x) ** -2,
    ...FLATTENS,
    range: UNIT,
    inverse: Math.atanh,
  }),
  curve({
    name: "ASINH",
    at: Math.asinh,
    slope: (x) => 1 / Math.hypot(1, x),
    ...FLATTENS,
    inverse: Math.sinh,
  }),
  curve({
    name: "ACOSH",
    at: Math.acosh,
    slope: (x) => 1 / Math.sqrt(x - 1) / Math.sqrt(x + 1),
    bending: () => -1,
    domain: { lo: 1, hi: Infinity },
    inverse: Math.cosh,
  }),
  curve({
    name: "ATANH",
    at: Math.atanh,
    slope: (x) => 1 / ((1 - x) * (1 + x)),
    ...STEEPENS,
    domain: UNIT,
    inverse: Math.tanh,
  }),
];
