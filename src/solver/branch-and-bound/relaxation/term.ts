import type { Interval } from "../../../ir/interval.js";
import type { Operator } from "../../../ir/operators/index.js";
import type { Stairs } from "./stairs.js";

/** What a few operations may lose to rounding, as a share of what goes into them. */
export const ROUNDING = 4 * Number.EPSILON;

/** 1 asks for a plane under a term, and −1 for one over it. */
export type Side = 1 | -1;

/** How one kind of term is bounded. Each part may rely on its term's edges being up to date. */
export interface Rule {
  /** Meets the term's range with what its operands allow, and says whether it may be an error. */
  enclose(term: Term): void;
  /** Shrinks the edges' ranges to where the term lies in its own. */
  narrow(term: Term): void;
  /** The operands that must have a value if the term has. Default: all. */
  needs?(term: Term): readonly Edge[];
  value(term: Term): number;
  /** By edge, into slopes that start at 0. */
  gradient(term: Term, slopes: Float64Array): void;
  /**
   * A plane on one side of the term, wherever in the box it has a value: its slopes by edge, which start at 0, and
   * its level at the edges' present values. The level is infinite if there is no such plane.
   */
  facet(term: Term, side: Side, slopes: Float64Array): number;
}

/** An operand: scale × term + offset. Its range and value are copies, which `refresh` and `read` bring up to date. */
export class Edge implements Interval {
  lo = -Infinity;
  hi = Infinity;
  mayFail = false;
  value = 0;
  /** Whether it takes whole numbers to whole numbers without rounding. */
  readonly isWhole: boolean;

  /** @param size is that of all the constants that went into the offset, which sets how far they were rounded. */
  constructor(
    readonly term: Term,
    readonly scale = 1,
    readonly offset = 0,
    readonly size = Math.abs(offset),
  ) {
    this.isWhole = Number.isInteger(scale) && Number.isInteger(offset) && size < 2 ** 50;
  }

  refresh(): void {
    const { term, scale } = this;
    this.mayFail = term.mayFail;
    if (term.lo > term.hi) [this.lo, this.hi] = [Infinity, -Infinity];
    else if (scale === 0) this.lo = this.hi = this.offset;
    else {
      this.lo = this.image(scale > 0 ? term.lo : term.hi, -1);
      this.hi = this.image(scale > 0 ? term.hi : term.lo, 1);
    }
  }

  read(): number {
    return (this.value = this.scale * this.term.value + this.offset);
  }

  /** The term's value at which the edge has this one, rounded down (−1) or up (1). */
  preimage(value: number, outward: number): number {
    const { scale, size } = this;
    const result = (value - this.offset) / scale;
    if ((size === 0 && Math.abs(scale) === 1) || !Number.isFinite(value)) return result;
    if (this.isWhole && isSmallWhole(value) && Number.isInteger(result)) return result;
    return widened(result, (Math.abs(value) + size) / Math.abs(scale), outward);
  }

  private image(end: number, outward: number): number {
    const product = this.scale * end;
    if (this.size === 0 && Math.abs(this.scale) === 1) return product;
    if (this.isWhole && Number.isInteger(end) && Math.abs(product) < 2 ** 50) return product + this.offset;
    return widened(product + this.offset, Math.abs(product) + this.size, outward);
  }
}

const isSmallWhole = (x: number): boolean => Number.isInteger(x) && Math.abs(x) < 2 ** 50;

/** Moves an end outward by the rounding of numbers of this size. An overflow inward stops at the largest number. */
export function widened(end: number, size: number, outward: number): number {
  if (end * outward === -Infinity) return -outward * Number.MAX_VALUE;
  return end + outward * ROUNDING * size;
}

/** A node of the network, with what is known of it over the present box. */
export class Term implements Interval {
  /** Where it has a value, at the points of the box that are still in question. Empty if it never has. */
  lo = -Infinity;
  hi = Infinity;
  mayFail = true;
  /** Whether every point that is still in question gives it a value. */
  isNeeded = false;
  /** Whether more is asked of it than its operands assure. */
  isNarrowed = false;
  /** The part of that which constraints and pinned jumps ask of it directly. */
  limitLo = -Infinity;
  limitHi = Infinity;
  /** The stairs that a jump may be on. */
  first = -Infinity;
  last = Infinity;
  /** At the present point. */
  value = 0;
  /** How far it was above its range there, or below. */
  overshoot = 0;
  adjoint = 0;
  /** Its part in what the relaxation gives away. */
  blame = 0;

  operator: Operator | null = null;
  stairs: Stairs | null = null;
  /** For a jump that rounding may tip: what the sheet makes of it, once the inputs that it needs are fixed. */
  sheetValue: (() => number | undefined) | null = null;
  /** Constants of its rule's own. */
  weights: readonly number[] = [];
  /** Every value is a whole multiple of this; 0 if there is no such number. */
  unit = 0;
  /** Whether it only moves in jumps. */
  isDiscrete = false;
  /** Whether it is an input or a sum of inputs. */
  isLinear = false;
  /** The node of the graph that it stands for, for messages. */
  source = -1;
  /** The operands, and after them any others that its facets lean on. */
  readonly edges: readonly Edge[];
  /** An edge that is just this term. */
  readonly self = new Edge(this);
  /** Room for the operands' values. */
  readonly values: Float64Array;

  constructor(
    readonly id: number,
    readonly rule: Rule,
    readonly operands: readonly Edge[] = [],
    helpers: readonly Edge[] = [],
  ) {
    this.edges = helpers.length ? [...operands, ...helpers] : operands;
    this.values =
      operands.length < SHARED.length ? SHARED[operands.length] : new Float64Array(operands.length);
  }

  /** Shrinks the range, and then to the nearest multiples of the unit. Says whether anything changed. */
  meet(lo: number, hi: number): boolean {
    const { lo: wasLo, hi: wasHi, unit } = this;
    if (lo > wasLo) this.lo = unit ? Math.max(wasLo, multipleAbove(lo, unit)) : lo;
    if (hi < wasHi) this.hi = unit ? Math.min(wasHi, 0 - multipleAbove(-hi, unit)) : hi;
    return this.lo !== wasLo || this.hi !== wasHi;
  }

  fail(): void {
    this.lo = Infinity;
    this.hi = -Infinity;
    this.mayFail = true;
  }

  /** Whether it is a jump that can go more than one way in the box. */
  get isUndecided(): boolean {
    return this.stairs !== null && this.first < this.last;
  }
}

const SHARED = Array.from({ length: 8 }, (_, count) => new Float64Array(count));

function multipleAbove(end: number, unit: number): number {
  const count = end / unit;
  if (!(Math.abs(count) < 1e12)) return end;
  // Excel takes 0.3 / 0.1 for 3. Multiples of a fraction have been rounded themselves.
  if (Number.isInteger(unit)) return Math.ceil(count - 2e-14 * Math.abs(count)) * unit + 0;
  const multiple = Math.ceil(count - 1e-9 - 1e-13 * Math.abs(count)) * unit;
  return Math.max(end, multiple - 1e-13 * (Math.abs(multiple) + unit));
}

/** A point well inside a range that may be infinite, or the hint if it is and that lies within. */
export function middleOf({ lo, hi }: Interval, hint = 0): number {
  if (lo > -Infinity && hi < Infinity) return lo / 2 + hi / 2;
  if (lo < hint && hint < hi) return hint;
  return hi === Infinity ? lo + (Math.abs(lo) / 2 || 1) : hi - (Math.abs(hi) / 2 || 1);
}
