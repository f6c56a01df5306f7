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
  /** Whether the operand at this position must have a value if the term has. Null if all must. */
  readonly needs: ((term: Term, position: number) => boolean) | null;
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
  value = NaN;
  /** The term's count of changes when its range was last copied. */
  copied = -1;
  /** Whether it takes whole numbers to whole numbers without rounding. */
  readonly isWhole: boolean;
  /** Whether it is the term or its negative, which takes no rounding at all. */
  private readonly isBare: boolean;

  /** @param size is that of all the constants that went into the offset, which sets how far they were rounded. */
  constructor(
    readonly term: Term,
    readonly scale = 1,
    readonly offset = 0,
    readonly size = Math.abs(offset),
  ) {
    this.isWhole = Number.isInteger(scale) && Number.isInteger(offset) && size < 2 ** 50;
    this.isBare = size === 0 && Math.abs(scale) === 1;
  }

  refresh(): void {
    const { term, scale } = this;
    const { lo, hi } = term;
    this.copied = term.changes;
    this.mayFail = term.mayFail;
    if (lo > hi) {
      this.lo = Infinity;
      this.hi = -Infinity;
    } else if (this.isBare) {
      this.lo = scale > 0 ? lo : -hi;
      this.hi = scale > 0 ? hi : -lo;
    } else if (scale === 0) this.lo = this.hi = this.offset;
    else {
      this.lo = this.image(scale > 0 ? lo : hi, -1);
      this.hi = this.image(scale > 0 ? hi : lo, 1);
    }
  }

  read(): number {
    return (this.value = this.scale * this.term.value + this.offset);
  }

  /** The term's value at which the edge has this one, rounded down (−1) or up (1). */
  preimage(value: number, outward: number): number {
    const { scale, size } = this;
    const result = (value - this.offset) / scale;
    if (this.isBare || !Number.isFinite(value)) return result;
    if (this.isWhole && isSmallWhole(value) && Number.isInteger(result)) return result;
    return widened(result, (Math.abs(value) + size) / Math.abs(scale), outward);
  }

  private image(end: number, outward: number): number {
    const product = this.scale * end;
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

/**
 * A node of the network, with what is known of it over the present box. The fields that will hold fractions start as
 * NaN: if they started whole, the engine would lay out every term again, and throw away the code it had optimised.
 */
export class Term implements Interval {
  /** Where it has a value, at the points of the box that are still in question. Empty if it never has. */
  lo = -Infinity;
  hi = Infinity;
  mayFail = true;
  /** Counts the changes to those three, so that its users can tell whether their copies are out of date. */
  changes = 0;
  /** Whether it has to be enclosed again, even if its edges are up to date. */
  isStale = true;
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
  value = NaN;
  /** How far it was above its range there, or below. */
  overshoot = NaN;
  /** 0 between sweeps. */
  adjoint = NaN;
  /** Its part in what the relaxation gives away. */
  blame = NaN;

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
  readonly operands: readonly Edge[];
  /** The operands, and after them any others that its facets lean on. */
  readonly edges: readonly Edge[];
  /** An edge that is just this term. */
  readonly self = new Edge(this);
  /** Room for the operands' values. */
  readonly values: Float64Array;

  constructor(
    readonly id: number,
    readonly rule: Rule,
    operands: readonly Edge[],
    helpers: readonly Edge[],
  ) {
    this.adjoint = 0;
    // An edge holds its user's copy of a range, so each user has its own.
    const edges: Edge[] = [];
    for (let at = 0; at < operands.length + helpers.length; at++) {
      const { term, scale, offset, size } = operands[at] ?? helpers[at - operands.length];
      edges.push(new Edge(term, scale, offset, size));
    }
    this.edges = edges;
    this.operands = helpers.length > 0 ? edges.slice(0, operands.length) : edges;
    this.values =
      operands.length < SHARED.length ? SHARED[operands.length] : new Float64Array(operands.length);
  }

  /** Shrinks the range, and then to the nearest multiples of the unit. Says whether anything changed. */
  meet(lo: number, hi: number): boolean {
    const { lo: wasLo, hi: wasHi, unit } = this;
    if (unit === 0) {
      if (lo > wasLo) this.lo = lo;
      else if (!(hi < wasHi)) return false;
      if (hi < wasHi) this.hi = hi;
    } else {
      if (lo > wasLo) this.lo = Math.max(wasLo, multipleAbove(lo, unit));
      if (hi < wasHi) this.hi = Math.min(wasHi, 0 - multipleAbove(-hi, unit));
      if (this.lo === wasLo && this.hi === wasHi) return false;
    }
    this.changes++;
    return true;
  }

  fail(): void {
    this.lo = Infinity;
    this.hi = -Infinity;
    this.mayFail = true;
    this.changes++;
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
