import { figure, listed, type Wording } from "./phrases.js";

export type DecompositionReason =
  | { kind: "block not convex"; inputs: readonly string[] }
  | { kind: "blocks settled" }
  /** The gap rests on searches of blocks that are not convex, so it is only likely. */
  | { kind: "blocks unsettled"; gap: number }
  | { kind: "blocks settled nearby"; gap: number }
  | { kind: "bound beaten" }
  | { kind: "links conflict"; links: readonly string[] }
  | { kind: "links unmet"; links: readonly string[] }
  | { kind: "block needs limits"; inputs: readonly string[] };

const byAtMost = (gap: number) =>
  gap > 0 && gap < Infinity ? `, probably by less than ${figure(gap, 2)}` : "";
const listOf = (links: readonly string[]) => listed(links) || "the constraints";

export const DECOMPOSITION: Wording<DecompositionReason> = {
  "block not convex": ({ inputs }) => `The model is not convex in ${listed(inputs)}.`,
  "blocks settled": () => "No block was found to do better by itself at these prices.",
  "blocks unsettled": ({ gap }) =>
    `These inputs are feasible, but others, even close by, may be better${byAtMost(gap)}.`,
  "blocks settled nearby": ({ gap }) =>
    `No nearby point is better, but a distant one may be${byAtMost(gap)}.`,
  "bound beaten": () =>
    "These inputs beat the bound that convexity would give, so others may be better still.",
  "links conflict": ({ links }) =>
    `${listOf(links)} can't ${links.length > 1 ? "all " : ""}hold within the inputs' own limits. Loosen a limit.`,
  "links unmet": ({ links }) =>
    `No point was found that meets ${listOf(links)}, though none was ruled out. Loosen a limit, or bound the inputs.`,
  "block needs limits": ({ inputs }) => `Give ${listed(inputs)} limits on both sides.`,
};
