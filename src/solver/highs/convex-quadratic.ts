import { unitsOf } from "./equilibration.js";
import { type Form, sizeAt, valueAt, weightedSum } from "./form.js";
import type { Ledger } from "./ledger.js";
import type { Ending } from "./mixed-integer.js";
import { programOf, relaxationOf } from "./programs.js";
import type { Reformulation } from "./reformulation.js";
import { solveSparse } from "./session.js";
import { reducedCosts, type SparseProgram } from "./sparse-program.js";
import { matrixOf, type Square } from "./sum-of-squares.js";

/** HiGHS adds this share of each x² to the objective. Solving again about the answer takes it out. */
const REGULARISATIONS = [1e-9, 1e-9, 1e-12, 1e-12, 1e-7];
/** A slope within this share of its terms is rounding. */
const CANCELLED = 1e-13;
/** A column that others span to this share of its length adds no curvature of its own. */
const SPANNED = 1e-13;
/** Squares × columns², for the bound that counts curvature. */
const MOST_WORK = 2e9;

/** Minimises a linear form and some squares within linear rows. */
export function solveQuadratic(reformulation: Reformulation, ledger: Ledger): Ending {
  const { objective, squares } = reformulation;
  const piece = relaxationOf(reformulation);
  const dense = matrixOf(squares.map(({ weight, form }) => ({ weight, a: form, b: form })));
  if (!dense) return { kind: "failed" };
  const hessian = piece.ranges.map(() => ({ columns: [] as number[], weights: [] as number[] }));
  dense.matrix.forEach((line, i) =>
    line.forEach((entry, j) => {
      if (j < i || entry === 0) return;
      hessian[dense.columns[i]].columns.push(dense.columns[j]);
      hessian[dense.columns[i]].weights.push(2 * entry);
    }),
  );
  const gradientAt = (point: ArrayLike<number>): Form =>
    weightedSum([
      [1, objective],
      ...squares.map(({ weight, form }) => [2 * weight * valueAt(form, point), form] as const),
    ]);

  let point = new Float64Array(piece.ranges.length);
  let program = programOf(piece, gradientAt(point));
  const units = unitsOf({ ...program, hessian });
  for (const [round, regularisation] of REGULARISATIONS.entries()) {
    const options = { qp_regularization_value: regularisation, qp_iteration_limit: 1000 + 50 * point.length };
    const step = solveSparse(
      { ...about(program, point), hessian, units },
      { milliseconds: ledger.timeLeft, options },
    );
    ledger.iterations += step.iterations;
    if (step.kind === "infeasible" && !ledger.best) return { kind: step.kind };
    if (step.point && step.multipliers) {
      const { lower, upper } = program;
      point = point.map((x, column) => {
        const [moved, near] = [x + step.point![column], 1e-14 * Math.max(Math.abs(x), units.columns[column])];
        return moved <= lower[column] + near
          ? lower[column]
          : moved >= upper[column] - near
            ? upper[column]
            : moved;
      });
      program = programOf(piece, gradientAt(point));
      const found = ledger.offer(point, program);
      const gap = gapAt(point, step.multipliers, program, squares, objective);
      // The rows' value, not the sheet's: an epigraph's column may lie above what it stands for.
      const value = squares.reduce(
        (sum, { weight, form }) => sum + weight * valueAt(form, point) ** 2,
        valueAt(objective, point),
      );
      ledger.blur =
        1e-14 *
        squares.reduce(
          (sum, { weight, form }) =>
            sum +
            weight * sizeAt(form, point) * (Math.abs(valueAt(form, point)) + 1e-10 * sizeAt(form, point)),
          sizeAt(objective, point),
        );
      if (found) ledger.raiseBound(Math.max(value - gap, reformulation.model.rangeOf(objective).lo));
      // The first answer is a little off for the regularisation, though its value may be good enough.
      if (ledger.isClosed && round > 0) {
        const linear = { ...program, cost: balancedCost(program, point, step.multipliers) };
        return {
          kind: "optimal",
          solved: { reformulation, piece, program: linear, outcome: { ...step, point, basis: undefined } },
        };
      }
    }
    if (ledger.timeLeft <= 0) return { kind: "stopped" };
  }
  return { kind: "failed" };
}

