import type { Halt, Trial } from "./local-problem.js";

export type Place = Pick<Trial, "point" | "value">;

/** One descent: where it set out, and where it ended. */
export interface Trip {
  readonly from: Place;
  readonly to: Place;
}

/** How a whole search ended. The best feasible point, if there is one, is the problem's. */
export interface Outcome {
  /** "settled": nothing nearby is better. "restless": still gaining when the budget ran out. */
  readonly end: "settled" | "restless" | "infeasible" | "valueless" | Halt["reason"];
  readonly trips: readonly Trip[];
  /** For "settled": the best point, in round numbers where they do as well. */
  readonly answer?: Trial;
  /** For "infeasible": the point that came nearest. */
  readonly nearest?: Trial;
}
