import { solveLinear } from "../../numerics/linear-program.js";
import { scaled, unit, withLast } from "../../numerics/vectors.js";
import { linearRows } from "../presolve/linear-part.js";
import { hasWholeInputs, type Problem } from "../problem.js";
import type { Price } from "../result.js";
import { toDigits } from "../snapping.js";

/** Each takes two linear programs. */
const MOST_BINDING = 50;

/**
 * Adds the range over which each price holds, if a problem of a few inputs is linear. It needs no HiGHS: the range
 * is the furthest that the right side can move with some point still as good as the price promises.
 */
export function withRanges(problem: Problem, prices: readonly Price[]): readonly Price[] {
  const { inputs, objective, constraints } = problem;
  const isLinear = objective.linear && constraints.every(({ shape }) => shape.linear);
  if (!isLinear || hasWholeInputs(problem) || prices.filter(({ binds }) => binds).length > MOST_BINDING)
    return prices;
  const cost = objective.linear!.coefficients;
  const rows = linearRows(problem);
  const best = solveLinear(
    cost,
    rows.map(({ normal, offset }) => ({ slope: normal, limit: offset })),
  );
  if (best.kind !== "optimal") return prices;

  const reach = (c: number, way: number, price: number | null): number => {
    if (price === null) return 0;
    // An equality's second row is its first turned round.
    const moved = rows.map(({ normal, offset, constraint }, at) => {
      const rate = constraint !== c ? 0 : rows[at - 1]?.constraint === c ? -way : way;
      return { slope: withLast(normal, -rate), limit: offset };
    });
    const promise = { slope: withLast(cost, -way * price), limit: best.value };
    const furthest = solveLinear(scaled(unit(inputs.length + 1, inputs.length), -1), [...moved, promise]);
    if (furthest.kind === "optimal") return toDigits(Math.max(0, -furthest.value), 12);
    return furthest.kind === "unbounded" ? Infinity : NaN;
  };
  return prices.map((price, c) => {
    const range = price.binds
      ? { up: reach(c, 1, price.up), down: reach(c, -1, price.down) }
      : { up: Infinity, down: price.slack };
    return (price.up ?? price.down) === null || Number.isNaN(range.up + range.down)
      ? price
      : { ...price, range };
  });
}
