import type { Evaluation } from "./evaluation.js";
import type { Point } from "./problem.js";
import type { Reason } from "./reasons/index.js";
import type { Box, Outline, Step } from "./step.js";

export type Status = "optimal" | "local" | "stopped" | "infeasible" | "unbounded" | "error";
export type Convexity = "proved" | "tested" | "violated";
/** What a bound rests on. Trying every choice counts as branching. */
export type Certificate = "convexity" | "branching" | "sampling" | "declared";

/** What one constraint costs at the answer. */
export interface Price {
  /** right − left; 0 where it binds. */
  readonly slack: number;
  readonly binds: boolean;
  /** The objective's change per unit added to the right side; null where it is not known or not finite. */
  readonly up: number | null;
  /** The same slope on the other side, as the right side is lowered. It differs from `up` at a kink. */
  readonly down: number | null;
  /** How far the right side may be raised and lowered with that price still holding. Infinite for no end. */
  readonly range?: { readonly up: number; readonly down: number };
}

export interface Solution {
  readonly status: Status;
  /** Why it ended so, and what to do. `messageOf` words them. */
  readonly reasons?: readonly Reason[];
  readonly convexity: Convexity | null;
  /** What the bound, or the claim that no point is feasible, rests on. */
  readonly certificate?: Certificate | null;
  /** The best feasible point, for `optimal`, `local` and `stopped`. */
  readonly point: Point | null;
  readonly value: number | null;
  /** The model at the point, where the method has it: prices then need not recalculate it. */
  readonly evaluation?: Evaluation;
  /** No feasible point has a lower value. The gap is value − bound. */
  readonly bound: number | null;
  /** Where a target was sought and not met: how far the value is from it. It stands for the gap. */
  readonly miss?: number;
  /** One per constraint where there is a point. */
  readonly prices: readonly Price[];
  /** For `infeasible`: a smallest set of constraints that can't all hold. */
  readonly conflict?: readonly number[];
  /** For `unbounded`: the input that runs away. */
  readonly runaway?: { readonly input: number; readonly direction: 1 | -1 };
  /** For an `error` because the model had no value anywhere: one such point. */
  readonly pointWithoutValue?: Point;
  readonly iterations: number;
  /** Empty unless recorded. */
  readonly steps: readonly Step[];
  /** The last region, if recorded. */
  readonly region: Outline | null;
  /** Every box of a search by branching, if recorded. */
  readonly boxes?: readonly Box[];
  /** Present where the steps are among a decomposition's multipliers. The dual function is for pictures. */
  readonly dual?: {
    readonly axes: readonly string[];
    readonly valueAt: ((multipliers: Point) => number) | null;
  };
}

/** A solution with only what there is to say. */
export type Verdict = Pick<Solution, "status"> & Partial<Solution>;

export function solutionOf(verdict: Verdict): Solution {
  const nothing = {
    convexity: null,
    point: null,
    value: null,
    bound: null,
    region: null,
    prices: [],
    iterations: 0,
    steps: [],
  };
  return Object.assign(nothing, verdict);
}

/** The certificate that a method named, or else the one that its bound has from convexity. */
export function certificateOf({ certificate, convexity, bound, status }: Solution): Certificate | null {
  if (certificate !== undefined) return certificate;
  if (status === "infeasible" && convexity && convexity !== "proved") return "sampling";
  return bound === null ? null : convexity === "proved" ? "convexity" : "sampling";
}
