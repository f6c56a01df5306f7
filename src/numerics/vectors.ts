export type Vector = readonly number[];

/** The relative error of one rounded operation. */
export const ROUNDOFF = Number.EPSILON / 2;

// A loop of three turns costs the engine more than its arithmetic does, so the busiest functions spell that case out.

export function dot(a: Vector, b: Vector): number {
  if (a.length === 3) return 0 + a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Σ|aᵢbᵢ|: the size of a dot product's terms, which sets its rounding error. */
export function dotSize(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += Math.abs(a[i] * b[i]);
  return sum;
}

export function norm(a: Vector): number {
  const squared = dot(a, a);
  return squared > 1e-280 && squared < 1e280 ? Math.sqrt(squared) : Math.hypot(...a);
}

/**
 * An array to be overwritten. A literal of fractions is allocated at its exact size and stored as doubles
 * from the start, which saves about a third of the solver's own time.
 */
export function ofDoubles(length: number): number[] {
  if (length === 1) return [0.5];
  if (length === 2) return [0.5, 0.5];
  if (length === 3) return [0.5, 0.5, 0.5];
  if (length === 4) return [0.5, 0.5, 0.5, 0.5];
  if (length === 5) return [0.5, 0.5, 0.5, 0.5, 0.5];
  const vector: number[] = [];
  for (let i = 0; i < length; i++) vector.push(0.5);
  return vector;
}

export function triple(x: number, y: number, z: number): number[] {
  const vector = [0.5, 0.5, 0.5];
  vector[0] = x;
  vector[1] = y;
  vector[2] = z;
  return vector;
}

export function filled(length: number, value = 0): number[] {
  const vector = ofDoubles(length);
  for (let i = 0; i < length; i++) vector[i] = value;
  return vector;
}

/** A copy with one more entry. */
export function withLast(a: Vector, last: number): number[] {
  const vector = ofDoubles(a.length + 1);
  for (let i = 0; i < a.length; i++) vector[i] = a[i];
  vector[a.length] = last;
  return vector;
}

export function unit(length: number, axis: number, size = 1): number[] {
  const vector = filled(length);
  vector[axis] = size;
  return vector;
}

export function scaled(a: Vector, factor: number): number[] {
  if (a.length === 3) return triple(a[0] * factor, a[1] * factor, a[2] * factor);
  const result = ofDoubles(a.length);
  for (let i = 0; i < a.length; i++) result[i] = a[i] * factor;
  return result;
}

/** a + factor × b */
export function plus(a: Vector, b: Vector, factor = 1): number[] {
  if (a.length === 3) return triple(a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]);
  const result = ofDoubles(a.length);
  for (let i = 0; i < a.length; i++) result[i] = a[i] + factor * b[i];
  return result;
}

export function minus(a: Vector, b: Vector): number[] {
  return plus(a, b, -1);
}

/** Adds factor × b to a, in place. */
export function addTo(a: number[], b: Vector, factor = 1): void {
  for (let i = 0; i < a.length; i++) a[i] += factor * b[i];
}

/** The point that lies this share of the way from a to b. */
export function between(a: Vector, b: Vector, share: number): number[] {
  const result = ofDoubles(a.length);
  for (let i = 0; i < a.length; i++) result[i] = a[i] + share * (b[i] - a[i]);
  return result;
}

export function mean(points: readonly Vector[]): number[] {
  const sum = filled(points[0].length);
  for (const point of points) addTo(sum, point);
  return scaled(sum, 1 / points.length);
}

/** a + b, or exactly 0 where they cancel to within this share of their size. No choice of units changes it. */
export function sumOrZero(a: number, b: number, share: number): number {
  const sum = a + b;
  return Math.abs(sum) <= share * Math.abs(a) ? 0 : sum;
}
