import type { Scalar } from "../../formula/values/scalar.js";
import { type Area, type Cell, cellsOf } from "../../formula/workbook/address.js";
import type { Graph } from "../../ir/graph.js";
import type { Reach } from "../dependencies/reach.js";
import { Moving, type Term } from "../lower/term.js";
import { FIXED, Terms, type Ways } from "../lower/terms.js";
import { Event, isNumberOrUnsaved, NO_UNIT, Trace } from "./trace.js";

/** A guess, which spares most of the copying as a trace grows. */
const EVENTS_PER_CELL = 8;

/** In the place of a unit whose cell can't change, so that nothing it does need be noted. */
const UNTRACED = -2;

/** Writes a trace, until that could be of no use. */
class Scribe {
  private unit = NO_UNIT;

  constructor(
    public trace: Trace | null,
    private readonly graph: Graph,
    private readonly mostItems: number,
    private readonly varies: (cell: Cell) => boolean,
  ) {}

  note(event: Event, sheet: number, row: number, column: number, before: number, item: unknown): void {
    if (this.unit !== UNTRACED)
      this.trace?.add(event, this.unit, sheet, row, column, before, this.graph.size, item);
  }

  asUnit<Subject, Result>(
    way: Event,
    cell: Cell,
    lower: (subject: Subject) => Result,
    subject: Subject,
  ): Result {
    const { graph, unit: outer } = this;
    if (this.trace && this.trace.length + graph.size > this.mostItems) this.trace = null;
    const { trace } = this;
    if (!trace) return lower(subject);
    if (way !== Event.Source && !this.varies(cell)) return this.untraced(lower, subject);
    const { sheet, row, column } = cell;
    const unit = (this.unit = trace.length);
    this.note(way, sheet, row, column, graph.size, undefined);
    try {
      const result = lower(subject);
      trace.settle(unit, way, result);
      // Most formulas that aren't plain are seen not to be before they read anything.
      if (result === undefined && trace.length === unit + 1 && trace.sizeBefore(unit) === graph.size)
        trace.length = unit;
      else this.note(Event.End, sheet, row, column, graph.size, undefined);
      return result;
    } catch (error) {
      trace.settle(unit, Event.Abandoned, undefined);
      throw error;
    } finally {
      this.unit = outer;
    }
  }

  private untraced<Subject, Result>(lower: (subject: Subject) => Result, subject: Subject): Result {
    const outer = this.unit;
    this.unit = UNTRACED;
    try {
      return lower(subject);
    } finally {
      this.unit = outer;
    }
  }
}

/** Terms that keep a trace of all that is read through them. */
export class RecordedTerms extends Terms {
  override readonly sharesFixedCalls = false;
  private readonly scribe: Scribe;

  /** @param varies tells the cells whose values may be others when the trace is replayed, and all that depend on them. */
  constructor(
    reach: Reach,
    inputs: readonly Cell[],
    private readonly graph: Graph,
    ways: Ways,
    mostItems: number,
    private readonly varies: (cell: Cell) => boolean,
  ) {
    const expected = EVENTS_PER_CELL * (reach.cellCount + reach.unsurveyedCount) + 2 * inputs.length;
    const scribe = new Scribe(new Trace(expected), graph, mostItems, varies);
    let sources = 0;
    super(reach.survey.book, reach, inputs, {
      plainly: (cell) => scribe.asUnit(Event.Plainly, cell, ways.plainly, cell),
      generally: (cell) => scribe.asUnit(Event.Generally, cell, ways.generally, cell),
      source(source) {
        const entries = scribe.asUnit(
          Event.Source,
          { sheet: 0, row: sources, column: 0 },
          ways.source,
          source,
        );
        sources++;
        return entries;
      },
    });
    this.scribe = scribe;
  }

  /** Null if the compilation can't be repeated from one. */
  get trace(): Trace | null {
    return this.scribe.trace;
  }

  override value(sheet: number, row: number, column: number): Term {
    const before = this.graph.size;
    const lowered = this.lowered(sheet, row, column);
    const term = lowered === FIXED ? this.book.present.value(sheet, row, column) : lowered;
    this.scribe.note(lowered === FIXED ? Event.Calculated : Event.Lowered, sheet, row, column, before, term);
    return term;
  }

  override plainValue(sheet: number, row: number, column: number): Term | undefined {
    const before = this.graph.size;
    const lowered = this.plainlyLowered(sheet, row, column);
    const term = lowered === FIXED ? this.book.workbook.value(sheet, row, column) : lowered;
    this.scribe.note(lowered === FIXED ? Event.Saved : Event.Lowered, sheet, row, column, before, term);
    return term;
  }

  override saved(cell: Cell, term: Term): Scalar | undefined {
    const saved = super.saved(cell, term);
    const check = isNumberOrUnsaved(saved) ? Event.CheckedNumber : Event.CheckedOther;
    const moves = term instanceof Moving;
    const { sheet, row, column } = cell;
    this.scribe.note(moves ? check : Event.Saved, sheet, row, column, this.graph.size, moves ? term : saved);
    return saved;
  }

  override markUnrepeatable(): void {
    this.scribe.trace = null;
  }

  override markReadWhole(areas: readonly Area[]): void {
    for (const area of areas)
      for (const cell of cellsOf(area)) if (this.varies(cell)) return this.markUnrepeatable();
  }
}
