import type { Row } from "../../numerics/linear-program.js";
import { atMost, excess, type HalfSpace } from "../../geometry/half-space.js";
import { solveLinear } from "../../numerics/linear-program.js";
import { Subspace } from "../../geometry/subspace.js";
import {
  between,
  dot,
  dotSize,
  filled,
  ofDoubles,
  scaled,
  unit,
  type Vector,
} from "../../numerics/vectors.js";
import type { Linear, Point, Problem } from "../problem.js";

export interface LinearRow extends HalfSpace {
  /** Null for a limit of where the model has a value. */
  readonly constraint: number | null;
}

export interface Bounds {
  readonly lower: Vector;
  readonly upper: Vector;
}

/** The polytope of the linear constraints: the paper's M₀, though it may be unbounded. */
export interface LinearPart extends Bounds {
  /** Where the equalities hold, stated or implied. The polytope has volume there. */
  readonly space: Subspace;
  readonly rows: readonly LinearRow[];
  /** A point strictly within the rows. */
  readonly inside: Point;
}

/** Rows that leave less room than this share of their size are an equality: too few numbers lie between to take a difference. */
const FLAT = 3e-13;
/** Rows that miss each other by less than this share are taken to meet, as 0.3333333333333 × 3 and 1 do. */
const NEAR_MISS = 1e-10;

/** Each linear constraint as half-spaces; an equality is two. */
export function linearRows(problem: Problem): LinearRow[] {
  return problem.constraints.flatMap(({ shape: { linear }, equality }, constraint) =>
    linear ? (equality ? [1, -1] : [1]).map((sign) => rowOf(linear, sign, constraint)) : [],
  );
}

/** The limits that rows set on single inputs. */
export function boundsOf(rows: readonly HalfSpace[], size: number): Bounds {
  const lower = filled(size, -Infinity);
  const upper = filled(size, Infinity);
  for (const { normal, offset } of rows.filter(isBound)) {
    const axis = normal.findIndex((entry) => entry !== 0);
    const limit = offset / normal[axis] + 0;
    if (normal[axis] > 0) upper[axis] = Math.min(upper[axis], limit);
    else lower[axis] = Math.max(lower[axis], limit);
  }
  return { lower, upper };
}

export function withinBounds(point: Point, { lower, upper }: Bounds): Point {
  const held = ofDoubles(point.length);
  for (let i = 0; i < point.length; i++) held[i] = Math.min(Math.max(point[i], lower[i]), upper[i]);
  return held;
}

/** Null if the linear constraints can't all hold, or are too nearly parallel to tell. */
export function linearPart(problem: Problem): LinearPart | null {
  const stated = linearRows(problem);
  const domain = (problem.domain ?? []).map((linear) => rowOf(linear, 1, null));
  const scales = problem.inputs.map(({ start }) => Math.abs(start) || 1);
  // Without a value anywhere the search still needs a feasible point, to report the error at.
  return (domain.length > 0 ? reduce([...stated, ...domain], scales) : null) ?? reduce(stated, scales);
}

/** The point itself, or the last one on the way to it that is well within the linear constraints. */
export function pulledInside(part: LinearPart, point: Point): Point {
  const target = part.space.lift(part.space.coordinatesOf(point));
  const share = part.rows.reduce((least, row) => {
    const [near, far] = [excess(row, part.inside), excess(row, target)];
    return far >= 0 ? Math.min(least, (0.999 * near) / (near - far) || 0) : least;
  }, 1);
  return share === 1
    ? target
    : part.space.lift(part.space.coordinatesOf(between(part.inside, target, Math.max(share, 0))));
}

/** How far a free coordinate can go each way; infinite where nothing stops it. */
export function freeRange({ space, rows }: LinearPart, position: number): [number, number] {
  const restricted = rows.map((row) => restrict(row, space));
  const reach = (sign: number): number => {
    const result = solveLinear(unit(space.free.length, position, -sign), restricted);
    return result.kind === "optimal" ? result.point[position] : sign * Infinity;
  };
  return [reach(-1), reach(1)];
}

function rowOf({ coefficients, constant }: Linear, sign: number, constraint: number | null): LinearRow {
  return { ...atMost(scaled(coefficients, sign), -sign * constant), constraint };
}

export function isBound({ normal }: HalfSpace): boolean {
  return termCount(normal) === 1;
}

function termCount(normal: Vector): number {
  return normal.reduce((count, entry) => count + Number(entry !== 0), 0);
}

function restrict(row: HalfSpace, space: Subspace): Row & { size: number } {
  const base = space.lift(filled(space.free.length));
  const size = Math.abs(row.offset) + dotSize(row.normal, base);
  return { slope: space.restrict(row.normal), limit: -excess(row, base), size };
}

/** Finds the point with most room from every row. Rows that leave none are an equality: take it out and repeat. */
function reduce(all: readonly LinearRow[], scales: Vector): LinearPart | null {
  for (let space = Subspace.whole(scales.length); ;) {
    const freeScales = space.coordinatesOf(scales);
    const entries = all.map((row) => ({ row, ...restrict(row, space) }));
    if (entries.some(({ slope, limit, size }) => termCount(slope) === 0 && limit < -NEAR_MISS * size))
      return null;
    const live = entries.filter(({ slope }) => termCount(slope) > 0);

    const room = unit(freeScales.length + 1, freeScales.length);
    const rows = live.map(({ slope, limit }) => ({ slope: [...slope, dotSize(slope, freeScales)], limit }));
    const roomiest = solveLinear(scaled(room, -1), [...rows, { slope: room, limit: 0.5 }]);
    if (roomiest.kind !== "optimal") return null;
    const weights = roomiest.multipliers.slice(0, -1);
    const tight = live.filter((_, i) => weights[i] > 0);
    const slack = dot(
      weights,
      live.map(({ limit }) => limit),
    );
    const size = dot(
      weights,
      live.map((entry) => entry.size),
    );
    if (slack < -NEAR_MISS * size) return null;
    if (tight.length === 0 || slack > FLAT * size) {
      const inside = space.lift(roomiest.point.slice(0, -1));
      return { ...boundsOf(all, scales.length), space, rows: live.map(({ row }) => row), inside };
    }

    // Of the rows that meet, a bound is the one to hold exactly.
    const { slope, limit } = tight.reduce((a, b) =>
      termCount(b.row.normal) < termCount(a.row.normal) ? b : a,
    );
    const pull = slope.map((entry, j) => Math.abs(entry) * freeScales[j]);
    space = space.where(slope, limit, pull.indexOf(Math.max(...pull)));
  }
}
