import { addDown, divideDown, divideUp, type Interval, multiplyDown, restrict } from "../../ir/interval.js";
import { columnForm, commonStep, directionOf, type Form, isConstant, multiple } from "./form.js";

/** form ≤ 0, or form = 0. */
export interface Row {
  readonly form: Form;
  readonly equality?: boolean;
  /** The problem's constraint whose left − right it bounds. */
  readonly constraint?: number;
  /** The form is that constraint's left − right times this, as when a ratio is multiplied out. */
  readonly per?: Form;
  /** The row holds only where this literal (a form that is 0 or 1) is 1. */
  readonly when?: Form;
  /** What the form comes to elsewhere, if that has a smaller range than its own. */
  readonly otherwise?: Form;
  /** Something jumps where the form passes 0. At an open edge, 0 itself is on the wrong side. */
  readonly edge?: "open" | "closed";
  /** It follows from the other rows, and only tightens the relaxation. */
  readonly implied?: boolean;
}

/** 1: the column must not be below what it stands for. −1: it must not be above. */
export type Side = 1 | -1;

/** Thrown for a part of a model that has no linear form. */
export class NotLinear extends Error {}

/** An end of a range within this share of its terms is taken for 0. */
const CANCELLED = 1e-14;
/** A bound this near a whole number is that number. */
const NEARLY_WHOLE = 1e-9;
const PROPAGATION_PASSES = 6;

/**
 * A mixed-integer linear model under construction. Its first columns are the inputs, and each later one stands
 * for some function of them.
 *
 * Every row holds for the true values at every feasible point. So a bound on this model is a bound on the sheet's,
 * whichever rows are left out. A column is held to its true value only on the sides that some row needs: a cost's
 * MAX only from below, which takes no binaries.
 */
export class LinearModel {
  readonly rows: Row[] = [];
  /** Proved of the true values. */
  readonly ranges: Interval[] = [];
  /** Whether the true value is always whole. */
  readonly isWhole: boolean[] = [];
  /** The columns that must be branched on. */
  readonly decisions = new Set<number>();
  /** Forms that the ranges show to be ≤ 0, and that the rewriting took to be so. */
  readonly assumed: Form[] = [];
  /** Each may replace some terms of a form that is to be kept low by equal ones that are plainly convex. */
  readonly convexifiers: ((form: Form) => Form)[] = [];
  private readonly definitions = new Map<number, { define(side: Side): void; sides: Side[] }>();
  private readonly pending: { column: number; side: Side }[] = [];
  /** A column's own rows ask nothing more of it. */
  private defining = -1;
  /** The ranges that rows give to whole sums, by their direction. */
  private readonly sums = new Map<string, Interval>();

  /** @param define adds the rows for one side, when that is first needed. */
  column(range: Interval, isWhole = false, define?: (self: Form, side: Side) => void): Form {
    const self = columnForm(this.ranges.length);
    if (define) this.definitions.set(this.ranges.length, { define: (side) => define(self, side), sides: [] });
    this.ranges.push({ lo: range.lo, hi: range.hi });
    this.isWhole.push(isWhole);
    return self;
  }

  binary(): Form {
    const self = this.column({ lo: 0, hi: 1 }, true);
    this.decisions.add(self.columns[0]);
    return self;
  }

  require(stated: Row): void {
    const row = stated.edge ? this.offEdge(stated) : stated;
    const form =
      row.equality || row.form.columns.includes(this.defining) ? row.form : this.convexified(row.form);
    this.rows.push(form === row.form ? row : { ...row, form });
    for (const column of row.when?.columns ?? []) this.decisions.add(column);
    this.demand(form, 1);
    if (row.equality) this.demand(form, -1);
  }

  convexified(form: Form): Form {
    return this.convexifiers.reduce((result, convexify) => convexify(result), form);
  }

  /** Makes sure that a form is not below (1) or above (−1) its true value, once `settle` has run. */
  demand({ columns, weights }: Form, side: Side): void {
    if (!this.definitions.size) return;
    columns.forEach((column, k) => {
      const definition = this.definitions.get(column);
      const own = (weights[k] > 0 ? side : -side) as Side;
      if (!definition || column === this.defining || definition.sides.includes(own)) return;
      definition.sides.push(own);
      this.pending.push({ column, side: own });
    });
  }

  /** A queue, since a chain of formulas may be deeper than the stack. */
  settle(): void {
    for (const { column, side } of this.pending) {
      this.defining = column;
      this.definitions.get(column)!.define(side);
    }
    this.defining = -1;
    this.pending.length = 0;
  }

