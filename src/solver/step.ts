import type { Outline } from "../geometry/outline.js";
import type { Point } from "./problem.js";

export type { Outline };

export type StepKind =
  /** Cut the uphill side away, through the point. */
  | "central"
  /** The same, but further, since the point was worse than the best. */
  | "deep"
  /** The point broke a constraint, which made the cut. */
  | "constraint"
  /** The model had no value at the point; the cut follows the edge of where it has one. */
  | "edge"
  /** The point lay on a kink or in noise, and the cut took little or nothing. */
  | "shallow"
  /** No cut: the trial box grew, because the minimum may lie beyond it. */
  | "expand"
  /** No cut: the region was flat, and lost a dimension. */
  | "flatten"
  /** No cut: the region had too many faces, and an enclosing simplex took its place. */
  | "enclose"
  /** No cut: the search began again in another region. */
  | "restart"
  /** A box was split or ruled out. The region is the smallest box that holds all boxes left. */
  | "split";

/** One box of a search by branching. `born` and `gone` are positions among the steps. */
export interface Box {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly born: number;
  readonly gone: number | null;
  readonly fate: "split" | "bound" | "infeasible" | "open";
  readonly bound: number | null;
}

/** One line of the log. */
export interface Step {
  readonly kind: StepKind;
  /** Where the gradient was taken, or the region's centre for a step without a cut. */
  readonly point: Point;
  /** "centre": the method's own point. "model": where the cuts so far put the minimum. */
  readonly placed: "centre" | "model";
  /** The objective at the point; null where it has none or was not asked for. */
  readonly value: number | null;
  /** Which constraint, for that kind of cut. */
  readonly constraint: number | null;
  /** The side kept is normal · (x − point) ≤ offset. The normal is the gradient of what made the cut. */
  readonly cut: { readonly normal: Point; readonly offset: number } | null;
  readonly bestPoint: Point | null;
  readonly best: number | null;
  /** Null until a bound holds beyond the trial box. */
  readonly bound: number | null;
  readonly gap: number | null;
  readonly before: Outline;
  readonly after: Outline;
  /** Of the region after the step, in its own dimension. */
  readonly volume: number;
  /** The volume that the paper's rate allows by now, counted from the last step without a cut. */
  readonly promisedVolume: number;
  readonly faces: number;
}
