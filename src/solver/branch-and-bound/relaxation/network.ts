// The graph, rewritten so that it bounds well: linear parts are flattened, and multiples of one quantity are one term.
import { Op } from "../../../ir/graph.js";
import type { Program, Runner } from "../../../ir/program.js";
import { nodesUnder } from "../../../ir/vm/liveness.js";
import { type Operator, operatorOf, PRIMITIVES, type Staircase } from "../../../ir/operators/index.js";
import type { Problem } from "../../problem.js";
import { commonUnit } from "../lattice.js";
import { EXTREMUM, FUNCTION, NORM, parabola, PRODUCT, QUOTIENT, RANKED, SQUARE } from "./curved-rules.js";
import { CHOICE, LEAF, RESCUE, SUM } from "./linear-rules.js";
import { comparison, JUMP, Stairs } from "./stairs.js";
import { Edge, ROUNDING, type Rule, Term } from "./term.js";

/** A problem as terms, operands first. Input i is term i. */
export interface Network {
  readonly terms: readonly Term[];
  readonly inputs: readonly Term[];
  /** Fixed at 0, so that a constant is an edge. */
  readonly zero: Term;
  /** Never has a value. */
  readonly error: Term;
  /** To be minimised. */
  readonly objective: Edge;
  /** Each is ≤ 0, or 0 if it is an equality. */
  readonly constraints: readonly { edge: Edge; equality: boolean }[];
  /** The terms that stand for cells which we can't see into. */
  readonly opaque: readonly Term[];
  /** Whether anything in it bends. If not, it is linear between its jumps and kinks. */
  readonly isCurved: boolean;
  /** Terms and edges together: the work of one pass. */
  readonly size: number;
}

/** A longer sum becomes a term of its own rather than being copied into each of its users. */
const LONGEST_COPIED = 24;

/** A weighted sum of terms that are not sums, and a constant. */
class Form {
  readonly parts = new Map<Term, number>();
  constant = 0;
  /** Of all that went into the constant. */
  size = 0;

  add(other: Form, weight: number, canFail: ReadonlySet<Term>): this {
    this.constant += weight * other.constant;
    this.size += Math.abs(weight) * other.size;
    for (const [term, coefficient] of other.parts) {
      const sum = (this.parts.get(term) ?? 0) + weight * coefficient;
      if (Math.abs(sum) > ROUNDING * Math.abs(weight * coefficient)) this.parts.set(term, sum);
      // What cancels out still spreads its errors.
      else if (canFail.has(term)) this.parts.set(term, 0);
      else this.parts.delete(term);
    }
    return this;
  }

  get isConstant(): boolean {
    return this.parts.size === 0;
  }

  /** Whether its parts may cancel, which leaves more rounding than Excel's comparisons forgive. */
  get mayCancel(): boolean {
    const signs = new Set([...this.parts.values(), this.constant].filter(Boolean).map(Math.sign));
    return signs.size > 1;
  }
}

function constantForm(constant: number, size = Math.abs(constant)): Form {
  return Object.assign(new Form(), { constant, size });
}

function formOf({ term, scale, offset, size }: Edge): Form {
  const form = constantForm(offset, size);
  form.parts.set(term, scale);
  return form;
}

const keyOf = ({ term, scale, offset }: Edge): string => `${term.id}*${scale}+${offset}`;

const COMPARISONS = {
  [Op.Less]: [1, 0, 0],
  [Op.LessOrEqual]: [1, 1, 0],
  [Op.Equal]: [0, 1, 0],
} as const;

/** @param inputNodes are the nodes of the problem's inputs, where it is one block of a larger graph. */
export function networkOf(
  problem: Problem,
  inputNodes: readonly number[] = [...problem.inputs.keys()],
): Network {
  const { program, objective, sign, constraints } = problem.formulas!;
  const roots = [objective, ...constraints.flatMap(({ left, right }) => [left, right])];
  const builder = new NetworkBuilder(program, problem, inputNodes, roots);
  const rows = constraints.map(({ left, right }, at) => ({
    edge: builder.edgeOf(builder.difference(builder.forms.get(left)!, builder.forms.get(right)!)),
    equality: problem.constraints[at].equality,
  }));
  const goal = builder.edgeOf(builder.scaled(builder.forms.get(objective)!, sign));
  const { terms, zero, error, opaque } = builder;
  const size = terms.reduce((sum, { edges }) => sum + 1 + edges.length, 0);
  const inputs = terms.slice(0, problem.inputs.length);
  const isCurved = opaque.length > 0 || terms.some(({ operator }) => operator && !operator.kinks);
  return { terms, inputs, zero, error, opaque, isCurved, objective: goal, constraints: rows, size };
}

