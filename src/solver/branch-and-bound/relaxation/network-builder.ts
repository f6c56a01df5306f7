// Rewrites the graph so that it bounds well: linear parts are flattened, and multiples of one quantity are one term.
import { Op } from "../../../ir/graph.js";
import { type Operator, operatorOf, PRIMITIVES } from "../../../ir/operators/index.js";
import type { Program } from "../../../ir/program.js";
import { EXTREMUM, FUNCTION, NORM, parabola, PRODUCT, QUOTIENT, RANKED, SQUARE } from "./curved-rules.js";
import { Form, formOf } from "./form.js";
import { JumpBuilder } from "./jump-builder.js";
import { CHOICE, LEAF, RESCUE } from "./linear-rules.js";
import type { Edge, Term } from "./term.js";
import { keyOf, type TermTable } from "./term-table.js";

/** A longer sum becomes a term of its own rather than being copied into each of its users. */
const LONGEST_COPIED = 24;

const COMPARISONS = {
  [Op.Less]: [1, 0, 0],
  [Op.LessOrEqual]: [1, 1, 0],
  [Op.Equal]: [0, 1, 0],
} as const;

export class NetworkBuilder {
  readonly opaque: Term[] = [];
  /** By node of the graph. */
  readonly forms = new Map<number, Form>();
  private readonly jumps: JumpBuilder;
  private readonly uses = new Map<number, number>();
  /** The nodes that are always 0 or 1. */
  private readonly logicals = new Set<number>();
  /** For each square, what is squared. */
  private readonly squares = new Map<Term, Edge>();

  constructor(
    private readonly table: TermTable,
    private readonly program: Program,
    inputNodes: readonly number[],
    roots: readonly number[],
  ) {
    const { graph } = program;
    const { inputs } = table;
    this.jumps = new JumpBuilder(table, program, inputNodes);
    for (const term of inputs) this.forms.set(inputNodes[term.id], formOf(term.self));

    const { uses } = this;
    for (const root of roots) uses.set(root, 2);
    // A map's loop takes in what is added on the way.
    for (const node of uses.keys()) {
      for (let at = 0; operatorOf(graph, node) && at < graph.operandCount(node); at++)
        uses.set(graph.operand(node, at), (uses.get(graph.operand(node, at)) ?? 0) + 1);
    }
    for (const node of Int32Array.from(uses.keys()).sort()) {
      if (this.forms.has(node)) continue;
      const form = this.rewrite((this.table.node = node));
      const isLong = uses.get(node)! > 1 && form.parts.size > LONGEST_COPIED + inputs.length;
      this.forms.set(node, isLong ? formOf(this.table.edgeOf(form)) : form);
    }
  }

  private rewrite(node: number): Form {
    const { logicals } = this;
    const { graph } = this.program;
    const op = graph.op(node);
    if (op === Op.Constant) {
      const value = graph.payload(node);
      if (value === 0 || value === 1) logicals.add(node);
      return this.constant(value);
    }
    const operator = operatorOf(graph, node);
    if (!operator) return this.opaqueForm();
    const nodes = Array.from({ length: graph.operandCount(node) }, (_, at) => graph.operand(node, at));
    const forms = nodes.map((operand) => this.forms.get(operand)!);
    const [a, b] = forms;
    const areLogical = (from: number) => nodes.slice(from).every((operand) => logicals.has(operand));
    const keepsLogic = op === Op.Max || op === Op.Min || op === Op.Multiply || op === Op.IfError;
    if (op in COMPARISONS || (keepsLogic && areLogical(0)) || (op === Op.If && areLogical(1)))
      logicals.add(node);
    if (forms.every((form) => form.isConstant))
      return this.constant(operator.value(forms.map((form) => form.constant)));

    switch (op) {
      case Op.Add:
      case Op.Sum:
      case Op.Subtract: {
        // A long chain of additions would take quadratic time if each copied the last.
        const isSpare = this.uses.get(nodes[0]) === 1;
        const weight = op === Op.Subtract ? -1 : 1;
        return forms
          .slice(1)
          .reduce(
            (sum, form) => sum.add(form, weight, this.table.canFail),
            isSpare ? a : this.table.scaled(a, 1),
          );
      }
      case Op.Negate:
        return this.table.scaled(a, -1);
      case Op.Multiply:
        return this.product(a, b);
      case Op.Divide:
        return this.quotient(a, b);
      case Op.Power:
        if (b.isConstant && b.constant === 1) return this.table.scaled(a, 1);
        return b.isConstant && b.constant === 2 ? this.product(a, a) : this.call(operator, forms);
      case Op.Sqrt:
        return this.root(operator, a);
      case Op.Max:
      case Op.Min:
        return this.extremum(operator, op === Op.Max ? 1 : -1, forms);
      case Op.Less:
      case Op.LessOrEqual:
      case Op.Equal:
        if (op === Op.Equal && logicals.has(nodes[0]) && b.isConstant && b.constant === 0)
          return this.table.not(a);
        return this.jumps.compare(a, b, COMPARISONS[op]);
      case Op.If:
        return this.choice(
          logicals.has(nodes[0]) ? a : this.jumps.compare(a, new Form(), [1, 0, 1]),
          b,
          forms[2],
        );
      case Op.IfError:
        return this.table.shared("rescue", RESCUE, [this.table.edgeOf(a), this.table.edgeOf(b)]);
      default:
        return this.jumps.staircase(operator, forms) ?? this.call(operator, forms);
    }
  }

  private constant(value: number): Form {
    return Number.isFinite(value) ? new Form(value) : formOf(this.table.error.self);
  }

