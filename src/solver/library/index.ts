import { optimiseByDirections } from "./by-directions.js";
import { optimiseByValues } from "./by-values.js";
import { demand } from "./checks.js";
import type {
  DirectionOptions,
  DirectionResult,
  Directions,
  ModelFunction,
  Options,
  Result,
} from "./types.js";

export type { Constraint, DirectionOptions, DirectionResult, Directions, Options, Result } from "./types.js";

/**
 * Finds the inputs at which a function is least. A wrong call throws a TypeError, and whatever your own
 * functions throw passes through. Anything else, such as constraints that can't all hold, is a status.
 */
export function minimize(objective: ModelFunction, options: Options): Result;
/** The same for a convex function of which only the gradient's direction is known. */
export function minimize(objective: Directions, options: DirectionOptions): DirectionResult;
export function minimize(
  objective: ModelFunction | Directions,
  options: Options | DirectionOptions,
): Result | DirectionResult {
  return optimise(objective, 1, options);
}

/** Finds the inputs at which a function is greatest. In all else it is like `minimize`. */
export function maximize(objective: ModelFunction, options: Options): Result;
/** The same for a concave function of which only the gradient's direction is known. */
export function maximize(objective: Directions, options: DirectionOptions): DirectionResult;
export function maximize(
  objective: ModelFunction | Directions,
  options: Options | DirectionOptions,
): Result | DirectionResult {
  return optimise(objective, -1, options);
}

function optimise(
  objective: ModelFunction | Directions,
  sign: 1 | -1,
  options: Options | DirectionOptions,
): Result | DirectionResult {
  if (typeof objective === "function") return optimiseByValues(objective, sign, options as Options);
  const isDirections = typeof objective === "object" && objective !== null && "direction" in objective;
  demand(isDirections, "The objective", "a function, or { direction, lipschitz }", objective);
  return optimiseByDirections(objective, sign, options as DirectionOptions);
}
