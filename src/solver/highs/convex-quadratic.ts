import { solveByDualActiveSet } from "../../numerics/quadratic-program.js";
import { filled } from "../../numerics/vectors.js";
import { unitsOf } from "./equilibration.js";
import { type Form, sizeAt, valueAt, weightedSum } from "./form.js";
import type { Ledger } from "./ledger.js";
import type { Ending } from "./mixed-integer.js";
import { programOf, relaxationOf } from "./programs.js";
import type { Reformulation } from "./reformulation.js";
import { solveSparse } from "./session.js";
import { reducedCosts, type SparseProgram, type SparseRow, type Units } from "./sparse-program.js";
import { matrixOf, type Square } from "./sum-of-squares.js";

/** For each step, the share of its own square that is added to the objective, so that it curves every way. */
const REGULARISATIONS = [1e-9, 1e-9, 1e-3, 1e-3, 1e-3, 1e-6, 1e-13, 1e-13, 1e-3, 1e-3];
/** Columns, for the steps by dense algebra. */
const MOST_POLISHED = 400;
/** A slope within this share of its terms is rounding. */
const CANCELLED = 1e-13;
/** A column that others span to this share of its length adds no curvature of its own. */
const SPANNED = 1e-13;
/** Squares × columns², for the bound that counts curvature. */
const MOST_WORK = 2e9;

interface Step {
  readonly point: ArrayLike<number>;
  readonly multipliers: Float64Array;
}

/**
 * Minimises a linear form and some squares within linear rows. HiGHS's method passes over small steps, so its answer
 * is polished by proximal steps until duality proves it.
 */
export function solveQuadratic(reformulation: Reformulation, ledger: Ledger): Ending {
  const { objective, squares, model } = reformulation;
  const piece = relaxationOf(reformulation);
  const hessian = hessianOf(squares, piece.ranges.length);
  if (!hessian) return { kind: "failed" };
  const linearisedAt = (point: ArrayLike<number>) => {
    const slopes = squares.map(({ weight, form }) => [2 * weight * valueAt(form, point), form] as const);
    return programOf(piece, weightedSum([[1, objective], ...slopes]));
  };
  let point: Float64Array = new Float64Array(piece.ranges.length);
  let program = linearisedAt(point);
  const units = unitsOf({ ...program, hessian });

  for (const [round, regularisation] of REGULARISATIONS.entries()) {
    if (ledger.timeLeft <= 0) return { kind: "stopped" };
    const shifted = { ...about(program, point), hessian, units };
    const isDense = point.length <= MOST_POLISHED && program.rows.length <= 10 * MOST_POLISHED;
    const step =
      round > 1 && isDense ? denseStep(shifted, regularisation) : sparseStep(shifted, regularisation, ledger);
    if (step === "infeasible" && !ledger.best) return { kind: step };
    if (!step || step === "infeasible") continue;
    point = moved(point, step.point, program, units);
    program = linearisedAt(point);
    if (!ledger.offer(point, program)) continue;

    // The rows' value, not the sheet's: an epigraph's column may lie above what it stands for.
    let [value, size] = [valueAt(objective, point), sizeAt(objective, point)];
    for (const { weight, form } of squares) {
      const [residual, terms] = [Math.abs(valueAt(form, point)), sizeAt(form, point)];
      value += weight * residual ** 2;
      size += weight * terms * (residual + 1e-10 * terms);
    }
    ledger.blur = 1e-14 * size;
    const gap = gapAt(point, step.multipliers, program, squares, objective);
    ledger.raiseBound(Math.max(value - gap, model.rangeOf(objective).lo));
    // The first answer is a little off for the regularisation, though its value may be good enough.
    if (!ledger.isClosed || round === 0) continue;
    const linear = { ...program, cost: balancedCost(program, point, step.multipliers) };
    return { kind: "optimal", solved: { reformulation, piece, program: linear, outcome: { point } } };
  }
  return { kind: "failed" };
}

function hessianOf(squares: readonly Square[], size: number): SparseProgram["hessian"] {
  const dense = matrixOf(squares.map(({ weight, form }) => ({ weight, a: form, b: form })));
  if (!dense) return undefined;
  const hessian = filled(size).map(() => ({ columns: [] as number[], weights: [] as number[] }));
  dense.matrix.forEach((line, i) =>
    line.forEach((entry, j) => {
      if (j < i || entry === 0) return;
      hessian[dense.columns[i]].columns.push(dense.columns[j]);
      hessian[dense.columns[i]].weights.push(2 * entry);
    }),
  );
  return hessian;
}

/** The same program in the step from a point. */
function about(program: SparseProgram, point: Float64Array): SparseProgram {
  const rows = program.rows.map((row) => {
    const form = { ...row, constant: 0 };
    const [activity, rounding] = [valueAt(form, point), 1e-14 * sizeAt(form, point)];
    const [lower, upper] = [row.lower, row.upper].map((limit) =>
      Math.abs(limit - activity) > rounding ? limit - activity : 0,
    );
    return { ...row, lower, upper };
  });
  const [lower, upper] = [program.lower, program.upper].map((ends) =>
    ends.map((end, column) => end - point[column]),
  );
  return { cost: program.cost, lower, upper, rows };
}

function sparseStep(
  program: SparseProgram,
  regularisation: number,
  ledger: Ledger,
): Step | "infeasible" | null {
  const options = {
    qp_regularization_value: regularisation,
    qp_iteration_limit: 1000 + 50 * program.cost.length,
  };
  const { kind, point, multipliers, iterations } = solveSparse(program, {
    milliseconds: ledger.timeLeft,
    options,
  });
  ledger.iterations += iterations;
  return kind === "infeasible" ? kind : point && multipliers && { point, multipliers };
}

function denseStep(
  { cost, lower, upper, rows, hessian, units }: SparseProgram,
  regularisation: number,
): Step | null {
  const spread = ({ columns, weights }: Pick<SparseRow, "columns" | "weights">) => {
    const line = filled(cost.length);
    columns.forEach((column, k) => (line[column] = weights[k]));
    return line;
  };
  const matrix = hessian!.map(spread);
  matrix.forEach((line, i) => {
    for (let j = 0; j < i; j++) line[j] = matrix[j][i];
    line[i] += regularisation * (line[i] || units!.objective / units!.columns[i] ** 2);
  });
  const stated = rows.map((row, at) => ({
    slope: spread(row),
    limit: row.upper,
    equality: row.lower === row.upper,
    play: 1e-12 * units!.rows[at],
  }));
  const solution = solveByDualActiveSet({ hessian: matrix, cost, lower, upper, rows: stated });
  if (typeof solution === "string") return null;
  return { point: solution.point, multipliers: Float64Array.from(solution.multipliers, (price) => -price) };
}

/** A column that ends within rounding of a bound is put on it. */
function moved(
  point: Float64Array,
  step: ArrayLike<number>,
  { lower, upper }: SparseProgram,
  units: Units,
): Float64Array {
  return point.map((from, column) => {
    const [to, near] = [from + step[column], 1e-14 * Math.max(Math.abs(from), units.columns[column])];
    return to <= lower[column] + near ? lower[column] : to >= upper[column] - near ? upper[column] : to;
  });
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
