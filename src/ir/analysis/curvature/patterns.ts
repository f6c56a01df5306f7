import { Op } from "../../graph.js";
import { difference, product, quotient, sum } from "./sums-and-products.js";
import { choiceFacts, withMargin } from "./joins.js";
import { proportion } from "../combination.js";
import { power } from "./powers-and-logs.js";
import {
  completed,
  constant,
  type AbstractValue,
  isConvexOrConcave,
  isFixed,
  isAffine,
  needing,
  together,
} from "./abstract-value.js";
import type { AnalysisState } from "./analysis-state.js";
import { filledColumnFacts } from "./filled-columns.js";
import { factsFrom } from "./rules.js";
import { scaled } from "./scaling.js";

/** factor × base ^ exponent */
interface Monomial {
  readonly factor: number;
  readonly base: number;
  readonly exponent: number;
}

const DEEPEST_MONOMIAL = 4;

/** What follows for a node that is not linear from the facts about its operands, and from how they are related. */
export function factsOf(known: AnalysisState, node: number): AbstractValue {
  const { graph } = known;
  const op = graph.op(node);
  if (op === Op.Subtract) return subtractionFacts(known, node);
  if (op === Op.Multiply) return productFacts(known, node);
  if (op === Op.Divide) return quotientFacts(known, node);
  if (op === Op.If) return choiceFacts(known, node);
  const operands: AbstractValue[] = [];
  for (let k = 0; k < graph.operandCount(node); k++) operands.push(known.ofOperand(node, k));
  if (op === Op.Steps) operands[0].high = withMargin(operands[0].high);
  if (op === Op.Reduce) return filledColumnFacts(graph.filledColumn(node), operands);
  return factsFrom(op, graph.operator(node), operands);
}

function productFacts(known: AnalysisState, node: number): AbstractValue {
  const a = known.ofOperand(node, 0);
  const b = known.ofOperand(node, 1);
  const facts = product(a, b);
  if (isConvexOrConcave(facts) || isFixed(a) || isFixed(b)) return facts;
  return (
    asMonomial(known, node, facts) ??
    asEntropy(known, node, facts, 0) ??
    asEntropy(known, node, facts, 1) ??
    facts
  );
}

function quotientFacts(known: AnalysisState, node: number): AbstractValue {
  const divisor = known.ofOperand(node, 1);
  const dividend = known.ofOperand(node, 0);
  const facts = quotient(dividend, divisor);
  if (isConvexOrConcave(facts) || isFixed(dividend) || isFixed(divisor) || !facts.convexDomain) return facts;
  return asMonomial(known, node, facts) ?? asSaturation(known, node, facts) ?? facts;
}

/** Also knows 1 − p for a normal or logistic p. The latter is b / (a + b) where p is a / (a + b), so its logarithm is concave too. */
function subtractionFacts(known: AnalysisState, node: number): AbstractValue {
  const { graph, sums } = known;
  const facts = difference(known.ofOperand(node, 0), known.ofOperand(node, 1));
  const whole = sums.constantAt(node, 0);
  if (!(whole > 0) || !facts.convexDomain) return facts;
  const share = graph.operand(node, 1);
  if (
    whole === 1 &&
    graph.operator(share)?.logConcave === "with its complement" &&
    isAffine(known.ofOperand(share, 0))
  )
    return completed({ ...facts, concaveRoot: Infinity });
  const isReciprocal = graph.op(share) === Op.Power && sums.constantAt(share, 1) === -1;
  if (!isReciprocal && graph.op(share) !== Op.Divide) return facts;
  const total = graph.operand(share, isReciprocal ? 0 : 1);
  if (graph.op(total) !== Op.Add || known.of(total).convexRoot !== Infinity) return facts;
  const numerator = isReciprocal ? 1 : sums.constantAt(share, 0);
  for (const part of [0, 1]) {
    const isTaken =
      numerator === whole * sums.constantAt(total, part) ||
      (!isReciprocal && whole === 1 && graph.operand(share, 0) === graph.operand(total, part));
    if (isTaken && known.ofOperand(total, 1 - part).concaveRoot >= 0) {
      return together(facts, completed({ ...facts, concaveRoot: Infinity }));
    }
  }
  return facts;
}

