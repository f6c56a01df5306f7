import { type Graph, Op } from "../../ir/graph.js";
import { type Interval, pointAt } from "../../ir/interval.js";
import { IF_POSITIVE, UNLESS_NEGATIVE } from "../../ir/operators/elementary.js";
import { type Operator, operatorOf } from "../../ir/operators/index.js";
import type { Problem } from "../problem.js";
import { SparseForms } from "./sparse-forms.js";
import { absolute, maximum, minimum, OrderStatistics } from "./choices.js";
import { Curves, PARABOLA } from "./curves.js";
import { difference, type Form, isConstant, multiple, negation, ONE, substituted, ZERO } from "./form.js";
import { LinearModel, NotLinear } from "./linear-model.js";
import { Products } from "./products.js";
import { staircase } from "./staircases.js";
import type { Square } from "./sum-of-squares.js";
import { type Fallible, Tabulation } from "./tabulation.js";
import { Thresholds } from "./thresholds.js";

/** A problem in linear form. */
export interface Reformulation {
  readonly model: LinearModel;
  readonly curves: Curves;
  readonly thresholds: Thresholds;
  readonly objective: Form;
  /** The rest of the objective, if it is a quadratic program. */
  readonly squares: readonly Square[];
  /** What the objective is divided by, if it is a ratio. It is never negative. */
  readonly divisor?: Form;
  /** The range that each input is held to, beyond what the rows say. */
  readonly box: readonly Interval[];
}

export interface Scope {
  readonly box?: readonly Interval[];
  /** Only these constraints, and no objective. */
  readonly constraints?: readonly number[];
}

/** Null if some part of the problem has no linear form. */
export function reformulate(problem: Problem, scope: Scope = {}): Reformulation | null {
  try {
    return new Rewriter(problem, scope).rewrite();
  } catch (error) {
    if (error instanceof NotLinear) return null;
    throw error;
  }
}

/** A node is an error where this literal is 1, or where any of these faults is. */
type Fault = Form | readonly Fault[];

interface Comparison {
  readonly constraint: number;
  readonly left: number;
  readonly right: number;
}

/** A curve of a whole number with no more values than this is tabulated. */
const FEW_VALUES = 16;
/** For telling where a function has no value from where it only overflows. */
const FAR = 1e30;

/** Walks the graph from the inputs up, and gives each node a form. */
class Rewriter {
  private readonly graph: Graph;
  private readonly expansion: SparseForms;
  private readonly model = new LinearModel();
  private readonly thresholds = new Thresholds(this.model);
  private readonly curves = new Curves(this.model);
  private readonly statistics = new OrderStatistics(this.model);
  private readonly products = new Products(this.model, this.thresholds, this.curves);
  private readonly tabulation: Tabulation;
  private readonly box: readonly Interval[];
  private readonly forms = new Map<number, Form>();
  private readonly faults = new Map<number, Fault>();
  private readonly lists = new Map<string, Form[]>();
  /** The columns from here on stand for something that is not linear. */
  private firstNonlinear = 0;

  constructor(
    private readonly problem: Problem,
    private readonly scope: Scope,
  ) {
    const { program, objective, constraints } = problem.formulas!;
    this.graph = program.graph;
    const sides = constraints.flatMap(({ left, right }) => [left, right]);
    this.expansion = new SparseForms(this.graph, [objective, ...sides]);
    this.tabulation = new Tabulation(this.graph, this.model, this.thresholds, (node) => this.wholeForm(node));
    this.box = scope.box ?? new Array<Interval>(problem.inputs.length).fill({ lo: -Infinity, hi: Infinity });
  }

