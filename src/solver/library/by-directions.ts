import { scaled } from "../../numerics/vectors.js";
import { minimiseByDirections } from "../directions.js";
import { checkKeys, checkMethod, checkPositive, demand, finiteNumbers } from "./checks.js";
import type { DirectionOptions, DirectionResult, Directions } from "./types.js";

export function optimiseByDirections(
  objective: Directions,
  sign: 1 | -1,
  options: DirectionOptions,
): DirectionResult {
  checkKeys(objective, "The objective", ["direction", "lipschitz"]);
  checkKeys(options, "The second argument", ["lower", "upper", "eps", "method"]);
  const { lipschitz } = objective;
  const { eps, method } = options;
  demand(typeof objective.direction === "function", "direction", "a function", objective.direction);
  checkPositive(lipschitz, "lipschitz");
  checkPositive(eps, "eps");
  checkMethod(method);
  const lower = finiteNumbers(options.lower, "lower");
  const upper = finiteNumbers(options.upper, "upper", lower.length);
  demand(
    upper.every((bound, i) => bound > lower[i]),
    "upper",
    "above lower in every input",
    upper,
  );

  const direction = (point: readonly number[]): number[] =>
    scaled(finiteNumbers(objective.direction(point.slice()), "The result of direction", lower.length), sign);
  // The paper's ε promises an answer within 2ε.
  const { point, operations } = minimiseByDirections({
    direction,
    lower,
    upper,
    lipschitz,
    eps: eps / 2,
    method,
  });
  return { inputs: [...point], evaluations: operations };
}