/** Powers of one thing, multiplied or divided: w × r × r, x × SQRT(x), x^3 / x. */
function asMonomial(known: AnalysisState, node: number, facts: AbstractValue): AbstractValue | null {
  const { factor, base, exponent } = monomialOf(known, node, DEEPEST_MONOMIAL);
  if (base === node) return null;
  return together(facts, needing(scaled(power(known.of(base), exponent), factor), facts));
}

function monomialOf(known: AnalysisState, node: number, depth: number): Monomial {
  const { graph, sums } = known;
  const op = graph.op(node);
  const itself = { factor: 1, base: node, exponent: 1 };
  if (op === Op.Sqrt || op === Op.Power) {
    const exponent = op === Op.Sqrt ? 0.5 : sums.constantAt(node, 1);
    const base = graph.operand(node, 0);
    // For a negative base, the product of two fractional powers has no value though their sum may be whole.
    return Number.isInteger(exponent) || (known.lows[base] >= 0 && Number.isFinite(exponent))
      ? { factor: 1, base, exponent }
      : itself;
  }
  if (depth === 0 || (op !== Op.Multiply && op !== Op.Divide && op !== Op.Negate)) return itself;
  const a = monomialOf(known, graph.operand(node, 0), depth - 1);
  if (op === Op.Negate) return { ...a, factor: -a.factor };
  const b = monomialOf(known, graph.operand(node, 1), depth - 1);
  const sign = op === Op.Divide ? -1 : 1;
  const first = sums.constantAt(node, 0);
  const second = sums.constantAt(node, 1);
  let result = itself;
  if (Number.isFinite(second)) result = { ...a, factor: a.factor * second ** sign };
  else if (Number.isFinite(first))
    result = { ...b, factor: first * b.factor ** sign, exponent: sign * b.exponent };
  else if (a.base === b.base) {
    result = { ...a, factor: a.factor * b.factor ** sign, exponent: a.exponent + sign * b.exponent };
  }
  return Number.isFinite(result.factor) ? result : itself;
}

/** x × LN(x), with any factors. */
function asEntropy(
  known: AnalysisState,
  node: number,
  facts: AbstractValue,
  position: number,
): AbstractValue | null {
  const { graph, sums } = known;
  if (!sums.isLinear(graph.operand(node, 1 - position))) return null;
  const log = monomialOf(known, graph.operand(node, position), DEEPEST_MONOMIAL);
  if (log.exponent !== 1 || graph.op(log.base) !== Op.Ln || !sums.isLinear(graph.operand(log.base, 0)))
    return null;
  const outside = sums.expand(graph.operand(node, 1 - position));
  const link = proportion(outside, sums.expand(graph.operand(log.base, 0)));
  if (link?.offset !== 0) return null;
  const sign = link.factor * log.factor;
  return completed({ ...facts, convex: sign >= 0, concave: sign <= 0 });
}

/** a × x / (b + x), which is a constant plus a multiple of 1 / (b + x). */
function asSaturation(known: AnalysisState, node: number, facts: AbstractValue): AbstractValue | null {
  const { graph, sums } = known;
  const divisor = known.ofOperand(node, 1);
  const dividend = known.ofOperand(node, 0);
  if (!isConvexOrConcave(divisor) || !isConvexOrConcave(dividend)) return null;
  if (isAffine(divisor) !== isAffine(dividend)) return null;
  const link = proportion(sums.expand(graph.operand(node, 0)), sums.expand(graph.operand(node, 1)));
  if (!link) return null;
  const rewritten = sum(constant(link.factor), scaled(power(divisor, -1), link.offset));
  return together(facts, needing(rewritten, facts));
}
