import type { Cell } from "../formula/workbook/address.js";
import type { ErrorValue, Scalar } from "../formula/values/scalar.js";
import type { Operator } from "./operators/operator.js";
import type { Steps } from "./steps.js";

/**
 * What a node calculates from its operands a, b, c… Every value is a number: TRUE and FALSE are 1 and 0,
 * and any error value or overflow is NaN, which spreads to whatever uses it, except through If and IfError.
 */
export enum Op {
  /** The input whose position is the node's `payload`. */
  Input,
  /** The number in `payload`. */
  Constant,
  /** Only in a filled column's template: a number for each row, from the column of data that `payload` names. */
  Column,
  Add,
  Subtract,
  Multiply,
  Divide,
  /** a ^ b, as Excel has it: no value for 0 ^ b with b ≤ 0, or for a < 0 with a fractional b other than 1/3, 1/5… */
  Power,
  Negate,
  Abs,
  Sqrt,
  Exp,
  Ln,
  /** Sum, Max and Min take any number of operands. */
  Sum,
  Max,
  Min,
  /** Numbers that agree to 15 digits compare as equal. */
  Less,
  LessOrEqual,
  Equal,
  /** b where a ≠ 0, else c. The branch not taken may be NaN. */
  If,
  /** a, or b where a is NaN. */
  IfError,
  /** A lookup of a in a fixed table of tiers; `steps` has the table. */
  Steps,
  /** Any other function of numbers. It is opaque unless it has an `operator`, as SIN and ROUND do. */
  Call,
  /** The sum, maximum or minimum of a `filledColumn`, as a function of the moving cells that its rows share. */
  Reduce,
  /** A formula that only the general evaluator can calculate. Its operands are all that it may read. */
  General,
}

export const isLeaf = (op: Op): boolean => op === Op.Input || op === Op.Constant || op === Op.Column;

/** What an opaque Call node calculates. Anything but a finite number is an error value. */
export type NumberFunction = (...operands: number[]) => Scalar;

/** What a General node calculates, from its operands' exact values. Only other General nodes can use a list. */
export type GeneralFunction = (operands: readonly Exact[]) => Exact;
export type Exact = Scalar | readonly Scalar[];

/** A worksheet function that has been written out in operators, whose own errors they needn't tell apart. */
export interface Origin {
  /** The nodes of its moving arguments, in order. The first that is an error is the result. */
  readonly args: readonly number[];
  /** What it gives for their numbers. */
  readonly calculate?: NumberFunction;
}

/** A formula that is filled down a column, kept once, and the reduction of its rows. */
export interface FilledColumn {
  /** One row's arithmetic. Its inputs are the operands of the Reduce node. */
  readonly template: Graph;
  /** The data that the template's Column nodes stand for, all of one length. */
  readonly data: readonly Float64Array[];
  readonly rowCount: number;
  /** The template's last node: a Sum, Max or Min, whose one operand stands for all the rows. */
  readonly root: number;
  valueAt(operands: ArrayLike<number>): number;
  /** The error in its value, given those in its operands. All are counted in roundings. */
  errorAt(operands: readonly number[], errors: readonly number[]): number;
}

/** A graph as arrays by node, for passes over all of it. They are quick even before the engine has optimised them. */
export interface Nodes {
  readonly ops: Uint8Array;
  readonly payloads: Float64Array;
  /** Node n's operands are `operands[starts[n]]` up to, but without, `operands[starts[n + 1]]`. */
  readonly starts: Int32Array;
  readonly operands: Int32Array;
}

/**
 * The moving cells as plain arithmetic on numbers, with everything fixed folded into constants.
 * Nodes are numbered so that operands come before their users, and of equal nodes only the first is ever an operand.
 */
export interface Graph extends Nodes {
  readonly size: number;
  /** Input i is node i. */
  readonly inputCount: number;
  /** Whether it has a Reduce node. */
  readonly hasFilledFolds: boolean;
  /** The same nodes with the operands that their own formulas gave them, before equal ones were shared. */
  readonly asWritten: Graph;
  op(node: number): Op;
  operandCount(node: number): number;
  operand(node: number, position: number): number;
  payload(node: number): number;
  /** Which error a constant without a value stands for. */
  errorOf(node: number): ErrorValue;
  /** Set for the last node of a function that has been written out. */
  origin(node: number): Origin | undefined;
  steps(node: number): Steps;
  /** Null for a leaf or an opaque node. */
  operator(node: number): Operator | null;
  numberFunction(node: number): NumberFunction;
  generalFunction(node: number): GeneralFunction;
  filledColumn(node: number): FilledColumn;
  /** The cell whose formula the node is part of; null for inputs and constants. */
  cell(node: number): Cell | null;
}

/** Each input's limits, by its position; ±Infinity where it has none. */
export interface Bounds {
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
}

/** One term of a weighted sum of nodes. */
export interface WeightedNode {
  readonly node: number;
  readonly weight: number;
}
