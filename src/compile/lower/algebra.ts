import type { Calendar } from "../../formula/values/calendar.js";
import { toNumber } from "../../formula/values/coerce.js";
import { checked, raise } from "../../formula/values/value-operators.js";
import { DIV0, ErrorValue, NUM, type Scalar, VALUE } from "../../formula/values/scalar.js";
import { hasValue, numberOf } from "../../ir/as-number.js";
import type { GraphBuilder } from "../../ir/builder.js";
import { type FilledColumn, type GeneralFunction, type NumberFunction, Op } from "../../ir/graph.js";
import { grown } from "../../ir/grown.js";
import { MOST_GRAPH_ITEMS } from "../limits.js";
import { PRIMITIVES } from "../../ir/operators/index.js";
import type { Operator } from "../../ir/operators/operator.js";
import type { Steps } from "../../ir/steps.js";
import { Valuation } from "../../ir/valuation.js";
import { isMoving, type Kind, Mixed, Moving, type Term } from "./term.js";

/** Short sums and maxima become chains of two operands, which a filled-down column runs as loops. */
const LONGEST_CHAIN = { [Op.Sum]: 12, [Op.Max]: 4, [Op.Min]: 4 };
export type Fold = keyof typeof LONGEST_CHAIN;

/** Numbers far from overflow. */
const ORDINARY = { lo: -1e100, hi: 1e100 };

/** Arithmetic on terms: fixed ones are calculated at once, and moving ones make nodes. */
export class Algebra {
  /** Every node's value at the inputs' present values. */
  readonly present: Valuation;

  /** @param fallible has 1 for each node that could be an error at some point, overflow apart. */
  constructor(
    readonly graph: GraphBuilder,
    readonly calendar: Calendar,
    private readonly refuseAsTooLarge: () => never,
    public fallible = new Uint8Array(graph.ops.length),
  ) {
    this.present = new Valuation(graph, graph.ops.length);
  }

  canFail(term: Term): boolean {
    return term instanceof Moving ? this.fallible[term.node] === 1 : term instanceof ErrorValue;
  }

  presentValue(term: Term): Scalar {
    return term instanceof Moving ? term.scalarOf(this.present.exact(term.node)) : term;
  }

  /** The term as an operator takes it: a number, an error, or a Moving whose node holds that number. */
  number(term: Term): Term {
    if (term instanceof Moving) return term instanceof Mixed ? term.asNumber : term;
    return typeof term === "number" ? term : toNumber(term, this.calendar);
  }

  /** The same, with an error for a text that we can't read as Excel would. */
  numberOrError(term: Term): Term {
    return typeof term === "string" && !hasValue(numberOf(term)) ? VALUE : this.number(term);
  }

  /** The node of the term's number. */
  node(term: Term): number {
    if (typeof term === "number") return this.finish(this.graph.constant(term), false, term);
    const number = this.numberOrError(term);
    if (number instanceof Moving) return number.node;
    return typeof number === "number"
      ? this.node(number)
      : this.finish(this.graph.failure(number as ErrorValue), true);
  }

  unary(op: Op, term: Term): Term {
    const a = this.number(term);
    if (!(a instanceof Moving)) return typeof a === "number" ? fold(op, a, 0) : a;
    const fallible = this.fallible[a.node] === 1 || (op !== Op.Negate && op !== Op.Abs);
    const value = operate(op, this.present.number(a.node), 0);
    return new Moving(this.finish(this.graph.add(op, a.node), fallible, value), "number");
  }

  binary(op: Op, left: Term, right: Term): Term {
    const a = typeof left === "number" ? left : this.number(left);
    const b = typeof right === "number" ? right : this.number(right);
    if (!(a instanceof Moving || b instanceof Moving))
      return typeof a !== "number" ? a : typeof b !== "number" ? b : fold(op, a, b);
    // A coefficient of 0 must not tie an input to a block that it has nothing to do with.
    if (op === Op.Multiply && (a === 0 || b === 0) && !this.canFail(a) && !this.canFail(b))
      return new Moving(this.node(0), "number");
    const first = a instanceof Moving ? a.node : this.node(a);
    const second = b instanceof Moving ? b.node : this.node(b);
    const fallible = this.fallible[first] === 1 || this.fallible[second] === 1 || canFailItself(op, b);
    const value = operate(op, this.present.number(first), this.present.number(second));
    const node = this.finish(this.graph.add(op, first, second), fallible, value);
    return new Moving(node, isComparison(op) ? "logical" : "number");
  }

