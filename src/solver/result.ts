import type { Point } from "./problem.js";
import type { Outline, Step } from "./step.js";

export type Status = "optimal" | "local" | "stopped" | "infeasible" | "unbounded" | "error";
export type Convexity = "proved" | "tested" | "violated";

/** What one constraint costs at the answer. */
export interface Price {
  /** right − left; 0 where it binds. */
  readonly slack: number;
  readonly binds: boolean;
  /** The objective's change per unit added to the right side; null where it is not known or not finite. */
  readonly up: number | null;
  /** The same slope on the other side, as the right side is lowered. It differs from `up` at a kink. */
  readonly down: number | null;
}

export interface Solution {
  readonly status: Status;
  /** In words, using the problem's names. Empty when there is nothing to add. */
  readonly message: string;
  readonly convexity: Convexity | null;
  /** The best feasible point, for `optimal`, `local` and `stopped`. */
  readonly point: Point | null;
  readonly value: number | null;
  /** No feasible point has a lower value. The gap is value − bound. */
  readonly bound: number | null;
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
}
