import type { Cell } from "../../formula/workbook/address.js";
import { signed, statedPrice } from "../../solver/library/signs.js";
import type { Price, Solution } from "../../solver/result.js";
import { listed } from "../../solver/wording.js";
import type { AnswerPrice, History, Run } from "./answer.js";
import type { Attempt } from "../attempt.js";
import { moves, slackOf, type Model } from "../build/model.js";
import { isKinked } from "./output.js";
import type { Row } from "../build/rows.js";

/** The solver's solution in the sheet's own terms: its cells, labels and signs. */
export function runOf(solution: Solution, model: Model, attempt: Attempt): Run {
  const { status, convexity, point, value, bound, iterations } = solution;
  const prices = pricesOf(solution, model, attempt);
  const message = [solution.message, ...attempt.notes, ...kinkNote(prices)].filter(Boolean).join(" ");
  const run = attempt.unanswered(status, message, faultOf(solution, model, attempt));
  const answer = {
    ...run.answer,
    convexity,
    objective: signed(model.sign, value),
    bound: signed(model.sign, bound),
    gap: value === null || bound === null ? null : Math.max(0, value - bound),
    inputs: run.answer.inputs.map((input, at) => ({ ...input, value: point && signed(1, point[at]) })),
    prices,
    iterations,
  };
  return { ...run, answer };
}

function faultOf({ conflict, runaway }: Solution, { rows }: Model, { inputs }: Attempt): Cell | null {
  if (conflict?.length) return rows.filter(moves)[conflict.at(-1)!].rule.source;
  return runaway ? inputs[runaway.input] : null;
}

function pricesOf(
  { point, prices }: Solution,
  { rows, sign, constraints }: Model,
  attempt: Attempt,
): AnswerPrice[] {
  if (!point || prices.length !== constraints.length) return [];
  let next = 0;
  return rows.flatMap((row) => {
    const price = moves(row) ? prices[next++] : fixedPrice(row);
    if (row.rule.opaque) return [];
    const stated = statedPrice(price, sign, row.relation === ">=");
    return { address: attempt.address(row.rule.at), label: row.label, ...stated };
  });
}

function fixedPrice(row: Row): Price {
  return { slack: slackOf(row), binds: false, up: 0, down: 0 };
}

function kinkNote(prices: readonly AnswerPrice[]): string[] {
  const kinked = prices.filter(isKinked).map(({ label }) => label);
  return kinked.length ? [`The shadow price differs up and down for ${listed(kinked)}.`] : [];
}

export function historyOf(
  solution: Solution,
  sign: number,
  names: Omit<History, "steps" | "region">,
): History {
  // Bounds that rested on convexity turned out to be worthless.
  const unfounded = solution.convexity === "violated" && names.space === "inputs";
  const steps = solution.steps.map((step) => ({
    ...step,
    value: signed(sign, step.value),
    best: signed(sign, step.best),
    bound: unfounded ? null : signed(sign, step.bound),
    gap: unfounded ? null : step.gap,
  }));
  return { ...names, steps, region: solution.region };
}
