import type { Operator } from "../../../ir/operators/index.js";
import { commonUnit } from "../lattice.js";
import { constantForm, Form, formOf } from "./form.js";
import { LEAF, SUM } from "./linear-rules.js";
import { Edge, ROUNDING, type Rule, Term } from "./term.js";

export const keyOf = ({ term, scale, offset }: Edge): string => `${term.id}*${scale}+${offset}`;

/** The terms that have been made so far, each of them once. */
export class TermTable {
  readonly terms: Term[] = [];
  readonly inputs: readonly Term[];
  readonly zero: Term;
  readonly error: Term;
  readonly canFail = new Set<Term>();
  /** The node of the graph that is being rewritten. */
  node = -1;
  private readonly known = new Map<string, Term>();
  private readonly operatorIds = new Map<Operator, number>();

  constructor(inputs: readonly { whole?: boolean }[]) {
    this.inputs = inputs.map(({ whole }) =>
      Object.assign(this.add(LEAF, []), { isLinear: true, isDiscrete: !!whole, unit: whole ? 1 : 0 }),
    );
    this.zero = Object.assign(this.add(LEAF, []), { isLinear: true, isDiscrete: true });
    this.error = this.add(LEAF, []);
    this.canFail.add(this.error);
  }

  scaled(form: Form, weight: number): Form {
    return new Form().add(form, weight, this.canFail);
  }

  difference(a: Form, b: Form): Form {
    return this.scaled(a, 1).add(b, -1, this.canFail);
  }

  not(logical: Form): Form {
    return this.difference(constantForm(1), logical);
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

  idOf(operator: Operator): number {
    if (!this.operatorIds.has(operator)) this.operatorIds.set(operator, this.operatorIds.size);
    return this.operatorIds.get(operator)!;
  }

  /** A number of which all these edges' values are whole multiples. */
  unitOf(edges: readonly Edge[]): number {
    const moving = edges.filter(({ scale }) => scale !== 0);
    if (moving.some(({ term }) => term.unit === 0)) return 0;
    return commonUnit(edges.flatMap(({ term, scale, offset }) => [scale * term.unit, offset]));
  }

  shared(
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

  add(rule: Rule, operands: readonly Edge[], helpers: readonly Edge[] = []): Term {
    const term = new Term(this.terms.length, rule, operands, helpers);
    term.source = this.node;
    term.isDiscrete = operands.every((operand) => operand.term.isDiscrete);
    if (operands.some((operand) => this.canFail.has(operand.term))) this.canFail.add(term);
    this.terms.push(term);
    return term;
  }
}
