// The terms that are linear in their operands, once it is known which branch is taken.
import { type Edge, ROUNDING, type Rule, type Side, type Term } from "./term.js";

const levelOf = (term: Term, side: Side): number => (side > 0 ? term.lo : term.hi);

/** An input, a constant or an opaque cell: its range is all that is known of it. */
export const LEAF: Rule = {
  enclose() {},
  narrow() {},
  needs: null,
  value: () => NaN,
  gradient() {},
  facet: levelOf,
};

/** The size of what is rounded when so many ends of this total size are added. */
const roundedSize = (size: number, isWhole: boolean, count: number): number =>
  isWhole && size < 2 ** 50 ? 0 : size * (1 + count / 8);

/** The others at their lowest leave one operand the most room under the sum's top, and the other way round. */
function shareOut({ operands }: Term, limit: number, upper: boolean): void {
  let sum = 0;
  let size = 0;
  let infinite = 0;
  let isWhole = true;
  for (let at = 0; at < operands.length; at++) {
    const end = upper ? operands[at].hi : operands[at].lo;
    if (end === Infinity || end === -Infinity) infinite++;
    else {
      sum += end;
      size += Math.abs(end);
      isWhole &&= Number.isInteger(end);
    }
  }
  if (infinite > 1) return;
  size = roundedSize(size, isWhole, operands.length);
  if (size > 0 || !Number.isInteger(limit)) size += Math.abs(sum) + Math.abs(limit);
  const margin = (upper ? -ROUNDING : ROUNDING) * size;
  for (let at = 0; at < operands.length; at++) {
    const operand = operands[at];
    const end = upper ? operand.hi : operand.lo;
    if (infinite === 1 && Math.abs(end) !== Infinity) continue;
    const room = limit - (infinite ? sum : sum - end) + margin;
    if (upper && room > operand.lo) operand.lo = room;
    if (!upper && room < operand.hi) operand.hi = room;
  }
}

export const SUM: Rule = {
  enclose(term) {
    const { operands } = term;
    let least = 0;
    let most = 0;
    let leastSize = 0;
    let mostSize = 0;
    let isLeastWhole = true;
    let isMostWhole = true;
    let mayFail = false;
    for (let at = 0; at < operands.length; at++) {
      const operand = operands[at];
      const { lo, hi } = operand;
      if (lo > hi) return term.fail();
      mayFail ||= operand.mayFail;
      least += lo;
      most += hi;
      leastSize += Math.abs(lo);
      mostSize += Math.abs(hi);
      isLeastWhole &&= Number.isInteger(lo);
      isMostWhole &&= Number.isInteger(hi);
    }
    const count = operands.length;
    const lo =
      leastSize < Infinity ? least - ROUNDING * roundedSize(leastSize, isLeastWhole, count) : -Infinity;
    const hi = mostSize < Infinity ? most + ROUNDING * roundedSize(mostSize, isMostWhole, count) : Infinity;
    term.meet(lo, hi);
    term.mayFail = mayFail || (!term.isLinear && hi - lo === Infinity);
  },
  narrow(term) {
    if (Math.abs(term.hi) < Infinity) shareOut(term, term.hi, false);
    if (Math.abs(term.lo) < Infinity) shareOut(term, term.lo, true);
  },
  needs: null,
  value({ operands }) {
    let sum = 0;
    for (let at = 0; at < operands.length; at++) sum += operands[at].value;
    return sum;
  },
  gradient({ operands }, slopes) {
    for (let at = 0; at < operands.length; at++) slopes[at] = 1;
  },
  facet({ operands }, _side, slopes) {
    let sum = 0;
    for (let at = 0; at < operands.length; at++) {
      sum += operands[at].value;
      slopes[at] = 1;
    }
    return sum;
  },
};

/** Meets a term with the hull of the branches that it may take. */
function encloseEither(term: Term, a: Edge | null, b: Edge | null): void {
  term.meet(Math.min(a?.lo ?? Infinity, b?.lo ?? Infinity), Math.max(a?.hi ?? -Infinity, b?.hi ?? -Infinity));
}

const canGive = (branch: Edge, term: Term): boolean =>
  Math.max(branch.lo, term.lo) <= Math.min(branch.hi, term.hi);

function narrowTo(branch: Edge, term: Term): void {
  branch.lo = Math.max(branch.lo, term.lo);
  branch.hi = Math.min(branch.hi, term.hi);
}

