import { sumOrZero } from "../../numerics/vectors.js";
import { oneOf } from "./choices.js";
import {
  columnForm,
  constantForm,
  difference,
  directionOf,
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
import { lastWholeBefore, type LinearModel, type Row } from "./linear-model.js";

/** A whole quantity with no more values than this may get a binary for each. */
const MOST_VALUES = 256;

/** A quantity, with all the thresholds that formulas compare it with. */
interface Ladder {
  /** It has no constant. If it is whole, its values are a step of 1 apart. */
  readonly quantity: Form;
  readonly isWhole: boolean;
  readonly rungs: Map<string, Rung>;
  values?: Value[];
}

/** Whether a quantity is at least a threshold, or above it if `strictly`. */
interface Rung {
  readonly ladder: Ladder;
  readonly threshold: number;
  readonly strictly: boolean;
  readonly literal: Form;
  /** max(quantity − threshold, 0) */
  hinge?: Form;
}

export interface Value {
  readonly value: number;
  readonly literal: Form;
}

const isBelow = (a: Rung, b: Rung): boolean =>
  a.threshold < b.threshold || (a.threshold === b.threshold && b.strictly && !a.strictly);

/**
 * Comparisons as binaries. Those of one quantity share them, and any function of it in straight pieces is a sum
 * of their steps and hinges, however the IFs were nested. So tiers whose rates only rise take no binary at all.
 */
export class Thresholds {
  private readonly ladders = new Map<string, Ladder>();
  private readonly steps = new Map<number, Rung>();
  private readonly hinges = new Map<number, Rung>();

  constructor(private readonly model: LinearModel) {}

  /** The literal for form ≥ 0, or for form > 0. */
  atLeastZero(form: Form, strictly: boolean): Form {
    const { lo, hi } = this.model.rangeOf(form);
    if (strictly ? lo > 0 : lo >= 0) return this.assuming(multiple(-1, form), ONE);
    if (strictly ? hi <= 0 : hi < 0) return this.assuming(form, ZERO);
    const { ladder, scale, offset } = this.ladderOf(form);
    return scale > 0 ? this.step(ladder, offset, strictly) : negation(this.step(ladder, offset, !strictly));
  }

  isZero(form: Form): Form {
    const values = form.columns.length === 1 && this.valuesOf(form);
    if (values) return values.find(({ value }) => value === 0)?.literal ?? ZERO;
    const literal = difference(this.atLeastZero(form, false), this.atLeastZero(form, true));
    this.model.limit(literal, 0, 1);
    return literal;
  }

  /** How many values a form has; Infinity if it is not whole, or has no bounds. */
  countOf(form: Form): number {
    if (isConstant(form)) return 1;
    const { ladder } = this.ladderOf(form);
    const [first, last] = this.wholeRangeOf(ladder);
    return ladder.isWhole ? last - first + 1 : Infinity;
  }

  /** Each value of a form, with a literal for it; null if there are too many. */
  valuesOf(form: Form): Value[] | null {
    if (isConstant(form)) return [{ value: form.constant, literal: ONE }];
    const count = this.countOf(form);
    if (!(count >= 1 && count <= MOST_VALUES)) return null;
    const { ladder, scale, offset } = this.ladderOf(form);
    if (!ladder.values) {
      const [first] = this.wholeRangeOf(ladder);
      const above = shifted(ladder.quantity, -first);
      const literals = count === 2 ? [negation(above), above] : oneOf(this.model, count);
      const spelt = weightedSum(literals.map((literal, at) => [at, literal]));
      if (count > 2) this.model.require({ form: difference(above, spelt), equality: true });
      ladder.values = literals.map((literal, at) => ({ value: first + at, literal }));
    }
    return ladder.values.map(({ value, literal }) => ({
      value: sumOrZero(scale * value, -scale * offset, 1e-15),
      literal,
    }));
  }

  /** The row that makes a literal 0 without any binary, if it is one comparison. */
  rowAgainst({ columns, weights }: Form): Row | null {
    const rung = columns.length === 1 && this.steps.get(columns[0]);
    return rung ? rowOf(rung, weights[0] < 0) : null;
  }

  /** If a literal is 0 at just one value of a quantity: what another form of that quantity then comes to. */
  valueWhereOff({ columns, weights }: Form, form: Form): number | null {
    const rung = columns.length === 1 && this.steps.get(columns[0]);
    if (!rung) return null;
    const { ladder, scale, offset } = this.ladderOf(form);
    if (ladder !== rung.ladder) return null;
    const { lo, hi } = this.model.rangeOf(shifted(ladder.quantity, -rung.threshold));
    const end = weights[0] > 0 ? lo : hi;
    if (end !== (weights[0] > 0 && ladder.isWhole ? -1 : 0)) return null;
    this.model.assumed.push(multiple(-weights[0], shifted(ladder.quantity, -rung.threshold - end)));
    return scale * (rung.threshold + end - offset);
  }

  /** literal × form = product + literal × rest, where the product needs no new kind of column. */
  multiplyOut(literal: Form, form: Form): { product: Form; rest: Form } {
    const rung = literal.columns.length === 1 && this.steps.get(literal.columns[0]);
    if (!rung) return { product: multiple(form.constant, literal), rest: { ...form, constant: 0 } };
    const { ladder, threshold } = rung;
    // Each term, and its product with the rung's own literal.
    const terms: [number, Form, Form][] = [[form.constant, ONE, rung.literal]];
    form.columns.forEach((column, k) => {
      const other = this.steps.get(column) ?? this.hinges.get(column);
      if (other?.ladder !== ladder) return;
      const term = columnForm(column);
      const product = !isBelow(other, rung)
        ? term
        : this.steps.has(column)
          ? rung.literal
          : total([this.hingeOf(rung), multiple(threshold - other.threshold, rung.literal)]);
      terms.push([form.weights[k], term, product]);
    });
    const { quantity } = ladder;
    const slope = (form.weights[form.columns.indexOf(quantity.columns[0])] ?? 0) / quantity.weights[0];
    const without = total([form, multiple(-slope, quantity)]);
    if (slope && without.columns.length === form.columns.length - quantity.columns.length)
      terms.push([slope, quantity, total([this.hingeOf(rung), multiple(threshold, rung.literal)])]);
    const taken = weightedSum(terms.map(([weight, term]) => [weight, term]));
    const whereOn = weightedSum(terms.map(([weight, , product]) => [weight, product]));
    return {
      product: literal.weights[0] > 0 ? whereOn : difference(taken, whereOn),
      rest: difference(form, taken),
    };
  }

  /** Ties each ladder's binaries to one another, which makes the relaxation their convex hull. Call it last. */
  tighten(): void {
    const { model } = this;
    const imply = (form: Form) => model.rows.push({ form, implied: true });
    for (const { quantity, isWhole, rungs: all } of this.ladders.values()) {
      const rungs = [...all.values()].filter(({ literal }) => model.decisions.has(literal.columns[0]));
      if (rungs.length < 2) continue;
      rungs.sort((a, b) => (isBelow(a, b) ? -1 : 1));
      rungs.slice(1).forEach((upper, at) => {
        const lower = rungs[at];
        imply(difference(upper.literal, lower.literal));
        if (!lower.hinge || !upper.hinge) return;
        const [between, width] = [difference(lower.hinge, upper.hinge), upper.threshold - lower.threshold];
        imply(difference(multiple(width, upper.literal), between));
        imply(difference(between, multiple(width, lower.literal)));
      });
      const { lo, hi } = model.rangeOf(quantity);
      const starts = [lo, ...rungs.map(({ threshold }) => threshold)];
      const ends = [...rungs.map(({ threshold }) => threshold - Number(isWhole)), hi];
      const stairs = (levels: number[]) =>
        shifted(
          weightedSum(rungs.map(({ literal }, at) => [levels[at + 1] - levels[at], literal])),
          levels[0],
        );
      if (lo > -Infinity) imply(difference(stairs(starts), quantity));
      if (hi < Infinity) imply(difference(quantity, stairs(ends)));
    }
  }

  private assuming(form: Form, result: Form): Form {
    if (!isConstant(form)) this.model.assumed.push(form);
    return result;
  }

  /** form = scale × (the ladder's quantity − offset) */
  private ladderOf(form: Form): { ladder: Ladder; scale: number; offset: number } {
    const { key, unit } = directionOf(form);
    let ladder = this.ladders.get(key);
    if (!ladder) {
      const step = this.model.stepOf(unit);
      const quantity = step
        ? { ...unit, weights: unit.weights.map((weight) => Math.round(weight / step)) }
        : unit;
      this.ladders.set(key, (ladder = { quantity, isWhole: step > 0, rungs: new Map() }));
    }
    const scale = form.weights[0] / ladder.quantity.weights[0];
    return { ladder, scale, offset: -form.constant / scale };
  }

  private wholeRangeOf({ quantity }: Ladder): [number, number] {
    const { lo, hi } = this.model.rangeOf(quantity);
    return [0 - lastWholeBefore(-lo, false), lastWholeBefore(hi, false)];
  }

  private step(ladder: Ladder, stated: number, isStrict: boolean): Form {
    const { model } = this;
    const threshold = ladder.isWhole ? lastWholeBefore(stated, !isStrict) + 1 : stated;
    const strictly = isStrict && !ladder.isWhole;
    if (ladder.isWhole) {
      const [first, last] = this.wholeRangeOf(ladder);
      if (threshold <= first || threshold > last) return constantForm(Number(threshold <= first));
      if (last === first + 1) return shifted(ladder.quantity, -first);
    }
    const key = `${threshold.toPrecision(15)} ${strictly}`;
    const known = ladder.rungs.get(key);
    if (known) return known.literal;
    const literal = model.column({ lo: 0, hi: 1 }, true, (self, side) =>
      model.require({ ...rowOf(rung, side < 0), when: side < 0 ? self : negation(self) }),
    );
    const rung: Rung = { ladder, threshold, strictly, literal };
    ladder.rungs.set(key, rung);
    this.steps.set(literal.columns[0], rung);
    return literal;
  }

  private hingeOf(rung: Rung): Form {
    if (rung.hinge) return rung.hinge;
    const { model } = this;
    const { ladder, threshold, literal } = rung;
    const excess = shifted(ladder.quantity, -threshold);
    const { lo, hi } = model.rangeOf(excess);
    if (hi <= 0) return (rung.hinge = this.assuming(excess, ZERO));
    if (lo >= 0) return (rung.hinge = this.assuming(multiple(-1, excess), excess));
    if (ladder.isWhole && lo === -1) return (rung.hinge = total([excess, negation(literal)]));
    rung.hinge = model.column({ lo: 0, hi }, ladder.isWhole, (self, side) => {
      if (side > 0) return [excess, ZERO].forEach((form) => model.require({ form: difference(form, self) }));
      model.require({ form: difference(self, excess), when: literal, otherwise: multiple(-1, excess) });
      model.require({ form: self, when: negation(literal), otherwise: excess });
    });
    this.hinges.set(rung.hinge.columns[0], rung);
    return rung.hinge;
  }
}

/** The row for a quantity that has passed a rung, or has not. */
function rowOf({ ladder, threshold, strictly }: Rung, hasPassed: boolean): Row {
  const excess = shifted(ladder.quantity, -threshold);
  return {
    form: hasPassed ? multiple(-1, excess) : excess,
    edge: hasPassed === strictly ? "open" : "closed",
  };
}
