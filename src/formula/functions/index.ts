import { ErrorValue } from "../values.js";
import { CATEGORIES } from "./categories.js";
import type { Declaration } from "./declare.js";

const FUNCTIONS = new Map<string, Declaration>(Object.values(CATEGORIES).flatMap(Object.entries));

/** The worksheet function of this name, in upper case. */
export function findFunction(name: string): Declaration | undefined {
  return FUNCTIONS.get(name);
}

const FROM_NUMBER: Partial<Record<string, (value: number) => number | boolean>> = {
  number: (value) => value,
  integer: Math.trunc,
  logical: (value) => value !== 0,
};

/**
 * A worksheet function as a plain function of numbers, if all that it takes is numbers and logicals.
 * Logicals are 1 and 0. An error, in or out, is NaN.
 */
export function numericFunction(
  name: string,
  argumentCount: number,
): ((...args: number[]) => number) | undefined {
  const declaration = findFunction(name);
  if (!declaration?.accepts(argumentCount)) return undefined;
  if (declaration.takesContext || declaration.groupSize || declaration.traits.givesOther) return undefined;
  const conversions = declaration.parameters.slice(0, argumentCount).map(({ type }) => FROM_NUMBER[type]);
  if (conversions.includes(undefined)) return undefined;
  return (...args) => {
    if (args.some(Number.isNaN)) return NaN;
    try {
      const result = Number(declaration.calculate(...(args.map((x, i) => conversions[i]!(x)) as never[])));
      return Number.isFinite(result) ? result + 0 : NaN;
    } catch (error) {
      if (error instanceof ErrorValue) return NaN;
      throw error;
    }
  };
}
