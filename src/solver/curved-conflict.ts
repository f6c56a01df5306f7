import { dot, dotSize, filled } from "../numerics/vectors.js";
import { sidesOf } from "./presolve/linear-equalities.js";
import { linearPart } from "./presolve/linear-part.js";
import type { Point, Problem, Sample, Search, Settings, Shape } from "./problem.js";
import { reread } from "./reread.js";
import { Evaluator } from "./evaluation.js";
import { searchBySections } from "./cutting-plane/centred-sections.js";

/** A linear constraint this near its limit, as a share of its terms, may be part of the conflict. */
const PRESSED = 1e-4;

/**
 * Which constraints conflict, when curved ones are among them. The point that breaks the curved ones least
 * shows the suspects; each is then left out in turn, and stays out if the rest still conflict.
 * Bounds are never left out, since the model may be convex, or defined, only within them.
 */
export function* curvedConflict(problem: Problem, { outOfTime, frugal }: Settings): Search<number[]> {
  const settings = { outOfTime, frugal };
  const all = [...problem.constraints.keys()];
  const formOf = (c: number): Shape["linear"] => problem.constraints[c].shape.linear;
  const isBound = (c: number): boolean => formOf(c)?.coefficients.filter(Boolean).length === 1;
  const curved = all.filter((c) => !formOf(c));
  const worst = (sample: Sample): number =>
    Math.max(...curved.map((c) => sidesOf(sample, c)).map(([left, right]) => left - right));

  const nearest = yield* lowestPoint(problem, settings, all.filter(formOf), { convex: true }, worst);
  if (!nearest) return all;
  const [sample] = yield [nearest];
  let conflict = all.filter((c) => {
    const [left, right] = sidesOf(sample, c);
    const form = formOf(c);
    return form
      ? dot(form.coefficients, nearest) + form.constant >=
          -PRESSED * (dotSize(form.coefficients, nearest) || 1)
      : left > right;
  });
  const flat = { linear: { coefficients: filled(problem.inputs.length), constant: 0 } };
  for (const c of conflict.filter((c) => !isBound(c))) {
    const rest = conflict.filter((other) => other !== c);
    const kept = all.filter((other) => isBound(other) || rest.includes(other));
    if (!(yield* lowestPoint(problem, settings, kept, flat, () => 0)) && !outOfTime?.()) conflict = rest;
  }
  return conflict.length > 0 ? conflict : all;
}

/** The best point for another objective under some of the constraints, or null if none is feasible. */
function* lowestPoint(
  problem: Problem,
  settings: Settings,
  kept: readonly number[],
  objective: Shape,
  valueOf: (sample: Sample) => number,
): Search<Point | null> {
  const constraints = kept
    .map((c) => problem.constraints[c])
    .map((row) => ({ ...row, shape: { ...row.shape, convex: true } }));
  const smaller = { ...problem, objective, constraints, formulas: undefined };
  const part = linearPart(smaller);
  if (!part) return null;
  const evaluator = new Evaluator(smaller, part);
  function* search(): Search<Point | null> {
    if (part!.space.free.length > 0)
      return (yield* searchBySections(smaller, part!, settings)).evaluator.best?.point ?? null;
    yield* evaluator.at(part!.inside);
    return evaluator.best?.point ?? null;
  }
  return yield* reread(search(), (sample) => ({
    values: [valueOf(sample), ...kept.flatMap((c) => sidesOf(sample, c))],
  }));
}
