import { hasValue, numberOf } from "../arithmetic.js";
import type { GraphBuilder } from "../builder.js";
import { type Exact, type FilledFold, Op } from "../graph.js";
import type { Valuation } from "../valuation.js";
import { type Code, Field } from "./instruction.js";

/** Does the Call and General instructions of one runner. */
export class Calls {
  /** The exact values of General nodes, by slot. */
  private readonly exacts = new Map<number, Exact>();
  /** For the operands of a record, by their number. */
  private readonly rooms: Float64Array[] = [];
  private valuation: Valuation | null = null;

  /** @param valuate gives the slow valuation at the point being run, which can tell one error from another. */
  constructor(
    private readonly graph: GraphBuilder,
    private readonly code: Code,
    private readonly valuate: () => Valuation,
  ) {}

  startRun(): void {
    this.valuation = null;
  }

  run(at: number): void {
    const { instructions, slots } = this.code;
    const out = instructions[at + Field.Out];
    const exact = this.result(at);
    if (instructions[at + Field.Kind] === Op.General) this.exacts.set(out, exact);
    slots[out] = numberOf(exact);
  }

  filledFoldAt(at: number): FilledFold | undefined {
    return this.graph.filledFold(this.code.instructions[at + Field.Extra]);
  }

  /** What the instruction gives for the operands that are in the slots now. */
  result(at: number): Exact {
    const { instructions, lists, slots } = this.code;
    const node = instructions[at + Field.Extra];
    const first = instructions[at + Field.A];
    const count = instructions[at + Field.Count];
    if (instructions[at + Field.Kind] === Op.General) {
      const operands: Exact[] = [];
      for (let position = 0; position < count; position++) {
        operands.push(this.exactOf(this.graph.operand(node, position), lists[first + position]));
      }
      return this.graph.generalFunction(node)(operands);
    }
    const operator = this.graph.operator(node);
    if (operator) {
      const operands = (this.rooms[count] ??= new Float64Array(count));
      for (let position = 0; position < count; position++)
        operands[position] = slots[lists[first + position]];
      return operator.value(operands);
    }
    const calculate = this.graph.numberFunction(node);
    if (count <= 2) {
      const a = slots[lists[first]] + 0;
      const b = slots[lists[first + count - 1]] + 0;
      return !hasValue(a) || !hasValue(b) ? NaN : count === 1 ? calculate(a) : calculate(a, b);
    }
    const numbers: number[] = [];
    for (let position = 0; position < count; position++) {
      const number = slots[lists[first + position]];
      if (!hasValue(number)) return NaN;
      numbers.push(number + 0);
    }
    return calculate(...numbers);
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
