import { settled } from "../../formula/functions/arithmetic.js";
import { Op } from "../../ir/graph.js";
import { countBeyond, orderStatistic } from "../../ir/operators/ranks.js";
import type { Algebra } from "./algebra.js";
import type { Rule, Rules } from "./rule-tools.js";
import { mean, numbersOf, ofNumbers, sum } from "./list-rules.js";
import { isMoving, Moving, type Term } from "./term.js";

/** A rank among so few is a sum of comparisons, which a search can branch on. */
const MOST_COMPARED = 40;

const smallest = (terms: readonly Term[], rank: number, algebra: Algebra): Term | undefined =>
  rank >= 1 && rank <= terms.length ? algebra.apply(orderStatistic(rank), terms) : undefined;

/** The value at a place, counted from 0, that may lie between two of the sorted numbers. */
function interpolated(terms: readonly Term[], rough: number, algebra: Algebra): Term | undefined {
  const place = settled(rough);
  if (!(place >= 0 && place <= terms.length - 1)) return undefined;
  const below = Math.floor(place);
  const first = smallest(terms, below + 1, algebra)!;
  if (below === place) return first;
  return algebra.plus(
    first,
    algebra.times(place - below, algebra.minus(smallest(terms, below + 2, algebra)!, first)),
  );
}

type Pick = (terms: readonly Term[], k: number, algebra: Algebra) => Term | undefined;

const inclusive: Pick = (terms, share, algebra) =>
  share >= 0 && share <= 1 ? interpolated(terms, share * (terms.length - 1), algebra) : undefined;
const exclusive: Pick = (terms, share, algebra) =>
  interpolated(terms, settled(share * (terms.length + 1)) - 1, algebra);

const picking =
  (pick: Pick): Rule =>
  ({ args: [list, k] }, tools) => {
    const terms = typeof k === "number" ? numbersOf([list], tools) : undefined;
    return terms?.length ? pick(terms, k as number, tools.algebra) : undefined;
  };

const median = ofNumbers(1, (terms, algebra) => {
  const fixed = terms.filter((term) => typeof term === "number");
  // MEDIAN(low, x, high) is a way to keep x between two limits.
  if (terms.length === 3 && fixed.length === 2) {
    const raised = algebra.binary(Op.Max, terms.find(isMoving)!, Math.min(...fixed));
    return algebra.binary(Op.Min, raised, Math.max(...fixed));
  }
  const middle = smallest(terms, (terms.length + 1) >> 1, algebra)!;
  return terms.length % 2 ? middle : mean([middle, smallest(terms, terms.length / 2 + 1, algebra)!], algebra);
});

/** @param tieShare is how far through a run of equal numbers their rank lies. */
const ranking =
  (tieShare: number): Rule =>
  ({ args: [x, list, rising = false] }, tools) => {
    const { algebra } = tools;
    const terms = numbersOf([list], tools);
    const own = terms?.findIndex((term) =>
      x instanceof Moving ? term instanceof Moving && term.node === x.node : term === x,
    );
    if (!terms || own! < 0 || (typeof rising !== "boolean" && typeof rising !== "number")) return undefined;
    if (x instanceof Moving && x.kind !== "number") return undefined;
    const [sought] = terms.splice(own!, 1);
    // RANK compares to the last bit, as only a difference with 0 does here.
    const isBeyond = (term: Term, sign: number) => {
      const gap = algebra.binary(Op.Subtract, sought, term);
      return sign > 0 ? algebra.binary(Op.Less, gap, 0) : algebra.binary(Op.Less, 0, gap);
    };
    const count = (sign: number) =>
      terms.length > MOST_COMPARED || terms.length === 0
        ? algebra.apply(countBeyond(sign), [sought, ...terms])
        : sum(
            terms.map((term) => isBeyond(term, sign)),
            algebra,
          );
    const ahead = count(rising ? -1 : 1);
    const ties = tieShare && algebra.minus(algebra.minus(terms.length, ahead), count(rising ? 1 : -1));
    return algebra.plus(algebra.plus(ahead, 1), algebra.times(tieShare, ties));
  };

/** Functions of a list in order of size, in which something moves. */
export const SORTED_LISTS: Rules = {
  SMALL: picking((terms, k, algebra) =>
    k <= terms.length ? smallest(terms, Math.trunc(k), algebra) : undefined,
  ),
  LARGE: picking((terms, k, algebra) =>
    k >= 1 ? smallest(terms, terms.length + 1 - Math.ceil(k), algebra) : undefined,
  ),
  "PERCENTILE.INC": picking(inclusive),
  "PERCENTILE.EXC": picking(exclusive),
  "QUARTILE.INC": picking((terms, k, algebra) => inclusive(terms, Math.floor(k) / 4, algebra)),
  "QUARTILE.EXC": picking((terms, k, algebra) => exclusive(terms, Math.floor(k) / 4, algebra)),
  MEDIAN: median,
  "RANK.EQ": ranking(0),
  "RANK.AVG": ranking(0.5),
};
