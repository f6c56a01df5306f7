import { type Area, cellCount, height, width } from "../../formula/workbook/address.js";
import { ErrorValue } from "../../formula/values/scalar.js";
import { areaKey, halve, peel, SMALL_AREA } from "../dependencies/areas.js";
import type { FilledRows } from "../vectorise/filled-rows.js";
import type { Algebra, Fold } from "./algebra.js";

import { Moving, type Term } from "./term.js";
import type { Terms } from "./terms.js";

/** Some terms on their way into a sum, a maximum or a minimum. */
export class Tally {
  readonly terms: Term[] = [];
  /** How many numbers they stand for; NaN if that depends on the inputs. */
  count = 0;

  /** Takes a value of a range or array, where only numbers and errors count. */
  take(term: Term, algebra: Algebra): void {
    const isCounted =
      term instanceof Moving
        ? term.kind === "number"
        : typeof term === "number" || term instanceof ErrorValue;
    if (isCounted) return this.add(term, 1);
    if (term instanceof Moving && (term.kind !== "logical" || algebra.canFail(term)))
      this.add(algebra.summand(term), NaN);
  }

  add(term: Term, count: number): void {
    if (count !== 0) this.terms.push(term);
    this.count += count;
  }
}

interface Folded {
  readonly term: Term;
  readonly count: number;
}

/**
 * Sums, maxima and minima of large ranges. Overlapping ranges share their parts, so a column of running totals
 * such as SUM($B$2:B2) takes nodes in proportion to its length, not to the square of it.
 */
export class Folds {
  private readonly known = new Map<string, Folded>();
  /** The columns and rows that have been folded along. The first range of each is taken whole, in Excel's order. */
  private readonly strips = new Set<string>();
  /** A formula may start again many times, and shouldn't try these each time. */
  private readonly unlike = new Set<FilledRows>();

  constructor(
    private readonly algebra: Algebra,
    private readonly terms: Terms,
  ) {}

  addArea(op: Fold, area: Area, tally: Tally): void {
    const used = this.terms.clip(area);
    if (!used) return;
    if (cellCount(used) <= SMALL_AREA)
      return this.terms.forEach(used, (term) => tally.take(term, this.algebra));
    const key = op + " " + areaKey(used);
    let folded = this.known.get(key);
    if (!folded) this.known.set(key, (folded = this.asOne(op, false, used) ?? this.fold(op, used)));
    tally.add(folded.term, folded.count);
  }

  /** The fold of an area as one node, if it holds filled rows that allow it. */
  asOne(op: Fold, ofSquares: boolean, area: Area): Folded | undefined {
    const used = this.terms.clip(area);
    const rows = used && this.terms.filledRowsIn(used);
    if (!rows || this.unlike.has(rows)) return undefined;
    const term = rows.fold(op, ofSquares, this.algebra, this.terms);
    if (term === undefined) this.unlike.add(rows);
    else this.terms.loweredCount += rows.formulaCount;
    return term === undefined ? term : { term, count: rows.count };
  }

  private fold(op: Fold, area: Area): Folded {
    const { sheet, top, left, bottom, right } = area;
    const strip = [op, sheet, height(area) >= width(area) ? [left, right] : [top, bottom, "across"]].join();
    const tally = new Tally();
    if (this.strips.has(strip)) {
      const peeled = peel(area);
      for (const part of this.known.has(op + " " + areaKey(peeled[0])) ? peeled : halve(area))
        this.addArea(op, part, tally);
    } else {
      this.terms.forEach(area, (term) => tally.take(term, this.algebra));
      this.strips.add(strip);
    }
    return { term: tally.count === 0 ? 0 : this.algebra.fold(op, tally.terms), count: tally.count };
  }
}
