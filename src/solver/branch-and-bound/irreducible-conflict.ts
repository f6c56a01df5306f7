import { smallestConflict } from "../presolve/conflict.js";
import { linearRows } from "../presolve/linear-part.js";
import { MOST_INPUTS, type Problem, type Search, type Settings } from "../problem.js";
import { BoxSearch, NEAR_MISS } from "./box-search.js";

/** The work that one test may take, and all of them together. */
const WORK = { each: 3e5, all: 1e7 };

/**
 * For a problem that is proved to have no point: constraints that can't all hold, by a deletion filter. One stays
 * unless the rest are proved to conflict without it. With none left, the model has no value anywhere.
 */
export function* irreducibleConflict(
  problem: Problem,
  settings: Settings,
): Search<{ conflict: number[]; needsWhole: boolean }> {
  const linear = problem.inputs.length <= MOST_INPUTS && smallestConflict(linearRows(problem));
  if (linear) return { conflict: linear, needsWhole: false };
  let spent = 0;
  function* isEmpty(part: Problem): Search<boolean> {
    if (spent > WORK.all || settings.outOfTime?.()) return false;
    const search = new BoxSearch(part, {}, [], NEAR_MISS);
    yield* search.runUntil(WORK.each, () => search.incumbent.best !== null);
    spent += search.work + 20 * search.network.size;
    return search.tree.isClosed && !search.incumbent.best;
  }

  const relaxed = { ...problem, inputs: problem.inputs.map(({ name, start }) => ({ name, start })) };
  const needsWhole = problem.inputs.some(({ whole }) => whole) && !(yield* isEmpty(relaxed));
  let conflict = [...problem.constraints.keys()];
  for (
    let count = Math.ceil(conflict.length / 2);
    count >= 1;
    count = count === 1 ? 0 : Math.ceil(count / 2)
  ) {
    for (let from = 0; from < conflict.length;) {
      const rest = [...conflict.slice(0, from), ...conflict.slice(from + count)];
      if (yield* isEmpty(withOnly(needsWhole ? problem : relaxed, rest))) conflict = rest;
      else from += count;
    }
  }
  return { conflict, needsWhole };
}

function withOnly(problem: Problem, kept: readonly number[]): Problem {
  const formulas = problem.formulas!;
  const slots = [0, ...kept.flatMap((c) => [2 * c + 1, 2 * c + 2])];
  return {
    ...problem,
    // What was proved convex within all the bounds need not be within these.
    objective: {},
    constraints: kept.map((c) => {
      const { name, equality, shape } = problem.constraints[c];
      return { name, equality, shape: shape.linear ? shape : {} };
    }),
    formulas: {
      ...formulas,
      lower: problem.inputs.map(() => -Infinity),
      upper: problem.inputs.map(() => Infinity),
      constraints: kept.map((c) => formulas.constraints[c]),
      evaluate(point, withRounding) {
        const { values, rounding } = formulas.evaluate(point, withRounding);
        return {
          values: slots.map((slot) => values[slot]),
          rounding: rounding && slots.map((slot) => rounding[slot]),
        };
      },
    },
  };
}
