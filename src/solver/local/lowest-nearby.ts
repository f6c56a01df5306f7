import { dot } from "../../numerics/vectors.js";
import type { Point, Problem, Search } from "../problem.js";
import { reread } from "../reread.js";
import { meetLinear } from "./black-box/phase-one.js";
import { descendByValues } from "./black-box/descend-by-values.js";
import { Halt, LocalProblem } from "./local-problem.js";

/** An input this many times its present value has run away. */
const FAR = 1e15;

/**
 * One quick search from the present values, within a problem's linear constraints alone. Its samples hold
 * only the value to minimise. Null if that has no value there, or falls without end.
 */
export function* lowestNearby({ inputs, constraints }: Problem): Search<Point | null> {
  const flat = constraints.filter(({ shape }) => shape.linear);
  const task = new LocalProblem({ inputs, objective: {}, constraints: flat }, {});
  const search = function* (): Search<Point | null> {
    const from = yield* task.probeOne(meetLinear(task, task.start));
    if (!task.holds(from) || task.free.length === 0) return null;
    task.typical = Math.min(Math.abs(from.value), 1e12);
    const { point } = yield* descendByValues(task, from, Infinity);
    return point.every((x, i) => Math.abs(x) < FAR * (1 + Math.abs(task.start[i]))) ? point : null;
  };
  try {
    return yield* reread(search(), ({ values }, point) => {
      const sides = flat.flatMap(({ shape: { linear } }) => [
        dot(linear!.coefficients, point),
        -linear!.constant,
      ]);
      return { values: [values[0], ...sides] };
    });
  } catch (halt) {
    if (halt instanceof Halt) return null;
    throw halt;
  }
}
