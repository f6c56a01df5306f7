import { solveContinuousWith } from "./continuous.js";
import { searchLocally } from "./local/search-locally.js";
import { withPrices } from "./sensitivity/with-prices.js";
import { hasWholeInputs, type Problem, type Search, type Settings } from "./problem.js";
import type { Solution } from "./result.js";
import { solveWhole } from "./branch-and-bound/solve-whole.js";

/** Solves a problem as if no input had to be whole, and without prices. */
export const solveContinuous = (problem: Problem, settings: Settings): Search<Solution> =>
  solveContinuousWith(searchLocally, problem, settings);

/** Minimises a problem of up to MOST_INPUTS inputs from its values alone, without prices. */
export function* solveBySampling(problem: Problem, settings: Settings): Search<Solution> {
  if (!hasWholeInputs(problem)) return yield* solveContinuous(problem, settings);
  const solution = yield* solveWhole(problem, settings, solveContinuous);
  if (solution.bound === null) return solution;
  return { ...solution, certificate: solution.convexity === "tested" ? "sampling" : "branching" };
}

/** The same, with prices. */
export const solve = (problem: Problem, settings: Settings = {}): Search<Solution> =>
  withPrices(problem, solveBySampling(problem, settings));
