import type { Operator } from "../../../ir/operators/index.js";
import { commonUnit } from "../lattice.js";
import { Form, formOf } from "./form.js";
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
    return this.difference(new Form(1), logical);
  }

  /** Sums that are multiples of each other share a term, so that what is learnt of one holds for all. */
  edgeOf({ parts, constant, size }: Form): Edge {
    if (parts.size === 0) return new Edge(this.zero, 0, constant, size);
    const operands: Edge[] = [];
    parts.forEach((coefficient, term) => {
      operands.push(
        parts.size === 1 ? new Edge(term, coefficient, constant, size) : new Edge(term, coefficient),
      );
    });
    if (parts.size === 1) return operands[0];
    operands.sort((a, b) => a.term.id - b.term.id);
    const lead = Math.max(
      0,
      operands.findIndex(({ scale }) => scale !== 0),
    );
    const first = operands[lead].scale || 1;
    const key = operands.map(({ term, scale }) => `${term.id}:${Math.fround(scale / first)}`).join();
    const twin = this.known.get(key);
    if (twin) {
      const factor = first / (twin.operands[lead].scale || 1);
      const matches = ({ scale }: Edge, at: number) =>
        Math.abs(factor * twin.operands[at].scale - scale) <= ROUNDING * Math.abs(scale);
      if (operands.every(matches)) return new Edge(twin, factor, constant, size);
    }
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
    if (edges.some(({ term, scale }) => scale !== 0 && term.unit === 0)) return 0;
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
    return formOf(term.self);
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
