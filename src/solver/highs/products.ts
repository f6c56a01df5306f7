import { contains, include, type Interval, magnitudes, over, times } from "../../ir/interval.js";
import { choice } from "./choices.js";
import { type Curves, PARABOLA } from "./curves.js";
import {
  difference,
  type Form,
  isConstant,
  keyOf,
  multiple,
  negation,
  shifted,
  substituted,
  total,
  weightedSum,
  ZERO,
  columnForm,
} from "./form.js";
import { lastWholeBefore, type LinearModel, NotLinear } from "./linear-model.js";
import { asSquares, type Product, type Square } from "./sum-of-squares.js";
import type { Thresholds } from "./thresholds.js";

/** The most binaries that spell a whole factor. */
const MOST_BITS = 16;

/** Products and quotients of forms. */
export class Products {
  /** By column: the factors of what is not linear as it stands. For a square they are one object. */
  private readonly factors = new Map<number, readonly [Form, Form]>();
  private readonly quotients = new Map<number, readonly [Form, Form]>();
  private readonly bits = new Map<string, Form[]>();

  constructor(
    private readonly model: LinearModel,
    private readonly thresholds: Thresholds,
    private readonly curves: Curves,
  ) {
    model.convexifiers.push((form) => (this.factors.size ? this.withSquares(form) : form));
  }

  times(a: Form, b: Form): Form {
    if (isConstant(a)) return multiple(a.constant, b);
    if (isConstant(b)) return multiple(b.constant, a);
    const { model } = this;
    if (model.isLiteral(a)) return this.gate(a, b);
    if (model.isLiteral(b)) return this.gate(b, a);
    const direction = (form: Form) => keyOf(multiple(1 / form.weights[0], form));
    if (a.columns.length === b.columns.length && direction(a) === direction(b))
      return multiple(b.weights[0] / a.weights[0], this.square(a));
    const [sum, other] =
      this.isOfLiterals(a) && !(this.isOfLiterals(b) && b.columns.length < a.columns.length)
        ? [a, b]
        : [b, a];
    const distributed = () =>
      weightedSum([
        [sum.constant, other],
        ...sum.columns.map((column, k) => [sum.weights[k], this.gate(columnForm(column), other)] as const),
      ]);
    if (this.isOfLiterals(sum)) return distributed();
    const self = this.onDemand(times(model.rangeOf(a), model.rangeOf(b)), () => this.byBits(a, b));
    this.factors.set(self.columns[0], [a, b]);
    model.isWhole[self.columns[0]] = model.takesWholeValues(a) && model.takesWholeValues(b);
    return self;
  }

  /** It has no value where the divisor is 0, and is taken for 0 there. */
  over(a: Form, b: Form): Form {
    if (isConstant(b)) return b.constant ? multiple(1 / b.constant, a) : ZERO;
    const divisors = this.model.rangeOf(b);
    const mayBeZero = contains(divisors, 0);
    if (divisors.lo === 0 && divisors.hi >= 1 && this.model.takesWholeValues(b)) divisors.lo = 1;
    const range = over(this.model.rangeOf(a), divisors);
    if (mayBeZero) include(range, 0, 0);
    const self = this.onDemand(range, () => {
      const values = this.thresholds.valuesOf(b);
      if (!values) throw new NotLinear();
      return weightedSum(values.map(({ value, literal }) => [value && 1 / value, this.gate(literal, a)]));
    });
    this.quotients.set(self.columns[0], [a, b]);
    return self;
  }

  /** IF, for a test that is a literal. */
  either(literal: Form, yes: Form, no: Form, isPlain: (form: Form) => boolean): Form {
    if (isConstant(literal)) return literal.constant ? yes : no;
    const [base, other, test] =
      isPlain(no) || !isPlain(yes) ? [no, yes, literal] : [yes, no, negation(literal)];
    const { product, rest } = this.multiplyOut(test, difference(other, base));
    // A difference of two branches that both have kinks would need those held from both sides.
    if (!isConstant(rest) && !isPlain(base)) return choice(this.model, literal, yes, no);
    const result = total([base, product, choice(this.model, test, rest, ZERO)]);
    const [a, b] = [this.model.rangeOf(yes), this.model.rangeOf(no)];
    this.model.limit(result, Math.min(a.lo, b.lo), Math.max(a.hi, b.hi));
    return result;
  }

