// The terms whose ranges and derivatives come from an operator's record. Here are their facets.
import { isPoint, restrict } from "../../../ir/interval.js";
import type { Operator, Range } from "../../../ir/operators/index.js";
import { finite } from "../../../ir/operators/operator.js";
import { Edge, middleOf, ROUNDING, type Rule, type Side, type Term } from "./term.js";

const ANY = { lo: -Infinity, hi: Infinity };
/** A root is widened by this share, since near a vertex it has only half the digits of its square. */
const ROOT_MARGIN = 1e-7;
/** Two factors vary little if the product of their radii is within this share of that of their middles. */
const LITTLE = 0.1;

function valuesOf({ operands, values }: Term): Float64Array {
  for (let at = 0; at < operands.length; at++) values[at] = operands[at].value;
  return values;
}

/** The range's own end may be the better plane, but one that leans tells the search more. */
function leaningOrFlat(term: Term, side: Side, slopes: Float64Array, level: number): number {
  const flat = side > 0 ? term.lo : term.hi;
  if (Number.isFinite(level) && side * (flat - level) <= 0.5 * Math.abs(term.value - level)) return level;
  for (let at = 0; at < term.edges.length; at++) slopes[at] = 0;
  return flat;
}

/** All but the facets. The commonest rules spell out some of these parts, which saves them a call and an object. */
const BY_OPERATOR: Omit<Rule, "facet"> = {
  enclose(term) {
    const { lo, hi, mayFail } = term.operator!.interval(term.operands);
    term.meet(lo, hi);
    term.mayFail = mayFail;
    // An enclosure takes in the limit at an open end of the domain, such as that of LN at 0.
    if (
      mayFail &&
      term.operands.every(isPoint) &&
      Number.isNaN(term.operator!.value(Float64Array.from(term.operands, (edge) => edge.lo)))
    )
      term.fail();
  },
  narrow: (term) => term.operator!.narrow?.(term, term.operands as Edge[]),
  needs: null,
  value: (term) => term.operator!.value(valuesOf(term)),
  gradient(term, slopes) {
    const values = valuesOf(term);
    term.operator!.partials(values, term.operator!.value(values), slopes);
  },
};

function ruleWith(facet: Rule["facet"], own: Partial<Rule> = {}): Rule {
  const { enclose, narrow, needs, value, gradient } = { ...BY_OPERATOR, ...own };
  return {
    enclose,
    narrow,
    needs,
    value,
    gradient,
    facet: (term, side, slopes) => leaningOrFlat(term, side, slopes, facet(term, side, slopes)),
  };
}

/** Any operator: a tangent or a secant where it bends one way, and else the mean-value form. */
function generalFacet(term: Term, side: Side, slopes: Float64Array): number {
  const operator = term.operator!;
  const ranges = term.mayFail && operator.narrow ? withinDomain(term) : term.operands;
  let moving = 0;
  let count = 0;
  for (let at = 0; at < ranges.length; at++) {
    if (isPoint(ranges[at])) continue;
    moving = at;
    count++;
  }
  if (count === 0) return side > 0 ? term.lo : term.hi;
  const bend = operator.bend?.(ranges);
  if (bend === "affine" || bend === (side > 0 ? "convex" : "concave")) return tangent(term, ranges, slopes);
  const level = bend && count === 1 ? secant(term, moving, ranges, side, slopes) : NaN;
  return Number.isFinite(level) ? level : meanValue(term, ranges, side, slopes);
}

/** Copies of the operands, shrunk to where the operator has a value. */
function withinDomain({ operands, operator }: Term): Edge[] {
  const within: Edge[] = [];
  for (let at = 0; at < operands.length; at++) {
    const copy = new Edge(operands[at].term);
    restrict(copy, operands[at].lo, operands[at].hi);
    within.push(copy);
  }
  operator!.narrow!(ANY, within);
  return within;
}

const INWARD = [0, 1e-3, 0.5];

