import { excess } from "../../geometry/half-space.js";
import type { Region } from "../../geometry/region.js";
import { spreadSequence } from "../../numerics/low-discrepancy.js";
import { Bisection } from "../../numerics/scalar-search.js";
import { between, minus, norm } from "../../numerics/vectors.js";
import { pulledInside, type LinearPart } from "../presolve/linear-part.js";
import { startOf, type Point, type Search, type Settings } from "../problem.js";
import { EDGE, minorantFrom, stencilAt, type Minorant } from "./minorant.js";
import type { Evaluator } from "../evaluation.js";

/** The step between rays, and how closely the edge is found along each, in isotropic coordinates. */
const RAY_STEP = 0.01;
const PRECISION = 1e-6;

const MOST_TRIES = 6000;
const MOST_FRUGAL_TRIES = 200;
/** Tries go from the region's own size out to this many powers of ten, and as far in. */
const POWERS_OF_TEN = 15;

/** Looks for any point within the linear constraints where the model has a value, starting with the user's own. */
export function* findFirstValue(
  evaluator: Evaluator,
  part: LinearPart,
  region: Region,
  settings: Settings,
): Search<Point | null> {
  const next = spreadSequence(2 * part.space.free.length + 1);
  const most = settings.frugal ? MOST_FRUGAL_TRIES : MOST_TRIES;
  let batch = [startOf(evaluator.problem), part.inside].map((point) => pulledInside(part, point));
  for (let tries = 0; tries < most && !settings.outOfTime?.(); tries += batch.length) {
    const found = (yield* evaluator.atEach(batch)).find(({ hasValue }) => hasValue);
    if (found) return found.point;
    batch = Array.from({ length: 8 }, () =>
      pulledInside(part, scattered(part, region, next(), tries / most)),
    );
  }
  return null;
}

/** Half of the points fill the region evenly. The rest try other magnitudes, more of them as `daring` nears 1. */
function scattered(part: LinearPart, region: Region, [kind, ...shares]: Point, daring: number): Point {
  const { free } = part.space;
  const even = region.frame.pointAt(free.map((_, j) => (2 * shares[j] - 1) * Math.sqrt(3)));
  if (kind < 0.5) return even;
  const powers = POWERS_OF_TEN * Math.sqrt(daring + 0.01);
  const coordinates = free.map((input, j) => {
    const anchor = [0, part.lower[input], part.upper[input]][Math.floor(shares[j] * 30) % 3];
    const size = (Math.abs(part.inside[input]) || 1) * 10 ** (powers * (2 * shares[free.length + j] - 1));
    return (Number.isFinite(anchor) ? anchor : 0) + (shares[j] < 0.5 ? -size : size);
  });
  return part.space.lift(coordinates);
}

/**
 * Finds the edge of where the model has a value, which is a convex set if the model is convex.
 *
 * Seen from a point inside, let γ(y) be y's distance as a share of the edge's distance in that direction.
 * γ is convex, and at most 1 exactly on the set, so it can be measured by bisection and cut with like any
 * constraint.
 */
export function* edgeMinorant(
  evaluator: Evaluator,
  part: LinearPart,
  region: Region,
  inner: Point,
  outer: Point,
): Search<Minorant> {
  const distance = (point: Point): number =>
    norm(minus(region.frame.localOf(point), region.frame.localOf(inner)));
  const [[reached]] = yield* bisectRays(evaluator, part, inner, [outer], 1, RAY_STEP / 10 / distance(outer));
  const stencil = stencilAt(between(inner, outer, reached), region, RAY_STEP);
  const precision = Math.max(PRECISION / Math.max(distance(stencil.points[0]), RAY_STEP), 4 * Number.EPSILON);
  const brackets = yield* bisectRays(evaluator, part, inner, stencil.points, 2, precision);
  // The point's own γ must err low and its probes' high.
  const levels = brackets.map(([inside, outside], i) => 1 / (i === 0 ? outside : inside) - 1);
  return minorantFrom(EDGE, stencil, levels, 4 * Number.EPSILON);
}

/** For each ray from `inner` through a target: multiples of the way there, just inside and just outside the edge. */
function* bisectRays(
  evaluator: Evaluator,
  part: LinearPart,
  inner: Point,
  targets: readonly Point[],
  farthest: number,
  precision: number,
): Search<[number, number][]> {
  const brackets = targets.map(() => new Bisection(0, farthest));
  for (let width = farthest; width > Math.max(precision, Number.EPSILON); width /= 2) {
    const trials = targets.map((target, ray) => ({
      ray,
      point: between(inner, target, brackets[ray].middle),
    }));
    const allowed = trials.filter(({ point }) => part.rows.every((row) => excess(row, point) <= 0));
    const evaluations = allowed.length > 0 ? yield* evaluator.atEach(allowed.map(({ point }) => point)) : [];
    const inside = allowed.filter((_, i) => evaluations[i].hasValue).map(({ ray }) => ray);
    brackets.forEach((bracket, ray) => bracket.note(inside.includes(ray)));
  }
  // A ray that never left the set gives no outer limit.
  return brackets.map(({ inside, outside }) => [inside, outside === farthest ? Infinity : outside]);
}