  // These leave out a step that changes nothing.

  plus(a: Term, b: Term): Term {
    return a === 0 ? b : b === 0 ? a : this.binary(Op.Add, a, b);
  }

  minus(a: Term, b: Term): Term {
    return b === 0 ? a : this.binary(Op.Subtract, a, b);
  }

  times(a: Term, b: Term): Term {
    return a === 1 ? b : b === 1 ? a : this.binary(Op.Multiply, a, b);
  }

  over(a: Term, b: Term): Term {
    return b === 1 ? a : this.binary(Op.Divide, a, b);
  }

  negated(term: Term): Term {
    return this.unary(Op.Negate, term);
  }

  /** IF, on terms that are taken as numbers. */
  either(test: Term, yes: Term, no: Term, kind: Kind = "number"): Term {
    if (test instanceof Moving) return this.choose(Op.If, [test, yes, no], kind);
    return test instanceof ErrorValue ? test : test ? yes : no;
  }

  apply(operator: Operator, terms: readonly Term[]): Term {
    if (!terms.some(isMoving)) {
      const numbers = terms.map((term) => this.number(term));
      return (
        numbers.find((number) => typeof number !== "number") ?? checked(operator.value(numbers as number[]))
      );
    }
    const nodes = terms.map((term) => this.node(term));
    const fallible =
      nodes.some((node) => this.fallible[node]) || operator.interval(nodes.map(() => ORDINARY)).mayFail;
    return new Moving(this.finish(this.graph.apply(operator, nodes), fallible), "number");
  }

  /**
   * Writes out a worksheet function in operators, so that it still gives the function's own errors.
   * @param calculate takes the numbers of the moving arguments. Default: any error of its own is #NUM!.
   */
  writeOut(
    args: readonly Term[],
    compose: () => Term | undefined,
    calculate?: NumberFunction,
  ): Term | undefined {
    if (args.some((argument) => argument instanceof ErrorValue)) return undefined;
    const nodes = args.filter(isMoving).map((argument) => this.node(argument));
    const firstNew = this.graph.size;
    const result = compose();
    if (!(result instanceof Moving)) return undefined;
    const { graph } = this;
    const isOneStep = graph.operandCount(result.node) === 1 && graph.operand(result.node, 0) === nodes[0];
    if (
      result.node >= firstNew &&
      graph.op(result.node) !== Op.Constant &&
      !(isOneStep && nodes.length === 1)
    ) {
      this.graph.origins.set(result.node, { args: nodes, calculate });
      if (!hasValue(this.present.number(result.node))) this.present.calculate(result.node);
    }
    return result;
  }

  /** The sum, maximum or minimum of one or more terms. */
  fold(op: Fold, terms: readonly Term[]): Term {
    if (terms.length <= LONGEST_CHAIN[op] || !terms.some(isMoving)) {
      const step = op === Op.Sum ? Op.Add : op;
      return this.asKind(
        terms.reduce((result, term) => this.binary(step, result, term)),
        "number",
      );
    }
    const nodes = terms.map((term) => this.node(term));
    return new Moving(
      this.finish(
        this.graph.addAll(op, nodes),
        nodes.some((node) => this.fallible[node]),
      ),
      "number",
    );
  }

  /** If or IfError, on terms that are taken as numbers. */
  choose(op: Op, terms: readonly Term[], kind: Kind): Moving {
    const { present } = this;
    const first = this.node(terms[0]);
    const second = this.node(terms[1]);
    if (op === Op.IfError)
      return new Moving(this.finish(this.graph.add(op, first, second), this.fallible[second] === 1), kind);
    const third = this.node(terms[2]);
    const fallible = (this.fallible[first] | this.fallible[second] | this.fallible[third]) === 1;
    const value = operate(op, present.number(first), present.number(second), present.number(third));
    return new Moving(this.finish(this.graph.add(op, first, second, third), fallible, value), kind);
  }

  steps(term: Moving, steps: Steps): Moving {
    const fallible = this.canFail(term) || steps.values.includes(NaN);
    return new Moving(this.finish(this.graph.lookUp(term.node, steps), fallible), "number");
  }

