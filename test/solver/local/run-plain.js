import { drive } from "../../../src/solver/drive.js";
import { searchLocally } from "../../../src/solver/local/search-locally.js";
import { messageOf } from "../../../src/solver/reasons/index.js";

/** Runs a search on a model of plain functions. Inputs are named x0, x1… and constraints c0, c1… */
export function runPlain({ f, start, constraints = [], whole = [], objective = {} }, searchOf) {
  const problem = {
    inputs: start.map((value, i) => ({ name: `x${i}`, start: value, whole: whole[i] })),
    objective,
    constraints: constraints.map(({ equality, shape = {} }, c) => ({ name: `c${c}`, equality, shape })),
  };
  const points = [];
  const solution = drive(searchOf(problem), (x) => {
    points.push(x);
    const values = [f(x), ...constraints.flatMap(({ left, limit }) => [left(x), limit])];
    return { values: values.map((value) => (Number.isFinite(value) ? value : NaN)) };
  });
  return { ...solution, message: messageOf(solution), points };
}

export function searchPlain(model, settings = {}, point = null) {
  const found = { point, steps: [], iterations: 0 };
  return runPlain(model, (problem) => searchLocally(problem, settings, found));
}