  rewrite(): Reformulation {
    const { model, curves, thresholds, expansion, problem, scope } = this;
    const { objective, sign, constraints } = problem.formulas!;
    problem.inputs.forEach(({ whole }, input) => {
      model.column(this.box[input], whole);
      if (whole) model.decisions.add(input);
    });
    const comparisons = (scope.constraints ?? [...constraints.keys()]).flatMap((c) => this.comparisonsOf(c));
    const roots = [objective, ...comparisons.flatMap(({ left, right }) => [left, right])];
    const wanted = this.wantedFor(roots);
    const leaves = expansion.leaves.filter((leaf) => wanted[leaf]);

    // What is linear comes first, for the ranges that it proves.
    for (const leaf of leaves) {
      const terms = expansion.longSum(leaf);
      if (terms && this.isKnown(terms)) this.forms.set(leaf, this.named(terms));
    }
    const later = comparisons.filter((comparison) => !this.compareIfKnown(comparison));
    this.firstNonlinear = model.ranges.length;
    if (leaves.some((leaf) => !this.forms.has(leaf))) {
      model.propagate();
      this.rewriteNodes(wanted, new Set(leaves));
      const faults = roots.map((root) => this.faultOf(root) ?? []);
      for (const comparison of later) this.compareIfKnown(comparison);
      for (const literal of literalsOf(faults)) this.forbid(literal);
    }

    const goal = this.goalOf(scope.constraints ? ZERO : multiple(sign, this.formOf(objective)));
    // Without decisions, tangents are a poor way to the best of a curve.
    if (curves.needed.length && !model.decisions.size && !scope.constraints && !scope.box)
      throw new NotLinear();
    curves.outline();
    thresholds.tighten();
    return { model, curves, thresholds, box: this.box, ...goal };
  }

  /** Squares and a divisor stay apart only in a model that is otherwise a linear program. */
  private goalOf(stated: Form): Pick<Reformulation, "objective" | "squares" | "divisor"> {
    const { model, curves, products } = this;
    const objective = model.convexified(stated);
    const ratio = products.asRatio(objective);
    const { squares, rest } = ratio ? { squares: [], rest: ratio.top } : products.squaresIn(objective);
    model.demand(rest, 1);
    for (const { form } of squares) curves.demandOperand(PARABOLA, form);
    if (ratio) for (const side of [1, -1] as const) model.demand(ratio.bottom, side);
    model.settle();
    if (!model.decisions.size && !curves.needed.length)
      return { objective: rest, squares, divisor: ratio?.bottom };
    model.demand(objective, 1);
    model.settle();
    return { objective, squares: [] };
  }

  /** MIN(range) ≥ 0 is a bound on each cell, which tells more than a row through a new column. */
  private comparisonsOf(constraint: number): Comparison[] {
    const { graph, expansion } = this;
    const { left, right } = this.problem.formulas!.constraints[constraint];
    const isLimit = (node: number) => graph.operandCount(node) === 0;
    if (!this.problem.constraints[constraint].equality) {
      if (graph.op(left) === Op.Max && isLimit(right))
        return expansion.candidatesOf(left).map((left) => ({ constraint, left, right }));
      if (graph.op(right) === Op.Min && isLimit(left))
        return expansion.candidatesOf(right).map((right) => ({ constraint, left, right }));
    }
    return [{ constraint, left, right }];
  }

  private wantedFor(roots: readonly number[]): Uint8Array {
    const { ops, starts, operands, size } = this.graph;
    const wanted = new Uint8Array(size);
    for (const root of roots) wanted[root] = 1;
    for (let node = size - 1; node >= 0; node--) {
      if (!wanted[node]) continue;
      if (ops[node] === Op.Max || ops[node] === Op.Min)
        for (const candidate of this.expansion.candidatesOf(node)) wanted[candidate] = 1;
      else for (let at = starts[node]; at < starts[node + 1]; at++) wanted[operands[at]] = 1;
    }
    return wanted;
  }

  private rewriteNodes(wanted: Uint8Array, leaves: ReadonlySet<number>): void {
    const { graph, expansion, forms } = this;
    for (let node = 0; node < graph.size; node++) {
      const op = graph.op(node);
      if (!wanted[node] || op === Op.General) continue;
      const operands =
        op === Op.Max || op === Op.Min ? expansion.candidatesOf(node) : expansion.operandsOf(node);
      if (op !== Op.If && op !== Op.IfError)
        for (const operand of operands) this.addFault(node, this.faultOf(operand));
      if (!leaves.has(node) || forms.has(node)) continue;
      const terms = expansion.longSum(node);
      forms.set(node, terms ? this.inColumns(terms) : this.rewriteLeaf(node, operands));
    }
  }