/** The same program in the step from a point. */
function about(program: SparseProgram, point: Float64Array): SparseProgram {
  const rows = program.rows.map((row) => {
    const activity = valueAt({ ...row, constant: 0 }, point);
    return { ...row, lower: row.lower - activity, upper: row.upper - activity };
  });
  const [lower, upper] = [program.lower, program.upper].map((ends) =>
    ends.map((end, column) => end - point[column]),
  );
  return { cost: program.cost, lower, upper, rows };
}

/** The gradient without the slopes that no bound holds back, which are rounding. */
function balancedCost(program: SparseProgram, point: Float64Array, multipliers: Float64Array): number[] {
  const { reduced } = reducedCosts(program, point, multipliers);
  return program.cost.map((cost, column) =>
    point[column] === (reduced[column] > 0 ? program.lower : program.upper)[column]
      ? cost
      : cost - reduced[column],
  );
}

/**
 * How far the objective can fall from a point, by weak duality. `program` has the gradient there for its cost.
 * A slope that is left is stopped by the column's bound, or else by the squares' curvature.
 */
function gapAt(
  point: Float64Array,
  multipliers: Float64Array,
  program: SparseProgram,
  squares: readonly Square[],
  objective: Form,
): number {
  const { reduced, sizes, slackness } = reducedCosts(program, point, multipliers);
  const falls = reduced.map(
    (slope, column) => slope && slope * (point[column] - (slope > 0 ? program.lower : program.upper)[column]),
  );
  const byBounds = falls.reduce((sum, fall) => sum + fall, 0);
  objective.columns.forEach((column, k) => (sizes[column] += Math.abs(objective.weights[k])));
  for (const { weight, form } of squares) {
    const size = 2 * weight * sizeAt(form, point);
    form.columns.forEach((column, k) => (sizes[column] += size * Math.abs(form.weights[k])));
  }
  const free = reduced.map((slope, column) => (falls[column] ? slope : 0));
  return slackness + (byBounds > 0 ? Math.min(byBounds, fallByCurvature(free, sizes, squares)) : 0);
}

/**
 * The most that slopes · d + Σ weight × (form · d)² can fall below 0. It is found by Gram and Schmidt's method on the
 * forms themselves, since their normal equations would hide a direction with little curvature.
 */
function fallByCurvature(slopes: Float64Array, sizes: Float64Array, squares: readonly Square[]): number {
  const lines = new Map<number, Float64Array>();
  const used = new Set(squares.flatMap(({ form }) => form.columns));
  if (squares.length * used.size ** 2 > MOST_WORK) return Infinity;
  for (const column of used) lines.set(column, new Float64Array(squares.length));
  squares.forEach(({ weight, form }, at) =>
    form.columns.forEach((column, k) => (lines.get(column)![at] = Math.sqrt(weight) * form.weights[k])),
  );
  const done: { line: Float64Array; slope: number; size: number; length: number }[] = [];
  let fall = 0;
  for (let column = 0; column < slopes.length; column++) {
    const line = lines.get(column) ?? new Float64Array();
    let [slope, size] = [slopes[column], sizes[column]];
    const before = product(line, line);
    for (const other of before ? done : []) {
      const share = product(line, other.line) / other.length;
      if (share === 0) continue;
      for (let at = 0; at < line.length; at++) line[at] -= share * other.line[at];
      slope -= share * other.slope;
      size += Math.abs(share) * other.size;
    }
    const length = product(line, line);
    if (length > SPANNED ** 2 * before) {
      done.push({ line, slope, size: sizes[column], length });
      fall += slope ** 2 / (4 * length);
    } else if (Math.abs(slope) > CANCELLED * size) return Infinity;
  }
  return fall;
}

function product(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}
