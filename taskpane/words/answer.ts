import type { AnswerPrice } from "../../src/model/result/answer.js";
import type { ShownRun } from "../../src/picture/old-report-data.js";
import type { Convexity } from "../../src/solver/result.js";
import { formatNumber, formatSigned } from "./numbers.js";

/** What the run came to. Where it has an answer, the objective's name follows. */
export function headline({ sense, answer: { status, objective } }: ShownRun): string {
  if (status === "error") return "This can’t be solved yet";
  if (status === "unbounded") return "There is no best answer";
  if (status === "infeasible")
    return sense === "seek" ? "The target is out of reach" : "No inputs meet the constraints";
  if (objective === null) return "Stopped without an answer";
  if (sense === "seek") return status === "optimal" ? "Target met for" : "Nearest found for";
  return `${sense === "max" ? "Highest" : "Lowest"} ${status === "optimal" ? "possible" : "found for"}`;
}

/** What the gap promises; null where there is none. */
export function describeGap({ sense, answer }: ShownRun): string | null {
  if (answer.gap === null || sense === "seek") return null;
  const better = sense === "max" ? "higher" : "lower";
  const margin = answer.gap > 0 ? " by more than the gap" : "";
  const opening = answer.convexity === "proved" ? "Nothing" : "If the model is convex, nothing";
  return `${opening} allowed is ${better}${margin}.`;
}

export const CONVEXITY: Record<Convexity, string> = {
  proved: "Convexity is proved from the formulas.",
  tested: "Convexity is tested, not proved: no sample spoke against it.",
  violated: "The model is not convex, so a better answer may lie elsewhere.",
};

export const isKink = ({ price, priceDown }: AnswerPrice): boolean =>
  price === null || priceDown === null
    ? price !== priceDown
    : Math.abs(price - priceDown) > 1e-4 * Math.max(Math.abs(price), Math.abs(priceDown));

/** The objective's change as a binding constraint's limit moves by one: upward and, at a kink, downward. */
export function describePrice(price: AnswerPrice): string[] {
  const change = (slope: number | null, move: number) =>
    slope === null ? "no price" : formatSigned(slope * move, 5);
  if (!isKink(price)) return [change(price.price, 1)];
  return [`${change(price.price, 1)} if raised`, `${change(price.priceDown, -1)} if lowered`];
}

export const describeSlack = (price: AnswerPrice): string => `${formatNumber(price.slack, 5)} spare`;
