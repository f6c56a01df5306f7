import { type Interval, pointAt } from "../../ir/interval.js";
import { filled } from "../../numerics/vectors.js";
import { constantForm, type Form, multiple, shifted, substituted, total, valueAt } from "./form.js";
import type { Row } from "./linear-model.js";
import type { Reformulation } from "./reformulation.js";
import type { SparseProgram, SparseRow } from "./sparse-program.js";

/** Rows that hold without conditions, and a range for each column. */
export interface Polyhedron {
  readonly rows: readonly Row[];
  readonly ranges: readonly Interval[];
}

/** A row of one term becomes a bound, and the others keep their order. */
export const isBound = ({ form }: Row): boolean => form.columns.length === 1;

/** Bounds that cross by no more than this share are taken to meet. */
const NEAR_MISS = 1e-12;
const ANY: Interval = { lo: -Infinity, hi: Infinity };

export function programOf({ rows, ranges }: Polyhedron, objective: Form): SparseProgram {
  const cost = filled(ranges.length);
  objective.columns.forEach((column, k) => (cost[column] = objective.weights[k]));
  const [lower, upper] = [ranges.map(({ lo }) => lo), ranges.map(({ hi }) => hi)];
  const sparse: SparseRow[] = [];
  for (const row of rows) {
    const { columns, weights, constant } = row.form;
    if (!isBound(row)) {
      sparse.push({ columns, weights, lower: row.equality ? -constant : -Infinity, upper: -constant });
      continue;
    }
    const [column, edge] = [columns[0], 0 - constant / weights[0]];
    if (row.equality || weights[0] > 0) upper[column] = Math.min(upper[column], edge);
    if (row.equality || weights[0] < 0) lower[column] = Math.max(lower[column], edge);
  }
  lower.forEach((least, column) => {
    if (least > upper[column] && least - upper[column] <= NEAR_MISS * Math.abs(least)) upper[column] = least;
  });
  return { cost, offset: objective.constant, lower, upper, rows: sparse };
}

/** How far a conditional row can be broken where its condition is off. */
export function bigM({ model }: Reformulation, { form, otherwise }: Row): number {
  const most = model.rangeOf(otherwise ?? form).hi;
  // HiGHS would drop a coefficient that is all but 0, and a larger one is as true.
  const least = 1e-9 * Math.abs(form.constant);
  return Math.abs(most) < least ? (most > 0 ? least : 0) : most;
}

/** The whole model, with each conditional row switched off by its big-M. One that has none is left out. */
export function relaxationOf(reformulation: Reformulation): Polyhedron {
  const { model, box } = reformulation;
  const rows = model.rows.flatMap((row) => {
    if (!row.when) return row;
    const most = bigM(reformulation, row);
    return most < Infinity ? { ...row, form: total([row.form, multiple(most, shifted(row.when, -1))]) } : [];
  });
  // Derived ranges would take the prices that are the constraints' own.
  const isMixed = model.decisions.size > 0;
  return { rows, ranges: model.ranges.map((range, column) => box[column] ?? (isMixed ? range : ANY)) };
}

/** Puts each decision's value at a point in its place in a form. */
export function fixingAt({ model }: Reformulation, point: ArrayLike<number>): (form: Form) => Form {
  return (form) =>
    substituted(form, (column) =>
      model.decisions.has(column) ? constantForm(Math.round(point[column])) : undefined,
    );
}

/** The linear program that is left once every decision is fixed as at a point. It has no big-M. */
export function pieceAt(reformulation: Reformulation, point: ArrayLike<number>): Polyhedron {
  const { model, box } = reformulation;
  const fix = fixingAt(reformulation, point);
  const rows = activeRows(model.rows, point).flatMap((row) => {
    const form = fix(row.form);
    return form.columns.length ? { ...row, form } : [];
  });
  const ranges = model.ranges.map((range, column) =>
    model.decisions.has(column)
      ? pointAt(Math.round(point[column]))
      : (box[column] ?? (model.isWhole[column] ? range : ANY)),
  );
  return { rows, ranges };
}

/** The rows whose conditions hold at a point. */
export function activeRows(rows: readonly Row[], point: ArrayLike<number>): Row[] {
  return rows.filter(({ when, implied }) => !implied && (!when || valueAt(when, point) > 0.5));
}