  /** A form as one ratio, if it is a constant and quotients by one divisor, whose sign is known and made positive. */
  asRatio(form: Form): { top: Form; bottom: Form } | null {
    const parts = form.columns.map((column) => this.quotients.get(column));
    if (!parts[0] || parts.includes(undefined)) return null;
    const [, divisor] = parts[0];
    if (parts.some((part) => keyOf(part![1]) !== keyOf(divisor))) return null;
    const { lo, hi } = this.model.rangeOf(divisor);
    if (lo < 0 && hi > 0) return null;
    const sign = lo < 0 ? -1 : 1;
    const top = weightedSum([
      [form.constant, divisor],
      ...parts.map((part, k) => [form.weights[k], part![0]] as const),
    ]);
    return { top: multiple(sign, top), bottom: multiple(sign, divisor) };
  }

  /** A form as its squares of positive weight, and the rest. */
  squaresIn(form: Form): { squares: Square[]; rest: Form } {
    const squares: Square[] = [];
    const taken = new Set<number>();
    form.columns.forEach((column, k) => {
      const [a, b] = this.factors.get(column) ?? [];
      if (!a || a !== b || form.weights[k] < 0) return;
      squares.push({ weight: form.weights[k], form: a });
      taken.add(column);
    });
    return { squares, rest: substituted(form, (column) => (taken.has(column) ? ZERO : undefined)) };
  }

  private square(form: Form): Form {
    const sizes = magnitudes(this.model.rangeOf(form));
    const self = this.curves.add(PARABOLA, form, times(sizes, sizes), () => this.byBits(form, form));
    this.factors.set(self.columns[0], [form, form]);
    return self;
  }

  private gate(literal: Form, form: Form): Form {
    if (isConstant(literal)) return multiple(literal.constant, form);
    const { product, rest } = this.multiplyOut(literal, form);
    return total([product, choice(this.model, literal, rest, ZERO)]);
  }

  /** Also takes out each curve that is known where the literal is 0, such as a cost that starts with a fixed charge. */
  private multiplyOut(literal: Form, form: Form): { product: Form; rest: Form } {
    const { product, rest } = this.thresholds.multiplyOut(literal, form);
    const products = [product];
    const others = substituted(rest, (column) => {
      const curve = this.curves.of(column);
      const x = curve ? this.thresholds.valueWhereOff(literal, curve.operand) : null;
      if (!curve || x === null) return undefined;
      curve.off = { literal, x };
      const weight = rest.weights[rest.columns.indexOf(column)];
      products.push(multiple(weight, difference(curve.self, multiple(curve.at(x), negation(literal)))));
      return ZERO;
    });
    return { product: total(products), rest: others };
  }

  private isOfLiterals({ columns }: Form): boolean {
    return columns.every((column) => this.model.isLiteral(columnForm(column)));
  }

  private onDemand(range: Interval, exactly: () => Form): Form {
    let form: Form | undefined;
    return this.model.column(range, false, (self, side) =>
      this.model.require({ form: multiple(side, difference((form ??= exactly()), self)) }),
    );
  }

  /** Spells a whole factor in binary, and multiplies by each digit. */
  private byBits(a: Form, b: Form): Form {
    const { model, thresholds } = this;
    const [whole, other] = thresholds.countOf(a) <= thresholds.countOf(b) ? [a, b] : [b, a];
    const { length } = (thresholds.countOf(whole) - 1).toString(2);
    if (!(thresholds.countOf(whole) <= 2 ** MOST_BITS)) throw new NotLinear();
    const step = model.stepOf(whole);
    const least =
      whole.constant - step * lastWholeBefore((whole.constant - model.rangeOf(whole).lo) / step, false);
    let bits = this.bits.get(keyOf(whole));
    if (!bits) {
      this.bits.set(keyOf(whole), (bits = Array.from({ length }, () => model.binary())));
      const spelt = weightedSum(bits.map((bit, at) => [step * 2 ** at, bit]));
      model.require({ form: difference(shifted(spelt, least), whole), equality: true });
    }
    return weightedSum([
      [least, other],
      ...bits.map((bit, at) => [step * 2 ** at, this.gate(bit, other)] as const),
    ]);
  }

  /** Products that are convex together, as a variance is, become squares. */
  private withSquares(form: Form): Form {
    const products = form.columns.flatMap((column, k): Product[] => {
      const [a, b] = this.factors.get(column) ?? [];
      return a && b ? [{ weight: form.weights[k], a, b }] : [];
    });
    if (products.every(({ weight, a, b }) => a === b && weight > 0)) return form;
    const convex = asSquares(products, this.model.ranges);
    if (!convex) return form;
    return weightedSum([
      [1, substituted(form, (column) => (this.factors.has(column) ? ZERO : undefined))],
      [1, convex.linear],
      ...convex.squares.map(({ weight, form }) => [weight, this.square(form)] as const),
    ]);
  }
}
