import { figure, type Wording } from "./phrases.js";

export type LocalReason =
  /** How many descents there were, and how many of them ended at the answer's value. */
  | { kind: "local minimum"; descents: number; agreeing: number }
  | { kind: "still gaining" }
  | { kind: "pole"; input: string; at: number };

function tally(descents: number, agreeing: number): string {
  if (descents < 2) return "";
  if (agreeing === descents)
    return `${agreeing === 2 ? "Both" : `All ${agreeing}`} searches from different starts ended at this value. `;
  const others = descents - agreeing === 1 ? "other" : "rest";
  return `Of ${descents} searches from different starts, ${agreeing} ended at this value and the ${others} did worse. `;
}

export const LOCAL: Wording<LocalReason> = {
  "local minimum": ({ descents, agreeing }) =>
    `${tally(descents, agreeing)}No nearby point is better, but a distant one may be.`,
  "still gaining": () =>
    "The search was still gaining slowly when it ended. Put these values in the inputs to go on from here, or give the inputs bounds.",
  pole: ({ input, at }) =>
    `The objective improves without limit as ${input} nears ${figure(at)}. Add a bound that keeps it away from there.`,
};