/** At the present values, or nearer the middle where the slope there is infinite or the domain has ended. */
function tangent(term: Term, ranges: readonly Range[], slopes: Float64Array): number {
  const { operator, operands, values } = term;
  for (let turn = 0; turn < INWARD.length; turn++) {
    const inward = INWARD[turn];
    let isOnSide = false;
    for (let at = 0; at < operands.length; at++) {
      const { lo, hi } = ranges[at];
      let x = Math.min(Math.max(operands[at].value, lo), hi);
      if (inward) x += inward * (middleOf(ranges[at]) - x);
      values[at] = x;
      isOnSide ||= lo < hi && !(lo < x && x < hi);
    }
    // A kink on the box's side may give the slope beyond it.
    if (isOnSide && (operator!.kinks || operator!.jumps)) continue;
    let level = operator!.value(values);
    if (Number.isNaN(level)) continue;
    operator!.partials(values, level, slopes);
    let isTame = true;
    for (let at = 0; at < operands.length; at++) {
      const { lo, hi } = ranges[at];
      if (lo === hi) slopes[at] = 0;
      else level += slopes[at] * (operands[at].value - values[at]);
      // So steep a tangent cuts off nothing but its own point.
      const rise = Math.abs(slopes[at]) * (hi - lo);
      if (inward === 0 && hi - lo < Infinity && rise > 1e6 * (term.hi - term.lo) + 1e-6 * Math.abs(level))
        isTame = false;
    }
    if (isTame && Number.isFinite(level)) return level;
  }
  return NaN;
}

function secant(
  term: Term,
  moving: number,
  ranges: readonly Range[],
  side: Side,
  slopes: Float64Array,
): number {
  const { operator, values } = term;
  const { lo, hi } = ranges[moving];
  for (let at = 0; at < ranges.length; at++) values[at] = ranges[at].lo;
  const first = operator!.value(values);
  values[moving] = hi;
  const last = operator!.value(values);
  const slope = (slopes[moving] = (last - first) / (hi - lo));
  const level = first + slope * (term.operands[moving].value - lo);
  return level - side * ROUNDING * (Math.abs(first) + Math.abs(last));
}

/** The best of the planes from the box's nearest corner and from its middle, given the range of each slope. */
function meanValue(term: Term, ranges: readonly Range[], side: Side, slopes: Float64Array): number {
  const { operator, operands, values } = term;
  const bounds = operator!.slopes?.(ranges);
  if (!bounds) return NaN;
  const count = operands.length;

  let fromCorner = 0;
  for (let at = 0; at < count; at++) {
    const { lo, hi } = ranges[at];
    const x = operands[at].value;
    const isLowerNearer = hi === Infinity || x - lo <= hi - x;
    values[at] = isLowerNearer ? lo : hi;
    slopes[at] = lo === hi ? 0 : isLowerNearer === side > 0 ? bounds[at].lo : bounds[at].hi;
    if (lo !== hi) fromCorner += slopes[at] * (x - values[at]);
  }
  fromCorner += operator!.value(values) - side * ROUNDING * Math.abs(fromCorner);

  let fromMiddle = 0;
  for (let at = 0; at < count; at++) {
    const { lo, hi } = ranges[at];
    values[at] = lo / 2 + hi / 2;
    if (lo === hi) continue;
    const slope = bounds[at].lo / 2 + bounds[at].hi / 2;
    const doubt = (bounds[at].hi - bounds[at].lo) / 2 + ROUNDING * Math.abs(slope);
    fromMiddle += slope * (operands[at].value - values[at]) - (side * doubt * (hi - lo)) / 2;
  }
  fromMiddle += operator!.value(values);

  if (!Number.isFinite(fromMiddle) || side * fromCorner > side * fromMiddle) return fromCorner;
  for (let at = 0; at < count; at++)
    if (!isPoint(ranges[at])) slopes[at] = bounds[at].lo / 2 + bounds[at].hi / 2;
  return fromMiddle;
}

