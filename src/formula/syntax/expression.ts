import { MAX_COLUMNS, MAX_ROWS, type Area, type Cell } from "../workbook/address.js";
import type { Grid } from "../values/grid.js";
import type { Scalar } from "../values/scalar.js";

export type ValueOperator = "+" | "-" | "*" | "/" | "^" | "&" | "=" | "<>" | "<" | "<=" | ">" | ">=";
/** Range, union and intersection. */
export type ReferenceOperator = ":" | "," | " ";

/** A row or column: counted from the formula's own cell if relative, else from 0. */
export interface Edge {
  readonly index: number;
  readonly relative: boolean;
}

export interface RangeNode {
  readonly kind: "range";
  /** None for the formula's own sheet; the first and last for a range through several sheets. */
  readonly sheets: readonly string[];
  readonly top: Edge;
  readonly left: Edge;
  readonly bottom: Edge;
  readonly right: Edge;
}

/** A defined name, a table's name, or a variable of LET or LAMBDA. */
export interface NameNode {
  readonly kind: "name";
  /** In upper case. */
  readonly name: string;
  /** The sheet written before it; "" where it insists on the workbook's own name. */
  readonly sheet: string | null;
}

export interface TableNode {
  readonly kind: "table";
  /** Null for the table that holds the formula. */
  readonly table: string | null;
  /** None for all of them, else the first and last. */
  readonly columns: readonly string[];
  /** Of "all", "data", "headers", "totals" and "this row". None means the data. */
  readonly sections: readonly string[];
}

export interface UnaryNode {
  readonly kind: "unary";
  readonly operator: "+" | "-" | "%" | "@" | "#";
  readonly operand: Expression;
}

export interface BinaryNode {
  readonly kind: "binary";
  readonly operator: ValueOperator | ReferenceOperator;
  readonly left: Expression;
  readonly right: Expression;
  /** Set on a whole formula that stands in brackets. */
  readonly bracketed?: boolean;
}

/** A call of a worksheet function, or of a LAMBDA by its name. */
export interface CallNode {
  readonly kind: "call";
  /** In upper case, without the prefix that files give newer functions. */
  readonly name: string;
  readonly args: readonly Expression[];
}

export interface LetNode {
  readonly kind: "let";
  readonly names: readonly string[];
  readonly values: readonly Expression[];
  readonly body: Expression;
}

export interface LambdaNode {
  readonly kind: "lambda";
  readonly parameters: readonly string[];
  /** How many of the parameters must be given. */
  readonly required: number;
  readonly body: Expression;
}

/** A formula's syntax tree. It is relative to its cell, so the cells of a fill share one. */
export type Expression =
  | { readonly kind: "constant"; readonly value: Scalar }
  | { readonly kind: "omitted" }
  | { readonly kind: "array"; readonly grid: Grid }
  | { readonly kind: "external"; readonly text: string }
  | { readonly kind: "apply"; readonly callee: Expression; readonly args: readonly Expression[] }
  | RangeNode
  | NameNode
  | TableNode
  | UnaryNode
  | BinaryNode
  | CallNode
  | LetNode
  | LambdaNode;

export function childrenOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "unary":
      return [expression.operand];
    case "binary":
      return [expression.left, expression.right];
    case "call":
      return expression.args;
    case "apply":
      return [expression.callee, ...expression.args];
    case "let":
      return [...expression.values, expression.body];
    case "lambda":
      return [expression.body];
    default:
      return [];
  }
}

/** Relative names wrap round the sheet's edges, which is how a file says "the cell above". `count` is a power of 2. */
export function placeEdge(edge: Edge, home: number, count: number): number {
  return edge.relative ? (home + edge.index) & (count - 1) : edge.index;
}

/** The cells of `sheet` that a range means in a formula at `home`. */
export function placeRange(range: RangeNode, home: Cell, sheet: number): Area {
  const top = placeEdge(range.top, home.row, MAX_ROWS);
  const bottom = placeEdge(range.bottom, home.row, MAX_ROWS);
  const left = placeEdge(range.left, home.column, MAX_COLUMNS);
  const right = placeEdge(range.right, home.column, MAX_COLUMNS);
  return {
    sheet,
    top: Math.min(top, bottom),
    left: Math.min(left, right),
    bottom: Math.max(top, bottom),
    right: Math.max(left, right),
  };
}

/** Whether a range is one cell of the formula's own sheet, wherever the formula is. */
export const isOwnCell = ({ sheets, top, left, bottom, right }: RangeNode): boolean =>
  sheets.length === 0 &&
  top.index === bottom.index &&
  top.relative === bottom.relative &&
  left.index === right.index &&
  left.relative === right.relative;