  rangeOf(form: Form): Interval {
    const least = this.leastOf(form, 1);
    const range = { lo: least, hi: 0 - this.leastOf(form, -1) };
    if (form.columns.length < 2 || !this.sums.size) return range;
    const { key, scale, offset } = directionOf(form);
    const known = this.sums.get(key);
    if (!known) return range;
    const [lo, hi] = [known.lo, known.hi].map((end) =>
      Math.abs(end - offset) <= CANCELLED * Math.abs(offset) ? 0 : scale * (end - offset),
    );
    return narrowed(range, Math.min(lo, hi), Math.max(lo, hi));
  }

  /** The spacing of the values that a form can take; 0 if they are not evenly spaced. */
  stepOf(form: Form): number {
    return form.columns.every((column) => this.isWhole[column]) ? commonStep(form.weights) : 0;
  }

  takesWholeValues(form: Form): boolean {
    const { columns, weights, constant } = form;
    return (
      Number.isInteger(constant) && columns.every((c, k) => this.isWhole[c] && Number.isInteger(weights[k]))
    );
  }

  isLiteral(form: Form): boolean {
    if (!this.takesWholeValues(form)) return false;
    const { lo, hi } = this.rangeOf(form);
    return lo > -1 && hi < 2;
  }

  /** Records a range of a form that those of its columns don't show. */
  limit(form: Form, least: number, most: number): void {
    if (form.columns.length < 2) return;
    const { key, scale, offset } = directionOf(form);
    const [a, b] = [offset + least / scale, offset + most / scale];
    const known = this.sums.get(key) ?? { lo: -Infinity, hi: Infinity };
    this.sums.set(key, narrowed(known, Math.min(a, b), Math.max(a, b)));
  }

  /** Narrows the ranges by the rows so far, which must all be unconditional. */
  propagate(): void {
    const forms = this.rows.flatMap(({ form, equality }) => (equality ? [form, multiple(-1, form)] : [form]));
    for (const form of forms) this.limit(form, -Infinity, 0);
    for (let pass = 0, gained = true; gained && pass < PROPAGATION_PASSES; pass++) {
      gained = forms.filter((form) => this.narrowBy(form)).length > 0;
      forms.reverse();
    }
  }

  private narrowBy(form: Form): boolean {
    const { columns, weights, constant } = form;
    const terms = columns.map((column, k) => {
      const { lo, hi } = this.ranges[column];
      return multiplyDown(weights[k], weights[k] > 0 ? lo : hi);
    });
    const unlimited = terms.filter((term) => term === -Infinity).length;
    const least = terms.reduce((sum, term) => (term === -Infinity ? sum : addDown(sum, term)), constant);
    let gained = false;
    columns.forEach((column, k) => {
      if (unlimited > Number(terms[k] === -Infinity)) return;
      const rest = terms[k] === -Infinity ? least : addDown(least, -terms[k]);
      const slack = this.isWhole[column] ? NEARLY_WHOLE : 0;
      const range = this.ranges[column];
      const { lo, hi } = range;
      if (weights[k] > 0) {
        const end = divideUp(-rest, weights[k]);
        narrowed(range, -Infinity, slack ? Math.floor(end + slack * (1 + Math.abs(end))) : end);
      } else {
        const end = divideDown(rest, -weights[k]);
        narrowed(range, slack ? Math.ceil(end - slack * (1 + Math.abs(end))) + 0 : end, Infinity);
      }
      gained ||= range.lo !== lo || range.hi !== hi;
    });
    return gained;
  }

  private leastOf({ columns, weights, constant }: Form, sign: Side): number {
    let [least, size] = [sign * constant, Math.abs(constant)];
    columns.forEach((column, k) => {
      const weight = sign * weights[k];
      const term = multiplyDown(weight, weight > 0 ? this.ranges[column].lo : this.ranges[column].hi);
      least = addDown(least, term);
      size += Math.abs(term);
    });
    return Math.abs(least) / size <= CANCELLED ? 0 : least;
  }

  /** Among evenly spaced values there is a last one before an edge, so the row can stop there. */
  private offEdge(row: Row): Row {
    const step = isConstant(row.form) ? 0 : this.stepOf(row.form);
    if (!step) return row;
    const { columns, weights, constant } = row.form;
    const most = lastWholeBefore(-constant / step, row.edge === "open");
    const form = { columns, weights: weights.map((weight) => Math.round(weight / step)), constant: -most };
    return { ...row, form, edge: undefined };
  }
}

/** The greatest whole number up to x, or below it if `strictly`. One that x misses by rounding counts as x. */
export function lastWholeBefore(x: number, strictly: boolean): number {
  const nearest = Math.round(x);
  if (Math.abs(x - nearest) > CANCELLED * Math.abs(x)) return Math.floor(x);
  return strictly ? nearest - 1 : nearest;
}

/** Narrows a range in place, unless nothing would be left: finding a model infeasible is left to HiGHS. */
function narrowed(range: Interval, lo: number, hi: number): Interval {
  if (lo <= range.hi && hi >= range.lo) restrict(range, lo, hi);
  return range;
}
