import { cholesky, times, type Matrix } from "../../../numerics/matrices.js";
import { addTo, dot, dotSize, filled, unit, type Vector } from "../../../numerics/vectors.js";
import type { Box } from "../box.js";
import type { Evaluation, Linearisation, NonlinearProgram } from "./nonlinear-program.js";

/** A diagonal by which a first step moves each input by up to its own size, whatever the units. */
export function diagonalHessian(box: Box, { point, value }: Evaluation, gradient: Vector): number[][] {
  const rises = point.map((_, i) => Math.abs(gradient[i]) * box.span(point, i));
  const mean = rises.reduce((sum, rise) => sum + rise, 0) / box.free.length || Math.abs(value) || 1;
  return point.map((_, i) => unit(point.length, i, (rises[i] + mean) / (box.span(point, i) || 1) ** 2));
}

/** The BFGS update for a move and the change that it made in the gradient, damped to stay positive definite (Powell). */
export function updateHessian(hessian: number[][], move: Vector, change: Vector): void {
  const expected = times(hessian, move);
  const [assumed, seen] = [dot(move, expected), dot(move, change)];
  const trust = seen >= 0.2 * assumed ? 1 : (0.8 * assumed) / (assumed - seen);
  const damped = change.map((entry, i) => trust * entry + (1 - trust) * expected[i]);
  const bend = dot(move, damped);
  if (!(assumed > 0 && bend > 0 && assumed + bend < Infinity)) return;
  hessian.forEach((row, i) => {
    addTo(row, expected, -expected[i] / assumed);
    addTo(row, damped, damped[i] / bend);
  });
}

/**
 * The Lagrangian's Hessian, from differences of exact gradients, made positive definite. Stiffening it across the
 * binding constraints changes no step along them, so that is tried before stiffening it all round.
 */
export function measuredHessian(
  program: NonlinearProgram,
  box: Box,
  at: Evaluation,
  { gradient, slopes }: Linearisation,
  multipliers: Vector,
): number[][] | null {
  const { point } = at;
  const here = program.gradient(point, box, multipliers);
  if (!here) return null;
  const count = point.length;
  // Among many inputs most may rest on their bounds, where their curvature is not worth a gradient each.
  const isMeasured = (i: number): boolean =>
    count <= 20 || (point[i] > box.lower[i] && point[i] < box.upper[i]);
  const changes = point.map((x, i) => {
    const step = Math.max(1e-7 * Math.abs(x), 1e-10 * box.span(point, i));
    const moved = box.moved(point, unit(count, i, x + step <= box.upper[i] ? step : -step));
    const there = moved[i] !== x && isMeasured(i) && program.gradient(moved, box, multipliers);
    return there ? there.map((entry, j) => (entry - here[j]) / (moved[i] - x)) : filled(count);
  });
  const floor = diagonalHessian(box, at, gradient);
  changes.forEach((row, i) => {
    if (!isMeasured(i))
      row.forEach((_, j) => (row[j] = i === j ? floor[i][i] : isMeasured(j) ? changes[j][i] : 0));
  });
  const lengths = changes.map((row, i) => 1 / Math.sqrt(Math.abs(row[i]) + 1e-5 * floor[i][i]));
  const scaled = changes.map((row, i) =>
    row.map((entry, j) => ((entry + changes[j][i]) / 2) * lengths[i] * lengths[j]),
  );

  const across = point.map((x, i) => unit(count, i, Number(x === box.lower[i] || x === box.upper[i])));
  slopes.forEach((slope, k) => {
    if (!multipliers[k]) return;
    const normal = slope.map((entry, i) => (entry * lengths[i]) / dotSize(slope, lengths));
    const squared = dot(normal, normal);
    normal.forEach((entry, i) => entry !== 0 && addTo(across[i], normal, entry / squared));
  });
  const largest = Math.max(1, ...scaled.map((row) => Math.max(...row.map(Math.abs))));
  const stiffened = (stiffness: number, ridge: number): Matrix =>
    scaled.map((row, i) =>
      row.map(
        (entry, j) =>
          entry + stiffness * across[i][j] + (i === j ? ridge + 1e-7 * floor[i][i] * lengths[i] ** 2 : 0),
      ),
    );
  for (const [stiffness, ridge] of STIFFENINGS) {
    const matrix = stiffened(stiffness * largest, ridge * largest);
    program.spend(count ** 3 / 4);
    if (cholesky(matrix))
      return matrix.map((row, i) => row.map((entry, j) => entry / lengths[i] / lengths[j]));
  }
  return null;
}

/** Across the binding constraints, and all round. */
const STIFFENINGS = [
  [0, 1e-13],
  [10, 1e-10],
  [1e3, 1e-7],
  [1e3, 1e-4],
  [100, 1e-2],
  [10, 0.3],
  [10, 3],
];
