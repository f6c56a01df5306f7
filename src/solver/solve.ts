import { solveContinuous } from "./continuous.js";
import type { Problem, Search, Settings } from "./problem.js";
import type { Solution } from "./solution.js";

/** Minimises a problem of up to MOST_INPUTS inputs. */
export function* solve(problem: Problem, settings: Settings = {}): Search<Solution> {
  return yield* solveContinuous(problem, settings);
}
