import { excess } from "../../geometry/half-space.js";
import { dot, dotSize, minus, ROUNDOFF } from "../../numerics/vectors.js";
import { withinBounds } from "../presolve/linear-part.js";
import type { Point, Search } from "../problem.js";
import { extentOf, roundestBetween } from "../snapping.js";
import { floorAt } from "./minorant.js";
import { isFeasible, OBJECTIVE, type Reading } from "./evaluator.js";
import type { State } from "./state.js";

/** Candidates stay within these shares of the region's extent from the best point. */
const REACHES = [30, 1, 1e-1, 1e-2, 1e-3, 1e-4, 1e-6, 1e-9];
const MOST_TRIES = 3;

/** Takes the roundest point that is feasible and no worse than the best: 40 and 0, not 39.9999999997 and 2E-13. */
export function* polish(state: State): Search<void> {
  const { reader, region, part } = state;
  const best = reader.best!;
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
      .find((point) => mayBeAsGood(state, point));
    if (!candidate || tried.some((point) => point.every((x, i) => x === candidate[i]))) continue;
    const reading = yield* reader.readOne(candidate);
    if (reader.best !== best) return;
    if (isNoWorse(state, reading, best)) {
      reader.best = reading;
      return;
    }
    if (tried.push(candidate) > MOST_TRIES) return;
  }
}

/** Rules out, without a recalculation, what the linear constraints or the planes already show to be worse. */
function mayBeAsGood({ part, cuts, level, problem, reader }: State, point: Point): boolean {
  const rounding = (normal: Point): number => 8 * ROUNDOFF * dotSize(normal, point);
  const move = minus(point, reader.best!.point);
  return (
    part.rows.every((row) => excess(row, point) <= rounding(row.normal)) &&
    problem.constraints.every(
      ({ equality, shape: { linear } }) =>
        !equality || Math.abs(dot(linear!.coefficients, move)) <= 4 * rounding(linear!.coefficients),
    ) &&
    cuts.live.every(
      ({ plane }) => floorAt(plane, point) <= (plane.source === OBJECTIVE ? level : rounding(plane.gradient)),
    )
  );
}

function isNoWorse({ bound, eps }: State, reading: Reading, best: Reading): boolean {
  const [value, bestValue] = [reading.levels[OBJECTIVE], best.levels[OBJECTIVE]];
  const keepsGap = value <= bestValue || value - bound <= eps;
  return (
    isFeasible(reading) && keepsGap && value <= bestValue + reading.noise[OBJECTIVE] + best.noise[OBJECTIVE]
  );
}