export const FUNCTION = ruleWith(generalFacet);

export const SQUARE = ruleWith(
  ({ operands }, side, slopes) => {
    const { lo, hi, value: x } = operands[0];
    if (lo === hi) return NaN;
    slopes[0] = side > 0 ? 2 * x : lo + hi;
    return side > 0 ? x * x : x * x + (x - lo) * (hi - x) + ROUNDING * (lo * lo + hi * hi);
  },
  {
    enclose(term) {
      const { lo, hi, mayFail } = term.operands[0];
      if (lo > hi) return term.fail();
      const near = lo > 0 ? lo : hi < 0 ? hi : 0;
      const most = Math.max(lo * lo, hi * hi) * (1 + ROUNDING);
      term.meet(Math.min(near * near, Number.MAX_VALUE) * (1 - ROUNDING), most);
      term.mayFail = mayFail || most === Infinity;
    },
    narrow({ operands, hi }) {
      const reach = Math.sqrt(Math.max(0, hi)) * (1 + ROOT_MARGIN);
      restrict(operands[0], -reach, reach);
    },
    value: ({ operands }) => finite(operands[0].value * operands[0].value),
    gradient({ operands }, slopes) {
      slopes[0] = 2 * operands[0].value;
    },
  },
);

/** What the plane through one corner of a product's box gives away. */
const cornerLoss = (a: Edge, b: Edge, aEnd: number, bEnd: number): number =>
  Number.isFinite(aEnd + bEnd) ? Math.abs((a.value - aEnd) * (b.value - bEnd)) : Infinity;

/** McCormick's planes: (a − its end) × (b − its end) has a known sign. */
export const PRODUCT = ruleWith(
  ({ operands }, side, slopes) => {
    const { 0: a, 1: b } = operands;
    const first = side > 0 ? b.lo : b.hi;
    const second = side > 0 ? b.hi : b.lo;
    const low = cornerLoss(a, b, a.lo, first);
    const high = cornerLoss(a, b, a.hi, second);
    // A factor that is fixed needs nothing of the other's range.
    if (low === Infinity && high === Infinity) {
      if (!isPoint(a) && !isPoint(b)) return NaN;
      slopes[isPoint(a) ? 1 : 0] = isPoint(a) ? a.lo : b.lo;
      return a.value * b.value;
    }
    slopes[0] = low <= high ? first : second;
    slopes[1] = low <= high ? a.lo : a.hi;
    return a.value * b.value - side * Math.min(low, high) * (1 + ROUNDING);
  },
  {
    value: ({ operands }) => finite(operands[0].value * operands[1].value),
    gradient({ operands }, slopes) {
      slopes[0] = operands[1].value;
      slopes[1] = operands[0].value;
    },
  },
);

/** The level of a quotient's plane through one end of its range and one of its divisor's. */
function quotientLevel(a: Edge, b: Edge, end: number, divisor: number, side: Side): number {
  const level = end + (a.value - end * b.value) / divisor;
  return Number.isFinite(level + divisor) ? level : -side * Infinity;
}

/** McCormick's planes for quotient × b = a. They use the quotient's own range, so a limit on a ratio is linear. */
export const QUOTIENT = ruleWith((term, side, slopes) => {
  const { 0: a, 1: b } = term.operands;
  if (isPoint(a) || isPoint(b)) return generalFacet(term, side, slopes);
  if (b.lo < 0 && b.hi > 0) return NaN;
  const small = b.lo >= 0 ? b.lo : b.hi;
  const large = b.lo >= 0 ? b.hi : b.lo;
  const near = side > 0 ? term.lo : term.hi;
  const far = side > 0 ? term.hi : term.lo;
  const nearLevel = quotientLevel(a, b, near, large, side);
  const farLevel = quotientLevel(a, b, far, small, side);
  const isNear = side * nearLevel >= side * farLevel;
  const end = isNear ? near : far;
  const divisor = isNear ? large : small;
  slopes[0] = 1 / divisor;
  slopes[1] = -end / divisor;
  return (isNear ? nearLevel : farLevel) - side * ROUNDING * Math.abs(end);
});

