import { centralDifference } from "../../numerics/finite-differences.js";
import { hasValue, numberOf } from "../as-number.js";
import { type Exact, type FilledColumn, type Graph, Op } from "../graph.js";
import { finite, type Operator } from "../operators/operator.js";
import { opaqueValue, type Valuation } from "../valuation.js";
import { type Code, Field } from "./instruction.js";

const { Count, Out, Extra, A } = Field;

/** Does the `OfList` instructions of one runner. */
export class Calls {
  /** The exact values of General nodes, by slot. */
  private readonly exacts = new Map<number, Exact>();
  /** For the operands of an operator, by their number. */
  private readonly rooms: Float64Array[] = [];
  private valuation: Valuation | null = null;

  /** @param valuate gives the slow valuation at the point being run, which can tell one error from another. */
  constructor(
    private readonly graph: Graph,
    private readonly code: Code,
    private readonly valuate: () => Valuation,
  ) {}

  startRun(): void {
    this.valuation = null;
  }

  run(at: number): void {
    const { instructions, slots } = this.code;
    const out = instructions[at + Out];
    const exact = this.result(at);
    if (this.graph.op(instructions[at + Extra]) === Op.General) this.exacts.set(out, exact);
    slots[out] = numberOf(exact);
  }

  operatorAt(at: number): Operator | null {
    return this.graph.operator(this.code.instructions[at + Extra]);
  }

  filledColumnAt(at: number): FilledColumn | null {
    const node = this.code.instructions[at + Extra];
    return this.graph.op(node) === Op.Reduce ? this.graph.filledColumn(node) : null;
  }

  /** What the instruction gives for the operands that are in the slots now. */
  result(at: number): Exact {
    const { graph } = this;
    const { instructions, lists, slots } = this.code;
    const node = instructions[at + Extra];
    const first = instructions[at + A];
    const count = instructions[at + Count];
    const operator = graph.operator(node);
    if (operator) {
      const numbers = (this.rooms[count] ??= new Float64Array(count));
      for (let k = 0; k < count; k++) numbers[k] = slots[lists[first + k]];
      return operator.value(numbers);
    }
    const isGeneral = graph.op(node) === Op.General;
    const operands: Exact[] = [];
    for (let k = 0; k < count; k++)
      operands.push(
        isGeneral ? this.exactOf(graph.operand(node, k), lists[first + k]) : slots[lists[first + k]] + 0,
      );
    return isGeneral ? graph.generalFunction(node)(operands) : opaqueValue(graph, node, operands as number[]);
  }

  /** Writes an opaque node's partials from the slot `to` on: central differences, and NaN by what is no number. */
  differences(at: number, to: number): void {
    const { instructions, lists, slots } = this.code;
    const operands = lists.subarray(instructions[at + A], instructions[at + A] + instructions[at + Count]);
    const seen = new Set<number>();
    operands.forEach((slot, k) => {
      const operand = this.graph.operand(instructions[at + Extra], k);
      // Moving a slot moves all its uses.
      slots[to + k] =
        seen.has(slot) || this.graph.op(operand) === Op.Constant ? 0 : this.slopeBy(at, slot, operand);
      seen.add(slot);
    });
  }

  private slopeBy(at: number, slot: number, operand: number): number {
    const { instructions, slots } = this.code;
    const x = slots[slot];
    const isText = this.graph.op(operand) === Op.General && typeof this.exacts.get(slot) !== "number";
    if (!hasValue(x) || (isText && this.graph.op(instructions[at + Extra]) === Op.General)) return NaN;
    try {
      const valueAt = (moved: number) => ((slots[slot] = moved), finite(numberOf(this.result(at))));
      return centralDifference(valueAt, x, finite(slots[instructions[at + Out]]));
    } finally {
      slots[slot] = x;
    }
  }

  private exactOf(node: number, slot: number): Exact {
    const number = this.code.slots[slot] + 0;
    if (this.graph.op(node) !== Op.General) {
      return hasValue(number) ? number : (this.valuation ??= this.valuate()).exact(node);
    }
    const exact = this.exacts.get(slot) as Exact;
    return typeof exact === "number" ? number : exact;
  }
}
