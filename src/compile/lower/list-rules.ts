import type { Argument } from "../../formula/evaluate/call.js";
import { Lambda, Reference } from "../../formula/evaluate/value.js";
import { forEachPlace, Grid } from "../../formula/values/grid.js";
import { DIV0, ErrorValue } from "../../formula/values/scalar.js";
import { Op } from "../../ir/graph.js";
import { GEOMEAN } from "../../ir/operators/elementary.js";
import { internalRate } from "../../ir/operators/interest.js";
import type { Algebra, Fold } from "./algebra.js";
import { type Rule, type Rules, type Tools, valueOf } from "./rule-tools.js";
import { positive } from "./compositions.js";
import { Tally } from "./folds.js";
import { grown } from "./loans.js";
import { not } from "./infix.js";
import { isNumeric, kindOf, Moving, type Term } from "./term.js";

/** The numbers among some arguments, as SUM takes them. With `op`, a large range may come as one term. */
function tallyOf(args: readonly Argument[], { algebra, terms, folds }: Tools, op?: Fold): Tally | undefined {
  const tally = new Tally();
  for (const value of args.map(valueOf)) {
    if (value instanceof Lambda) return undefined;
    if (value instanceof Reference) {
      for (const area of value.areas) {
        if (op) folds.addArea(op, area, tally);
        else terms.forEach(area, (term) => tally.take(term, algebra));
      }
    } else if (value instanceof Grid) {
      // Whole columns end in one row that stands for the rest.
      if (op === undefined && value.distinctRows < value.rows) return undefined;
      forEachPlace([value], (row, column, count) => {
        const before = tally.terms.length;
        tally.take(value.at(row, column), algebra);
        if (count === 1 || tally.terms.length === before) return;
        tally.count += count - 1;
        if (op === Op.Sum) tally.terms[before] = algebra.binary(Op.Multiply, tally.terms[before], count);
      });
    } else tally.add(algebra.number(value), 1);
  }
  return tally;
}

export const sum = (terms: readonly Term[], algebra: Algebra): Term =>
  terms.length ? algebra.fold(Op.Sum, terms) : 0;
export const square = (term: Term, algebra: Algebra): Term => algebra.binary(Op.Power, term, 2);
export const mean = (terms: readonly Term[], algebra: Algebra): Term =>
  algebra.binary(Op.Divide, sum(terms, algebra), terms.length);

export function deviations(terms: readonly Term[], algebra: Algebra): Term[] {
  const centre = mean(terms, algebra);
  return terms.map((term) => algebra.binary(Op.Subtract, term, centre));
}

export function finishFold(op: Fold, { terms, count }: Tally, algebra: Algebra): Term | undefined {
  if (op !== Op.Sum && Number.isNaN(count)) return undefined;
  return count === 0 ? 0 : algebra.fold(op, terms);
}

export function finishAverage({ terms, count }: Tally, algebra: Algebra): Term | undefined {
  if (Number.isNaN(count)) return undefined;
  return count === 0 ? DIV0 : algebra.binary(Op.Divide, sum(terms, algebra), count);
}

function folding(op: Fold): Rule {
  return ({ args }, tools) => {
    const tally = tallyOf(args, tools, op);
    return tally && finishFold(op, tally, tools.algebra);
  };
}

/** These come before the test of whether anything moves, which would cost a column of running totals too much. */
export const FOLDS: Rules = {
  SUM: folding(Op.Sum),
  MAX: folding(Op.Max),
  MIN: folding(Op.Min),
  SUMSQ: ({ args: [range, ...others] }, { folds }) =>
    range instanceof Reference && range.areas.length === 1 && others.length === 0
      ? folds.asOne(Op.Sum, true, range.areas[0])?.term
      : undefined,
  AVERAGE: ({ args }, tools) => {
    const tally = tallyOf(args, tools, Op.Sum);
    return tally && finishAverage(tally, tools.algebra);
  },
};

/** The numbers among some arguments; undefined if how many there are depends on the inputs. */
export function numbersOf(args: readonly Argument[], tools: Tools): Term[] | undefined {
  const tally = tallyOf(args, tools);
  return tally && !Number.isNaN(tally.count) ? tally.terms : undefined;
}

/** A rule for a function of a list of `least` numbers or more. */
export function ofNumbers(least: number, lower: (terms: Term[], algebra: Algebra) => Term | undefined): Rule {
  return ({ args }, tools) => {
    const terms = numbersOf(args, tools);
    return terms && terms.length >= least ? lower(terms, tools.algebra) : undefined;
  };
}

const sumOfSquares = (terms: Term[], algebra: Algebra) =>
  sum(
    terms.map((term) => square(term, algebra)),
    algebra,
  );

/** @param lost the degrees of freedom that the mean takes: 1 for a sample, 0 for a population. */
function spread(lost: number, isRoot: boolean): Rule {
  return ofNumbers(lost + 1, (terms, algebra) => {
    const variance = algebra.binary(
      Op.Divide,
      sumOfSquares(deviations(terms, algebra), algebra),
      terms.length - lost,
    );
    return isRoot ? algebra.unary(Op.Sqrt, variance) : variance;
  });
}

