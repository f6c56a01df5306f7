import type { KeptModels } from "../compile/reuse/kept-models.js";
import type { Method } from "../solver/problem.js";
import type { Run } from "./result/answer.js";
import type { Probe } from "./result/probe.js";
import type { Solved } from "./solve/solve-statement.js";

export interface Progress {
  readonly evaluations: number;
  readonly milliseconds: number;
}

export interface SolveOptions {
  /** Keep the history of the run, for the pictures. */
  readonly record?: boolean;
  /** Milliseconds after which the search ends as `stopped`. */
  readonly timeLimit?: number;
  readonly onProgress?: (progress: Progress) => void;
  /** Told how to make the `stopped` run that stands if the solve is ended from outside, whenever that changes. */
  readonly onStanding?: (standing: () => Run, timeLeft: number) => void;
  /** Given a decomposition's dual function of the multipliers, in the sheet's sign, if it is quick enough to draw. */
  readonly onDual?: (valueAt: (multipliers: readonly number[]) => number) => void;
  /** Told how to make a probe of the model, once it has been compiled. */
  readonly onModel?: (makeProbe: () => Promise<Probe | null>) => void;
  /** Given what further questions about the problem can start from. */
  readonly onSolved?: (solved: Solved) => void;
  /** Keeps the compiled model, for when it is next solved with other data. */
  readonly kept?: KeptModels;
  /** A method to use in place of the formula's own, for a replay. */
  readonly method?: Method;
  /** Awaited between the steps of a search, where that shares its thread. To cancel, reject. */
  readonly checkpoint?: () => Promise<void> | void;
}

export const DEFAULT_TIME_LIMIT = 30_000;
