import { cellCount, cellsOf, type Cell } from "../workbook/address.js";
import { spendOnArray } from "../evaluate/budget.js";
import { unlessError } from "../evaluate/arguments.js";
import { callFunction } from "../evaluate/call.js";
import type { Context } from "../evaluate/context.js";
import { Reference, type Value } from "../evaluate/value.js";
import { Grid } from "../values/grid.js";
import { Unsupported } from "../unsupported.js";
import { ErrorValue, VALUE, type Scalar } from "../values/scalar.js";
import { largest, mean, product, smallest, sum } from "./arithmetic.js";
import { declare, ensure } from "./declare.js";
import { numbersIn } from "./lists.js";
import { populationDeviation, populationVariance, sampleDeviation, sampleVariance } from "./moments.js";
import { median, modes, PICKS } from "./order-statistics.js";

const isNumber = (value: Scalar) => typeof value === "number";
const ofNumbers = (calculate: (numbers: number[]) => number) => (values: Scalar[]) =>
  calculate(numbersIn(values));

/** The summaries of a list of cells' values, in the order of SUBTOTAL's and AGGREGATE's first argument. */
export const SUMMARIES = {
  AVERAGE: ofNumbers(mean),
  COUNT: (values: Scalar[]): number => values.filter(isNumber).length,
  COUNTA: (values: Scalar[]): number => values.filter((value) => value !== null).length,
  MAX: ofNumbers(largest),
  MIN: ofNumbers(smallest),
  PRODUCT: ofNumbers(product),
  STDEV: ofNumbers(sampleDeviation),
  STDEVP: ofNumbers(populationDeviation),
  SUM: ofNumbers(sum),
  VAR: ofNumbers(sampleVariance),
  VARP: ofNumbers(populationVariance),
};
const BY_NUMBER = [...Object.values(SUMMARIES), ofNumbers(median), ofNumbers((numbers) => modes(numbers)[0])];

interface Skips {
  readonly subtotals: boolean;
  readonly hiddenRows: boolean;
}

function isSkipped({ workbook }: Context, { sheet, row, column }: Cell, skips: Skips): boolean {
  const hiding = workbook.rowHiding?.(sheet, row);
  if (hiding === "filtered" || (hiding && skips.hiddenRows)) return true;
  return (
    skips.subtotals && /\b(SUBTOTAL|AGGREGATE)\(/i.test(workbook.formula(sheet, row, column)?.text ?? "")
  );
}

function visibleValues(context: Context, value: Value, skips: Skips): Scalar[] {
  if (!(value instanceof Reference)) return context.reader.grid(value).values();
  return value.areas.flatMap((area) => {
    const grid = context.reader.area(area);
    const parts = context.references.parts(area);
    spendOnArray(parts.reduce((count, part) => count + cellCount(part), 0));
    const cells = parts
      .flatMap((part) => [...cellsOf(part)])
      .filter((cell) => !isSkipped(context, cell, skips));
    return cells.map(({ row, column }) => grid.at(row - area.top, column - area.left));
  });
}

function subtotal(context: Context, kind: number, references: Reference[]): number {
  ensure(kind % 100 >= 1 && kind % 100 <= 11 && kind < 200, VALUE);
  const skips = { subtotals: true, hiddenRows: kind > 100 };
  return BY_NUMBER[(kind % 100) - 1](
    references.flatMap((reference) => visibleValues(context, reference, skips)),
  );
}

function aggregate(context: Context, kind: number, options: number, args: Value[]): Value {
  ensure(kind >= 1 && kind <= 19 && options >= 0 && options <= 7, VALUE);
  const skips = { subtotals: options < 4, hiddenRows: options % 2 === 1 };
  const valuesOf = (value: Value) =>
    visibleValues(context, value, skips).filter((item) => !(options & 2 && item instanceof ErrorValue));
  if (kind <= BY_NUMBER.length) {
    if (args.some((value) => value instanceof Grid))
      throw new Unsupported(`AGGREGATE(${kind}, …) of an array`);
    ensure(
      args.every((value) => unlessError(value) instanceof Reference),
      VALUE,
    );
    return BY_NUMBER[kind - 1](args.flatMap(valuesOf));
  }
  ensure(args.length === 2, VALUE);
  const pick = Object.values(PICKS)[kind - BY_NUMBER.length - 1];
  const numbers = numbersIn(valuesOf(args[0]));
  return callFunction(
    declare("number", (k) => pick(numbers, k)),
    [args[1]],
    context,
  );
}

export const SUBTOTALS = {
  SUBTOTAL: declare("context integer ...reference", subtotal),
  AGGREGATE: declare("context integer integer ...arrayValue", aggregate),
};