const presentValue: Rule = ({ args: [rate, ...flows] }, tools) => {
  const { algebra } = tools;
  const tally = tallyOf(flows, tools);
  if (rate instanceof Grid || !tally || !(tally.count > 0)) return undefined;
  const growth = algebra.binary(Op.Add, 1, (rate ?? null) as Term);
  // With two sources of errors, the sum below could give another one than NPV does.
  if (growth === 0 || algebra.canFail(growth)) return undefined;
  if (growth instanceof Moving && tally.terms.some((flow) => algebra.canFail(flow))) return undefined;
  const discounted = (flow: Term, at: number) =>
    algebra.binary(Op.Divide, flow, algebra.binary(Op.Power, growth, at + 1));
  return sum(tally.terms.map(discounted), algebra);
};

const datedValue: Rule = ({ args: [rate, ...lines] }, { algebra, reader }) => {
  const [amounts, dates] = lines.map((line) => reader.grid(valueOf(line)));
  if (
    amounts.size !== dates.size ||
    [amounts, dates].some((grid) => !grid.isLine || grid.distinctRows < grid.rows)
  )
    return undefined;
  const [flows, days] = [amounts.values(), dates.values()];
  if (![rate as Term, ...flows].every((term) => kindOf(term) === "number")) return undefined;
  const first = Math.floor(days[0] as number);
  if (!days.every((day) => typeof day === "number" && algebra.calendar.has(day) && day >= first))
    return undefined;
  return algebra.writeOut([rate as Term, ...flows], () => {
    const checked = positive(algebra, rate as Term);
    const factorAt = (at: number) => grown(algebra, checked, (first - Math.floor(days[at] as number)) / 365);
    return sum(
      flows.map((flow, at) => algebra.times(flow, factorAt(at))),
      algebra,
    );
  });
};

const returnRate: Rule = ({ args: [list, guess = 0.1] }, tools) => {
  const flows = typeof guess === "number" && guess > -1 ? numbersOf([list], tools) : undefined;
  return flows && flows.length > 1 ? tools.algebra.apply(internalRate(guess as number), flows) : undefined;
};

/** AND is the least of its logicals, and OR the greatest. */
function logical(op: Fold): Rule {
  return ({ args }, { algebra, terms }) => {
    const items: Term[] = [];
    const take = (term: Term) => typeof term !== "string" && term !== null && items.push(term);
    for (const value of args.map(valueOf)) {
      if (value instanceof Reference) for (const area of value.areas) terms.forEach(area, take);
      else if (value instanceof Grid) forEachPlace([value], (row, column) => take(value.at(row, column)));
      else if (value instanceof Lambda || typeof value === "string") return undefined;
      else items.push(value ?? false);
    }
    if (items.some((item) => item instanceof Moving && !isNumeric(item))) return undefined;
    const isTrue = (item: Term) => (kindOf(item) === "number" ? not(not(item, algebra), algebra) : item);
    return algebra.asKind(algebra.fold(op, items.map(isTrue)), "logical");
  };
}

/** Functions of lists, in which something moves. */
export const LISTS: Rules = {
  PRODUCT: ofNumbers(1, (terms, algebra) =>
    algebra.asKind(
      terms.reduce((product, term) => algebra.binary(Op.Multiply, product, term)),
      "number",
    ),
  ),
  SUMSQ: ({ args }, tools) => {
    const tally = tallyOf(args, tools);
    return tally && sumOfSquares(tally.terms, tools.algebra);
  },
  DEVSQ: ofNumbers(1, (terms, algebra) => sumOfSquares(deviations(terms, algebra), algebra)),
  AVEDEV: ofNumbers(1, (terms, algebra) =>
    mean(
      deviations(terms, algebra).map((term) => algebra.unary(Op.Abs, term)),
      algebra,
    ),
  ),
  COUNT: (call, tools) => {
    const tally = call.args.every((argument) => argument instanceof Reference)
      ? tallyOf(call.args, tools)
      : undefined;
    if (!tally || Number.isNaN(tally.count)) return undefined;
    const numbers = tally.terms.filter((term) => !(term instanceof ErrorValue));
    return numbers.some((term) => tools.algebra.canFail(term)) ? undefined : numbers.length;
  },
  "VAR.S": spread(1, false),
  "VAR.P": spread(0, false),
  "STDEV.S": spread(1, true),
  "STDEV.P": spread(0, true),
  GEOMEAN: ofNumbers(1, (terms, algebra) => algebra.apply(GEOMEAN, terms)),
  HARMEAN: ofNumbers(1, (terms, algebra) => {
    const reciprocals = () => terms.map((term) => algebra.over(1, positive(algebra, term)));
    return algebra.writeOut(terms, () => algebra.over(1, mean(reciprocals(), algebra)));
  }),
  NPV: presentValue,
  XNPV: datedValue,
  IRR: returnRate,
  AND: logical(Op.Min),
  OR: logical(Op.Max),
};
