import type { Staircase } from "../../../ir/operators/index.js";
import { type Edge, ROUNDING, type Rule, type Side, type Term } from "./term.js";

/** Numbers this close, as a share of their size, may be equal to Excel, which compares 15 digits. */
export const TIE = 1e-14;
/**
 * A number this close to an edge counts as on it. The open side of an edge starts here, clear of the ties that
 * constraints allow, so that x < 100 and x ≥ 100 are seen to exclude each other.
 */
export const CLEAR = 1e-13;
/** Where the open side of an edge at 0 starts. */
export const LEAST = 1e-300;

/** The most stairs of a table that are gone through one by one. */
const MOST_LISTED = 4096;
/** A rounding's facets follow its stairs one by one up to this many. */
const MOST_TRACED = 12;
/** Beyond this a place can't be told from its neighbours. */
const FARTHEST = 1e13;

/** Where one stair starts, and where the one below it ends. */
interface Riser {
  readonly start: number;
  readonly endBelow: number;
}

/** A staircase as a box sees it: each stair is a closed range of the operand. */
export class Stairs {
  /** The places that have a value all lie between these. */
  readonly lowest: number;
  readonly highest: number;
  /** For a rounding: its mean slope. */
  readonly slope: number = 0;
  private readonly risers = new Map<number, Riser>();

  /** @param isExact is false where rounding in the sheet may put a tie on either side. */
  constructor(
    readonly staircase: Staircase,
    private readonly size: number,
    readonly isExact: boolean,
  ) {
    this.lowest = staircase.placeOf(-1e300);
    this.highest = staircase.placeOf(1e300);
    if (!staircase.even) return;
    const hasValue = (side: number) => !Number.isNaN(staircase.valueOf(2 * side));
    this.lowest = hasValue(-1) ? -Infinity : -1;
    this.highest = hasValue(1) ? Infinity : 1;
    const [from, to] = hasValue(1) ? [2, 3] : [-3, -2];
    const slope =
      (staircase.valueOf(to) - staircase.valueOf(from)) / (staircase.edgeOf(to) - staircase.edgeOf(from));
    this.slope = Number(slope.toPrecision(13));
  }

  get isListed(): boolean {
    return this.slope === 0;
  }

  /** Whether it is a table or a rising rounding, which is all that the rules below know. */
  get isUsable(): boolean {
    return this.slope > 0 || this.highest - this.lowest <= MOST_LISTED;
  }

  valueOf(place: number): number {
    return Number.isFinite(place) ? this.staircase.valueOf(place) : place;
  }

  start(place: number): number {
    return Number.isFinite(place) ? this.riser(place).start : place;
  }

  end(place: number): number {
    return Number.isFinite(place) ? this.riser(place + 1).endBelow : place;
  }

  /** The first stair that reaches as far up as x (−1), or the last that reaches as far down (1). */
  reaching(x: number, outward: Side): number {
    const place = this.staircase.placeOf(Math.min(Math.max(x, -1e300), 1e300));
    if (!(Math.abs(place) < FARTHEST))
      return x * outward > 0 ? outward * Infinity : (-outward * FARTHEST) / 2;
    if (this.isListed && !Number.isFinite(x)) return place;
    let found = this.reaches(place, x, outward) ? place : place - outward;
    while (
      Math.abs(found - place) < 64 &&
      this.exists(found + outward) &&
      this.reaches(found + outward, x, outward)
    )
      found += outward;
    return Math.abs(found - place) < 64 ? found : outward * Infinity;
  }

  /** The least of side × (value − slope × x) over a rounding's stairs from `first` to `last`. */
  intercept(first: number, last: number, side: Side): number {
    let least = Infinity;
    const from = Math.min(Math.max(first, -2), 2);
    const to = Math.min(Math.max(last, -2), 2);
    for (let place = from; place <= to; place++) {
      const x = side > 0 ? this.end(place) : this.start(place);
      const gap = side * (this.valueOf(place) - this.slope * x);
      if (gap < least) least = gap;
    }
    return least;
  }

  private reaches(place: number, x: number, outward: Side): boolean {
    return outward < 0 ? this.end(place) >= x : this.start(place) <= x;
  }

