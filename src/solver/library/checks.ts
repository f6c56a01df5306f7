import { METHODS, MOST_INPUTS } from "../problem.js";

/** A wrong call is the programmer's fault, so it throws. What is wrong with a model is a status. */
export function demand(holds: boolean, what: string, wanted: string, given: unknown): asserts holds {
  if (!holds) throw new TypeError(`${what} must be ${wanted}, not ${shown(given)}.`);
}

function shown(value: unknown): string {
  if (Array.isArray(value))
    return value.length > 8 ? `an array of ${value.length}` : `[${value.map(String).join(", ")}]`;
  if (value instanceof Promise) return "a promise";
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return "an object";
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}

/** A misspelt key would otherwise be a constraint or a bound that silently doesn't apply. */
export function checkKeys(given: unknown, what: string, keys: readonly string[]): void {
  demand(typeof given === "object" && given !== null && !Array.isArray(given), what, "an object", given);
  const stray = Object.keys(given).find((key) => !keys.includes(key));
  if (stray !== undefined) throw new TypeError(`${what} can't have "${stray}". It takes ${keys.join(", ")}.`);
}

/** An array or typed array of finite numbers, copied. Without a length, it is one number per input. */
export function finiteNumbers(given: unknown, what: string, length?: number): number[] {
  const list = listOf(given);
  const fits =
    length === undefined ? list && list.length >= 1 && list.length <= MOST_INPUTS : list?.length === length;
  demand(
    !!fits && list!.every(Number.isFinite),
    what,
    `an array of ${length ?? `1 to ${MOST_INPUTS}`} finite numbers`,
    given,
  );
  return list as number[];
}

/** One value for every input, from a single value or an array. */
export function eachInput<T>(
  given: T | readonly T[],
  what: string,
  length: number,
  kind: string,
  isValid: (value: unknown) => boolean,
): T[] {
  const list = listOf(given) ?? Array<unknown>(length).fill(given);
  demand(
    list.length === length && list.every(isValid),
    what,
    `${kind}, or an array of ${length} of them`,
    given,
  );
  return list as T[];
}

function listOf(given: unknown): unknown[] | null {
  return Array.isArray(given) || ArrayBuffer.isView(given) ? Array.from(given as ArrayLike<unknown>) : null;
}

export function checkPositive(given: unknown, what: string): void {
  demand(typeof given === "number" && given > 0 && given < Infinity, what, "a positive number", given);
}

export function checkMethod(given: unknown): void {
  demand(
    given === undefined || METHODS.some((method) => method === given),
    "method",
    `one of ${METHODS.join(", ")}`,
    given,
  );
}

/** Calls a user's function on its own copy of the point. NaN where it has no value. */
export function valueOf(
  call: (inputs: readonly number[]) => number,
  point: readonly number[],
  what: string,
): number {
  const value: unknown = call(point.slice());
  demand(typeof value === "number", `The result of ${what}`, "a number", value);
  return Number.isFinite(value) ? value : NaN;
}
