import { Op } from "../../graph.js";
import { type Combination, directionOf, proportion, ROUNDING } from "../combination.js";
import type { AnalysisState } from "./analysis-state.js";
import { type Factor, QuadraticForm } from "./quadratic.js";

/** Under a root, a form must stay positive with each term this much smaller, or rounding could make a hole. */
const ROOT_MARGIN = 1e-13;
/** Stands for the number 1 among a form's variables. */
const ONE = -1;

/** Whether the node is one linear thing times another. */
export function isQuadratic({ graph, sums }: AnalysisState, node: number): boolean {
  const op = graph.op(node);
  if (op !== Op.Multiply && !(op === Op.Power && sums.constantAt(node, 1) === 2)) return false;
  return sums.isLinear(graph.operand(node, 0)) && sums.isLinear(graph.operand(node, 1));
}

/**
 * Whether sign × Σ terms is convex though some terms are not: the quadratic terms are judged as one form,
 * kinks at the same place as one kink, and the order statistics of one list together.
 */
export function isConvexTogether(known: AnalysisState, terms: Combination, sign: number): boolean {
  const { nodes, weights } = terms;
  let needsForm = false;
  let needsKinks = false;
  let needsRanks = false;
  for (let k = 0; k < nodes.length; k++) {
    if (bendsUp(known, nodes[k], sign * weights[k])) continue;
    if (isQuadratic(known, nodes[k])) needsForm = true;
    else if (kinkOf(known, nodes[k])) needsKinks = true;
    else if (isRanked(known, nodes[k])) needsRanks = true;
    else return false;
  }
  if (needsKinks && !kinksBendUp(known, terms, sign)) return false;
  if (needsRanks && !ranksBendUp(known, terms, sign)) return false;
  return !needsForm || formBendsUp(known, terms, sign);
}

/** Whether the node is an order statistic of operands that are all convex, or all concave. */
export function isRanked(known: AnalysisState, node: number): boolean {
  return !!known.graph.operator(node)?.rank && (allBend(known, node, 1) || allBend(known, node, -1));
}

function operandsOf({ graph }: AnalysisState, node: number): Int32Array {
  return graph.operands.subarray(graph.starts[node], graph.starts[node + 1]);
}

const allBend = (known: AnalysisState, node: number, sign: number): boolean =>
  operandsOf(known, node).every((operand) => bendsUp(known, operand, sign));

/**
 * A weighted sum of one list's order statistics is convex in the list if the weights never fall with the rank: it is
 * then the greatest weighted sum over all orders. So is the sum of the k largest, or a conditional value at risk.
 */
function ranksBendUp(known: AnalysisState, { nodes, weights }: Combination, sign: number): boolean {
  const lists = new Map<string, { node: number; byRank: number[] }>();
  nodes.forEach((node, k) => {
    const rank = known.graph.operator(node)?.rank;
    if (!rank) return;
    const list = operandsOf(known, node);
    const key = list.join();
    if (!lists.has(key)) lists.set(key, { node, byRank: Array.from(list, () => 0) });
    lists.get(key)!.byRank[rank - 1] += sign * weights[k];
  });
  return [...lists.values()].every(
    ({ node, byRank }) =>
      byRank.every((weight, at) => at === 0 || weight >= byRank[at - 1] - ROUNDING * Math.abs(weight)) &&
      (byRank[0] >= 0 || allBend(known, node, -1)) &&
      (byRank[byRank.length - 1] <= 0 || allBend(known, node, 1)),
  );
}

function bendsUp(known: AnalysisState, node: number, weight: number): boolean {
  const facts = known.of(node);
  return weight > 0 ? facts.convex : weight < 0 && facts.concave;
}

function formBendsUp(known: AnalysisState, terms: Combination, sign: number): boolean {
  const form = new QuadraticForm();
  for (let k = 0; k < terms.nodes.length; k++) {
    const node = terms.nodes[k];
    const weight = sign * terms.weights[k];
    if (!isQuadratic(known, node)) continue;
    const factors = factorsOf(known, node);
    if (factors) addForgiving(known, form, weight, factors);
    else if (!bendsUp(known, node, weight)) return false;
  }
  return form.isSemidefinite();
}

