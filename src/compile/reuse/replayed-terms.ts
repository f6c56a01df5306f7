import type { Scalar } from "../../formula/values/scalar.js";
import { type Cell, cellKey } from "../../formula/workbook/address.js";
import type { Book } from "../dependencies/book.js";
import { Moving, type Term } from "../lower/term.js";
import { Terms, type Ways } from "../lower/terms.js";
import { isRead, type Trace } from "./trace.js";

/** Thrown where a compilation afresh might not do as the trace has it. */
export const DIFFERS = Symbol("differs");

const UNSURVEYED = { hasFormula: () => undefined, hasRange: () => undefined, filledRowsIn: () => null };

/** Gives one unit at a time what it read before, with today's data, provided that it asks in the same order. */
export class ReplayedTerms extends Terms {
  override readonly sharesFixedCalls = false;
  private unit = 0;
  private end = 0;
  private next = 0;
  /** To read a cell again lowers nothing, so how often a unit does that is of no account. */
  private readonly seen = new Map<number, Term | undefined>();

  /** @param passOver is told of the nodes of a cell that was lowered as it was read. */
  constructor(
    book: Book,
    inputs: readonly Cell[],
    ways: Ways,
    private readonly trace: Trace,
    private readonly passOver: (first: number, end: number) => void,
  ) {
    super(book, UNSURVEYED, inputs, ways);
  }

  /** @param end is the position of the unit's last event. */
  replay<Result>(unit: number, end: number, lower: () => Result): Result {
    this.unit = this.next = unit;
    this.end = end;
    this.seen.clear();
    const result = lower();
    if (this.nextRead() < end) throw DIFFERS;
    return result;
  }

  override value(sheet: number, row: number, column: number): Term {
    return this.plainValue(sheet, row, column) as Term;
  }

  override plainValue(sheet: number, row: number, column: number): Term | undefined {
    const key = cellKey(sheet, row, column);
    if (this.seen.has(key)) return this.seen.get(key);
    const at = this.nextRead();
    if (at === this.end || this.keyAt(at) !== key) throw DIFFERS;
    this.passOver(this.trace.sizeBefore(at), this.trace.sizeAfter(at));
    const term = this.trace.item(at) as Term | undefined;
    this.seen.set(key, term);
    return term;
  }

  /** Moving terms are checked afterwards, all together. */
  override saved({ sheet, row, column }: Cell, term: Term): Scalar | undefined {
    return term instanceof Moving ? undefined : this.plainValue(sheet, row, column);
  }

  override settle(): void {}

  override markUnrepeatable(): never {
    throw DIFFERS;
  }

  private nextRead(): number {
    const { trace, unit, end, seen } = this;
    for (; this.next < end; this.next++) {
      if (
        isRead(trace.event(this.next)) &&
        trace.unit(this.next) === unit &&
        !seen.has(this.keyAt(this.next))
      )
        break;
    }
    return this.next;
  }

  private keyAt(at: number): number {
    return cellKey(this.trace.sheet(at), this.trace.row(at), this.trace.column(at));
  }
}
