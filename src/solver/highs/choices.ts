import { sumOrZero } from "../../numerics/vectors.js";
import {
  columnForm,
  constantForm,
  difference,
  type Form,
  isConstant,
  multiple,
  negation,
  ONE,
  shifted,
  total,
  weightedSum,
  ZERO,
} from "./form.js";
import type { LinearModel } from "./linear-model.js";

/** `yes` where the literal is 1, and else `no`. */
export function choice(model: LinearModel, literal: Form, yes: Form, no: Form): Form {
  if (isConstant(literal)) return literal.constant ? yes : no;
  const change = difference(yes, no);
  if (isConstant(change)) return total([no, multiple(change.constant, literal)]);
  const [a, b] = [model.rangeOf(yes), model.rangeOf(no)];
  const range = { lo: Math.min(a.lo, b.lo), hi: Math.max(a.hi, b.hi) };
  return model.column(range, model.takesWholeValues(yes) && model.takesWholeValues(no), (self, side) => {
    const gain = multiple(side, change);
    model.require({ form: multiple(side, difference(yes, self)), when: literal, otherwise: gain });
    const otherwise = multiple(-1, gain);
    model.require({ form: multiple(side, difference(no, self)), when: negation(literal), otherwise });
    model.demand(literal, 1);
    model.demand(literal, -1);
  });
}

/** Binaries of which just one is 1. */
export function oneOf(model: LinearModel, count: number): Form[] {
  if (count === 1) return [ONE];
  if (count === 2) {
    const first = model.binary();
    return [first, negation(first)];
  }
  const literals = Array.from({ length: count }, () => model.binary());
  model.require({ form: shifted(total(literals), -1), equality: true });
  return literals;
}

/** From below it is an epigraph. From above, binaries choose the candidate that it may not pass. */
export function maximum(model: LinearModel, all: readonly Form[]): Form {
  const fixed = all.filter(isConstant).reduce((most, { constant }) => Math.max(most, constant), -Infinity);
  const forms = all.filter((form) => !isConstant(form)).concat(fixed > -Infinity ? constantForm(fixed) : []);
  if (forms.length === 1) return forms[0];
  const ranges = forms.map((form) => model.rangeOf(form));
  const highest = ranges.reduce((best, { lo }, at) => (lo > ranges[best].lo ? at : best), 0);
  const range = {
    lo: ranges[highest].lo,
    hi: ranges.reduce((most, { hi }) => Math.max(most, hi), -Infinity),
  };
  const isWhole = forms.every((form) => model.takesWholeValues(form));

  return model.column(range, isWhole, (self, side) => {
    if (side > 0) return forms.forEach((form) => model.require({ form: difference(form, self) }));
    if (isWhole && range.hi - range.lo === 1 && ranges.every(({ lo }) => lo === range.lo)) {
      // An OR, which needs no binary of its own.
      const any = shifted(total(forms), -(forms.length - 1) * range.lo);
      return model.require({ form: difference(self, any) });
    }
    const rivals = forms.filter((form, at) => {
      const lead = difference(form, forms[highest]);
      if (at === highest || model.rangeOf(lead).hi > 0) return true;
      model.assumed.push(lead);
    });
    oneOf(model, rivals.length).forEach((when, at) => {
      const otherwise = rivals.length === 2 ? difference(rivals[1 - at], rivals[at]) : undefined;
      model.require({ form: difference(self, rivals[at]), ...(rivals.length > 1 && { when, otherwise }) });
    });
  });
}

export function minimum(model: LinearModel, forms: readonly Form[]): Form {
  const negatives = forms.map((form) => multiple(-1, form));
  return multiple(-1, maximum(model, negatives));
}

export function absolute(model: LinearModel, form: Form): Form {
  const result = maximum(model, [form, multiple(-1, form)]);
  for (const column of result.columns) model.ranges[column].lo = Math.max(0, model.ranges[column].lo);
  return result;
}

/** SMALL, LARGE and MEDIAN. */
export class OrderStatistics {
  private readonly ranks = new Map<number, { list: readonly Form[]; rank: number }>();

  constructor(private readonly model: LinearModel) {
    model.convexifiers.push((form) => (this.ranks.size ? this.withSums(form) : form));
  }

  /** The rank-th smallest, from 1. Pass the same array for the same list. */
  at(list: readonly Form[], rank: number): Form {
    const { model } = this;
    const ranges = list.map((form) => model.rangeOf(form));
    const [lo, hi] = (["lo", "hi"] as const).map(
      (end) => Float64Array.from(ranges, (r) => r[end]).sort()[rank - 1],
    );
    const column = model.column({ lo, hi }, false, (self, side) => {
      const passed = list.map(() => model.binary());
      list.forEach((form, at) =>
        model.require({ form: multiple(side, difference(form, self)), when: passed[at] }),
      );
      model.require({
        form: difference(constantForm(side > 0 ? rank : list.length + 1 - rank), total(passed)),
      });
    });
    this.ranks.set(column.columns[0], { list, rank });
    return column;
  }

  /** Weights that never fall with the rank make a convex mixture of sums of the k largest, which needs no binaries. */
  private withSums(form: Form): Form {
    const byList = new Map<readonly Form[], { weights: number[]; terms: [number, Form][] }>();
    form.columns.forEach((column, k) => {
      const { list, rank } = this.ranks.get(column) ?? {};
      if (!list) return;
      if (!byList.has(list)) byList.set(list, { weights: list.map(() => 0), terms: [] });
      byList.get(list)!.weights[rank! - 1] += form.weights[k];
      byList.get(list)!.terms.push([-form.weights[k], columnForm(column)]);
    });
    let result = form;
    for (const [list, { weights, terms }] of byList) {
      const rises = weights.map((weight, at) => sumOrZero(weight, at ? -weights[at - 1] : 0, 1e-15));
      if (rises.slice(1).some((rise) => rise < 0)) continue;
      const sums = rises.map(
        (rise, at) => [rise, rise ? this.sumOfLargest(list, list.length - at) : ONE] as const,
      );
      result = weightedSum([[1, result], ...terms, ...sums]);
    }
    return result;
  }

  /** The least over t of k × t + Σ max(x − t, 0), as Rockafellar and Uryasev have it. Only for keeping it low. */
  private sumOfLargest(list: readonly Form[], count: number): Form {
    if (count === list.length) return total(list);
    const level = this.model.column({ lo: -Infinity, hi: Infinity });
    const excesses = list.map((form) => maximum(this.model, [difference(form, level), ZERO]));
    return total([multiple(count, level), ...excesses]);
  }
}
