import { cellCount } from "../workbook/address.js";
import { spend } from "./budget.js";
import { toLogical, toNumber, toText } from "../values/coerce.js";
import { ensure, type ParameterType } from "../functions/declare.js";
import { forEachPlace, Grid } from "../values/grid.js";
import { ErrorValue, VALUE, type Scalar } from "../values/scalar.js";
import type { Context } from "./context.js";
import { Lambda, Reference, type Value } from "./value.js";

/** Throws an error value, and so makes it the result of the function that is being called. */
export function unlessError<T>(value: T | ErrorValue): T {
  if (value instanceof ErrorValue) throw value;
  return value;
}

/**
 * Visits the values of a range or array, each with the number of places that it stands for; the blanks of
 * ranges may be passed over. Returns false, with no visit, for a lone value.
 */
export function forEachValue(
  value: Value,
  { reader }: Context,
  visit: (value: Scalar, count: number) => void,
): value is Grid | Reference {
  const walk = (grid: Grid) => forEachPlace([grid], (row, column, n) => visit(grid.at(row, column), n));
  if (value instanceof Reference) for (const area of value.areas) reader.usedParts(area).forEach(walk);
  else if (value instanceof Grid) walk(value);
  else return false;
  return true;
}

function toNumbers(value: Value, context: Context, takesAll: boolean): number[] {
  const numbers: number[] = [];
  const take = (item: Scalar, count: number) => {
    if (typeof item !== "number") {
      if (unlessError(item) === null || !takesAll || (value instanceof Grid && item === Boolean(item)))
        return;
      item = item === true ? 1 : 0;
    }
    while (count-- > 0) numbers.push(item);
  };
  if (forEachValue(value, context, take)) return numbers;
  return [unlessError(value instanceof Lambda ? VALUE : toNumber(value, context.calendar))];
}

const numbersOfRanges = new WeakMap<Grid, number[]>();

/** A fill such as B2/SUM(B:B) asks for the same range's numbers in every row. */
function rememberedNumbers(value: Value, context: Context): number[] {
  const isLarge = value instanceof Reference && value.areas.length === 1 && cellCount(value.areas[0]) > 1000;
  const [range, another] = isLarge ? context.reader.usedParts(value.areas[0]) : [];
  if (!range || another) return toNumbers(value, context, false);
  if (!numbersOfRanges.has(range)) numbersOfRanges.set(range, toNumbers(value, context, false));
  spend(range.size);
  return numbersOfRanges.get(range)!;
}

/** Coerces one value for a parameter that takes one. */
export function coerceScalar(type: ParameterType, value: Scalar, context: Context): Scalar {
  switch (type) {
    case "number":
      return unlessError(toNumber(value, context.calendar));
    case "integer":
      return Math.trunc(unlessError(toNumber(value, context.calendar)));
    case "date": {
      const serial = unlessError(toNumber(value, context.calendar));
      ensure(context.calendar.has(serial));
      return Math.floor(serial);
    }
    case "text":
      return unlessError(toText(value));
    case "logical":
      return unlessError(toLogical(value));
    case "scalar":
      return unlessError(value);
    default:
      return value;
  }
}

/** Coerces an argument for a parameter that takes it whole. */
export function coerceWhole(type: ParameterType, value: Value, context: Context): unknown {
  if (type === "value" || type === "arrayValue") return value;
  unlessError(value);
  switch (type) {
    case "numbers":
    case "arrayNumbers":
      return rememberedNumbers(value, context);
    case "allAsNumbers":
      return toNumbers(value, context, true);
    case "lambda":
      ensure(value instanceof Lambda, VALUE);
      return value;
    case "reference":
      ensure(value instanceof Reference, VALUE);
      return value;
    case "area":
      ensure(value instanceof Reference && value.areas.length === 1, VALUE);
      return value.areas[0];
    default:
      ensure(!(value instanceof Lambda || (value instanceof Reference && value.areas.length > 1)), VALUE);
      return context.reader.grid(value);
  }
}
