import { flatten, thinnestSlab, type Midplane } from "../geometry/flatten.js";
import { excess } from "../geometry/half-space.js";
import {
  solveLower,
  cholesky,
  solveLowerTransposed,
  combine,
  identity,
  times,
} from "../numerics/matrices.js";
import { Region } from "../geometry/region.js";
import type { Subspace } from "../geometry/subspace.js";
import { minus, norm, plus, type Vector } from "../numerics/vectors.js";
import { withinBounds, type Bounds } from "./presolve/linear-part.js";
import type { Method, Point } from "./problem.js";
import { RULES } from "./cutting-plane/centre-rules.js";
import { Localisation } from "./cutting-plane/localisation.js";
import { cuttingPlaneLoop, type Query, type Separation } from "./cutting-plane/loop.js";
import { StepLog } from "./cutting-plane/step-log.js";

/** The paper's own setting: a convex function on a box, known only by which way its gradient points. */
export interface DirectionProblem extends Bounds {
  /** Any positive multiple of a subgradient. It may be asked up to 2 × eps / lipschitz outside the box. */
  readonly direction: (point: Point) => Vector;
  /** The function changes by no more than this per unit of distance. */
  readonly lipschitz: number;
  readonly eps: number;
  readonly method?: Method;
}

export interface DirectionSolution {
  /** Its value is within 2 × eps of the least. */
  readonly point: Point;
  /** How often the direction was asked for. */
  readonly operations: number;
}

/**
 * Cuts until the region is flat, drops that dimension, and goes on down to bisection on a segment.
 * No cut loses the minimum. Each of the m reductions moves it a distance that costs at most 2 × eps / m.
 */
export function minimiseByDirections(problem: DirectionProblem): DirectionSolution {
  const { direction, lower, upper, lipschitz, eps, method = "centroid" } = problem;
  const set = new Localisation(Region.box(lower, upper), RULES[method]);
  const allowedReach = (2 * eps) / (lipschitz * lower.length);
  let operations = 0;
  let stationary: Point | null = null;

  function review(): Point | null {
    while (!stationary) {
      const { region } = set;
      const { space } = region.frame;
      const slab = thinnestSlab(region, (normal) => norm(projected(normal, space)));
      const shadowOf = (point: Point): Point =>
        plus(point, projected(slab.plane.normal, space), -excess(slab.plane, point));
      if (!isFlat(region, slab, shadowOf, allowedReach, problem)) break;
      if (region.dimension === 1) return region.centre();
      set.replace(flatten(region, slab.plane, shadowOf));
    }
    if (stationary || Math.max(...set.region.frame.grain()) <= 0.1) return stationary;
    throw new RangeError(
      "eps is too small: floating-point numbers are too far apart to place a point that closely.",
    );
  }

  function separate({ point }: Query): Separation | null {
    const { dimension, frame } = set.region;
    const outward = minus(point, withinBounds(point, problem));
    const through = (normal: Vector, source: Separation["source"]): Separation => ({
      point,
      value: null,
      constraint: null,
      keep: { normal, through: point, offset: 0 },
      source,
    });
    // Only an enclosing simplex reaches this far outside, and there the broken bound makes the cut.
    if (norm(outward) > allowedReach * (lower.length - dimension)) return through(outward, "constraint");
    operations++;
    const normal = direction(point);
    if (frame.space.restrict(normal).some((slope) => slope !== 0)) return through(normal, "objective");
    stationary = point;
    return null;
  }

  const search = {
    review: () => ready(review()),
    query: (): Query => ({ point: set.centre(), placed: "centre" }),
    separate: (query: Query) => ready(separate(query)),
  };
  const point = cuttingPlaneLoop(search, set, new StepLog()).next().value;
  return { point: withinBounds(point, problem), operations };
}

/** The direction is a plain function, so no part of this search has to stop and ask. */
function* ready<Result>(result: Result): Generator<never, Result, unknown> {
  yield* [];
  return result;
}

/** A shadow that sticks out of the box costs a second move, back into it, so it must be that much thinner. */
function isFlat(
  region: Region,
  { reach }: Midplane,
  shadowOf: (point: Point) => Point,
  allowed: number,
  box: Bounds,
): boolean {
  if (reach > allowed) return false;
  if (region.dimension === 1) return true;
  const sticksOut = (point: Point): boolean => norm(minus(point, withinBounds(point, box))) > 0;
  const staysIn = region.dimension === 2 && !region.vertices().map(shadowOf).some(sticksOut);
  return staysIn || reach * (1 + Math.sqrt(region.dimension - 1)) <= allowed;
}

/** The part of a vector that lies along a subspace. */
function projected(vector: Vector, { directions }: Subspace): Vector {
  const lower = cholesky(directions.map((row) => times(directions, row))) ?? identity(directions.length);
  return combine(directions, solveLowerTransposed(lower, solveLower(lower, times(directions, vector))));
}