/** Forgives each term its last digit, without which 0.01x² + 0.02xy + 0.01y² might fail. */
function addForgiving(
  known: AnalysisState,
  form: QuadraticForm,
  weight: number,
  [a, b]: Combination[],
): void {
  const multiple = a === b ? 1 : proportion(a, b)?.factor;
  if (multiple !== undefined)
    return form.add(weight * multiple + ROUNDING * Math.abs(weight * multiple), b, b);
  form.add(weight, a, b);
  a.nodes.forEach((node, i) => {
    const shared = b.weights[b.nodes.indexOf(node)];
    if (shared === undefined) return;
    const alone = { nodes: [node], weights: [1] };
    form.add(ROUNDING * Math.abs(weight * a.weights[i] * shared), alone, alone);
  });
}

function factorsOf({ graph, sums }: AnalysisState, node: number): Combination[] | null {
  const a = sums.expandLinear(graph.operand(node, 0));
  const b = graph.op(node) === Op.Power ? a : sums.expandLinear(graph.operand(node, 1));
  return a && b && [a, b];
}

/** The node is something linear plus weight × |place|. */
interface Kink {
  readonly place: Combination;
  readonly weight: number;
}

function kinkOf(known: AnalysisState, node: number): Kink | null {
  const { graph, sums } = known;
  const op = graph.op(node);
  const count = graph.operandCount(node);
  const facts = known.of(node);
  if (facts.convex === facts.concave) return null;
  let place: Combination | null = null;
  if (op === Op.Abs) place = sums.expandLinear(graph.operand(node, 0));
  else if (op === Op.If || ((op === Op.Max || op === Op.Min) && count === 2)) {
    place = sums.expandLinear(graph.operand(node, count - 2), graph.operand(node, count - 1));
  }
  if (!place || place.nodes.length === 0) return null;
  return { place, weight: (op === Op.Abs ? 1 : 0.5) * (facts.convex ? 1 : -1) };
}

/** As in price × MIN(stock, demand) + salvage × MAX(stock − demand, 0). */
function kinksBendUp(known: AnalysisState, terms: Combination, sign: number): boolean {
  const turns = new Map<string, number>();
  for (let k = 0; k < terms.nodes.length; k++) {
    const kink = kinkOf(known, terms.nodes[k]);
    if (!kink) continue;
    const { place } = kink;
    const key = `${directionOf(place)}@${place.constant / place.weights[0]}`;
    const turn = sign * terms.weights[k] * kink.weight * Math.abs(place.weights[0]);
    turns.set(key, (turns.get(key) ?? 0) + turn + ROUNDING * Math.abs(turn));
  }
  for (const turn of turns.values()) if (!(turn >= 0)) return false;
  return true;
}

/** Whether Σ terms is a sum of squares in disguise, so that its square root is convex and has no hole. */
export function isSumOfSquares(known: AnalysisState, terms: Combination): boolean {
  const form = new QuadraticForm();
  const one = { nodes: [ONE], weights: [1] };
  addStrict(form, terms.constant, one, one);
  for (let k = 0; k < terms.nodes.length; k++) {
    const node = terms.nodes[k];
    const weight = terms.weights[k];
    const factors = isQuadratic(known, node) ? factorsOf(known, node) : null;
    if (factors) {
      const a = withOne(factors[0]);
      addStrict(form, weight, a, factors[0] === factors[1] ? a : withOne(factors[1]));
    } else if (known.graph.op(node) === Op.Input)
      addStrict(form, weight, { nodes: [node], weights: [1] }, one);
    else if (!(weight > 0 && known.of(node).convexRoot >= 2)) return false;
  }
  return form.isSemidefinite();
}

function withOne({ nodes, weights, constant }: Combination): Factor {
  return constant === 0 ? { nodes, weights } : { nodes: [...nodes, ONE], weights: [...weights, constant] };
}

/** Adds weight × a × b, less a margin that its rounding can't exceed: |a × b| ≤ (s × a² + b² / s) / 2. */
function addStrict(form: QuadraticForm, weight: number, a: Factor, b: Factor): void {
  if (a.nodes.length === 0 || b.nodes.length === 0) return;
  const margin = ROOT_MARGIN * Math.abs(weight);
  if (a === b) return form.add(weight - margin, a, a);
  const balance = Math.abs(b.weights[0] / a.weights[0]);
  form.add(weight, a, b);
  form.add((-margin * balance) / 2, a, a);
  form.add(-margin / balance / 2, b, b);
}
