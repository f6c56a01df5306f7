import type { FilledFold } from "../../graph.js";
import { completed, derived, type Facts, isFixed, isStraight, unknown } from "./abstract-value.js";
import type { Knowledge } from "./analysis-state.js";

export interface ProvableFold extends FilledFold {
  factsFrom(operands: readonly Facts[]): Facts;
}

/** The arguments that may move, if they are linear. All the others must be fixed. */
const LINEAR_IN: Partial<Record<string, readonly number[]>> = { PMT: [2, 3], PV: [2, 3], FV: [2, 3] };
const LOG_CONCAVE_IN: Partial<Record<string, readonly number[]>> = {
  NORMSDIST: [0],
  "NORM.S.DIST": [0],
  NORMDIST: [0, 1],
  "NORM.DIST": [0, 1],
};

/** A loan's figures are linear in its amounts, and a normal distribution's logarithm is concave. */
export function callFacts(known: Knowledge, node: number): Facts {
  const fold = known.graph.filledFold(node) as ProvableFold | undefined;
  if (fold)
    return fold.factsFrom(
      Array.from({ length: known.graph.operandCount(node) }, (_, at) => known.ofOperand(node, at)),
    );
  const name = known.graph.functionName(node);
  const free = LINEAR_IN[name] ?? LOG_CONCAVE_IN[name];
  if (!free) return unknown();
  for (let position = 0; position < known.graph.operandCount(node); position++) {
    const facts = known.ofOperand(node, position);
    if (!facts.total || !(free.includes(position) ? isStraight(facts) : isFixed(facts))) return unknown();
  }
  const result = { ...derived(-Infinity, Infinity, known.ofOperand(node, free[0])), total: false };
  if (LINEAR_IN[name]) return completed({ ...result, convex: true, concave: true });
  return completed({
    ...result,
    low: 0,
    high: isCumulative(known, node) ? 1 : Infinity,
    concaveRoot: Infinity,
  });
}

/** Whether a node is the area under a normal curve. One less that area is its mirror image. */
export function isCumulative({ graph, sums }: Knowledge, node: number): boolean {
  const name = graph.functionName(node);
  if (!LOG_CONCAVE_IN[name]) return false;
  return name === "NORMSDIST" || Math.abs(sums.constantAt(node, graph.operandCount(node) - 1)) > 0;
}
