import type { Pace } from "../formula/pace.js";

export interface Progress {
  readonly evaluations: number;
  readonly milliseconds: number;
}

export interface SolveOptions {
  readonly pace?: Pace;
  /** Keep the history of the run, for the pictures. */
  readonly record?: boolean;
  /** Milliseconds after which the search ends as `stopped`. */
  readonly timeLimit?: number;
  readonly onProgress?: (progress: Progress) => void;
}

export const DEFAULT_TIME_LIMIT = 30_000;
