import type { Cell } from "../../formula/workbook/address.js";
import { hasValue } from "../../ir/as-number.js";
import { GraphBuilder } from "../../ir/builder.js";
import { Op } from "../../ir/graph.js";
import { PRIMITIVES } from "../../ir/operators/index.js";
import { ColumnRunner } from "../../ir/vm/column-runner.js";
import { agree } from "../lower/agreement.js";
import type { Algebra, Fold } from "../lower/algebra.js";
import { ARITHMETIC, lowerOperator } from "../lower/infix.js";
import { kindOf, Moving, type Term } from "../lower/term.js";
import type { Terms } from "../lower/terms.js";
import type { Part } from "../plain-trees.js";
import type { FilledColumn } from "./find.js";

/** The most moving cells that the rows may share. */
const MOST_OPERANDS = 16;
const FIXED = -1;
/** Thrown where the rows must be lowered one by one after all. */
const UNLIKE = Symbol("unlike");

/** A value that differs from row to row. */
class Lanes {
  constructor(
    /** At the inputs' present values. */
    readonly values: Float64Array,
    /** In the template, or FIXED. */
    readonly node: number,
    readonly isLogical = false,
  ) {}
}

type Value = Term | Lanes;

/**
 * The sum, maximum or minimum of some filled rows as one node, at a cost that hardly grows with their number.
 * It refuses nothing: where they are at all unusual, or differ from Excel's values, it gives undefined.
 */
export function foldColumns(
  op: Fold,
  ofSquares: boolean,
  last: FilledColumn,
  algebra: Algebra,
  terms: Terms,
): Term | undefined {
  try {
    return new Lowering(last.saved.length, algebra, terms).fold(op, ofSquares, last);
  } catch (error) {
    if (error !== UNLIKE) throw error;
    return undefined;
  }
}

class Lowering {
  private readonly template = new GraphBuilder(MOST_OPERANDS);
  private readonly data: Float64Array[] = [];
  private readonly operands: Moving[] = [];
  private readonly lowered = new Map<FilledColumn, Lanes>();
  /** A linear sum is better lowered by rows, which gives its coefficients. */
  private isNonlinear = false;
  /**
   * Whether some row is an error, or differs from Excel's value. That ends the try only at the last, so that the
   * shared cells which it has lowered by then don't depend on the data.
   */
  private hasOddRow = false;

  constructor(
    private readonly rows: number,
    private readonly algebra: Algebra,
    private readonly terms: Terms,
  ) {}

  fold(op: Fold, ofSquares: boolean, last: FilledColumn): Term {
    const column = this.column(last);
    const { node } = ofSquares ? (this.apply(Op.Power, column, 2) as Lanes) : column;
    if (node === FIXED || (op === Op.Sum && !this.isNonlinear)) throw UNLIKE;
    this.terms.markReadWhole?.([...this.lowered.keys()].map(({ area }) => area));
    if (this.hasOddRow) throw UNLIKE;
    const { template, data, rows } = this;
    return this.algebra.reduce(new ColumnRunner(template, data, rows, template.add(op, node)), this.operands);
  }

  private column(column: FilledColumn): Lanes {
    let lanes = this.lowered.get(column);
    if (lanes) return lanes;
    const { tree, leaves, saved } = column;
    const value = tree ? this.part(tree.root, leaves) : new Lanes(saved, FIXED);
    if (!(value instanceof Lanes) || value.isLogical) throw UNLIKE;
    const values = tree
      ? checked(value.values, saved)
      : column.isOpaque && saved.includes(NaN)
        ? null
        : saved;
    this.hasOddRow ||= !values;
    lanes = new Lanes(values ?? saved, value.node);
    this.lowered.set(column, lanes);
    return lanes;
  }

  private leaf(leaf: Cell | FilledColumn): Value {
    if ("area" in leaf) return this.column(leaf);
    const term = this.terms.value(leaf.sheet, leaf.row, leaf.column);
    if (kindOf(term) !== "number") throw UNLIKE;
    return term;
  }

