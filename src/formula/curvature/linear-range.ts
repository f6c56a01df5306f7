import { Op } from "../graph/graph.js";
import type { Knowledge } from "./knowledge.js";
import { times } from "./scaling.js";

/** Each input's limits, by its position; ±Infinity where it has none. */
export interface Bounds {
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
}

/** Most nodes are linear, and need only their range: this is the quick way to it. */
export function setLinearRange({ graph, sums, lows, highs }: Knowledge, node: number, bounds: Bounds): void {
  const op = graph.op(node);
  let low = 0;
  let high = 0;
  if (op === Op.Constant) {
    low = high = graph.payload(node);
  } else if (op === Op.Input) {
    low = bounds.lower[graph.payload(node)];
    high = bounds.upper[graph.payload(node)];
  } else if (op === Op.Add || op === Op.Sum || op === Op.Subtract) {
    for (let k = 0, count = graph.operandCount(node); k < count; k++) {
      const operand = graph.operand(node, k);
      const isTaken = op === Op.Subtract && k > 0;
      low += isTaken ? -highs[operand] : lows[operand];
      high += isTaken ? -lows[operand] : highs[operand];
    }
  } else {
    const moving = op === Op.Multiply && Number.isFinite(sums.constantAt(node, 0)) ? 1 : 0;
    const factor = op === Op.Multiply ? sums.constantAt(node, 1 - moving) : op === Op.Negate ? -1 : 1;
    const divisor = op === Op.Divide ? sums.constantAt(node, 1) : 1;
    const first = times(lows[graph.operand(node, moving)], factor) / divisor;
    const second = times(highs[graph.operand(node, moving)], factor) / divisor;
    low = Math.min(first, second);
    high = Math.max(first, second);
  }
  // Bounds that cross, or a range that overflows, say nothing.
  const isRange = low <= high && low < Infinity && high > -Infinity;
  lows[node] = isRange ? low : -Infinity;
  highs[node] = isRange ? high : Infinity;
}
