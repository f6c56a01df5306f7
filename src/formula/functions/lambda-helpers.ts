import { unlessError } from "../evaluate/arguments.js";
import type { Context } from "../evaluate/context.js";
import { Lambda, Reference, type Value } from "../evaluate/value.js";
import { Grid } from "../values/grid.js";
import { Unsupported } from "../unsupported.js";
import { CALC, VALUE, type Scalar } from "../values/scalar.js";
import { declare, ensure } from "./declare.js";
import { Block } from "./parts.js";

/** An array of a LAMBDA's results, each of which must be one value. */
function collect(
  { reader }: Context,
  rows: number,
  columns: number,
  at: (row: number, column: number) => Value,
): Grid {
  const one = (row: number, column: number): Scalar => {
    const result = reader.all(at(row, column));
    ensure(!(result instanceof Grid), CALC);
    return result;
  };
  return new Grid(rows, columns, one).stored();
}

/** A row or column of one value is still an array, so that SUM passes over a text in it. */
const asLine = (part: Value) =>
  part instanceof Grid || part instanceof Reference ? part : Grid.single(part as Scalar);

function map(context: Context, first: Value, rest: Value[]): Grid {
  const lambda = unlessError(rest.at(-1));
  ensure(lambda instanceof Lambda, VALUE);
  const blocks = [first, ...rest.slice(0, -1)].map((value) => new Block(value));
  const { rows, columns } = blocks[0];
  if (blocks.some((block) => block.rows !== rows || block.columns !== columns)) {
    throw new Unsupported("MAP over arrays of different shapes");
  }
  return collect(context, rows, columns, (row, column) =>
    lambda.call(blocks.map((block) => block.part(row, column, 1, 1))),
  );
}

export const LAMBDA_HELPERS = {
  MAP: declare("context arrayValue ...arrayValue", map),
  BYROW: declare("context arrayValue lambda", (context, value, lambda) => {
    const block = new Block(value);
    return collect(context, block.rows, 1, (row) =>
      lambda.call([asLine(block.part(row, 0, 1, block.columns))]),
    );
  }),
  BYCOL: declare("context arrayValue lambda", (context, value, lambda) => {
    const block = new Block(value);
    return collect(context, 1, block.columns, (_, column) =>
      lambda.call([asLine(block.part(0, column, block.rows, 1))]),
    );
  }),
  MAKEARRAY: declare("context integer integer lambda", (context, rows, columns, lambda) =>
    rows < 1 || columns < 1
      ? VALUE
      : collect(context, rows, columns, (row, column) => lambda.call([row + 1, column + 1])),
  ),
  SCAN: declare("context arrayValue arrayValue lambda", (context, total, value, lambda) => {
    const block = new Block(value);
    const step = (row: number, column: number) =>
      (total = lambda.call([total, block.part(row, column, 1, 1)]));
    return collect(context, block.rows, block.columns, step);
  }),
  REDUCE: declare("arrayValue arrayValue lambda", (total, value, lambda) => {
    const block = new Block(value);
    for (let i = 0; i < block.rows * block.columns; i++) {
      total = lambda.call([total, block.part(Math.floor(i / block.columns), i % block.columns, 1, 1)]);
    }
    return total;
  }),
};
