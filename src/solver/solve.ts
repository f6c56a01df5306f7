import { solveContinuousWith } from "./continuous.js";
import { searchLocally } from "./local/search-locally.js";
import { withPrices } from "./sensitivity/with-prices.js";
import type { Problem, Search, Settings } from "./problem.js";
import type { Solution } from "./result.js";
import { solveWhole } from "./branch-and-bound/solve-whole.js";

/** Solves a problem as if no input had to be whole, and without prices. */
export const solveContinuous = (problem: Problem, settings: Settings): Search<Solution> =>
  solveContinuousWith(searchLocally, problem, settings);

/** Minimises a problem of up to MOST_INPUTS inputs. */
export function solve(problem: Problem, settings: Settings = {}): Search<Solution> {
  const hasWhole = problem.inputs.some(({ whole }) => whole);
  return withPrices(
    problem,
    hasWhole ? solveWhole(problem, settings, solveContinuous) : solveContinuous(problem, settings),
  );
}
