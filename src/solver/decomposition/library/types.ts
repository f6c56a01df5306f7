import type { Constraint, ConstraintPrice, Options, Result, Side } from "../../library/types.js";

/** Up to six inputs, with their own bounds and constraints. Its functions are given its own inputs only. */
export interface Block extends Pick<Options, "start" | "lower" | "upper" | "constraints" | "names"> {
  /** Its part of the objective. Coefficients are better than a function where they will do. */
  readonly objective: Side;
  /** Its part of each link's left side, in the links' order; 0 for none. */
  readonly shares?: readonly Side[];
}

/** A constraint on the sum of the blocks' shares. */
export interface Link extends Pick<Constraint, "operator" | "name"> {
  readonly right: number;
}

export interface BlockOptions extends Pick<Options, "eps" | "method" | "timeLimit" | "convex"> {
  /** Up to four. */
  readonly links?: readonly Link[];
}

interface Common extends Pick<
  Result,
  "message" | "convexity" | "certificate" | "bound" | "gap" | "iterations" | "milliseconds"
> {
  /** One per link, where there is a point. */
  readonly prices: ConstraintPrice[];
  /** For each block, one per entry of its `constraints`. */
  readonly blockPrices: ConstraintPrice[][];
  /** How often a block was calculated, all blocks counted. */
  readonly evaluations: number;
}

/** Test `status`, or `inputs`, to learn whether there is a point. It has one array for each block. */
export type BlockResult = Common &
  (
    | {
        readonly status: "optimal" | "local" | "stopped";
        readonly inputs: number[][];
        readonly objective: number;
      }
    | {
        readonly status: "stopped" | "infeasible" | "unbounded" | "error";
        readonly inputs: null;
        readonly objective: null;
      }
  );
