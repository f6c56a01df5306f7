import { figure, type Wording } from "./phrases.js";

export type HighsReason =
  | { kind: "prices left out" }
  /** The gap is infinite if there is no bound. */
  | { kind: "gap left open"; gap: number };

export const HIGHS: Wording<HighsReason> = {
  "prices left out": () =>
    'Some shadow prices are blank, since each would take a solve of its own. The output "prices" works out more of them.',
  "gap left open": ({ gap }) =>
    gap < Infinity
      ? `This is the best point found, but the proof stops at a gap of ${figure(gap, 2)}. Give the inputs tighter bounds, or ask for a larger eps.`
      : "This is the best point found, but no bound could be proved. Give every input a lower and an upper bound.",
};