  private opaqueForm(): Form {
    const term = this.table.add(LEAF, []);
    term.isDiscrete = false;
    this.opaque.push(term);
    this.table.canFail.add(term);
    return formOf(term.self);
  }

  private product(a: Form, b: Form): Form {
    if (a.isConstant || b.isConstant)
      return a.isConstant ? this.table.scaled(b, a.constant) : this.table.scaled(a, b.constant);
    const [x, y] = [a, b].map((form) => this.table.edgeOf(form)).sort((p, q) => p.term.id - q.term.id);
    if (x.term === y.term && x.scale !== 0 && y.scale !== 0) {
      const isSquare = x.scale === y.scale && x.offset === y.offset;
      const name = isSquare ? "square" : `parabola ${keyOf(x)} ${keyOf(y)}`;
      return this.table.shared(name, isSquare ? SQUARE : FUNCTION, [isSquare ? x : x.term.self], (term) => {
        term.operator = isSquare ? PRIMITIVES[Op.Multiply]! : parabola(x.offset, x.scale, y.offset, y.scale);
        term.unit = this.table.unitOf([x]) * this.table.unitOf([y]);
        if (isSquare) this.squares.set(term, x);
      });
    }
    // Without their scales, 2x × 3y and x × y are one term.
    const bare = [x, y].map((edge) => (edge.size === 0 && edge.scale !== 0 ? edge.term.self : edge));
    const scale = (bare[0] === x ? 1 : x.scale) * (bare[1] === y ? 1 : y.scale);
    const form = this.table.shared("*", PRODUCT, bare, (term) => {
      term.operator = PRIMITIVES[Op.Multiply]!;
      term.unit = this.table.unitOf([bare[0]]) * this.table.unitOf([bare[1]]);
    });
    return this.table.scaled(form, scale);
  }

  private quotient(a: Form, b: Form): Form {
    if (b.isConstant) return b.constant === 0 ? this.constant(NaN) : this.table.scaled(a, 1 / b.constant);
    const [x, y] = [this.table.edgeOf(a), this.table.edgeOf(b)];
    const divide = (top: Edge) => {
      const form = this.table.shared(
        "/",
        QUOTIENT,
        [top, y],
        (term) => (term.operator = PRIMITIVES[Op.Divide]!),
      );
      for (const term of form.parts.keys()) this.table.canFail.add(term);
      return form;
    };
    const reciprocal = (times: number) => this.table.scaled(divide(this.table.edgeOf(new Form(1))), times);
    if (a.isConstant) return reciprocal(a.constant);
    if (x.term !== y.term || y.scale === 0) return divide(x);
    // u / (c + u) is 1 − c / (c + u), which uses u once.
    const ratio = x.scale / y.scale;
    return reciprocal(x.offset - ratio * y.offset).add(new Form(ratio), 1, this.table.canFail);
  }

  private root(operator: Operator, form: Form): Form {
    const parts = [...form.parts];
    if (form.constant < 0 || !parts.every(([term, weight]) => weight > 0 && this.squares.has(term)))
      return this.call(operator, [form]);
    const setUp = (term: Term) =>
      Object.assign(term, { operator, weights: [...parts.map(([, weight]) => weight), form.constant] });
    const helpers = () => parts.map(([term]) => this.squares.get(term)!);
    return this.table.shared("norm", NORM, [this.table.edgeOf(form)], setUp, helpers);
  }

  private extremum(operator: Operator, sign: number, forms: readonly Form[]): Form {
    if (forms.length === 1) return this.table.scaled(forms[0], 1);
    const half = forms.length >> 1;
    const [a, b] = [forms.slice(0, half), forms.slice(half)].map((part) =>
      this.extremum(operator, sign, part),
    );
    if (a.isConstant && b.isConstant) return new Form(operator.value([a.constant, b.constant]));
    const operands = [this.table.edgeOf(a), this.table.edgeOf(b)];
    const setUp = (term: Term) =>
      Object.assign(term, { operator, weights: [sign], unit: this.table.unitOf(operands) });
    return this.table.shared(operator.name, EXTREMUM, operands, setUp, () => [
      this.table.edgeOf(this.table.difference(a, b)),
    ]);
  }

  private choice(test: Form, yes: Form, no: Form): Form {
    if (test.isConstant) return this.table.scaled(test.constant ? yes : no, 1);
    if (this.table.edgeOf(test).scale < 0) [test, yes, no] = [this.table.not(test), no, yes];
    if (yes.isConstant && no.isConstant && no.constant === 0) return this.table.scaled(test, yes.constant);
    const operands = [test, yes, no].map((form) => this.table.edgeOf(form));
    const setUp = (term: Term) => {
      term.unit = this.table.unitOf(operands.slice(1));
      term.isDiscrete = operands[1].term.isDiscrete && operands[2].term.isDiscrete;
    };
    return this.table.shared("if", CHOICE, operands, setUp, () => [
      this.table.edgeOf(this.table.difference(yes, no)),
    ]);
  }

  private call(operator: Operator, forms: readonly Form[]): Form {
    const operands = forms.map((form) => this.table.edgeOf(form));
    return this.table.shared(
      `call ${this.table.idOf(operator)}`,
      operator.rank ? RANKED : FUNCTION,
      operands,
      (term) => {
        term.operator = operator;
        if (operator === PRIMITIVES[Op.Abs] || operator.rank) term.unit = this.table.unitOf(operands);
        else this.table.canFail.add(term);
      },
    );
  }
}
