import type { Problem, Search } from "../problem.js";
import type { Solution } from "../result.js";
import { shadowPrices } from "./shadow-prices.js";

/** Runs a search, and prices the constraints at its answer. */
export function* withPrices(problem: Problem, search: Search<Solution>): Search<Solution> {
  const solution = yield* search;
  return solution.point
    ? { ...solution, prices: yield* shadowPrices(problem, solution.point, solution) }
    : solution;
}
