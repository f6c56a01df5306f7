import { withSecondOpinion } from "./second-opinion.js";
import { solveBySections } from "./solve-by-sections.js";
import { searchLocally } from "./local/search-locally.js";
import { withPrices } from "./sensitivity/with-prices.js";
import { hasWholeInputs, type Problem, type Search, type Settings } from "./problem.js";
import type { Solution } from "./result.js";
import { solveWhole } from "./branch-and-bound/solve-whole.js";

/** Solves a problem as if no input had to be whole, and without prices. */
export function* solveContinuous(stated: Problem, settings: Settings): Search<Solution> {
  const outcome = yield* solveBySections(stated, settings, withSecondOpinion);
  if (!("why" in outcome)) return outcome;
  const { why, problem, ...found } = outcome;
  const solution = yield* searchLocally(problem, settings, found);
  // Where there is no point, that is said first.
  const reasons = solution.point ? [why, ...(solution.reasons ?? [])] : solution.reasons;
  return { ...solution, reasons, ...(why.kind === "no room" && { convexity: null }) };
}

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
