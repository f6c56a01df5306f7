import { type Bounds, Op } from "../../graph.js";
import type { AnalysisState } from "./analysis-state.js";

/** Zero times an end at infinity is zero. */
const times = (a: number, b: number): number => (a === 0 || b === 0 ? 0 : a * b);

/**
 * Most nodes are linear, and need only their range: this is the quick way to it. It rounds as the sheet does, which
 * never reverses an order, so x / 10 − 0.1 for x ≥ 1 is known not to be negative. Constants have theirs already.
 */
export function setLinearRange(
  { graph, sums, lows, highs }: AnalysisState,
  node: number,
  bounds: Bounds,
): void {
  const { ops, payloads, starts, operands } = graph;
  const op = ops[node];
  let low = 0;
  let high = 0;
  if (op === Op.Add || op === Op.Sum || op === Op.Subtract) {
    for (let first = starts[node], at = first; at < starts[node + 1]; at++) {
      const isTaken = op === Op.Subtract && at > first;
      low += isTaken ? -highs[operands[at]] : lows[operands[at]];
      high += isTaken ? -lows[operands[at]] : highs[operands[at]];
    }
  } else if (op === Op.Input) {
    low = bounds.lower[payloads[node]];
    high = bounds.upper[payloads[node]];
  } else {
    const moving = op === Op.Multiply && Number.isFinite(sums.constantAt(node, 0)) ? 1 : 0;
    const factor = op === Op.Multiply ? sums.constantAt(node, 1 - moving) : op === Op.Negate ? -1 : 1;
    const divisor = op === Op.Divide ? sums.constantAt(node, 1) : 1;
    const operand = operands[starts[node] + moving];
    const first = times(lows[operand], factor) / divisor;
    const second = times(highs[operand], factor) / divisor;
    low = Math.min(first, second);
    high = Math.max(first, second);
  }
  // Bounds that cross, or a range that overflows, say nothing.
  const isRange = low <= high && low < Infinity && high > -Infinity;
  lows[node] = isRange ? low : -Infinity;
  highs[node] = isRange ? high : Infinity;
}