  /** Ask for it before the node's form. An opaque formula waits till then: it may be a text, or in a branch not taken. */
  private faultOf(node: number): Fault | undefined {
    if (this.graph.op(node) === Op.General && !this.forms.has(node))
      this.forms.set(node, this.failing(node, this.tabulation.of(node)));
    return this.faults.get(node);
  }

  /** IF or IFERROR, of two nodes. */
  private branch(node: number, test: Form, yes: number, no: number): Form {
    const { products } = this;
    const [a, b] = [[test, yes] as const, [negation(test), no] as const].map(([taken, branch]) => {
      if (isConstant(taken) && !taken.constant) return ZERO;
      const fault = this.faultOf(branch);
      // The first operand of IFERROR is taken just where it has a value.
      const isCaught = this.graph.op(node) === Op.IfError && taken !== test;
      if (fault && !isCaught)
        this.addFault(node, isConstant(taken) ? fault : products.times(taken, this.literalOf(fault)));
      return this.formOf(branch);
    });
    return products.either(test, a, b, ({ columns }) =>
      columns.every((column) => column < this.firstNonlinear),
    );
  }

  private rewriteLeaf(node: number, operands: readonly number[]): Form {
    const { model, thresholds, products, graph } = this;
    const op = graph.op(node);
    if (op === Op.Constant) return this.failing(node, { value: ZERO, fails: ONE });
    const operator = operatorOf(graph, node);
    if (!operator) return this.failing(node, this.tabulation.of(node));
    if (operator.rank) return this.statistics.at(this.listOf(operands), operator.rank);
    if (op === Op.If || op === Op.IfError) {
      const [first, second, third] = operands;
      const fault = this.faultOf(first);
      if (op === Op.IfError) return this.branch(node, fault ? this.literalOf(fault) : ZERO, second, first);
      this.addFault(node, fault);
      return this.branch(node, negation(this.isZero(this.formOf(first))), second, third);
    }
    const forms = operands.map((operand) => this.formOf(operand));
    const [a, b] = forms;
    switch (op) {
      case Op.Abs:
        return absolute(model, a);
      case Op.Max:
        return maximum(model, forms);
      case Op.Min:
        return minimum(model, forms);
      case Op.Less:
      case Op.LessOrEqual:
        return thresholds.atLeastZero(difference(b, a), op === Op.Less);
      case Op.Equal:
        return this.isZero(difference(a, b));
      case Op.Multiply:
        return products.times(a, b);
      case Op.Divide: {
        const curve = isConstant(a) && this.curveOf(node, operator, forms);
        return curve || this.failing(node, { value: products.over(a, b), fails: this.isZero(b) });
      }
    }
    if (operator === IF_POSITIVE || operator === UNLESS_NEGATIVE)
      return this.failing(node, {
        value: a,
        fails: negation(thresholds.atLeastZero(a, operator === IF_POSITIVE)),
      });
    if (op === Op.Power && isConstant(b) && b.constant === 2) return products.times(a, a);
    if (operator.staircase && !isConstant(a) && forms.slice(1).every(isConstant)) {
      const stairs = operator.staircase(forms.map(({ constant }) => constant));
      return this.failing(node, staircase(model, thresholds, stairs, a));
    }
    return this.curveOf(node, operator, forms) ?? this.failing(node, this.tabulation.of(node));
  }