  private part({ kind, value, operator, parts }: Part, leaves: FilledColumn["leaves"]): Value {
    if (kind === "leaf") return this.leaf(leaves[value]);
    if (kind === "number") return value;
    if (kind === "choice") return this.choice(parts, leaves);
    const values = parts.map((part) => this.part(part, leaves));
    if (kind === "unary") return this.apply(value, values[0]);
    if (kind === "fold" && values.length < 2) throw UNLIKE;
    if (kind === "fold") return values.reduce((a, b) => this.apply(value === Op.Sum ? Op.Add : value, a, b));
    const [a, b] = values;
    if (!(a instanceof Lanes || b instanceof Lanes)) return lowerOperator(operator, a, b, this.algebra);
    const op = ARITHMETIC[operator];
    if (op !== undefined) return this.apply(op, a, b);
    if (!values.every(isFixedNumber)) throw UNLIKE;
    const test =
      operator === "=" || operator === "<>" ? Op.Equal : operator.length === 1 ? Op.Less : Op.LessOrEqual;
    const holds = operator[0] === ">" ? this.calculate(test, b, a) : this.calculate(test, a, b);
    return new Lanes(
      operator === "<>" ? this.calculate(Op.Equal, new Lanes(holds, FIXED), 0) : holds,
      FIXED,
      true,
    );
  }

  /** Only the proof for a single row can tell whether moving branches meet. */
  private choice(parts: readonly Part[], leaves: FilledColumn["leaves"]): Value {
    const test = this.part(parts[0], leaves);
    if (typeof test !== "object") return this.part(parts[test ? 1 : 2], leaves);
    if (moves(test)) throw UNLIKE;
    const [yes, no] = parts.slice(1).map((part) => this.part(part, leaves));
    if (![yes, no].every(isFixedNumber)) throw UNLIKE;
    return new Lanes(this.calculate(Op.If, test, yes, no), FIXED);
  }

  private apply(op: Op, a: Value, b?: Value): Value {
    if (!(a instanceof Lanes || b instanceof Lanes))
      return b === undefined ? this.algebra.unary(op, a) : this.algebra.binary(op, a, b);
    const values = b === undefined ? this.calculate(op, a) : this.calculate(op, a, b);
    if (!moves(a) && !moves(b)) return new Lanes(values, FIXED);
    const scales = op === Op.Multiply ? !moves(a) || !moves(b) : op === Op.Divide && !moves(b);
    this.isNonlinear ||= op !== Op.Add && op !== Op.Subtract && !scales;
    return new Lanes(values, this.template.add(op, this.nodeOf(a), b === undefined ? -1 : this.nodeOf(b)));
  }

  private calculate(op: Op, ...operands: Value[]): Float64Array {
    const values = calculateAll(
      op,
      this.rows,
      operands.map((operand) => this.valuesOf(operand)),
    );
    this.hasOddRow ||= !values;
    return values ?? new Float64Array(this.rows);
  }

  /** One for each row, or one for them all. */
  private valuesOf(value: Value): Float64Array {
    if (value instanceof Lanes) return value.values;
    if (kindOf(value) !== "number") throw UNLIKE;
    const number = this.algebra.presentValue(value);
    this.hasOddRow ||= typeof number !== "number";
    return Float64Array.of(typeof number === "number" ? number : 0);
  }

  private nodeOf(value: Value): number {
    const { template, operands, data } = this;
    if (value instanceof Lanes && value.node !== FIXED) return value.node;
    if (value instanceof Lanes)
      return template.addAll(Op.Column, [], (data.indexOf(value.values) + 1 || data.push(value.values)) - 1);
    if (!(value instanceof Moving)) return template.constant(value as number);
    const place = operands.findIndex(({ node }) => node === value.node) + 1 || operands.push(value);
    if (place > MOST_OPERANDS) throw UNLIKE;
    return place - 1;
  }
}

const moves = (value?: Value): boolean =>
  value instanceof Lanes ? value.node !== FIXED : value instanceof Moving;

const isFixedNumber = (value: Value): boolean =>
  !moves(value) && !(value instanceof Lanes && value.isLogical);

/** Each operand has a number for each row, or one for them all. Null if a row is an error. */
function calculateAll(op: Op, rows: number, operands: readonly Float64Array[]): Float64Array | null {
  const operator = PRIMITIVES[op]!;
  const values = new Float64Array(rows);
  const numbers = new Float64Array(operands.length);
  for (let row = 0; row < rows; row++) {
    for (let k = 0; k < numbers.length; k++) numbers[k] = operands[k][operands[k].length > 1 ? row : 0];
    values[row] = operator.value(numbers);
    if (!hasValue(values[row])) return null;
  }
  return values;
}

/** Excel's values where it has them, or null unless they agree with ours. */
function checked(ours: Float64Array, saved: Float64Array): Float64Array | null {
  const values = ours.slice();
  for (let row = 0; row < ours.length; row++) {
    if (ours[row] === saved[row] || Number.isNaN(saved[row])) continue;
    if (!agree(ours[row], saved[row])) return null;
    values[row] = saved[row];
  }
  return values;
}