function follow({ edges }: Term, position: number, slopes: Float64Array): number {
  slopes[position] = 1;
  return edges[position].value;
}

/** The position of the branch that an IF takes throughout the box; 0 if that is undecided. */
export const branchTaken = ({ operands }: Term): number =>
  operands[0].lo > 0.5 ? 1 : operands[0].hi < 0.5 ? 2 : 0;

/** Higher for a tighter plane, and −Infinity for none. */
const scoreOf = (level: number, side: Side): number => (Number.isFinite(level) ? side * level : -Infinity);

/** IF(test, yes, no), where the test is 0 or 1. Its helper is yes − no. */
export const CHOICE: Rule = {
  enclose(term) {
    const { 0: test, 1: yes, 2: no } = term.operands;
    if (test.lo > test.hi) return term.fail();
    const taken = branchTaken(term);
    encloseEither(term, taken === 2 ? null : yes, taken === 1 ? null : no);
    term.mayFail = test.mayFail || (taken !== 2 && yes.mayFail) || (taken !== 1 && no.mayFail);
  },
  narrow(term) {
    const { 0: test, 1: yes, 2: no } = term.operands;
    if (!canGive(yes, term)) test.hi = Math.min(test.hi, 0.25);
    if (!canGive(no, term)) test.lo = Math.max(test.lo, 0.75);
    const taken = branchTaken(term);
    if (taken) narrowTo(term.operands[taken], term);
  },
  needs: (term, position) => position === 0 || position === branchTaken(term),
  value({ operands }) {
    const test = operands[0].value;
    return test > 0.5 ? operands[1].value : test <= 0.5 ? operands[2].value : NaN;
  },
  gradient({ operands }, slopes) {
    slopes[operands[0].value > 0.5 ? 1 : 2] = 1;
  },
  facet(term, side, slopes) {
    const taken = branchTaken(term);
    if (taken) return follow(term, taken, slopes);
    const { 0: test, 1: yes, 2: no, 3: lead } = term.edges;
    const nearYes = side > 0 ? yes.lo : yes.hi;
    const nearNo = side > 0 ? no.lo : no.hi;
    const nearLead = side > 0 ? lead.lo : lead.hi;
    const farLead = side > 0 ? lead.hi : lead.lo;
    // The term is no + test × lead, and yes − (1 − test) × lead. Each plane is judged with the test half decided.
    const share = 0.25 + test.value / 2;
    const canLean = !yes.mayFail && !no.mayFail;
    const onRanges = scoreOf(share * nearYes + (1 - share) * nearNo, side);
    const onNo = canLean ? scoreOf(no.value + share * nearLead, side) : -Infinity;
    const onYes = canLean ? scoreOf(yes.value - (1 - share) * farLead, side) : -Infinity;
    const best = Math.max(onRanges, onNo, onYes);
    if (best === -Infinity) return levelOf(term, side);
    const rise = best === onRanges ? nearYes - nearNo : best === onNo ? nearLead : farLead;
    const base =
      best === onRanges ? nearNo : best === onNo ? follow(term, 2, slopes) : follow(term, 1, slopes) - rise;
    slopes[0] = rise;
    return base + rise * test.value - side * ROUNDING * (Math.abs(base) + Math.abs(rise));
  },
};

/** The position of the operand that an IFERROR gives throughout the box; −1 if that is undecided. */
function operandGiven(term: Term): number {
  const { 0: first, 1: second } = term.operands;
  if (first.lo > first.hi) return 1;
  return !first.mayFail || (term.isNeeded && !canGive(second, term)) ? 0 : -1;
}

/** IFERROR(first, second) */
export const RESCUE: Rule = {
  enclose(term) {
    const { 0: first, 1: second } = term.operands;
    encloseEither(term, first, first.mayFail ? second : null);
    term.mayFail = first.mayFail && second.mayFail;
  },
  narrow(term) {
    const given = operandGiven(term);
    if (given >= 0) narrowTo(term.operands[given], term);
  },
  needs: (term, position) => position === operandGiven(term),
  value: ({ operands }) => (Number.isFinite(operands[0].value) ? operands[0].value : operands[1].value),
  gradient({ operands }, slopes) {
    slopes[Number.isFinite(operands[0].value) ? 0 : 1] = 1;
  },
  facet(term, side, slopes) {
    const given = operandGiven(term);
    return given < 0 ? levelOf(term, side) : follow(term, given, slopes);
  },
};
