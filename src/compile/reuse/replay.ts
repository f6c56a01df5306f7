// Brings a compiled model up to date with new data, without compiling it afresh. See docs/solving-again.md.
import { Refusal } from "../../formula/refusal.js";
import type { Expression } from "../../formula/syntax/expression.js";
import { type Cell, cellCount } from "../../formula/workbook/address.js";
import { CellStore } from "../../formula/workbook/cell-store.js";
import { SheetNotLoaded } from "../../formula/workbook/workbook.js";
import { hasValue } from "../../ir/as-number.js";
import type { GraphBuilder } from "../../ir/builder.js";
import { Op } from "../../ir/graph.js";
import { PRIMITIVES } from "../../ir/operators/index.js";
import type { Valuation } from "../../ir/valuation.js";
import { SMALL_AREA } from "../dependencies/areas.js";
import type { Book } from "../dependencies/book.js";
import { readsOf } from "../dependencies/reads.js";
import { operate } from "../lower/algebra.js";
import { FormulaCompiler } from "../lower/formula-compiler.js";
import { Moving } from "../lower/term.js";
import type { LoweredEntry } from "../lower/terms.js";
import type { Entry, Source } from "../source.js";
import { DIFFERS, ReplayedTerms } from "./replayed-terms.js";
import { Event, isNumberOrUnsaved, isRead, type Trace } from "./trace.js";

/** A compilation as it stood with some data. Nothing in it is ever changed. */
export interface Recording {
  readonly trace: Trace;
  /** A snapshot, with its equal nodes shared. */
  readonly graph: GraphBuilder;
  readonly fallible: Uint8Array<ArrayBuffer>;
  readonly inputsDiffer: boolean;
}

export interface Replayed {
  readonly recording: Recording;
  /** With its equal nodes shared, and free to grow. */
  readonly graph: GraphBuilder;
  /** The constants that have other values now. */
  readonly changed: readonly number[];
  readonly results: readonly Entry[][][];
  readonly start: readonly number[];
}

/**
 * What compiling afresh would give, or null if that can't be told. The workbook's formulas must be those that were
 * recorded. It refuses nothing: any fault is left for a compilation afresh to find.
 */
export function replay(
  recording: Recording,
  book: Book,
  inputs: readonly Cell[],
  sources: readonly Source[],
): Replayed | null {
  try {
    return new Replay(recording, book, inputs, sources).run();
  } catch (error) {
    if (error === DIFFERS || error instanceof Refusal || error instanceof SheetNotLoaded) return null;
    throw error;
  }
}

class Replay {
  private readonly graph: GraphBuilder;
  private readonly trace: Trace;
  private readonly formulas: FormulaCompiler;
  private readonly changed: number[] = [];
  /** The units that have read something new, and have yet to end. */
  private readonly stale = new Set<number>();
  /** The new values of lowered cells that don't move. */
  private readonly fixedResults = new CellStore<unknown>();
  /** The first node that has been made again, and not yet compared. */
  private uncompared = 0;

  constructor(
    private readonly old: Recording,
    private readonly book: Book,
    private readonly inputs: readonly Cell[],
    private readonly sources: readonly Source[],
  ) {
    this.graph = old.graph.asWritten.copy();
    this.trace = old.trace.copy();
    this.formulas = new FormulaCompiler(
      book,
      inputs,
      this.graph,
      (ways) => new ReplayedTerms(book, inputs, ways, this.trace, this.passOver),
      old.fallible.slice(0, old.graph.size),
    );
  }

  run(): Replayed {
    const { old, graph, trace, changed, formulas } = this;
    const start = formulas.startAt(this.inputs);
    if (formulas.checker.inputsDiffer !== old.inputsDiffer) throw DIFFERS;
    this.takeUpData();
    graph.size = old.graph.size;
    const results = this.check();
    graph.share({ graph: old.graph, changed });
    return {
      recording: { ...old, trace, graph: graph.snapshot() },
      graph,
      changed,
      results,
      start,
    };
  }

  /** Reads each fixed cell again, and lowers again each unit that finds something new. */
  private takeUpData(): void {
    const { trace, stale, fixedResults } = this;
    const { workbook, present } = this.book;
    for (let at = 0; at < trace.length; at++) {
      const event = trace.event(at);
      if (event === Event.End && stale.size > 0 && stale.delete(trace.unit(at)))
        this.lowerAgain(trace.unit(at), at);
      if (!isRead(event) || (event === Event.Lowered && !trace.hasFixedItem(at))) continue;
      const sheet = trace.sheet(at);
      const row = trace.row(at);
      const column = trace.column(at);
      const old = trace.item(at);
      const value =
        event === Event.Lowered
          ? (fixedResults.get(sheet, row, column) ?? old)
          : (event === Event.Saved ? workbook : present).value(sheet, row, column);
      if (Object.is(value, old)) continue;
      // Whether a column is taken whole turns on the kinds of its values.
      if (typeof value !== typeof old || value === null || old === null) throw DIFFERS;
      trace.replace(at, value);
      stale.add(trace.unit(at));
    }
    // What is left was read outside any unit, or by one that never ended.
    if (stale.size > 0) throw DIFFERS;
  }

