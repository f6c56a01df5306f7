import { type Cell, MAX_COLUMNS } from "../../formula/workbook/address.js";
import { grown } from "../../ir/grown.js";
import { Moving } from "../lower/term.js";

/**
 * A unit is one lowering of a formula or a source. It begins, reads cells, and ends. A cell that it reads may be
 * lowered just then, in a unit within it.
 */
export enum Event {
  /** These begin a unit, and their item is its result. A source's position is in the place of a row. */
  Plainly,
  Generally,
  Source,
  /** It was broken off, but may have left nodes behind. */
  Abandoned,
  End,
  /** These read a cell, and their item is what they got: the workbook's value, the calculation's, or a unit's term. */
  Saved,
  Calculated,
  Lowered,
  /** These hold a moving term, their item, against Excel's value, which was a number or else something other. */
  CheckedNumber,
  CheckedOther,
}

export const isRead = (event: Event): boolean => event >= Event.Saved && event <= Event.Lowered;

/** The owner of what happens outside any unit. */
export const NO_UNIT = -1;

/** How an item is kept. Nearly all are numbers or nodes, which then leave no object for the garbage collector. */
enum Form {
  Nothing,
  Number,
  MovingNumber,
  MovingLogical,
  Other,
}

enum Field {
  EventAndForm,
  Unit,
  Line,
  Row,
  Before,
  After,
}
const WIDTH = 6;
const FIRST_CAPACITY = 32;
const FORM_BITS = 3;
const FORM_MASK = 2 ** FORM_BITS - 1;

/** All that a compilation did with cells, in order. A unit goes by the position of its first event. */
export class Trace {
  length = 0;
  private numbers = new Float64Array(FIRST_CAPACITY);
  private fields = new Int32Array(WIDTH * FIRST_CAPACITY);
  private others = new Map<number, unknown>();

  /** @param expected is how many events to make room for, once there are more than a few. */
  constructor(private readonly expected = 0) {}

  /** The same events, whose items may be replaced by others of their kind. */
  copy(): Trace {
    const { length, fields, numbers, others } = this;
    return Object.assign(new Trace(), {
      length,
      fields,
      numbers: numbers.slice(0, length),
      others: new Map(others),
    });
  }

  /** @param before and `after` are the graph's sizes round the event. */
  add(
    event: Event,
    unit: number,
    sheet: number,
    row: number,
    column: number,
    before: number,
    after: number,
    item: unknown,
  ): void {
    const at = WIDTH * this.length;
    if (this.length === this.numbers.length) {
      this.numbers = grown(this.numbers, this.expected);
      this.fields = grown(this.fields, WIDTH * this.numbers.length);
    }
    const { fields } = this;
    fields[at + Field.EventAndForm] = (event << FORM_BITS) | this.store(this.length++, item);
    fields[at + Field.Unit] = unit;
    fields[at + Field.Line] = sheet * MAX_COLUMNS + column;
    fields[at + Field.Row] = row;
    fields[at + Field.Before] = before;
    fields[at + Field.After] = after;
  }

  /** Gives a unit's first event its last word. */
  settle(unit: number, event: Event, result: unknown): void {
    this.fields[WIDTH * unit + Field.EventAndForm] = (event << FORM_BITS) | this.store(unit, result);
  }

  replace(at: number, item: unknown): void {
    this.store(at, item);
  }

  event(at: number): Event {
    return this.fields[WIDTH * at + Field.EventAndForm] >> FORM_BITS;
  }

  item(at: number): unknown {
    const form = this.formOf(at);
    if (form === Form.Number) return this.numbers[at];
    if (form === Form.Nothing) return undefined;
    if (form === Form.Other) return this.others.get(at);
    return new Moving(this.numbers[at] | 0, form === Form.MovingNumber ? "number" : "logical");
  }

  /** Whether its item is a value that doesn't move. */
  hasFixedItem(at: number): boolean {
    return this.formOf(at) === Form.Number || this.formOf(at) === Form.Other;
  }

  unit(at: number): number {
    return this.fields[WIDTH * at + Field.Unit];
  }

  sheet(at: number): number {
    return (this.fields[WIDTH * at + Field.Line] / MAX_COLUMNS) | 0;
  }

  row(at: number): number {
    return this.fields[WIDTH * at + Field.Row];
  }

  column(at: number): number {
    return this.fields[WIDTH * at + Field.Line] % MAX_COLUMNS;
  }

  cell(at: number): Cell {
    return { sheet: this.sheet(at), row: this.row(at), column: this.column(at) };
  }

  sizeBefore(at: number): number {
    return this.fields[WIDTH * at + Field.Before];
  }

  sizeAfter(at: number): number {
    return this.fields[WIDTH * at + Field.After];
  }

  private formOf(at: number): Form {
    return this.fields[WIDTH * at + Field.EventAndForm] & FORM_MASK;
  }

  /** A moving term of any other kind has a General node, and no trace is kept of a graph with those. */
  private store(at: number, item: unknown): Form {
    if (item === undefined) return Form.Nothing;
    if (item instanceof Moving) {
      this.numbers[at] = item.node;
      return item.kind === "logical" ? Form.MovingLogical : Form.MovingNumber;
    }
    if (typeof item === "number") this.numbers[at] = item;
    else this.others.set(at, item);
    return typeof item === "number" ? Form.Number : Form.Other;
  }
}

/** Whether a value may stand in a column that is taken whole. */
export const isNumberOrUnsaved = (saved: unknown): boolean =>
  typeof saved === "number" || saved === undefined;
