import { type Cell, cellKey } from "../../formula/workbook/address.js";
import { ErrorValue, type Scalar } from "../../formula/values/scalar.js";
import { hasValue } from "../../ir/as-number.js";
import { Op } from "../../ir/graph.js";
import type { Algebra } from "./algebra.js";

/** Shares of a number's size. A saved value may have only 15 digits. */
const SAVED = 1e-14;
const PLAINLY_EQUAL = 1e-11;
/** Excel stops short in IRR, RATE and the inverses of distributions. */
const ITERATED = 1e-7;
const SAFETY = 4;

/** Whether two values are the same but for rounding. Which error is which shows in the cells that test for it. */
export function agree(ours: Scalar, excels: Scalar, share = PLAINLY_EQUAL): boolean {
  if (typeof ours === "number" && typeof excels === "number")
    return Math.abs(ours - excels) <= share * Math.abs(excels);
  return ours === excels || (ours instanceof ErrorValue && excels instanceof ErrorValue);
}

/** The same, where we can't see inside the calculation. Excel turns what is left of a cancellation into 0. */
export function roughlyAgree(ours: Scalar, excels: Scalar): boolean {
  return agree(ours, excels, ITERATED) || (excels === 0 && typeof ours === "number" && Math.abs(ours) < 1e-9);
}

/**
 * How far rounding could take Excel's value of a cell from ours. The cells that it reads hold Excel's own values,
 * so only this one formula counts: each of its steps is tried with its operands moved by their own leeway.
 */
export function leeway(result: number, cell: Cell, algebra: Algebra): number {
  const { graph, present } = algebra;
  const key = cellKey(cell.sheet, cell.row, cell.column);
  const own = new Set([result]);
  for (const node of own) {
    for (const operand of present.operandsOf(node)) {
      const home = graph.cell(operand);
      if (home && cellKey(home.sheet, home.row, home.column) === key) own.add(operand);
    }
  }
  const leeways = new Map<number, number>();
  const leewayOf = (node: number) => leeways.get(node) ?? SAVED * Math.abs(present.number(node) || 0);
  for (const node of [...own].sort((a, b) => a - b)) {
    const op = graph.op(node);
    const value = present.number(node);
    let total =
      (op === Op.Call || op === Op.Reduce || op === Op.General || graph.origin(node) ? ITERATED : SAVED) *
      Math.abs(value || 0);
    for (const operand of present.operandsOf(node)) {
      const isOpaque = op === Op.General || (isFold(op) && graph.operandCount(node) > 2);
      total += isOpaque ? leewayOf(operand) : effect(node, operand, leewayOf(operand), algebra);
    }
    leeways.set(node, total);
  }
  return SAFETY * leewayOf(result);
}

const isFold = (op: Op) => op === Op.Sum || op === Op.Max || op === Op.Min;

function effect(node: number, operand: number, shift: number, { present }: Algebra): number {
  const value = present.number(operand);
  let largest = 0;
  for (const moved of [value - shift, value + shift]) {
    present.set(operand, moved);
    const change = Math.abs(present.outcome(node) - present.number(node));
    if (hasValue(change)) largest = Math.max(largest, change);
  }
  present.set(operand, value);
  return largest;
}