  /** For a function of one form that bends one way, and always has a value. */
  private curveOf(node: number, operator: Operator, forms: readonly Form[]): Form | null {
    const moving = forms.findIndex((form) => !isConstant(form));
    if (moving < 0 || forms.slice(moving + 1).some((form) => !isConstant(form))) return null;
    const operand = forms[moving];
    if (this.model.takesWholeValues(operand) && this.thresholds.countOf(operand) <= FEW_VALUES) return null;
    const range = this.model.rangeOf(operand);
    const within = (own: Interval) => forms.map((form, at) => (at === moving ? own : pointAt(form.constant)));
    const bend = operator.bend?.(within(range));
    const near = { lo: Math.max(range.lo, -FAR), hi: Math.min(range.hi, FAR) };
    if (!bend || operator.jumps || operator.interval(within(near)).mayFail) return null;
    const at = (x: number) => forms.map(({ constant }, position) => (position === moving ? x : constant));
    const partials = new Float64Array(forms.length);
    const slope = (x: number) => (
      operator.partials(at(x), operator.value(at(x)), partials),
      partials[moving]
    );
    const bent = {
      bend: bend === "concave" ? -1 : 1,
      at: (x: number) => operator.value(at(x)),
      slope,
    } as const;
    return this.curves.add(
      bent,
      operand,
      operator.interval(within(range)),
      () => this.tabulation.of(node).value,
    );
  }

  /** False if it needs a leaf that has no form yet. */
  private compareIfKnown({ constraint, left, right }: Comparison): boolean {
    const terms = this.expansion.formOf(left, right);
    if (!this.isKnown(terms)) return false;
    const { model } = this;
    const { equality } = this.problem.constraints[constraint];
    const form = this.inColumns(terms);
    const isPlain = form === terms;
    const ratio = !isPlain && this.products.asRatio(form);
    if (ratio) model.require({ form: ratio.top, per: ratio.bottom, equality, constraint });
    else if (!isPlain && !equality && model.isLiteral(form)) this.forbid(form, constraint);
    else model.require({ form, equality, constraint });
    return true;
  }

  private forbid(literal: Form, constraint?: number): void {
    this.model.require(this.thresholds.rowAgainst(literal) ?? { form: literal, constraint });
  }

  private isKnown({ columns }: Form): boolean {
    return columns.every((node) => node < this.box.length || this.forms.has(node));
  }

  private inColumns(terms: Form): Form {
    return substituted(terms, (node) => this.forms.get(node));
  }

  private formOf(node: number): Form {
    return this.inColumns(this.expansion.formOf(node));
  }

  private wholeForm(node: number): Form | null {
    const terms = this.expansion.formOf(node);
    if (this.graph.op(node) === Op.General || this.faults.has(node) || !this.isKnown(terms)) return null;
    const form = this.inColumns(terms);
    return this.model.takesWholeValues(form) ? form : null;
  }

  /** A column for a long sum. */
  private named(terms: Form): Form {
    const form = this.inColumns(terms);
    const self = this.model.column(this.model.rangeOf(form), this.model.takesWholeValues(form));
    this.model.require({ form: difference(form, self), equality: true });
    return self;
  }

  private listOf(operands: readonly number[]): Form[] {
    const key = operands.join();
    if (!this.lists.has(key))
      this.lists.set(
        key,
        operands.map((operand) => this.formOf(operand)),
      );
    return this.lists.get(key)!;
  }

  private isZero(form: Form): Form {
    if (isConstant(form)) return form.constant ? ZERO : ONE;
    const opposite = multiple(-1, form);
    if (this.model.isLiteral(form)) return negation(form);
    return this.model.isLiteral(opposite) ? negation(opposite) : this.thresholds.isZero(form);
  }

  private failing(node: number, { value, fails }: Fallible): Form {
    this.addFault(node, fails);
    return value;
  }

  private addFault(node: number, fault: Fault | undefined): void {
    if (!fault || ("columns" in fault && isConstant(fault) && !fault.constant)) return;
    const known = this.faults.get(node);
    if (known !== fault) this.faults.set(node, known ? [known, fault] : fault);
  }

  private literalOf(fault: Fault): Form {
    return maximum(this.model, literalsOf([fault]));
  }
}

function literalsOf(faults: readonly Fault[]): Form[] {
  const seen = new Set(faults);
  for (const fault of seen) if (!("columns" in fault)) for (const part of fault) seen.add(part);
  return [...seen].filter((fault) => "columns" in fault);
}