  private exists(place: number): boolean {
    return !this.isListed || (place >= this.lowest && place <= this.highest);
  }

  private riser(place: number): Riser {
    let riser = this.risers.get(place);
    if (riser) return riser;
    const edge = this.staircase.edgeOf(place);
    const size = Number.isFinite(edge) ? Math.abs(edge) + this.size : 0;
    const [tie, clear] = [TIE * size, CLEAR * size + LEAST];
    // An exact lookup's stair is one number wide, and the next starts just past it.
    const followsPoint = edge - this.staircase.edgeOf(place - 1) <= tie + LEAST;
    if (!this.isExact || !Number.isFinite(edge)) riser = { start: edge - tie, endBelow: edge + tie };
    else if (this.staircase.placeOf(edge) >= place && !followsPoint)
      riser = { start: edge - tie, endBelow: edge - clear };
    else riser = { start: edge + clear, endBelow: edge + tie };
    if (this.risers.size > 4 * MOST_LISTED) this.risers.clear();
    this.risers.set(place, riser);
    return riser;
  }
}

/** A comparison with 0, whose places are 0 below it, 1 on it and 2 above. Equal neighbours are one stair. */
export function comparison(below: number, on: number, above: number): Staircase {
  const values = [below, ...(on === below || on === above ? [] : [on]), above];
  const last = values.length - 1;
  return {
    placeOf: (x) => (x < 0 ? 0 : x > 0 ? last : values.indexOf(on)),
    valueOf: (place) => values[place],
    edgeOf: (place) => (place <= 0 ? -Infinity : place > last ? Infinity : 0),
  };
}

function enclose(term: Term): void {
  const stairs = term.stairs!;
  const operand = term.operands[0];
  if (operand.lo > operand.hi) return term.fail();
  let first = stairs.reaching(operand.lo, -1);
  let last = stairs.reaching(operand.hi, 1);
  // An operand that lies wholly between two stairs may be on either.
  if (first > last) {
    const lower = last;
    last = first;
    first = lower;
  }
  const settled = first < last && last - first <= 2 ? term.sheetValue?.() : undefined;
  if (settled !== undefined) {
    while (first < last && !Object.is(stairs.valueOf(first), settled)) first++;
    while (first < last && !Object.is(stairs.valueOf(last), settled)) last--;
  }
  let mayFail = operand.mayFail || first < stairs.lowest || last > stairs.highest;
  if (first < term.first || last > term.last) term.isNarrowed = true;
  term.first = first = Math.max(first, term.first, stairs.lowest);
  term.last = last = Math.min(last, term.last, stairs.highest);
  let lo = Infinity;
  let hi = -Infinity;
  for (let place = first; place <= last;) {
    const value = stairs.valueOf(place);
    if (value < lo) lo = value;
    if (value > hi) hi = value;
    if (Number.isNaN(value)) mayFail = true;
    if (place === last) break;
    // A rounding rises, so only its ends count, or their neighbours where an end is an error.
    if (stairs.isListed || Number.isNaN(value) || place >= last - 1) place++;
    else place = Number.isNaN(stairs.valueOf(last)) ? last - 1 : last;
  }
  term.meet(lo, hi);
  term.mayFail = mayFail;
}

/** Whether a stair's value is within a jump's range. */
function allows({ stairs, lo, hi }: Term, place: number): boolean {
  const value = stairs!.valueOf(place);
  const margin = ROUNDING * Math.min(Math.max(Math.abs(lo), Math.abs(hi)), Number.MAX_VALUE, Math.abs(value));
  return value >= lo - margin && value <= hi + margin;
}

function narrow(term: Term): void {
  const stairs = term.stairs!;
  const operand = term.operands[0];
  if (!stairs.isListed) {
    // A rounding stays within a stair or two of its line.
    if (term.lo > -Infinity)
      term.first = Math.max(term.first, stairs.reaching(term.lo / stairs.slope, -1) - 2);
    if (term.hi < Infinity) term.last = Math.min(term.last, stairs.reaching(term.hi / stairs.slope, 1) + 2);
  }
  const most = stairs.isListed ? Infinity : 6;
  for (let k = 0; k < most && term.first <= term.last && !allows(term, term.first); k++) term.first++;
  for (let k = 0; k < most && term.first <= term.last && !allows(term, term.last); k++) term.last--;
  const isEmpty = term.first > term.last;
  const lo = isEmpty ? Infinity : stairs.start(term.first);
  const hi = isEmpty ? -Infinity : stairs.end(term.last);
  if (!isEmpty && isBetweenStairs(operand, stairs)) return;
  if (lo > operand.lo) operand.lo = lo;
  if (hi < operand.hi) operand.hi = hi;
}