/** The inputs that nothing depends on but their own bounds. */
export function unusedInputs({ terms, inputs, objective, opaque }: Network): Term[] {
  if (opaque.length > 0) return [];
  const used = new Set([objective.term]);
  for (const { operands } of terms) for (const { term } of operands) used.add(term);
  return inputs.filter((input) => !used.has(input));
}

class NetworkBuilder {
  readonly terms: Term[] = [];
  readonly opaque: Term[] = [];
  readonly zero: Term;
  readonly error: Term;
  /** By node of the graph. */
  readonly forms = new Map<number, Form>();
  private readonly uses = new Map<number, number>();
  private readonly canFail = new Set<Term>();
  /** The nodes that are always 0 or 1. */
  private readonly logicals = new Set<number>();
  private readonly known = new Map<string, Term>();
  private readonly operatorIds = new Map<Operator, number>();
  /** For each square, what is squared. */
  private readonly squares = new Map<Term, Edge>();
  private node = -1;

  constructor(
    private readonly program: Program,
    { inputs }: Problem,
    private readonly inputNodes: readonly number[],
    roots: readonly number[],
  ) {
    const { graph } = program;
    for (const { whole } of inputs) {
      const term = this.add(LEAF, []);
      Object.assign(term, { isLinear: true, isDiscrete: !!whole, unit: whole ? 1 : 0 });
      this.forms.set(inputNodes[term.id], formOf(new Edge(term)));
    }
    this.zero = Object.assign(this.add(LEAF, []), { isLinear: true, isDiscrete: true });
    this.error = this.add(LEAF, []);
    this.canFail.add(this.error);

    const { uses } = this;
    for (const root of roots) uses.set(root, 2);
    // A map's loop takes in what is added on the way.
    for (const node of uses.keys()) {
      for (let at = 0; operatorOf(graph, node) && at < graph.operandCount(node); at++)
        uses.set(graph.operand(node, at), (uses.get(graph.operand(node, at)) ?? 0) + 1);
    }
    for (const node of Int32Array.from(uses.keys()).sort()) {
      if (this.forms.has(node)) continue;
      const form = this.rewrite((this.node = node));
      const isLong = uses.get(node)! > 1 && form.parts.size > LONGEST_COPIED + inputs.length;
      this.forms.set(node, isLong ? formOf(this.edgeOf(form)) : form);
    }
  }

  scaled(form: Form, weight: number): Form {
    return new Form().add(form, weight, this.canFail);
  }

  difference(a: Form, b: Form): Form {
    return this.scaled(a, 1).add(b, -1, this.canFail);
  }