  /** An opaque function of numbers. */
  call(calculate: NumberFunction, terms: readonly Term[]): Moving {
    const nodes = terms.map((term) => this.node(term));
    return new Moving(this.finish(this.graph.call(calculate, nodes), true), "number");
  }

  reduce(column: FilledColumn, shared: readonly Moving[]): Moving {
    const nodes = shared.map(({ node }) => node);
    return new Moving(this.finish(this.graph.reduce(column, nodes), true), "number");
  }

  general(calculate: GeneralFunction, nodes: readonly number[], kind: Kind): Moving {
    return new Moving(this.finish(this.graph.general(calculate, nodes), true), kind);
  }

  /** A General node for a function of these terms' exact values. */
  exactly(calculate: (values: Scalar[]) => Scalar, terms: readonly Term[], kind: Kind): Moving {
    const nodes = terms.flatMap((term) => (term instanceof Moving ? term.node : []));
    const general: GeneralFunction = (exacts) => {
      let position = 0;
      return calculate(
        terms.map((term) => (term instanceof Moving ? term.scalarOf(exacts[position++]) : term)),
      );
    };
    return this.general(general, nodes, kind);
  }

  /** The term as SUM takes it in a range, where only numbers and errors count. */
  summand(term: Term): Term {
    if (!(term instanceof Moving)) return countsInSums(term);
    if (term.kind === "number") return term;
    if (term.kind === "logical") return this.binary(Op.Multiply, 0, term);
    return term instanceof Mixed
      ? term.asSummand
      : this.exactly(([value]) => countsInSums(value), [term], "number");
  }

  /** The term with 0 in place of a blank, as a cell shows it. */
  withoutBlank(term: Term): Term {
    if (!(term instanceof Moving) || term.kind !== "anyOrBlank") return term ?? 0;
    const shown = this.exactly(([value]) => value ?? 0, [term], "any");
    return term instanceof Mixed ? new Mixed(shown.node, "any", term.asNumber, term.asSummand) : shown;
  }

  /** The term's number, taken as this kind. A logical must be 0 or 1 already. */
  asKind(term: Term, kind: "number" | "logical"): Term {
    const number = this.number(term);
    if (!(number instanceof Moving))
      return kind === "logical" && typeof number === "number" ? number !== 0 : number;
    if (number.kind === kind) return number;
    // A General node's exact value would show through, so arithmetic has to come between.
    return this.graph.op(number.node) === Op.General
      ? this.binary(Op.Add, number, 0)
      : new Moving(number.node, kind);
  }

  /** @param value is the present one, where that is quick to tell. */
  private finish(node: number, fallible: boolean, value = NaN): number {
    if (node + this.graph.starts[node + 1] > MOST_GRAPH_ITEMS) this.refuseAsTooLarge();
    if (node >= this.fallible.length) this.fallible = grown(this.fallible, this.graph.ops.length);
    this.fallible[node] = fallible ? 1 : 0;
    if (hasValue(value)) this.present.set(node, value);
    else this.present.calculate(node);
    return node;
  }
}

const isComparison = (op: Op) => op === Op.Less || op === Op.LessOrEqual || op === Op.Equal;

const [pair, triple] = [2, 3].map((length) => new Float64Array(length));

/** An operation of one, two or three numbers. */
export function operate(op: Op, a: number, b: number, c?: number): number {
  const numbers = c === undefined ? pair : triple;
  numbers[0] = a;
  numbers[1] = b;
  if (c !== undefined) numbers[2] = c;
  return PRIMITIVES[op]!.value(numbers);
}

const countsInSums = (value: Scalar) =>
  typeof value === "number" || value instanceof ErrorValue ? value : 0;

function canFailItself(op: Op, b: Term): boolean {
  if (op === Op.Divide) return typeof b !== "number" || b === 0;
  return op === Op.Power && !(typeof b === "number" && b > 0 && Number.isInteger(b));
}

function fold(op: Op, a: number, b: number): Term {
  if (op === Op.Divide && b === 0) return DIV0;
  const result = op === Op.Power ? raise(a, b) : operate(op, a, b);
  if (typeof result !== "number") return result;
  return !hasValue(result) ? NUM : isComparison(op) ? result === 1 : result + 0;
}
