import { type Cell, MAX_COLUMNS } from "../../formula/workbook/address.js";
import { grown } from "../../ir/grown.js";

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

/** The owner of what happens outside any unit. */
export const NO_UNIT = -1;

enum Field {
  Event,
  Unit,
  Line,
  Row,
  Before,
  After,
}
const WIDTH = 6;

/** All that a compilation did with cells, in order. A unit goes by the position of its first event. */
export class Trace {
  length = 0;
  readonly items: unknown[] = [];
  private fields = new Int32Array(64 * WIDTH);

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
    if (at === this.fields.length) this.fields = grown(this.fields, 2 * at);
    const { fields } = this;
    fields[at + Field.Event] = event;
    fields[at + Field.Unit] = unit;
    fields[at + Field.Line] = sheet * MAX_COLUMNS + column;
    fields[at + Field.Row] = row;
    fields[at + Field.Before] = before;
    fields[at + Field.After] = after;
    this.items[this.length++] = item;
  }

  abandon(unit: number): void {
    this.fields[WIDTH * unit + Field.Event] = Event.Abandoned;
  }

  event(at: number): Event {
    return this.fields[WIDTH * at + Field.Event];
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
}

/** Whether a value may stand in a column that is taken whole. */
export const isNumberOrUnsaved = (saved: unknown): boolean =>
  typeof saved === "number" || saved === undefined;
