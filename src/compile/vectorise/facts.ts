import { Op } from "../../ir/graph.js";
import {
  difference,
  maximum,
  minimum,
  product,
  quotient,
  sum,
} from "../../ir/analysis/curvature/arithmetic.js";
import { absolute, exponential, logarithm, parityOf, power } from "../../ir/analysis/curvature/curves.js";
import {
  completed,
  constant,
  derived,
  type Facts,
  isStraight,
  unknown,
} from "../../ir/analysis/curvature/abstract-value.js";
import { scaled } from "../../ir/analysis/curvature/scaling.js";
import type { Template } from "./template.js";

const UNARY: Partial<Record<Op, (a: Facts) => Facts>> = {
  [Op.Abs]: absolute,
  [Op.Sqrt]: (a) => power(a, 0.5),
  [Op.Exp]: exponential,
  [Op.Ln]: logarithm,
};
const BINARY: Partial<Record<Op, (a: Facts, b: Facts) => Facts>> = {
  [Op.Add]: sum,
  [Op.Subtract]: difference,
  [Op.Multiply]: product,
  [Op.Divide]: quotient,
  [Op.Max]: maximum,
  [Op.Min]: minimum,
};

/**
 * Proves all of some filled rows at once, from the range of each column of data. Unknown wherever the rows one by
 * one would tell more: a linear form, or the edges of where the model has a value.
 */
export function filledRowFacts(template: Template, root: number, operands: readonly Facts[]): Facts {
  const { graph, rows } = template;
  const facts = [...operands];
  for (let node = graph.inputCount; node < root; node++) facts[node] = factsOfRow(template, node, facts);
  const row = facts[graph.operand(root, 0)];
  const isSum = graph.op(root) === Op.Sum;
  const all = isSum
    ? { ...sum(row, row), low: rows * row.low, high: rows * row.high }
    : BINARY[graph.op(root)]!(row, row);
  return isStraight(all) ? unknown() : completed(all);
}

/** What holds for this node in every row. */
function factsOfRow(template: Template, node: number, facts: readonly Facts[]): Facts {
  const { graph } = template;
  const op = graph.op(node);
  if (op === Op.Constant) return factsOfData(template, graph.payload(node));
  const [first, second] = [graph.operand(node, 0), graph.operand(node, graph.operandCount(node) - 1)];
  const [a, b] = [facts[first], facts[second]];
  const [isFixedA, isFixedB] = [first, second].map((operand) => graph.op(operand) === Op.Constant);
  const exponent = op === Op.Power && isFixedB && b.low === b.high ? b.low : NaN;
  const needsSign = op === Op.Sqrt || op === Op.Ln || (op === Op.Power && Number.isNaN(parityOf(exponent)));
  if (needsSign && a.low < 0 && isStraight(a)) return unknown();
  if (op === Op.Power) return Number.isNaN(exponent) ? unknown() : power(a, exponent);
  if (op === Op.Multiply && (isFixedA || isFixedB)) return isFixedA ? timesData(b, a) : timesData(a, b);
  if (op === Op.Divide && isFixedA) return timesData(power(b, -1), a);
  if (op === Op.Divide && isFixedB && (b.low > 0 || b.high < 0))
    return inBoth(scaled(a, 1, b.low), scaled(a, 1, b.high));
  return UNARY[op]?.(a) ?? BINARY[op]!(a, b);
}

function factsOfData(template: Template, payload: number): Facts {
  const column = template.columnOf(payload);
  if (!column) return constant(payload);
  let [low, high] = [Infinity, -Infinity];
  for (let row = 0; row < column.length; row++) {
    if (column[row] < low) low = column[row];
    if (column[row] > high) high = column[row];
  }
  return inBoth(constant(low), constant(high));
}

const timesData = (a: Facts, data: Facts): Facts => inBoth(scaled(a, data.low), scaled(a, data.high));

/** What holds for two multiples of one function, and so for any multiple between them. */
function inBoth(a: Facts, b: Facts): Facts {
  const result = derived(Math.min(a.low, b.low), Math.max(a.high, b.high), a, b);
  result.convex = a.convex && b.convex;
  result.concave = a.concave && b.concave;
  result.convexRoot = Math.min(a.convexRoot, b.convexRoot);
  result.concaveRoot = Math.max(a.concaveRoot, b.concaveRoot);
  return completed(result);
}
