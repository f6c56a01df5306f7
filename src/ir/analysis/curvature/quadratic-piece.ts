import { ROUNDING } from "../combination.js";

/** square × t² + slope × t + constant, and its value at one t. */
export interface Piece {
  /** As written, whatever may have cancelled. */
  readonly degree: number;
  readonly square: number;
  readonly slope: number;
  readonly constant: number;
  /** Calculated step by step as the sheet would, which keeps digits that the coefficients lose. */
  readonly value: number;
  /** The scale of the value's rounding. */
  readonly size: number;
}

export function fixedPiece(value: number): Piece {
  return { degree: 0, square: 0, slope: 0, constant: value, value, size: Math.abs(value) };
}

export function linearPiece(slope: number, constant: number, t: number): Piece {
  const size = Math.abs(slope * t) + Math.abs(constant);
  return { degree: 1, square: 0, slope, constant, value: slope * t + constant, size };
}

const netOf = (a: number, b: number): number => (Math.abs(a + b) < ROUNDING * Math.abs(a) ? 0 : a + b);

export function addPieces(a: Piece, b: Piece, weight: number): Piece {
  return {
    degree: Math.max(a.degree, b.degree),
    square: netOf(a.square, weight * b.square),
    slope: netOf(a.slope, weight * b.slope),
    constant: netOf(a.constant, weight * b.constant),
    value: a.value + weight * b.value,
    size: a.size + Math.abs(weight) * b.size,
  };
}

const ZERO = fixedPiece(0);

export const scalePiece = (a: Piece, factor: number): Piece => addPieces(ZERO, a, factor);

/** Null beyond the second degree. */
export function multiplyPieces(a: Piece, b: Piece): Piece | null {
  if (a.degree + b.degree > 2) return null;
  return {
    degree: a.degree + b.degree,
    square: a.square * b.constant + a.slope * b.slope + a.constant * b.square,
    slope: a.slope * b.constant + a.constant * b.slope,
    constant: a.constant * b.constant,
    value: a.value * b.value,
    size: (Math.abs(a.value) + Number.EPSILON * a.size) * b.size + a.size * Math.abs(b.value),
  };
}
