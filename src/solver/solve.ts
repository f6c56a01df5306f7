import { solveContinuous } from "./continuous.js";
import { shadowPrices } from "./prices/shadow-prices.js";
import type { Problem, Search, Settings } from "./problem.js";
import type { Solution } from "./solution.js";
import { solveWhole } from "./whole/solve-whole.js";

/** Minimises a problem of up to MOST_INPUTS inputs. */
export function* solve(problem: Problem, settings: Settings = {}): Search<Solution> {
  const solution = yield* problem.inputs.some(({ whole }) => whole)
    ? solveWhole(problem, settings, solveContinuous)
    : solveContinuous(problem, settings);
  return solution.point
    ? { ...solution, prices: yield* shadowPrices(problem, solution.point, solution) }
    : solution;
}
