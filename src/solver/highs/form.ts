import { grown } from "../../ir/grown.js";

/** constant + Σ weights[k] × x[columns[k]]. The columns rise, and no weight is 0. */
export interface Form {
  readonly columns: readonly number[];
  readonly weights: readonly number[];
  readonly constant: number;
}

/** A sum within this share of its terms is what rounding left of 0, as in 0.1 + 0.2 − 0.3. */
const RESIDUE = 4 * Number.EPSILON;
/** The most steps of a lattice that one weight may span. */
const FINEST_LATTICE = 1e6;

export const constantForm = (constant: number): Form => ({ columns: [], weights: [], constant });
export const columnForm = (column: number): Form => ({ columns: [column], weights: [1], constant: 0 });
export const isConstant = ({ columns }: Form): boolean => columns.length === 0;
export const ZERO = constantForm(0);
export const ONE = constantForm(1);

/** Adds up terms in time proportional to their number. `take` empties it for the next sum. */
export class FormSum {
  private weights = new Float64Array(64);
  private sizes = new Float64Array(64);
  private touched: number[] = [];
  private isRising = true;
  private constant = 0;
  private constantSize = 0;

  addColumn(weight: number, column: number): void {
    if (weight === 0) return;
    if (column >= this.sizes.length) {
      this.weights = grown(this.weights, column + 1);
      this.sizes = grown(this.sizes, column + 1);
    }
    if (this.sizes[column] === 0) {
      if (this.touched.length && column < this.touched[this.touched.length - 1]) this.isRising = false;
      this.touched.push(column);
    }
    this.weights[column] += weight;
    this.sizes[column] += Math.abs(weight);
  }

  addConstant(value: number): void {
    this.constant += value;
    this.constantSize += Math.abs(value);
  }

  add(weight: number, { columns, weights, constant }: Form): void {
    for (let k = 0; k < columns.length; k++) this.addColumn(weight * weights[k], columns[k]);
    this.addConstant(weight * constant);
  }

  take(): Form {
    const columns = this.touched;
    if (!this.isRising) columns.sort((a, b) => a - b);
    const weights = this.takeWeights(columns);
    const constant = isResidue(this.constant, this.constantSize) ? 0 : this.constant;
    this.touched = [];
    this.isRising = true;
    this.constant = this.constantSize = 0;
    return { columns, weights, constant };
  }

  /** Drops the columns whose terms have cancelled. */
  private takeWeights(columns: number[]): number[] {
    const { weights, sizes } = this;
    const kept: number[] = [];
    for (let at = 0; at < columns.length; at++) {
      const column = columns[at];
      if (!isResidue(weights[column], sizes[column])) columns[kept.push(weights[column]) - 1] = column;
      weights[column] = sizes[column] = 0;
    }
    columns.length = kept.length;
    return kept;
  }
}

const isResidue = (sum: number, size: number): boolean => Math.abs(sum) / size <= RESIDUE;

const scratch = new FormSum();

export function weightedSum(terms: readonly (readonly [number, Form])[]): Form {
  for (const [weight, form] of terms) scratch.add(weight, form);
  return scratch.take();
}

export const total = (forms: readonly Form[]): Form => weightedSum(forms.map((form) => [1, form]));
export const multiple = (weight: number, form: Form): Form => weightedSum([[weight, form]]);
export const shifted = (form: Form, amount: number): Form => total([form, constantForm(amount)]);
export const difference = (a: Form, b: Form): Form => total([a, multiple(-1, b)]);
/** Of a form that is 0 or 1. */
export const negation = (literal: Form): Form => difference(ONE, literal);

/** The form with some of its columns replaced. */
export function substituted(form: Form, replacement: (column: number) => Form | undefined): Form {
  const parts = form.columns.map((column) => replacement(column));
  if (!parts.some(Boolean)) return form;
  parts.forEach((part, k) =>
    part ? scratch.add(form.weights[k], part) : scratch.addColumn(form.weights[k], form.columns[k]),
  );
  scratch.addConstant(form.constant);
  return scratch.take();
}

export function valueAt({ columns, weights, constant }: Form, point: ArrayLike<number>): number {
  return columns.reduce((sum, column, k) => sum + weights[k] * point[column], constant);
}

/** The terms added up without signs, which sets the rounding of the value. */
export function sizeAt({ columns, weights, constant }: Form, point: ArrayLike<number>): number {
  return columns.reduce((sum, column, k) => sum + Math.abs(weights[k] * point[column]), Math.abs(constant));
}

/** The same for forms that differ only by rounding. */
export function keyOf({ columns, weights, constant }: Form): string {
  return `${columns.join()} ${[...weights, constant].map((value) => value.toPrecision(15)).join()}`;
}

/** The largest number of which all the weights are whole multiples; 0 if there is none to speak of. */
export function commonStep(weights: readonly number[]): number {
  const largest = weights.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0);
  let step = 0;
  for (let rest of weights.map(Math.abs)) {
    while (rest > (0.01 * largest) / FINEST_LATTICE)
      [step, rest] = [rest, Math.abs(step - Math.round(step / rest) * rest)];
  }
  if (!(step * FINEST_LATTICE >= largest && step > 0)) return 0;
  step = largest / Math.round(largest / step);
  const fits = (count: number) => Math.abs(count - Math.round(count)) <= 1e-14 * Math.abs(count);
  return weights.every((weight) => fits(weight / step)) ? step : 0;
}

/** A form as scale × (unit − offset), where the unit's first weight is 1 and it has no constant. */
export function directionOf(form: Form): { key: string; unit: Form; scale: number; offset: number } {
  const [scale] = form.weights;
  const unit = { columns: form.columns, weights: form.weights.map((weight) => weight / scale), constant: 0 };
  return { key: keyOf(unit), unit, scale, offset: -form.constant / scale };
}
