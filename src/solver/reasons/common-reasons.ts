import type { Problem } from "../problem.js";
import { figure, listed, type Wording } from "./phrases.js";

/** What any method may have to say. */
export type CommonReason =
  | { kind: "time limit"; hasPoint: boolean }
  | { kind: "no value" }
  | { kind: "nearly parallel" }
  | { kind: "only point" }
  /** Only with a proof. Without one it is "no point found". */
  | { kind: "conflict"; constraints: readonly string[] }
  | { kind: "no point found"; constraints: readonly string[] }
  | { kind: "runs away"; input: string; direction: 1 | -1 }
  | { kind: "as good far away"; input: string; direction: 1 | -1 }
  | { kind: "may jump"; opaque: boolean }
  /** The gap is infinite if there is no bound. */
  | { kind: "noise"; gap: number };

export const constraintNames = ({ constraints }: Problem, which: readonly number[]): string[] =>
  which.map((c) => constraints[c].name);

export const COMMON: Wording<CommonReason> = {
  "time limit": ({ hasPoint }) =>
    `The time limit ended the search. ${hasPoint ? "This is the best point so far." : "No feasible point had been found."}`,
  "no value": () => "The model has no value at any point that was tried. Put values that work in the inputs.",
  "nearly parallel": () =>
    "Some linear constraints are so nearly the same that rounding hides whether they can all hold. Remove the repeats.",
  "only point": () => "The constraints allow only this point.",
  conflict: ({ constraints }) =>
    constraints.length === 1
      ? `No choice of inputs meets ${constraints[0]}. Loosen or remove it.`
      : `These constraints can't ${constraints.length === 2 ? "both" : "all"} hold: ${listed(constraints)}. Loosen or remove one of them.`,
  "no point found": ({ constraints }) =>
    `No point was found that meets ${listed(constraints) || "the constraints"}${constraints.length > 1 ? " together" : ""}. ` +
    "This comes from a search, not a proof: if you know of such a point, put it in the inputs.",
  "runs away": ({ input, direction }, { opposite }) => {
    const [way, cure] =
      direction > 0
        ? ["grows", "Give it an upper bound."]
        : ["falls", "Give it a lower bound: nothing is assumed to be non-negative."];
    const other = opposite ? ` Or did you mean ${opposite}?` : "";
    return `The objective keeps improving as ${input} ${way} without limit. ${cure}${other}`;
  },
  "as good far away": ({ input, direction }) =>
    `Other points are as good, with ${input} as far ${direction > 0 ? "up" : "down"} as was tried.`,
  "may jump": ({ opaque }) =>
    `${opaque ? "A formula that CGMIN can't see into may jump" : "A formula can jump"}, so sampling gives no bound. ` +
    "No nearby point is better, but a distant one may be.",
  noise: ({ gap }) =>
    gap < Infinity
      ? `Rounding noise in the model ended the search at a gap of ${figure(gap, 2)}. Ask for a larger eps.`
      : "Rounding noise in the model ended the search before any bound was found. Give the inputs bounds.",
};
