import { Op } from "../../../ir/graph.js";
import { type Operator, PRIMITIVES, type Staircase } from "../../../ir/operators/index.js";
import type { Program, Runner } from "../../../ir/program.js";
import { nodesUnder } from "../../../ir/vm/liveness.js";
import { commonUnit } from "../lattice.js";
import { Form } from "./form.js";
import { SUM } from "./linear-rules.js";
import { comparison, JUMP, Stairs } from "./stairs.js";
import type { Edge, Term } from "./term.js";
import type { TermTable } from "./term-table.js";

/** Writes comparisons, lookups and roundings as staircases on one operand. */
export class JumpBuilder {
  constructor(
    private readonly table: TermTable,
    private readonly program: Program,
    private readonly inputNodes: readonly number[],
  ) {}

  /** @param values are the result where a is below b, equal to it and above it. */
  compare(a: Form, b: Form, values: readonly number[]): Form {
    let lead = this.table.difference(a, b);
    if (lead.isConstant) {
      const order = PRIMITIVES[Op.Equal]!.value([a.constant, b.constant]) ? 0 : Math.sign(lead.constant);
      return new Form(values[1 + order]);
    }
    // Each test is written so that it is 0 below its edge: x < 5 and x ≥ 5 are one term.
    if (this.table.edgeOf(lead).scale < 0)
      [lead, values] = [this.table.scaled(lead, -1), [...values].reverse()];
    const isNegated = values[0] === 1;
    const [below, on, above] = values.map((value) => (isNegated ? 1 - value : value));
    const isForgiven = !a.mayCancel && !b.mayCancel;
    const form = this.stairs(
      `compare ${on}${above}`,
      comparison(below, on, above),
      this.table.edgeOf(lead),
      isForgiven,
      isNegated,
    )!;
    return isNegated ? this.table.not(form) : form;
  }

  staircase(operator: Operator, forms: readonly Form[]): Form | null {
    if (!operator.staircase || !forms.slice(1).every((form) => form.isConstant)) return null;
    const fixed = forms.map((form, at) => (at === 0 ? 0 : form.constant));
    const staircase = operator.staircase(fixed);
    return this.stairs(`${this.table.idOf(operator)} ${fixed}`, staircase, this.table.edgeOf(forms[0]));
  }

  /**
   * Where the operand moves smoothly, a tie that rounding tips is one point among many. Where it moves in jumps it
   * is a choice of its own, so unless the arithmetic is exact the stairs overlap and the sheet decides.
   */
  private stairs(
    name: string,
    staircase: Staircase,
    operand: Edge,
    isForgiven = false,
    isNegated = false,
  ): Form | null {
    const { term } = operand;
    const isCopy = term.stairs !== null && operand.scale === 1 && operand.size === 0;
    const isWhole =
      operand.isWhole && term.unit > 0 && Number.isInteger(term.unit) && this.hasWholeWeights(term);
    const isExact = !term.isDiscrete || isForgiven || isCopy || isWhole;
    const stairs = new Stairs(staircase, operand.size, isExact);
    if (!stairs.isUsable) return null;
    return this.table.shared(isExact ? name : `${name} at ${this.table.node}`, JUMP, [operand], (jump) => {
      const [from, count] = stairs.isListed ? [stairs.lowest, stairs.highest - stairs.lowest + 1] : [-4, 9];
      const values = Array.from({ length: count }, (_, at) => stairs.valueOf(from + at));
      if (values.includes(NaN)) this.table.canFail.add(jump);
      const unit = commonUnit(values.filter(Number.isFinite));
      Object.assign(jump, { stairs, isDiscrete: true, unit });
      if (!isExact) jump.sheetValue = this.askSheet(this.table.node, isNegated);
    });
  }

  private askSheet(node: number, isNegated: boolean): () => number | undefined {
    const { program, inputNodes } = this;
    const { inputs } = this.table;
    const result = new Float64Array(1);
    let needed: Term[] | undefined;
    let runner: Runner | undefined;
    return () => {
      needed ??= [...nodesUnder(program.graph, [node])].flatMap(
        (under) => inputs[inputNodes.indexOf(under)] ?? [],
      );
      if (needed.some(({ lo, hi }) => lo < hi)) return undefined;
      (runner ??= program.runner([node], inputNodes)).run(
        inputs.map(({ lo, hi }) => (lo === hi ? lo : 0)),
        result,
      );
      return isNegated ? 1 - result[0] : result[0] + 0;
    };
  }

  private hasWholeWeights({ rule, operands }: Term): boolean {
    return rule !== SUM || operands.every(({ isWhole, term }) => isWhole && Number.isInteger(term.unit));
  }
}
