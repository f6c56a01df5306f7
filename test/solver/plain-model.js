import { dot, unit } from "../../src/numerics/vectors.js";
import { drive } from "../../src/solver/drive.js";
import { messageOf } from "../../src/solver/reasons/index.js";
import { solve } from "../../src/solver/solve.js";

/** coefficients · x ≤ limit */
export const row = (coefficients, limit, equality = false) => ({
  left: (x) => dot(coefficients, x),
  limit,
  equality,
  shape: { linear: { coefficients, constant: -limit } },
});

export const box = (lower, upper) =>
  lower.flatMap((low, i) => [
    ...(low > -Infinity ? [row(unit(lower.length, i, -1), -low)] : []),
    ...(upper[i] < Infinity ? [row(unit(lower.length, i), upper[i])] : []),
  ]);

/** left(x) ≤ limit */
export const curve = (left, limit, equality = false) => ({ left, limit, equality });

/** Solves a model of plain functions. Inputs are named x0, x1… and constraints c0, c1… */
export function solvePlain({ f, start, constraints = [], convex }, settings = {}) {
  const problem = {
    inputs: start.map((value, i) => ({ name: `x${i}`, start: value })),
    objective: { convex },
    constraints: constraints.map(({ equality, shape }, c) => ({
      name: `c${c}`,
      equality,
      shape: shape ?? { convex },
    })),
  };
  const points = [];
  const solution = drive(solve(problem, settings), (x) => {
    points.push(x);
    return { values: [f(x), ...constraints.flatMap(({ left, limit }) => [left(x), limit])] };
  });
  return { ...solution, message: messageOf(solution), points };
}