/**
 * For a product or quotient whose factors vary little: a plane with the same slopes on both sides, as in affine
 * arithmetic. The two are half as far apart as McCormick's can be. NaN for any other term.
 */
export function centredFacet(term: Term, side: Side, slopes: Float64Array): number {
  const { rule, operands } = term;
  if (rule !== PRODUCT && rule !== QUOTIENT) return NaN;
  const { 0: a, 1: b } = operands;
  if (isPoint(a) || isPoint(b)) return NaN;
  // The factors are a and b, or else the quotient and b.
  const { lo, hi } = rule === PRODUCT ? a : term;
  const first = lo / 2 + hi / 2;
  const second = b.lo / 2 + b.hi / 2;
  const doubt =
    Math.max(hi - first, first - lo) * Math.max(b.hi - second, second - b.lo) * (1 + 2 * ROUNDING);
  if (!(doubt <= LITTLE * Math.abs(first * second))) return NaN;
  slopes[0] = rule === PRODUCT ? second : 1 / second;
  slopes[1] = rule === PRODUCT ? first : -first / second;
  const rise = first * (b.value - second);
  const margin = doubt + ROUNDING * Math.abs(rise);
  return rule === PRODUCT
    ? second * a.value + rise - side * margin
    : (a.value - rise) / second - (side * margin) / Math.abs(second);
}

/** MAX (weight 1) or MIN (−1) of two. Its helper is their difference, a − b. */
export const EXTREMUM = ruleWith(
  ({ edges, weights }, side, slopes) => {
    const { 0: a, 1: b, 2: lead } = edges;
    const sign = weights[0];
    const lo = sign > 0 ? lead.lo : -lead.hi;
    const hi = sign > 0 ? lead.hi : -lead.lo;
    // With this share of a, the mixture is short of the extremum by at most `shortfall`.
    let share = sign * (a.value - b.value) >= 0 ? 1 : 0;
    let shortfall = 0;
    if (lo >= 0 || (sign > 0 ? a.lo >= b.hi : a.hi <= b.lo)) share = 1;
    else if (hi <= 0 || (sign > 0 ? b.lo >= a.hi : b.hi <= a.lo)) share = 0;
    else if (side !== sign) {
      share = hi === Infinity ? 1 : hi / (hi - lo);
      shortfall = Math.max(share === 0 ? 0 : -lo * share, share === 1 ? 0 : hi * (1 - share));
    }
    slopes[0] = share;
    slopes[1] = 1 - share;
    return share * a.value + (1 - share) * b.value + sign * shortfall * (1 + ROUNDING);
  },
  {
    enclose(term) {
      const { 0: a, 1: b } = term.operands;
      if (a.lo > a.hi || b.lo > b.hi) return term.fail();
      if (term.weights[0] > 0) term.meet(Math.max(a.lo, b.lo), Math.max(a.hi, b.hi));
      else term.meet(Math.min(a.lo, b.lo), Math.min(a.hi, b.hi));
      term.mayFail = a.mayFail || b.mayFail;
    },
    value({ operands, weights }) {
      const a = finite(operands[0].value);
      const b = finite(operands[1].value);
      return weights[0] > 0 ? Math.max(a, b) : Math.min(a, b);
    },
  },
);

/**
 * The root of a weighted sum of squares, which is convex though a root is not. Its helpers are what is squared,
 * and its last weight is the constant under the root.
 */
