import { drive } from "../../src/solver/drive.js";

/** A linear objective, with its form. */
export const linear = (coefficients, constant = 0) => ({
  f: (x) => coefficients.reduce((sum, coefficient, i) => sum + coefficient * x[i], constant),
  shape: { linear: { coefficients, constant }, convex: true },
});

/**
 * A model of plain functions as a sheet would state it, with constraints from plain-model.js.
 * `run` drives a search on it, and `points` collects what was asked for.
 */
export function stated({ f, shape, start, whole = [], constraints = [], convex, beyondBounds = true }) {
  const problem = {
    inputs: start.map((value, i) => ({ name: `x${i}`, start: value, whole: whole.includes(i) })),
    objective: shape ?? { convex },
    constraints: constraints.map(({ equality, shape }, c) => ({
      name: `c${c}`,
      equality,
      shape: shape ?? { convex },
    })),
    beyondBounds,
  };
  const points = [];
  const run = (search) =>
    drive(search, (x) => {
      points.push(x);
      return { values: [f(x), ...constraints.flatMap(({ left, limit }) => [left(x), limit])] };
    });
  return { problem, run, points };
}
