import type { GraphBuilder } from "../../ir/builder.js";
import { type Graph, Op } from "../../ir/graph.js";
import { Valuation } from "../../ir/valuation.js";
import { difference, type Form, isConstant, multiple, total, weightedSum } from "./form.js";
import { type LinearModel, NotLinear } from "./linear-model.js";
import type { Thresholds, Value } from "./thresholds.js";

const MOST_NODES = 5000;
const MOST_ENTRIES = 4096;
const MOST_ENTRIES_IN_ALL = 300_000;

/** A formula's form, which is 0 where it is an error, and the literal for that. */
export interface Fallible {
  readonly value: Form;
  readonly fails: Form;
}

/** @param results of which just one literal is 1. A value that is NaN is an error. */
export function tableOf(model: LinearModel, results: readonly Value[]): Fallible {
  const possible = results.filter(({ literal }) => !isConstant(literal) || literal.constant);
  const levels = possible.map(({ value }) => (Number.isFinite(value) ? value : 0));
  const value = weightedSum(possible.map(({ literal }, at) => [levels[at], literal]));
  const fails = total(possible.flatMap(({ value, literal }) => (Number.isFinite(value) ? [] : literal)));
  model.limit(value, Math.min(...levels), Math.max(...levels));
  model.limit(fails, 0, 1);
  return { value, fails };
}

/** Any formula of a few whole numbers with few values, such as INDEX(distances, from, to), as a table of its results. */
export class Tabulation {
  private valuation?: Valuation;
  private entriesLeft = MOST_ENTRIES_IN_ALL;

  /** @param wholeForm gives a node's form if that always has a value, and a whole one. */
  constructor(
    private readonly graph: Graph,
    private readonly model: LinearModel,
    private readonly thresholds: Thresholds,
    private readonly wholeForm: (node: number) => Form | null,
  ) {}

  of(node: number): Fallible {
    const { model } = this;
    const { keys, between } = this.keysOf(node);
    const count = [...keys.values()].reduce((product, { length }) => product * length, 1);
    if (count > MOST_ENTRIES || (this.entriesLeft -= count) < 0) throw new NotLinear();

    const valuation = (this.valuation ??= new Valuation(this.graph as GraphBuilder, this.graph.size));
    const results: Value[] = [];
    const entriesWith = new Map<Value, Form[]>([...keys.values()].flat().map((value) => [value, []]));
    for (let entry = 0; entry < count; entry++) {
      let rest = entry;
      const chosen = [...keys].map(([key, choices]) => {
        const choice = choices[rest % choices.length];
        rest = Math.floor(rest / choices.length);
        valuation.set(key, Math.round(choice.value));
        return choice;
      });
      for (const step of between) valuation.calculate(step);
      const literal = keys.size === 1 ? chosen[0].literal : this.entry();
      for (const choice of chosen) entriesWith.get(choice)!.push(literal);
      results.push({ value: valuation.number(node), literal });
    }
    if (keys.size > 1) {
      for (const [{ literal }, entries] of entriesWith)
        model.require({ form: difference(total(entries), literal), equality: true });
    }
    return tableOf(model, results);
  }

  /** Whole keys leave it only 0 or 1, so it need not be branched on. */
  private entry(): Form {
    const literal = this.model.column({ lo: 0, hi: 1 }, true);
    this.model.require({ form: multiple(-1, literal) });
    return literal;
  }

  /** The nearest whole quantities that settle a node, and the nodes from them up to it. */
  private keysOf(node: number): { keys: Map<number, Value[]>; between: number[] } {
    const { graph } = this;
    const keys = new Map<number, Value[]>();
    const between = new Set([node]);
    for (const user of between) {
      if (graph.op(user) === Op.Input || between.size > MOST_NODES) throw new NotLinear();
      for (let position = 0; position < graph.operandCount(user); position++) {
        const operand = graph.operand(user, position);
        if (keys.has(operand) || between.has(operand)) continue;
        const form = this.wholeForm(operand);
        const values = form && !isConstant(form) && this.thresholds.valuesOf(form);
        if (values) keys.set(operand, values);
        else between.add(operand);
      }
      if (2 ** keys.size > MOST_ENTRIES) throw new NotLinear();
    }
    return { keys, between: [...between].sort((a, b) => a - b) };
  }
}