export const NORM = ruleWith((term, side, slopes) => {
  const { edges, weights } = term;
  if (side < 0) return generalFacet(term, side, slopes);
  let sum = weights[weights.length - 1];
  for (let at = 1; at < edges.length; at++) sum += weights[at - 1] * edges[at].value ** 2;
  const norm = Math.sqrt(sum);
  if (norm > 0)
    for (let at = 1; at < edges.length; at++) slopes[at] = (weights[at - 1] * edges[at].value) / norm;
  return norm;
});

/**
 * The k-th smallest. It is at most the greater of any one operand and a level that k − 1 others stay under, and
 * likewise from below. The plane is the secant of that, for the operand that gives the best.
 */
export const RANKED = ruleWith(({ operands, operator, values: tops }, side, slopes) => {
  // Seen in a mirror, a plane under it is a plane over the k-th largest.
  const others = side < 0 ? operator!.rank! - 1 : operands.length - operator!.rank!;
  for (let at = 0; at < operands.length; at++) tops[at] = side < 0 ? operands[at].hi : -operands[at].lo;
  tops.sort();
  let chosen = 0;
  let least = Infinity;
  let lean = 0;
  for (let at = 0; at < operands.length; at++) {
    const edge = operands[at];
    const bottom = side < 0 ? edge.lo : -edge.hi;
    const top = side < 0 ? edge.hi : -edge.lo;
    const floor = others === 0 ? -Infinity : tops[top <= tops[others - 1] ? others : others - 1];
    const slope = floor <= bottom || top === Infinity ? 1 : top <= floor ? 0 : (top - floor) / (top - bottom);
    const x = -side * edge.value;
    const level =
      floor <= bottom ? x : floor + slope * (x - bottom) + ROUNDING * (Math.abs(floor) + Math.abs(bottom));
    if (!(level < least)) continue;
    chosen = at;
    least = level;
    lean = slope;
  }
  slopes[chosen] = lean;
  return -side * least;
});

/** The record of (p + q × u) × (r + s × u) as a function of u. Taken as two factors it would seem to vary more. */
export function parabola(p: number, q: number, r: number, s: number): Operator {
  const at = (u: number) => (p + q * u) * (r + s * u);
  const slopeAt = (u: number) => q * (r + s * u) + s * (p + q * u);
  const errorAt = (u: number) => ROUNDING * (Math.abs(p) + Math.abs(q * u)) * (Math.abs(r) + Math.abs(s * u));
  const vertex = -(p / q + r / s) / 2;
  const sign = Math.sign(q * s);
  function endAt(u: number, outward: number): number {
    const error = errorAt(u);
    return Number.isFinite(error) ? at(u) + outward * error : outward === sign ? sign * Infinity : 0;
  }
  return {
    name: "parabola",
    jumps: false,
    kinks: false,
    value: (x) => at(x[0]),
    partials(x, _value, out) {
      out[0] = slopeAt(x[0]);
    },
    interval(ranges) {
      const { lo, hi, mayFail } = ranges[0];
      if (lo > hi) return { lo, hi, mayFail: true };
      const turn = Math.min(Math.max(vertex, lo), hi);
      return {
        lo: Math.min(endAt(lo, -1), endAt(hi, -1), endAt(turn, -1)),
        hi: Math.max(endAt(lo, 1), endAt(hi, 1), endAt(turn, 1)),
        mayFail: mayFail || hi - lo === Infinity,
      };
    },
    slopes: () => null,
    bend: () => (sign > 0 ? "convex" : "concave"),
    bendsSteadily: () => true,
    narrow(result, { 0: range }) {
      const limit = sign > 0 ? result.hi : result.lo;
      const depth = sign * (limit - at(vertex)) + 4 * (errorAt(vertex) + ROUNDING * Math.abs(limit));
      const reach = Math.sqrt(Math.max(0, depth) / Math.abs(q * s));
      const margin = ROOT_MARGIN * (reach + Math.abs(p / q) + Math.abs(r / s));
      range.lo = Math.max(range.lo, vertex - reach - margin);
      range.hi = Math.min(range.hi, vertex + reach + margin);
    },
  };
}
