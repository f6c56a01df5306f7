import { figure, listed, type Wording } from "./phrases.js";

export type BranchingReason =
  | { kind: "just inside"; input: string; edge: number; side: 1 | -1 }
  | { kind: "needs bounds"; inputs: readonly string[] }
  | { kind: "duality gap" }
  | { kind: "opaque cell"; cell: string }
  /** The gap is infinite if there is no bound. */
  | { kind: "proof unfinished"; gap: number }
  | { kind: "no whole point"; inputs: readonly string[]; constraints?: readonly string[] }
  | { kind: "no whole point found"; inputs: readonly string[] }
  | { kind: "every choice tried"; count: number; hasBound: boolean }
  | { kind: "too many choices"; gap: number }
  | { kind: "walked"; isSettled: boolean };

export const BRANCHING: Wording<BranchingReason> = {
  "just inside": ({ input, edge, side }) =>
    `${input} is best just ${side > 0 ? "above" : "below"} ${figure(edge)}, but not at it, where the model jumps.`,
  "needs bounds": ({ inputs }) =>
    `Better points far away could not be ruled out. To finish the proof, give ${listed(inputs)} a lower and an upper bound.`,
  "duality gap": () =>
    "The groups of inputs are not convex, so a better point may exist, but by no more than the gap.",
  "opaque cell": ({ cell }) =>
    `There is no proof, because CGMIN can't see into the formula in ${cell}. Write it with the functions that the manual lists as transparent.`,
  "proof unfinished": ({ gap }) =>
    gap < Infinity
      ? `The proof ended at a gap of ${figure(gap, 2)}. To finish it, give the inputs tighter bounds, or ask for a larger eps.`
      : "The proof ended before any bound was found. Give the inputs tighter bounds, which keep every divisor away from 0.",
  "no whole point": ({ inputs, constraints }) =>
    `No whole values of ${listed(inputs)} meet the constraints${constraints ? `: ${listed(constraints)}` : ""}. Loosen a constraint, or allow fractions.`,
  "no whole point found": ({ inputs }) =>
    `No whole values of ${listed(inputs)} that meet the constraints were found, though some may exist. ` +
    "Give them tighter bounds, or put values that work in the inputs.",
  "every choice tried": ({ count, hasBound }) =>
    [
      count > 1 ? `All ${count} choices of the whole numbers were tried.` : [],
      hasBound ? [] : "For some, the rest of the model is not convex.",
    ]
      .flat()
      .join(" "),
  "too many choices": ({ gap }) =>
    "There were too many whole numbers to rule out, and the search ended " +
    `${gap < Infinity ? `at a gap of ${figure(gap, 2)}` : "before any bound was found"}. ` +
    "Give them tighter bounds, or ask for a larger eps.",
  walked: ({ isSettled }) =>
    "With fractions allowed the model is not convex, or has no value, so there is no bound. " +
    (isSettled
      ? "No whole point next to this one is better."
      : "The search was still gaining when it ended. Give the whole inputs bounds."),
};
