import { type FilledColumn, Op } from "../../graph.js";
import { pointAt, times } from "../../interval.js";
import { completed, constant, derived, type AbstractValue, isAffine, unknown } from "./abstract-value.js";
import { sum } from "./sums-and-products.js";
import { power } from "./powers-and-logs.js";
import { factsFrom } from "./rules.js";
import { scaled } from "./scaling.js";

/**
 * Proves all of some filled rows at once, from the range of each column of data. Unknown wherever the rows one by
 * one would tell more: a linear form, or the edges of where the model has a value.
 */
export function filledColumnFacts(column: FilledColumn, operands: readonly AbstractValue[]): AbstractValue {
  const { template, root, rowCount } = column;
  const facts = [...operands];
  for (let node = template.inputCount; node < root; node++) facts[node] = factsOfRow(column, node, facts);
  const row = facts[template.operand(root, 0)];
  const op = template.op(root);
  const { lo, hi } = times(pointAt(rowCount), { lo: row.low, hi: row.high });
  const all = op === Op.Sum ? { ...sum(row, row), low: lo, high: hi } : factsFrom(op, null, [row, row]);
  return isAffine(all) ? unknown() : completed(all);
}

/** What holds for this node in every row. */
function factsOfRow(
  { template, data }: FilledColumn,
  node: number,
  facts: readonly AbstractValue[],
): AbstractValue {
  const op = template.op(node);
  if (op === Op.Constant) return constant(template.payload(node));
  if (op === Op.Column) return factsOfData(data[template.payload(node)]);
  const nodes = Array.from({ length: template.operandCount(node) }, (_, k) => template.operand(node, k));
  const operands = nodes.map((operand) => facts[operand]);
  const [a, b] = operands;
  const [isFixedA, isFixedB] = nodes.map((operand) =>
    [Op.Constant, Op.Column].includes(template.op(operand)),
  );
  if (op === Op.Power && !(isFixedB && b.low === b.high)) return unknown();
  if (op === Op.Multiply && (isFixedA || isFixedB)) return isFixedA ? timesData(b, a) : timesData(a, b);
  if (op === Op.Divide && isFixedA) return timesData(power(b, -1), a);
  if (op === Op.Divide && isFixedB && (b.low > 0 || b.high < 0))
    return inBoth(scaled(a, 1, b.low), scaled(a, 1, b.high));
  const operator = template.operator(node)!;
  const ranges = operands.map(({ low, high }) => ({ lo: low, hi: high }));
  if (op === Op.Power || nodes.length === 1) operator.narrow?.({ lo: -Infinity, hi: Infinity }, ranges);
  return ranges[0].lo > a.low && isAffine(a) ? unknown() : factsFrom(op, operator, operands);
}

function factsOfData(column: Float64Array): AbstractValue {
  let [low, high] = [Infinity, -Infinity];
  for (let row = 0; row < column.length; row++) {
    if (column[row] < low) low = column[row];
    if (column[row] > high) high = column[row];
  }
  return inBoth(constant(low), constant(high));
}

const timesData = (a: AbstractValue, data: AbstractValue): AbstractValue =>
  inBoth(scaled(a, data.low), scaled(a, data.high));

/** What holds for two multiples of one function, and so for any multiple between them. */
function inBoth(a: AbstractValue, b: AbstractValue): AbstractValue {
  const result = derived(Math.min(a.low, b.low), Math.max(a.high, b.high), a, b);
  result.convex = a.convex && b.convex;
  result.concave = a.concave && b.concave;
  result.convexRoot = Math.min(a.convexRoot, b.convexRoot);
  result.concaveRoot = Math.max(a.concaveRoot, b.concaveRoot);
  return completed(result);
}
