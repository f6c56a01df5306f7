import type { Cell } from "../../formula/workbook/address.js";
import { MOST_INPUTS, type Settings } from "../../solver/problem.js";
import { signed, statedPrice } from "../../solver/library/signs.js";
import { messageOf } from "../../solver/reasons/index.js";
import { listed } from "../../solver/reasons/phrases.js";
import { certificateOf, type Price, type Solution } from "../../solver/result.js";
import type { AnswerPrice, History, Run } from "./answer.js";
import type { Attempt } from "../attempt.js";
import { moves, slackOf, type BuiltModel } from "../build/model.js";
import { isKinked } from "./output.js";
import type { Row } from "../build/rows.js";
import type { SolvedModel } from "../solve/solve-model.js";

const OPPOSITES = { min: "CGMAX", max: "CGMIN", seek: undefined };

/** The solver's solution in the sheet's own terms: its cells, labels and signs. */
export function runOf(model: SolvedModel, { record }: Settings, attempt: Attempt): Run {
  const { solution } = model;
  const { status, convexity, point, value, bound, iterations } = solution;
  const prices = pricesOf(solution, model, attempt);
  const verdict = messageOf(solution, { opposite: OPPOSITES[attempt.sense] });
  const message = [verdict, ...proofNote(model, attempt), ...attempt.notes, ...kinkNote(prices)]
    .filter(Boolean)
    .join(" ");
  const run = attempt.unanswered(status, message, faultOf(solution, model, attempt));
  const answer = {
    ...run.answer,
    convexity,
    certificate: certificateOf(solution),
    objective: signed(model.sign, value),
    bound: signed(model.sign, bound),
    gap: solution.miss ?? (value === null || bound === null ? null : Math.max(0, value - bound)),
    inputs: run.answer.inputs.map((input, at) => ({ ...input, value: point && signed(1, point[at]) })),
    prices,
    iterations,
  };
  const valueAt = solution.dual?.valueAt;
  if (valueAt) attempt.options.onDual?.((multipliers) => model.sign * valueAt(multipliers));
  return {
    ...run,
    answer,
    history: record ? historyOf(solution, model, attempt) : null,
  };
}

function proofNote(
  { stop, solution: { convexity, certificate, dual } }: SolvedModel,
  attempt: Attempt,
): string[] {
  const isDoubted = convexity ? convexity !== "proved" : certificate === null;
  if (!stop || !isDoubted || certificate === "branching" || dual) return [];
  const sequel = convexity === "tested" ? ", so the model was tested instead" : "";
  return [`The proof of convexity stops at ${attempt.cell(stop)}${sequel}.`];
}

function faultOf({ conflict, runaway }: Solution, { rows }: BuiltModel, { inputs }: Attempt): Cell | null {
  if (conflict?.length) return rows.filter(moves)[conflict.at(-1)!].rule.source;
  return runaway ? inputs[runaway.input] : null;
}

function pricesOf(
  { point, prices }: Solution,
  { rows, sign, constraints }: BuiltModel,
  attempt: Attempt,
): AnswerPrice[] {
  if (!point || prices.length !== constraints.length) return [];
  let next = 0;
  return rows.flatMap((row) => {
    const price = moves(row) ? prices[next++] : fixedPrice(row);
    if (row.rule.opaque) return [];
    const stated = statedPrice(price, sign, row.relation === ">=");
    return { address: attempt.address(row.rule.at), label: row.label, ...stated, ...rangeOf(price, row) };
  });
}

function rangeOf({ range }: Price, { relation }: Row): Partial<AnswerPrice> {
  if (!range) return {};
  const [up, down] = [range.up, range.down].map((end) => (end < Infinity ? end : ("none" as const)));
  return relation === ">="
    ? { allowedIncrease: down, allowedDecrease: up }
    : { allowedIncrease: up, allowedDecrease: down };
}

function fixedPrice(row: Row): Price {
  return { slack: slackOf(row), binds: false, up: 0, down: 0 };
}

function kinkNote(prices: readonly AnswerPrice[]): string[] {
  const kinked = prices.filter(isKinked).map(({ label }) => label);
  return kinked.length ? [`The shadow price differs up and down for ${listed(kinked)}.`] : [];
}

function historyOf(solution: Solution, model: BuiltModel, attempt: Attempt): History {
  const { sign } = model;
  const { dual, region, convexity } = solution;
  const boxes = solution.boxes?.map((box) => ({ ...box, bound: signed(sign, box.bound) }));
  // Bounds that rested on convexity turned out to be worthless.
  const unfounded = (convexity === "violated" || solution.certificate === null) && !dual && !boxes;
  const steps = solution.steps.map((step) => ({
    ...step,
    value: signed(sign, step.value),
    best: signed(sign, step.best),
    bound: unfounded ? null : signed(sign, step.bound),
    gap: unfounded ? null : step.gap,
  }));
  if (dual) return { space: "multipliers", axes: dual.axes, constraints: [], steps, region };
  const constraints = model.constraints.map(({ name }) => name);
  const relaxed = !boxes && !!steps[0]?.point.length && model.inputs.some(({ whole }) => whole);
  // HiGHS logs only values and bounds, and a column for each of thousands of inputs would be of no use.
  const hasPoints = steps.length
    ? steps[0].point.length > 0
    : !!region || attempt.labels.length <= MOST_INPUTS;
  return {
    space: "inputs",
    axes: hasPoints ? attempt.labels : [],
    constraints,
    relaxed,
    steps,
    region,
    boxes,
  };
}
