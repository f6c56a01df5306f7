import { height, width } from "../workbook/address.js";
import { unlessError } from "../evaluate/arguments.js";
import { Lambda, Reference, type Value } from "../evaluate/value.js";
import { Grid } from "../values/grid.js";
import { VALUE } from "../values/scalar.js";
import { ensure } from "./declare.js";

/** A range or an array, of which a part can be taken without reading it. */
export class Block {
  readonly rows: number;
  readonly columns: number;
  private readonly whole: Grid | Reference;

  constructor(value: Value) {
    ensure(!(unlessError(value) instanceof Lambda), VALUE);
    const whole = value instanceof Reference || value instanceof Grid ? value : Grid.single(value as string);
    ensure(whole instanceof Grid || whole.areas.length === 1, VALUE);
    this.whole = whole;
    this.rows = whole instanceof Grid ? whole.rows : height(whole.areas[0]);
    this.columns = whole instanceof Grid ? whole.columns : width(whole.areas[0]);
  }

  /** A part of a range is a reference. */
  part(row: number, column: number, rows: number, columns: number): Value {
    const { whole } = this;
    if (whole instanceof Grid) {
      return rows * columns === 1 ? whole.at(row, column) : whole.part(row, column, rows, columns);
    }
    const { sheet, top, left } = whole.areas[0];
    const corner = { sheet, top: top + row, left: left + column };
    return Reference.to({ ...corner, bottom: corner.top + rows - 1, right: corner.left + columns - 1 });
  }
}