const isBetweenStairs = ({ lo, hi }: Edge, stairs: Stairs): boolean =>
  hi - lo <= CLEAR * Math.abs(hi) + LEAST && stairs.reaching(lo, -1) > stairs.reaching(hi, 1);

/** The stair that the operand's present value is on, or the nearest that the box allows. */
export function placeAt(term: Term): number {
  const { first, last } = term;
  if (first >= last) return first;
  return Math.min(Math.max(term.stairs!.staircase.placeOf(term.operands[0].value), first), last);
}

function facet(term: Term, side: Side, slopes: Float64Array): number {
  const stairs = term.stairs!;
  const { first, last } = term;
  const { lo, hi, value: x } = term.operands[0];
  const level = side > 0 ? term.lo : term.hi;
  if (first >= last) return level;
  if (stairs.isListed || last - first < MOST_TRACED) {
    if (lo === -Infinity || hi === Infinity) return level;
    return hullFacet(term, side, slopes);
  }
  const line =
    stairs.slope * x + side * (stairs.intercept(first, last, side) - 2 * TIE * stairs.slope * Math.abs(x));
  if (!(side * line > side * level)) return level;
  slopes[0] = stairs.slope;
  return line;
}

/** Room for the stairs' corners, two for each, and for the positions of those that are on their hull. */
let xs = new Float64Array(64);
let ys = new Float64Array(64);
let hull = new Int32Array(64);

/** The edge of the stairs' convex hull that passes the operand's present value. */
function hullFacet(term: Term, side: Side, slopes: Float64Array): number {
  const stairs = term.stairs!;
  const { first, last } = term;
  const { lo, hi, value: at } = term.operands[0];
  if (xs.length < 2 * (last - first + 1)) {
    xs = new Float64Array(4 * (last - first + 1));
    ys = new Float64Array(xs.length);
    hull = new Int32Array(xs.length);
  }
  let corners = 0;
  for (let place = first; place <= last; place++) {
    const y = side * stairs.valueOf(place);
    if (Number.isNaN(y)) continue;
    xs[corners] = Math.min(Math.max(stairs.start(place), lo), hi);
    xs[corners + 1] = Math.min(Math.max(stairs.end(place), lo), hi);
    ys[corners] = ys[corners + 1] = y;
    corners += 2;
  }
  let count = 0;
  for (let k = 0; k < corners; k++) {
    for (; count >= 2; count--) {
      const a = hull[count - 2];
      const b = hull[count - 1];
      if ((xs[b] - xs[a]) * (ys[k] - ys[a]) > (ys[b] - ys[a]) * (xs[k] - xs[a])) break;
    }
    hull[count++] = k;
  }
  let slope = 0;
  // A riser is no facet: its slope would be all rounding.
  const leastRun = 1e-9 * (hi - lo);
  for (let k = 1; k < count; k++) {
    const run = xs[hull[k]] - xs[hull[k - 1]];
    if (run <= leastRun) continue;
    slope = (ys[hull[k]] - ys[hull[k - 1]]) / run;
    if (xs[hull[k]] >= at) break;
  }
  // The level comes from all the corners, so it is true whatever the slope.
  let level = Infinity;
  for (let k = slope > 0 ? 1 : 0; k < corners; k += 2) {
    const rise = slope * (xs[k] - at);
    level = Math.min(level, ys[k] - rise - ROUNDING * Math.abs(rise));
  }
  slopes[0] = side * slope;
  return level === Infinity ? -side * Infinity : side * level;
}

/** A comparison, a lookup in a table of tiers, or a rounding. */
export const JUMP: Rule = {
  enclose,
  narrow,
  needs: null,
  value: (term) => (Number.isNaN(term.operands[0].value) ? NaN : term.stairs!.valueOf(placeAt(term))),
  gradient() {},
  facet,
};
