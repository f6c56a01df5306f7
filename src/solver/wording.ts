import type { Problem } from "./problem.js";
import type { Solution } from "./result.js";
import { figure, listed } from "./reasons/phrases.js";

export { figure, listed };

export const NO_VALUE =
  "The model has no value at any point that was tried. Put values that work in the inputs.";

export function outOfTime(hasPoint: boolean): string {
  return `The time limit ended the search. ${hasPoint ? "This is the best point so far." : "No feasible point had been found."}`;
}

/** `negative` is an input with no lower bound that went below zero on the way, which is then the likely cause. */
export function runsAway(
  { inputs }: Problem,
  { input, direction }: NonNullable<Solution["runaway"]>,
  negative = direction < 0 ? input : -1,
): string {
  const cure =
    negative < 0
      ? "Give it an upper bound."
      : `Give ${negative === input ? "it" : inputs[negative].name} a lower bound: nothing is assumed to be non-negative.`;
  return `The objective keeps improving as ${inputs[input].name} ${direction > 0 ? "grows" : "falls"} without limit. ${cure}`;
}
