import type { Point, Problem, Search, Settings } from "../problem.js";
import type { Solution } from "../solution.js";
import type { Step } from "../step.js";

/** What was known when convexity was given up. */
export interface Found {
  /** Why the model is not convex, as a whole sentence. */
  readonly evidence: string;
  /** The best feasible point so far. */
  readonly point: Point | null;
  readonly steps: readonly Step[];
  readonly iterations: number;
}

export declare function searchLocally(problem: Problem, settings: Settings, found: Found): Search<Solution>;
