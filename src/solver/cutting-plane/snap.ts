import { excess } from "../../geometry/half-space.js";
import { dot, dotSize, minus, ROUNDOFF } from "../../numerics/vectors.js";
import { withinBounds, type LinearPart } from "../presolve/linear-part.js";
import type { Point, Search } from "../problem.js";
import { extentOf, roundestBetween } from "../snapping.js";
import { leastAt } from "./minorant.js";
import { isFeasible, OBJECTIVE, type Evaluation, type Evaluator } from "../evaluation.js";
import type { CutPool } from "./cut-pool.js";
import type { Gap } from "./gap.js";

/** Candidates stay within these shares of the region's extent from the best point. */
const REACHES = [30, 1, 1e-1, 1e-2, 1e-3, 1e-4, 1e-6, 1e-9];
const MOST_TRIES = 3;

/** Takes the roundest point that is feasible and no worse than the best, with the region to say how far to round. */
export function* snap(evaluator: Evaluator, part: LinearPart, pool: CutPool, gap: Gap): Search<void> {
  const { region } = pool;
  const best = evaluator.best!;
  const reaches = best.point.map((x, input) => {
    const [low, high] = extentOf(region, input);
    return 1.01 * Math.max(high - x, x - low);
  });
  const scale = Math.max(...best.point.map(Math.abs));
  const tidy = (x: number, reach: number): number => roundestBetween(x - reach, x + reach, x);
  const tried: Point[] = [best.point];
  for (const share of REACHES) {
    const rounded = best.point.map((x, i) => tidy(x, share * reaches[i] + 16 * ROUNDOFF * Math.abs(x)));
    // Inputs that equalities decide follow from the rest, and lose only their last digits.
    const lifted = part.space.lift(part.space.coordinatesOf(withinBounds(rounded, part)));
    const tidied = lifted.map((x, i) => (part.space.free.includes(i) ? x : tidy(x, 16 * ROUNDOFF * scale)));
    const candidate = [tidied, lifted]
      .map((point) => withinBounds(point, part))
      .find((point) => mayBeAsGood(point, evaluator, part, pool, gap.level));
    if (!candidate || tried.some((point) => point.every((x, i) => x === candidate[i]))) continue;
    const evaluation = yield* evaluator.at(candidate);
    if (evaluator.best !== best) return;
    if (isNoWorse(gap, evaluation, best)) {
      evaluator.best = evaluation;
      return;
    }
    if (tried.push(candidate) > MOST_TRIES) return;
  }
}

/** Rules out, without a recalculation, what the linear constraints or the minorants already show to be worse. */
function mayBeAsGood(
  point: Point,
  { best, problem }: Evaluator,
  part: LinearPart,
  pool: CutPool,
  level: number,
): boolean {
  const rounding = (normal: Point): number => 8 * ROUNDOFF * dotSize(normal, point);
  const move = minus(point, best!.point);
  return (
    part.rows.every((row) => excess(row, point) <= rounding(row.normal)) &&
    problem.constraints.every(
      ({ equality, shape: { linear } }) =>
        !equality || Math.abs(dot(linear!.coefficients, move)) <= 4 * rounding(linear!.coefficients),
    ) &&
    pool.live.every(
      ({ minorant }) =>
        leastAt(minorant, point) <= (minorant.source === OBJECTIVE ? level : rounding(minorant.gradient)),
    )
  );
}

function isNoWorse({ bound, eps }: Gap, evaluation: Evaluation, best: Evaluation): boolean {
  const [value, bestValue] = [evaluation.levels[OBJECTIVE], best.levels[OBJECTIVE]];
  const keepsGap = value <= bestValue || value - bound <= eps;
  return (
    isFeasible(evaluation) &&
    keepsGap &&
    value <= bestValue + evaluation.noise[OBJECTIVE] + best.noise[OBJECTIVE]
  );
}
