import { DIV0, ErrorValue, NUM, VALUE } from "../formula/values/scalar.js";
import { hasValue, numberOf } from "./as-number.js";
import { type Exact, type Graph, Op } from "./graph.js";
import { grown } from "./grown.js";

/** An error value, and the node where it arose. */
export interface Fault {
  readonly node: number;
  readonly error: ErrorValue;
}

/** The value of a Reduce node or an opaque Call at these operands. */
export function opaqueValue(graph: Graph, node: number, operands: readonly number[]): number {
  if (!operands.every(hasValue)) return NaN;
  if (graph.op(node) === Op.Reduce) return graph.filledColumn(node).valueAt(operands);
  return numberOf(graph.numberFunction(node)(...operands));
}

/** A graph's values at one point, calculated a node at a time. Slower than a runner, it knows which error is which. */
export class Valuation {
  private values: Float64Array<ArrayBuffer>;
  private readonly faults = new Map<number, Fault>();
  private readonly exacts = new Map<number, Exact>();

  constructor(
    private readonly graph: Graph,
    capacity = 0,
  ) {
    this.values = new Float64Array(capacity);
  }

  /** The node's number; NaN if it has none. */
  number(node: number): number {
    return this.values[node];
  }

  exact(node: number): Exact {
    if (this.graph.op(node) === Op.General) return this.exacts.get(node) as Exact;
    return this.fault(node)?.error ?? this.values[node];
  }

  fault(node: number): Fault | undefined {
    return hasValue(this.values[node]) ? undefined : this.faults.get(node);
  }

  set(node: number, value: number): void {
    if (node >= this.values.length) this.values = grown(this.values, this.graph.ops.length);
    this.values[node] = value + 0;
  }

  /** Calculates a node from its operands' values. Inputs are `set` instead. */
  calculate(node: number): void {
    const op = this.graph.op(node);
    if (op === Op.Input) return;
    if (op === Op.General) return this.calculateGeneral(node);
    const value = op === Op.Constant ? this.graph.payload(node) : this.outcome(node);
    if (hasValue(value)) return this.set(node, value);
    this.set(node, NaN);
    const fault = this.inheritedFault(node);
    const isFirstUse = fault && this.graph.op(fault.node) === Op.Constant;
    this.faults.set(
      node,
      fault && !isFirstUse ? fault : { node, error: fault?.error ?? this.ownError(node) },
    );
  }

  /** What any node but a leaf or a General one makes of its operands' numbers. */
  outcome(node: number): number {
    const { graph } = this;
    const numbers = this.operandsOf(node).map((operand) => this.values[operand]);
    const operator = graph.operator(node);
    return operator ? operator.value(numbers) : opaqueValue(graph, node, numbers);
  }

  operandsOf(node: number): number[] {
    const operands: number[] = [];
    for (let position = 0; position < this.graph.operandCount(node); position++) {
      operands.push(this.graph.operand(node, position));
    }
    return operands;
  }

  private calculateGeneral(node: number): void {
    const exact = this.graph.generalFunction(node)(
      this.operandsOf(node).map((operand) => this.exact(operand)),
    );
    this.exacts.set(node, exact);
    this.set(node, numberOf(exact));
    if (hasValue(this.values[node])) return;
    const error = exact instanceof ErrorValue ? exact : VALUE;
    const inherited = this.inheritedFault(node);
    this.faults.set(node, inherited?.error === exact ? inherited : { node, error });
  }

  private inheritedFault(node: number): Fault | undefined {
    const origin = this.graph.origin(node);
    if (origin) return origin.args.map((argument) => this.fault(argument)).find(Boolean);
    const operands = this.operandsOf(node);
    const op = this.graph.op(node);
    if (op === Op.IfError) return this.fault(operands[1]);
    if (op === Op.If)
      return this.fault(operands[0]) ?? this.fault(operands[this.values[operands[0]] ? 1 : 2]);
    const failed = operands.find((operand) => !hasValue(this.values[operand]));
    return failed === undefined ? undefined : this.fault(failed);
  }

  private ownError(node: number): ErrorValue {
    const { graph } = this;
    const op = graph.op(node);
    if (op === Op.Constant) return graph.errorOf(node);
    const origin = graph.origin(node);
    const operands = (origin?.args ?? this.operandsOf(node)).map((operand) => this.values[operand]);
    if (origin || op === Op.Call) {
      const result = origin
        ? origin.calculate?.(...operands)
        : !graph.operator(node) && graph.numberFunction(node)(...operands);
      return result instanceof ErrorValue ? result : NUM;
    }
    const [a, b] = operands;
    if (op === Op.Steps) return graph.steps(node).results[graph.steps(node).placeOf(a)] as ErrorValue;
    return (op === Op.Divide && b === 0) || (op === Op.Power && a === 0 && b < 0) ? DIV0 : NUM;
  }
}
