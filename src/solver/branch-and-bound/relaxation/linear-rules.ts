// The terms that are linear in their operands, once it is known which branch is taken.
import { type Edge, ROUNDING, type Rule, type Side, type Term, widened } from "./term.js";

const levelOf = (term: Term, side: Side): number => (side > 0 ? term.lo : term.hi);

/** An input, a constant or an opaque cell: its range is all that is known of it. */
export const LEAF: Rule = {
  enclose() {},
  narrow() {},
  value: () => NaN,
  gradient() {},
  facet: levelOf,
};

/** The sum of the finite ends on one side, their size, and how many ends are infinite. */
const total = { sum: 0, size: 0, infinite: 0 };

function addEnds(operands: readonly Edge[], upper: boolean): void {
  let [sum, size, infinite, isWhole] = [0, 0, 0, true];
  for (const operand of operands) {
    const end = upper ? operand.hi : operand.lo;
    if (Math.abs(end) === Infinity) infinite++;
    else {
      sum += end;
      size += Math.abs(end);
      isWhole &&= Number.isInteger(end);
    }
  }
  total.sum = sum;
  total.size = isWhole && size < 2 ** 50 ? 0 : size * (1 + operands.length / 8);
  total.infinite = infinite;
}

export const SUM: Rule = {
  enclose(term) {
    const { operands } = term;
    let mayFail = false;
    for (const operand of operands) {
      if (operand.lo > operand.hi) return term.fail();
      mayFail ||= operand.mayFail;
    }
    addEnds(operands, false);
    const lo = total.infinite ? -Infinity : widened(total.sum, total.size, -1);
    addEnds(operands, true);
    const hi = total.infinite ? Infinity : widened(total.sum, total.size, 1);
    term.meet(lo, hi);
    term.mayFail = mayFail || (!term.isLinear && hi - lo === Infinity);
  },
  narrow(term) {
    for (const upper of [false, true]) {
      // The others at their lowest leave one operand the most room, and the other way round.
      const limit = upper ? term.lo : term.hi;
      if (Math.abs(limit) === Infinity) continue;
      addEnds(term.operands, upper);
      const { sum, infinite } = total;
      if (infinite > 1) continue;
      const size =
        total.size === 0 && Number.isInteger(limit) ? 0 : total.size + Math.abs(sum) + Math.abs(limit);
      for (const operand of term.operands) {
        const end = upper ? operand.hi : operand.lo;
        if (infinite === 1 && Math.abs(end) !== Infinity) continue;
        const room = limit - (infinite ? sum : sum - end) + (upper ? -1 : 1) * ROUNDING * size;
        if (upper && room > operand.lo) operand.lo = room;
        if (!upper && room < operand.hi) operand.hi = room;
      }
    }
  },
  value({ operands }) {
    let sum = 0;
    for (const operand of operands) sum += operand.value;
    return sum;
  },
  gradient({ operands }, slopes) {
    slopes.fill(1, 0, operands.length);
  },
  facet(term, _side, slopes) {
    SUM.gradient(term, slopes);
    return SUM.value(term);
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
export const branchTaken = ({ operands: [test] }: Term): number =>
  test.lo > 0.5 ? 1 : test.hi < 0.5 ? 2 : 0;

/** IF(test, yes, no), where the test is 0 or 1. Its helper is yes − no. */
export const CHOICE: Rule = {
  enclose(term) {
    const [test, yes, no] = term.operands;
    if (test.lo > test.hi) return term.fail();
    const taken = branchTaken(term);
    encloseEither(term, taken === 2 ? null : yes, taken === 1 ? null : no);
    term.mayFail = test.mayFail || (taken !== 2 && yes.mayFail) || (taken !== 1 && no.mayFail);
  },
  narrow(term) {
    const [test, yes, no] = term.operands;
    if (!canGive(yes, term)) test.hi = Math.min(test.hi, 0.25);
    if (!canGive(no, term)) test.lo = Math.max(test.lo, 0.75);
    const taken = branchTaken(term);
    if (taken) narrowTo(term.operands[taken], term);
  },
  needs(term) {
    const taken = branchTaken(term);
    return taken ? [term.operands[0], term.operands[taken]] : [term.operands[0]];
  },
  value({ operands: [test, yes, no] }) {
    return test.value > 0.5 ? yes.value : test.value <= 0.5 ? no.value : NaN;
  },
  gradient({ operands }, slopes) {
    slopes[operands[0].value > 0.5 ? 1 : 2] = 1;
  },
  facet(term, side, slopes) {
    const taken = branchTaken(term);
    if (taken) return follow(term, taken, slopes);
    const [test, yes, no, lead] = term.edges;
    const near = (edge: Edge) => (side > 0 ? edge.lo : edge.hi);
    const far = (edge: Edge) => (side > 0 ? edge.hi : edge.lo);
    // The term is no + test × lead, and yes − (1 − test) × lead. Each plane is judged with the test half decided.
    const share = 0.25 + test.value / 2;
    const canLean = !yes.mayFail && !no.mayFail;
    const scores = [
      share * near(yes) + (1 - share) * near(no),
      canLean ? no.value + share * near(lead) : NaN,
      canLean ? yes.value - (1 - share) * far(lead) : NaN,
    ];
    let best = -1;
    scores.forEach((score, at) => {
      if (Number.isFinite(score) && (best < 0 || side * score > side * scores[best])) best = at;
    });
    if (best < 0) return levelOf(term, side);
    const rise = best === 0 ? near(yes) - near(no) : best === 1 ? near(lead) : far(lead);
    const base =
      best === 0 ? near(no) : best === 1 ? follow(term, 2, slopes) : follow(term, 1, slopes) - rise;
    slopes[0] = rise;
    return base + rise * test.value - side * ROUNDING * (Math.abs(base) + Math.abs(rise));
  },
};

/** The position of the operand that an IFERROR gives throughout the box; −1 if that is undecided. */
function operandGiven(term: Term): number {
  const [first, second] = term.operands;
  if (first.lo > first.hi) return 1;
  return !first.mayFail || (term.isNeeded && !canGive(second, term)) ? 0 : -1;
}

/** IFERROR(first, second) */
export const RESCUE: Rule = {
  enclose(term) {
    const [first, second] = term.operands;
    encloseEither(term, first, first.mayFail ? second : null);
    term.mayFail = first.mayFail && second.mayFail;
  },
  narrow(term) {
    const given = operandGiven(term);
    if (given >= 0) narrowTo(term.operands[given], term);
  },
  needs(term) {
    const given = operandGiven(term);
    return given < 0 ? [] : [term.operands[given]];
  },
  value: ({ operands: [first, second] }) => (Number.isFinite(first.value) ? first.value : second.value),
  gradient({ operands }, slopes) {
    slopes[Number.isFinite(operands[0].value) ? 0 : 1] = 1;
  },
  facet(term, side, slopes) {
    const given = operandGiven(term);
    return given < 0 ? levelOf(term, side) : follow(term, given, slopes);
  },
};