  /** Sums that are multiples of each other share a term, so that what is learnt of one holds for all. */
  edgeOf({ parts, constant, size }: Form): Edge {
    if (parts.size === 0) return new Edge(this.zero, 0, constant, size);
    const sorted = [...parts].sort(([a], [b]) => a.id - b.id);
    if (sorted.length === 1) return new Edge(sorted[0][0], sorted[0][1], constant, size);
    const lead = Math.max(
      0,
      sorted.findIndex(([, coefficient]) => coefficient !== 0),
    );
    const first = sorted[lead][1] || 1;
    const key = sorted.map(([{ id }, coefficient]) => `${id}:${Math.fround(coefficient / first)}`).join();
    const twin = this.known.get(key);
    if (twin) {
      const scale = first / (twin.operands[lead].scale || 1);
      const matches = ([, coefficient]: [Term, number], at: number) =>
        Math.abs(scale * twin.operands[at].scale - coefficient) <= ROUNDING * Math.abs(coefficient);
      if (sorted.every(matches)) return new Edge(twin, scale, constant, size);
    }
    const operands = sorted.map(([term, coefficient]) => new Edge(term, coefficient));
    const sum = this.add(SUM, operands);
    sum.isLinear = operands.every(({ term }) => term.isLinear);
    sum.unit = this.unitOf(operands);
    this.known.set(key, sum);
    return new Edge(sum, 1, constant, size);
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
          .reduce((sum, form) => sum.add(form, weight, this.canFail), isSpare ? a : this.scaled(a, 1));
      }
      case Op.Negate:
        return this.scaled(a, -1);
      case Op.Multiply:
        return this.product(a, b);
      case Op.Divide:
        return this.quotient(a, b);
      case Op.Power:
        if (b.isConstant && b.constant === 1) return this.scaled(a, 1);
        return b.isConstant && b.constant === 2 ? this.product(a, a) : this.call(operator, forms);
      case Op.Sqrt:
        return this.root(operator, a);
      case Op.Max:
      case Op.Min:
        return this.extremum(operator, op === Op.Max ? 1 : -1, forms);
      case Op.Less:
      case Op.LessOrEqual:
      case Op.Equal:
        if (op === Op.Equal && logicals.has(nodes[0]) && b.isConstant && b.constant === 0) return this.not(a);
        return this.compare(a, b, COMPARISONS[op]);
      case Op.If:
        return this.choice(logicals.has(nodes[0]) ? a : this.compare(a, new Form(), [1, 0, 1]), b, forms[2]);
      case Op.IfError:
        return this.shared("rescue", RESCUE, [this.edgeOf(a), this.edgeOf(b)]);
      default:
        return this.jump(operator, forms) ?? this.call(operator, forms);
    }
  }

  private constant(value: number): Form {
    return Number.isFinite(value) ? constantForm(value) : formOf(new Edge(this.error));
  }

  private not(logical: Form): Form {
    return this.difference(constantForm(1), logical);
  }

  private opaqueForm(): Form {
    const term = this.add(LEAF, []);
    term.isDiscrete = false;
    this.opaque.push(term);
    this.canFail.add(term);
    return formOf(new Edge(term));
  }

  private product(a: Form, b: Form): Form {
    if (a.isConstant || b.isConstant)
      return a.isConstant ? this.scaled(b, a.constant) : this.scaled(a, b.constant);
    const [x, y] = [a, b].map((form) => this.edgeOf(form)).sort((p, q) => p.term.id - q.term.id);
    if (x.term === y.term && x.scale !== 0 && y.scale !== 0) {
      const isSquare = keyOf(x) === keyOf(y);
      const name = `parabola ${keyOf(x)} ${keyOf(y)}`;
      return this.shared(name, isSquare ? SQUARE : FUNCTION, [isSquare ? x : x.term.self], (term) => {
        term.operator = isSquare ? PRIMITIVES[Op.Multiply]! : parabola(x.offset, x.scale, y.offset, y.scale);
        term.unit = this.unitOf([x]) * this.unitOf([y]);
        if (isSquare) this.squares.set(term, x);
      });
    }
    // Without their scales, 2x × 3y and x × y are one term.
    const bare = [x, y].map((edge) => (edge.size === 0 && edge.scale !== 0 ? new Edge(edge.term) : edge));
    const scale = (bare[0] === x ? 1 : x.scale) * (bare[1] === y ? 1 : y.scale);
    const form = this.shared("*", PRODUCT, bare, (term) => {
      term.operator = PRIMITIVES[Op.Multiply]!;
      term.unit = this.unitOf([bare[0]]) * this.unitOf([bare[1]]);
    });
    return this.scaled(form, scale);
  }

  private quotient(a: Form, b: Form): Form {
    if (b.isConstant) return b.constant === 0 ? this.constant(NaN) : this.scaled(a, 1 / b.constant);
    const [x, y] = [this.edgeOf(a), this.edgeOf(b)];
    const divide = (top: Edge) => {
      const form = this.shared("/", QUOTIENT, [top, y], (term) => (term.operator = PRIMITIVES[Op.Divide]!));
      for (const term of form.parts.keys()) this.canFail.add(term);
      return form;
    };
    const reciprocal = (times: number) => this.scaled(divide(this.edgeOf(constantForm(1))), times);
    if (a.isConstant) return reciprocal(a.constant);
    if (x.term !== y.term || y.scale === 0) return divide(x);
    // u / (c + u) is 1 − c / (c + u), which uses u once.
    const ratio = x.scale / y.scale;
    return reciprocal(x.offset - ratio * y.offset).add(constantForm(ratio), 1, this.canFail);
  }

  private root(operator: Operator, form: Form): Form {
    const parts = [...form.parts];
    if (form.constant < 0 || !parts.every(([term, weight]) => weight > 0 && this.squares.has(term)))
      return this.call(operator, [form]);
    const setUp = (term: Term) =>
      Object.assign(term, { operator, weights: [...parts.map(([, weight]) => weight), form.constant] });
    const helpers = () => parts.map(([term]) => this.squares.get(term)!);
    return this.shared("norm", NORM, [this.edgeOf(form)], setUp, helpers);
  }

  private extremum(operator: Operator, sign: number, forms: readonly Form[]): Form {
    if (forms.length === 1) return this.scaled(forms[0], 1);
    const half = forms.length >> 1;
    const [a, b] = [forms.slice(0, half), forms.slice(half)].map((part) =>
      this.extremum(operator, sign, part),
    );
    if (a.isConstant && b.isConstant) return constantForm(operator.value([a.constant, b.constant]));
    const operands = [this.edgeOf(a), this.edgeOf(b)];
    const setUp = (term: Term) =>
      Object.assign(term, { operator, weights: [sign], unit: this.unitOf(operands) });
    return this.shared(operator.name, EXTREMUM, operands, setUp, () => [this.edgeOf(this.difference(a, b))]);
  }

  /** @param values are the result where a is below b, equal to it and above it. */
  private compare(a: Form, b: Form, values: readonly number[]): Form {
    let lead = this.difference(a, b);
    if (lead.isConstant) {
      const order = PRIMITIVES[Op.Equal]!.value([a.constant, b.constant]) ? 0 : Math.sign(lead.constant);
      return constantForm(values[1 + order]);
    }
    // Each test is written so that it is 0 below its edge: x < 5 and x ≥ 5 are one term.
    if (this.edgeOf(lead).scale < 0) [lead, values] = [this.scaled(lead, -1), [...values].reverse()];
    const isNegated = values[0] === 1;
    const [below, on, above] = values.map((value) => (isNegated ? 1 - value : value));
    const isForgiven = !a.mayCancel && !b.mayCancel;
    const form = this.stairs(
      `compare ${on}${above}`,
      comparison(below, on, above),
      this.edgeOf(lead),
      isForgiven,
      isNegated,
    )!;
    return isNegated ? this.not(form) : form;
  }

  private jump(operator: Operator, forms: readonly Form[]): Form | null {
    if (!operator.staircase || !forms.slice(1).every((form) => form.isConstant)) return null;
    const fixed = forms.map((form, at) => (at === 0 ? 0 : form.constant));
    const staircase = operator.staircase(fixed);
    return this.stairs(`${this.idOf(operator)} ${fixed}`, staircase, this.edgeOf(forms[0]));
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
    return this.shared(isExact ? name : `${name} at ${this.node}`, JUMP, [operand], (jump) => {
      const [from, count] = stairs.isListed ? [stairs.lowest, stairs.highest - stairs.lowest + 1] : [-4, 9];
      const values = Array.from({ length: count }, (_, at) => stairs.valueOf(from + at));
      if (values.includes(NaN)) this.canFail.add(jump);
      const unit = commonUnit(values.filter(Number.isFinite));
      Object.assign(jump, { stairs, isDiscrete: true, unit });
      if (!isExact) jump.sheetValue = this.askSheet(this.node, isNegated);
    });
  }

  private askSheet(node: number, isNegated: boolean): () => number | undefined {
    const { program, inputNodes } = this;
    const inputs = this.terms.slice(0, this.zero.id);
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

  private choice(test: Form, yes: Form, no: Form): Form {
    if (test.isConstant) return this.scaled(test.constant ? yes : no, 1);
    if (this.edgeOf(test).scale < 0) [test, yes, no] = [this.not(test), no, yes];
    if (yes.isConstant && no.isConstant && no.constant === 0) return this.scaled(test, yes.constant);
    const operands = [test, yes, no].map((form) => this.edgeOf(form));
    const setUp = (term: Term) => {
      term.unit = this.unitOf(operands.slice(1));
      term.isDiscrete = operands[1].term.isDiscrete && operands[2].term.isDiscrete;
    };
    return this.shared("if", CHOICE, operands, setUp, () => [this.edgeOf(this.difference(yes, no))]);
  }

  private call(operator: Operator, forms: readonly Form[]): Form {
    const operands = forms.map((form) => this.edgeOf(form));
    return this.shared(`call ${this.idOf(operator)}`, operator.rank ? RANKED : FUNCTION, operands, (term) => {
      term.operator = operator;
      if (operator === PRIMITIVES[Op.Abs] || operator.rank) term.unit = this.unitOf(operands);
      else this.canFail.add(term);
    });
  }

  private idOf(operator: Operator): number {
    if (!this.operatorIds.has(operator)) this.operatorIds.set(operator, this.operatorIds.size);
    return this.operatorIds.get(operator)!;
  }

  /** A number of which all these edges' values are whole multiples. */
  private unitOf(edges: readonly Edge[]): number {
    const moving = edges.filter(({ scale }) => scale !== 0);
    if (moving.some(({ term }) => term.unit === 0)) return 0;
    return commonUnit(edges.flatMap(({ term, scale, offset }) => [scale * term.unit, offset]));
  }

  private shared(
    name: string,
    rule: Rule,
    operands: readonly Edge[],
    setUp?: (term: Term) => void,
    helpers?: () => readonly Edge[],
  ): Form {
    const key = `${name}(${operands.map(keyOf)})`;
    let term = this.known.get(key);
    if (!term) {
      this.known.set(key, (term = this.add(rule, operands, helpers?.())));
      setUp?.(term);
    }
    return formOf(new Edge(term));
  }

  private add(rule: Rule, operands: readonly Edge[], helpers: readonly Edge[] = []): Term {
    const term = new Term(this.terms.length, rule, operands, helpers);
    term.source = this.node;
    term.isDiscrete = operands.every((operand) => operand.term.isDiscrete);
    if (operands.some((operand) => this.canFail.has(operand.term))) this.canFail.add(term);
    this.terms.push(term);
    return term;
  }
}
