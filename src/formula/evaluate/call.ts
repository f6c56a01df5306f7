import { spend } from "./budget.js";
import { ensure, type Declaration, type Parameter } from "../functions/declare.js";
import { broadcast, Grid } from "../values/grid.js";
import { checked, MAX_TEXT_LENGTH } from "../values/value-operators.js";
import { Unsupported } from "../unsupported.js";
import { ErrorValue, NA, VALUE, type Scalar } from "../values/scalar.js";
import { coerceScalar, coerceWhole } from "./arguments.js";
import type { Context } from "./context.js";
import { Reference, type Site, type Value } from "./value.js";

/** An argument's value; undefined if it is empty; for a branch, it may be a way to get its value. */
export type Argument = Value | undefined | (() => Value);

/** A call costs about as much as a visit to this many values. */
const CALL_STEPS = 10;

/** Where the argument for a parameter is evaluated, given where the call is. */
export function argumentSite({ type, undoesArrays }: Parameter, site: Site): Site {
  if (!site.legacy) return site;
  const arrays = type.startsWith("array") || (site.arrays && !undoesArrays);
  return arrays === site.arrays ? site : { ...site, arrays };
}

/** An argument on its way to the function. */
interface Prepared {
  readonly parameter: Parameter;
  /** For a scalar parameter, a scalar or the grid to broadcast over; for any other, what is handed over. */
  readonly value: unknown;
  readonly failed?: boolean;
}

function prepare(declaration: Declaration, position: number, given: Argument, context: Context): Prepared {
  const parameter = declaration.parameterAt(position);
  const { type, optional, emptyIsDefault, isScalar } = parameter;
  const { strict } = declaration.traits;
  if (type === "branch")
    return {
      parameter,
      value: typeof given === "function" ? given : () => (given === undefined ? 0 : given),
    };
  if (given === undefined && optional && (emptyIsDefault || strict || !isScalar))
    return { parameter, value: given };
  if (given === undefined && strict) return { parameter, value: NA, failed: true };
  const value = (typeof given === "function" ? given() : given) ?? null;
  if (isScalar) {
    if (strict && value instanceof Reference && !value.isOneCell) return { parameter, value: VALUE };
    return { parameter, value: context.reader.operand(value, argumentSite(parameter, context.site)) };
  }
  try {
    return { parameter, value: coerceWhole(type, value, context) };
  } catch (error) {
    if (!(error instanceof ErrorValue)) throw error;
    return { parameter, value: error, failed: true };
  }
}

/** Gathers the repeated arguments into one list: of numbers, of values, or of groups. */
function gather(declaration: Declaration, repeated: unknown[]): unknown[] {
  const { groupSize, fixedCount } = declaration;
  const { type } = declaration.parameterAt(fixedCount);
  if (type === "numbers" || type.endsWith("Numbers")) {
    return repeated.length === 1 ? (repeated[0] as number[]) : ([] as unknown[]).concat(...repeated);
  }
  if (groupSize === 1) return repeated;
  return Array.from({ length: repeated.length / groupSize }, (_, i) =>
    repeated.slice(i * groupSize, (i + 1) * groupSize),
  );
}

function callOnce(declaration: Declaration, prepared: readonly Prepared[], context: Context): Value {
  spend(CALL_STEPS);
  try {
    const args = prepared.map(({ parameter: { type, isScalar }, value, failed }) => {
      if (failed) throw value;
      if (!isScalar || value === undefined) return value;
      ensure(!(declaration.traits.strict && typeof value === "boolean" && type !== "logical"), VALUE);
      return coerceScalar(type, value as Scalar, context);
    });
    const { groupSize, fixedCount } = declaration;
    if (groupSize) args[fixedCount] = gather(declaration, args.splice(fixedCount));
    if (declaration.takesContext) args.unshift(context);
    const result = declaration.calculate(...(args as never[]));
    if (typeof result === "number") return checked(result);
    return typeof result === "string" && result.length > MAX_TEXT_LENGTH ? VALUE : result;
  } catch (error) {
    if (error instanceof ErrorValue) return error;
    throw error;
  }
}

/** Calls the function for each value of its arrays. Its branches are all calculated, and stretched too. */
function callForEach(declaration: Declaration, prepared: readonly Prepared[], context: Context): Grid {
  if (declaration.traits.givesReferences) throw new Unsupported("an array of references");
  const { reader } = context;
  const grids = prepared.map(({ parameter, value }) => {
    if (parameter.type === "branch") return reader.grid((value as () => Value)());
    return parameter.isScalar && value instanceof Grid ? value : null;
  });
  const stretched = grids.filter((grid) => grid !== null);
  return broadcast(stretched, (row, column) => {
    const here = prepared.map((argument, i) => {
      const { parameter } = argument;
      const at = () => grids[i]!.stretchedAt(row, column);
      return grids[i] ? { parameter, value: parameter.type === "branch" ? at : at() } : argument;
    });
    // A blank comes out as 0, so that MIN(IF(test, range)) sees it, as in Excel.
    return reader.grid(callOnce(declaration, here, context)).at(0, 0) ?? 0;
  });
}

/** The one place where arguments are coerced, and where a function is broadcast over arrays. */
export function callFunction(declaration: Declaration, args: readonly Argument[], context: Context): Value {
  const prepared = args.map((given, position) => prepare(declaration, position, given, context));
  const hasArray = prepared.some(({ parameter, value }) => parameter.isScalar && value instanceof Grid);
  return (hasArray ? callForEach : callOnce)(declaration, prepared, context);
}
