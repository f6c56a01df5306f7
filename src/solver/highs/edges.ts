import { filled } from "../../numerics/vectors.js";
import { columnForm, type Form, multiple, shifted, sizeAt, total, ZERO } from "./form.js";
import type { Row } from "./linear-model.js";
import { activeRows, isBound, type Polyhedron, programOf, relaxationOf } from "./programs.js";
import type { Reformulation } from "./reformulation.js";
import { solveSparse, withSession } from "./session.js";

/** The margin sought from each edge, as a share of its terms. */
const MARGIN = 1e-3;
/** A margin of less than this share of that is none. */
const NO_ROOM = 1e-10;
const MOST_CUTS = 100;

/**
 * Adds a column from 0 to 1 for the margin from some edges.
 * @param marginOf says which of those columns, counted from 0, is a row's; null for none.
 */
function withMargins(
  { rows, ranges }: Polyhedron,
  near: ArrayLike<number>,
  count: number,
  marginOf: (row: Row) => number | null,
): Polyhedron {
  const scaleOf = (form: Form) => sizeAt(form, near) || Math.abs(form.weights[0] ?? 1);
  return {
    rows: rows.map((row) => {
      const margin = marginOf(row);
      if (margin === null) return row;
      const room = multiple(MARGIN * scaleOf(row.form), columnForm(ranges.length + margin));
      return { ...row, form: total([row.form, room]) };
    }),
    ranges: [...ranges, ...filled(count).map(() => ({ lo: 0, hi: 1 }))],
  };
}

/**
 * The best point of a piece that keeps clear of all its open edges, and of as many closed ones as it can. Every
 * point between it and the piece's best is then on the right side of each jump. Null if there is none.
 */
export function pointInside(
  piece: Polyhedron,
  objective: Form,
  near: ArrayLike<number>,
): Float64Array | null {
  let count = 1;
  const closed = piece.rows.filter(({ edge }) => edge === "closed").length;
  const marginOf = ({ edge }: Row) => (edge === "open" ? 0 : edge ? count++ : null);
  const first = piece.ranges.length;
  return withSession(programOf(withMargins(piece, near, 1 + closed, marginOf), ZERO), (session) => {
    const widen = (margins: number[]) => {
      for (const margin of margins)
        session.setCost(margin, -session.units.objective / session.units.columns[margin]);
      const { point } = session.run();
      if (!point) return null;
      for (const margin of margins) {
        session.setCost(margin, 0);
        session.setBounds(margin, point[margin] / 2, 1);
      }
      return point;
    };
    if (!((widen([first])?.[first] ?? 0) > NO_ROOM)) return null;
    const roomiest = widen(filled(closed).map((_, at) => first + 1 + at));
    objective.columns.forEach((column, k) => session.setCost(column, objective.weights[k]));
    return session.run().point ?? roomiest;
  });
}

/**
 * HiGHS knows no strict inequality, so it may choose conditions that meet only on an open edge, such as x < 5 with
 * x ≥ 5. This forbids each such set among those that hold at a point. False if there is none.
 */
export function cutOffEmptyPieces(reformulation: Reformulation, point: ArrayLike<number>): boolean {
  const { model, thresholds } = reformulation;
  const active = activeRows(model.rows, point);
  const conditions = new Map(active.flatMap((row) => (row.when ? [[row, () => row.when!] as const] : [])));
  let sets = emptySets(reformulation, active, conditions, point);
  if (!sets.length) {
    // Then the whole numbers' values are among the conditions.
    for (const column of model.decisions) {
      for (const side of [1, -1]) {
        const form = multiple(side, shifted(columnForm(column), -Math.round(point[column])));
        conditions.set({ form }, () => thresholds.atLeastZero(multiple(-1, form), false));
      }
    }
    sets = emptySets(reformulation, [...new Set([...active, ...conditions.keys()])], conditions, point);
  }
  for (const set of sets) {
    const literals = set.map((row) => conditions.get(row)!());
    model.require({ form: shifted(total(literals), 1 - literals.length), implied: true });
  }
  model.settle();
  return sets.length > 0;
}

/** Some sets of the conditional rows, each of which leaves no room at the open edges. */
function emptySets(
  reformulation: Reformulation,
  all: readonly Row[],
  conditional: ReadonlyMap<Row, unknown>,
  point: ArrayLike<number>,
): Row[][] {
  const { ranges } = relaxationOf(reformulation);
  const sets: Row[][] = [];
  for (let rows = all; sets.length < MOST_CUTS;) {
    const open = withMargins({ rows, ranges }, point, 1, ({ edge }) => (edge === "open" ? 0 : null));
    // As rows, bounds with a condition get multipliers of their own.
    const stated = open.rows.map((row, at) =>
      conditional.has(rows[at]) && isBound(row) ? asRow(row, ranges.length + 1) : row,
    );
    const padded = { rows: stated, ranges: [...open.ranges, { lo: 0, hi: 0 }] };
    const { kind, bound, multipliers } = solveSparse(
      programOf(padded, multiple(-1, columnForm(ranges.length))),
    );
    if (kind !== "infeasible" && !(bound >= -NO_ROOM)) break;
    let next = 0;
    const blamed = new Set(
      rows.filter((row, at) => !isBound(stated[at]) && multipliers?.[next++] !== 0 && conditional.has(row)),
    );
    sets.push([...blamed]);
    if (!multipliers || !blamed.size) break;
    rows = rows.filter((row) => !blamed.has(row));
  }
  return sets;
}

const asRow = (row: Row, zero: number): Row => ({ ...row, form: total([row.form, columnForm(zero)]) });

/** The relaxation with room left at each open edge. It is for finding points only, since it proves nothing. */
export function clearOfEdges(relaxation: Polyhedron, near: ArrayLike<number>): Polyhedron {
  const { rows, ranges } = withMargins(relaxation, near, 1, ({ edge }) => (edge === "open" ? 0 : null));
  return { rows, ranges: [...ranges.slice(0, -1), { lo: 0.01, hi: 0.01 }] };
}