  /** Makes a unit's nodes again over the old ones. They may differ only in the values of constants. */
  private lowerAgain(unit: number, end: number): void {
    const { graph, trace } = this;
    const terms = this.formulas.terms as ReplayedTerms;
    graph.size = this.uncompared = trace.sizeBefore(unit);
    const result = terms.replay(unit, end, () => this.lower(unit));
    this.passOver(trace.sizeBefore(end), trace.sizeAfter(end));
    if (trace.event(unit) === Event.Source) {
      if (!areAlike(result as LoweredEntry[][], trace.item(unit) as LoweredEntry[][])) throw DIFFERS;
    } else if (!isAlike(result, trace.item(unit))) throw DIFFERS;
    else if (!(result instanceof Moving))
      this.fixedResults.set(trace.sheet(end), trace.row(end), trace.column(end), result);
    trace.replace(unit, result);
  }

  private lower(unit: number): unknown {
    const { book, trace } = this;
    const { lower } = this.formulas.terms;
    if (trace.event(unit) === Event.Source) {
      const source = this.sources[trace.row(unit)];
      if ("tree" in source && source.tree.kind !== "range") this.requireSmallReads(source.tree, source.cell);
      return lower.source(source);
    }
    const cell = trace.cell(unit);
    const tree = book.tree(cell);
    if (trace.event(unit) === Event.Plainly) return lower.plainly(cell);
    if (book.workbook.formula(cell.sheet, cell.row, cell.column)!.area) throw DIFFERS;
    this.requireSmallReads(tree, cell);
    return lower.generally(cell);
  }

  /** Work on a large range is remembered, so other units may have used it without reading anything. */
  private requireSmallReads(tree: Expression, home: Cell): void {
    const { areas } = readsOf(tree, home, this.book.references);
    if (areas.some((area) => cellCount(area) > SMALL_AREA)) throw DIFFERS;
  }

  /** Compares the nodes that have been made again, which must end at `first`, and goes on from `end`. */
  private readonly passOver = (first: number, end: number): void => {
    const { graph, old } = this;
    if (graph.size !== first) throw DIFFERS;
    const { ops, payloads, starts, operands } = old.graph.asWritten;
    const { fallible } = this.formulas.algebra;
    for (let node = this.uncompared; node < first; node++) {
      if (graph.ops[node] !== ops[node] || graph.starts[node + 1] !== starts[node + 1]) throw DIFFERS;
      for (let at = starts[node]; at < starts[node + 1]; at++)
        if (graph.operands[at] !== operands[at]) throw DIFFERS;
      // Error values are all NaN, yet differ.
      if (fallible[node] !== old.fallible[node] || Number.isNaN(graph.payloads[node] + payloads[node]))
        throw DIFFERS;
      const origin = old.graph.origin(node);
      if (origin && origin === graph.origin(node)) graph.origins.delete(node);
      if (Object.is(graph.payloads[node], payloads[node])) continue;
      if (ops[node] !== Op.Constant) throw DIFFERS;
      this.changed.push(node);
    }
    graph.size = this.uncompared = end;
  };

  /** Calculates every node, and holds every moving cell against Excel's value, just as compiling does. */
  private check(): Entry[][][] {
    const { graph, trace } = this;
    const { algebra, checker } = this.formulas;
    const { workbook } = this.book;
    const results: Entry[][][] = [];
    const entryOf = ({ node, moving, term }: LoweredEntry) => ({
      node,
      moving,
      value: algebra.presentValue(term),
    });
    for (let at = 0, done = graph.inputCount; at < trace.length; at++) {
      const event = trace.event(at);
      const isCheck = event === Event.CheckedNumber || event === Event.CheckedOther;
      if (!isCheck && !(event === Event.End && trace.event(trace.unit(at)) === Event.Source)) continue;
      calculate(graph, algebra.present, done, (done = trace.sizeAfter(at)));
      if (!isCheck) {
        results.push((trace.item(trace.unit(at)) as LoweredEntry[][]).map((row) => row.map(entryOf)));
        continue;
      }
      const saved = workbook.value(trace.sheet(at), trace.row(at), trace.column(at));
      if (isNumberOrUnsaved(saved) !== (event === Event.CheckedNumber)) throw DIFFERS;
      if (saved !== undefined && !checker.confirms(trace.item(at) as Moving, saved)) throw DIFFERS;
    }
    return results;
  }
}

/** Whether the users of one result could have been lowered in the same way from the other. */
function isAlike(result: unknown, old: unknown): boolean {
  if (result instanceof Moving && old instanceof Moving)
    return result.node === old.node && result.kind === old.kind;
  return typeof result === typeof old && (typeof result !== "object" || result === old);
}

function areAlike(rows: readonly LoweredEntry[][], old: readonly LoweredEntry[][]): boolean {
  return (
    rows.length === old.length &&
    rows.every(
      (row, down) =>
        row.length === old[down].length &&
        row.every(
          ({ node, term }, across) =>
            node === old[down][across].node && isAlike(term, old[down][across].term),
        ),
    )
  );
}

/** Calculates the nodes from `first` up to `end`, the commonest kinds by a quicker way than the valuation's own. */
function calculate(
  { ops, payloads, starts, operands }: GraphBuilder,
  present: Valuation,
  first: number,
  end: number,
): void {
  for (let node = first; node < end; node++) {
    const op: Op = ops[node];
    let value = op === Op.Constant ? payloads[node] : NaN;
    const at = starts[node];
    const count = starts[node + 1] - at;
    if (op === Op.If || (count === 2 && PRIMITIVES[op])) {
      const a = present.number(operands[at]);
      const b = present.number(operands[at + 1]);
      if (op === Op.If) value = operate(op, a, b, present.number(operands[at + 2]));
      else
        value =
          op === Op.Add ? a + b : op === Op.Subtract ? a - b : op === Op.Multiply ? a * b : operate(op, a, b);
    }
    if (hasValue(value)) present.set(node, value);
    else present.calculate(node);
  }
}
