import { areaOf, type Area, type Cell } from "../../formula/workbook/address.js";
import type { Expression } from "../../formula/syntax/expression.js";
import type { Source } from "../../compile/source.js";

export type Comparison = "<=" | ">=" | "=";
export type Wholeness = "int" | "bin";
export type Relation = Comparison | Wholeness;

export interface Side {
  readonly expression: Source;
  /** The cells that it refers to, if it is no more than a reference. */
  readonly area: Area | null;
}

/** One constraint as the user wrote it. Its sides may be ranges, which stand for many. */
export interface Rule {
  /** The cell that messages name. */
  readonly source: Cell;
  /** The cell that stands for its left side among the prices, unless that side is a range. */
  readonly at: Cell;
  readonly label: string | null;
  readonly left: Side;
  readonly relation: Relation;
  /** Null for whole numbers. */
  readonly right: Side | null;
  /** Both sides are typed numbers, as when a value was pasted over a formula. */
  readonly typed?: boolean;
  /** Its left side is a test that isn't taken apart, such as an OR. It counts as 1 or 0, and has no price. */
  readonly opaque?: boolean;
}

export const cellSide = (cell: Cell): Side => ({ expression: areaOf(cell), area: areaOf(cell) });

export function numberSide(value: number, cell: Cell): Side {
  return { expression: { cell, tree: { kind: "constant", value } }, area: null };
}

/** The rule that a test must come out TRUE, or else FALSE. */
export function testRule(
  test: Expression,
  cell: Cell,
  holds: boolean,
): Omit<Rule, "source" | "at" | "label"> {
  const tree: Expression = { kind: "call", name: holds ? "AND" : "OR", args: [test] };
  const left = { expression: { cell, tree }, area: null };
  return { left, relation: holds ? ">=" : "<=", right: numberSide(Number(holds), cell), opaque: true };
}

export const sidesOf = ({ left, right }: Rule): Side[] => (right ? [left, right] : [left]);

export const REVERSED: Record<Comparison, Comparison> = { "<=": ">=", ">=": "<=", "=": "=" };
