import type { Row } from "../../numerics/linear-program.js";
import { solveLinear } from "../../numerics/linear-program.js";
import { addTo, dot, dotSize, filled, scaled, sumOrZero, unit } from "../../numerics/vectors.js";
import { violationOf } from "../evaluation.js";
import { type Bounds, withinBounds } from "../presolve/linear-part.js";
import type { Point } from "../problem.js";
import type { Column, DualReply } from "./dual.js";
import { FLAT, ROUNDING, type Weights } from "./subproblem.js";
import type { Link } from "./split-problem.js";

/** The best convex combination of the columns, and with it the top of their planes. */
export interface MasterSolution {
  readonly parts: readonly { readonly column: Column; readonly weight: number }[];
  /** Where in the box the planes are highest, and how high: the dual function can't pass that there. */
  readonly peak: Point;
  readonly ceiling: number;
  /** For each link, 0 if the combination meets it; else the side on which the box holds its multiplier back. */
  readonly pushes: readonly number[];
}

/** Each column holds all the inputs, so only the most useful are kept. */
const MOST_COLUMNS = 80;
/** A mixture meets a link when it is out by less than this share of the link's terms. */
export const MET = 1e-11;

/** The replies so far. They are planes above the dual function, and points to mix into an answer. */
export class Columns {
  /** The least recently used first. */
  private readonly kept = new Set<Column>();

  constructor(private readonly links: readonly Link[]) {}

  all(): Column[] {
    return [...this.kept];
  }

  add({ column, ray }: DualReply): void {
    this.kept.add(column);
    if (ray) this.kept.add(ray);
    for (const old of this.kept) if (this.kept.size > MOST_COLUMNS) this.kept.delete(old);
  }

  /**
   * Null where the rays leave nothing of the box. The sums are measured from `near`, which also gives the
   * objective's weight: close to the peak they then keep their digits.
   */
  mix(box: Bounds, near: Weights): MasterSolution | null {
    const columns = this.all();
    const origin = near.slice(1);
    const level = Math.min(...columns.filter(({ ray }) => !ray).map(({ values }) => dot(near, values)));
    const planes = columns.map((column) => {
      const { slope, limit } = rowOf(column, near, level);
      return { slope: [column.ray ? 0 : 1, ...slope], limit };
    });
    const walls = wallsOf(box, origin).map(({ slope, limit }) => ({ slope: [0, ...slope], limit }));
    const result = solveLinear(unit(near.length, 0, -1), [...planes, ...walls]);
    if (result.kind !== "optimal") return null;

    const parts = columns
      .map((column, at) => ({ column, weight: result.multipliers[at] }))
      .filter(({ weight }) => weight > 0);
    const [values, sizes] = [filled(near.length), filled(near.length)];
    for (const { column, weight } of parts) {
      addTo(values, column.values, weight);
      addTo(sizes, column.sizes, weight);
      this.touch(column);
    }
    const pushes = this.links.map(({ equality }, link) => {
      const excess = values[link + 1];
      const ignored = box.lower[link] === box.upper[link];
      return !ignored && violationOf(excess, equality) > MET * sizes[link + 1] ? Math.sign(excess) : 0;
    });
    return {
      parts,
      peak: within(box, origin, result.point.slice(1)),
      ceiling: level + result.point[0],
      pushes,
    };
  }

  /** The point of the box that is furthest this way, of those where every plane reaches `level`. `walled`: only the box stops it. */
  furthest(
    direction: Point,
    box: Bounds,
    near: Weights,
    level: number,
  ): { point: Point; walled: boolean } | null {
    const origin = near.slice(1);
    const columns = this.all();
    const rows = [...columns.map((column) => rowOf(column, near, level)), ...wallsOf(box, origin)];
    const result = solveLinear(scaled(direction, -1), rows);
    if (result.kind !== "optimal") return null;
    columns.filter((_, at) => result.multipliers[at] > 0).forEach((column) => this.touch(column));
    const limits = origin.flatMap((_, link) => [box.lower[link], box.upper[link]]);
    const walled = limits.some((limit, wall) => limit !== 0 && result.multipliers[columns.length + wall] > 0);
    return { point: within(box, origin, result.point), walled };
  }

  /** Multipliers at which no ray falls, or else a direction that lowers the objective and breaks no link. */
  escapeRays(): { multipliers: Point } | { descent: Float64Array } | null {
    const rays = this.all().filter(({ ray }) => ray);
    const count = this.links.length;
    const signs = this.links.flatMap(({ equality }, link) =>
      equality ? [] : { slope: unit(count, link, -1), limit: 0 },
    );
    const result = solveLinear(filled(count), [
      ...rays.map((ray) => rowOf(ray, unit(count + 1, 0), 0)),
      ...signs,
    ]);
    if (result.kind === "optimal") return { multipliers: result.point };
    if (result.kind !== "infeasible") return null;
    const descent = new Float64Array(rays[0].point.length);
    rays.forEach(({ point }, ray) =>
      point.forEach((x, input) => (descent[input] += result.multipliers[ray] * x)),
    );
    return { descent };
  }

  private touch(column: Column): void {
    this.kept.delete(column);
    this.kept.add(column);
  }
}

/** The moves from `near` that keep the column's plane up to `level`, or keep its ray from falling. */
function rowOf({ values, ray }: Column, near: Weights, level: number): Row {
  const slope = scaled(values.slice(1), -1);
  const height = dot(near, values);
  if (!ray) return { slope, limit: height - level };
  // Rays that balance exactly must not come to contradict each other through rounding.
  const balanced = Math.abs(height) <= ROUNDING * dotSize(near, values);
  return { slope, limit: (balanced ? 0 : height) + (FLAT / 64) * Math.abs(near[0] * values[0]) };
}

function wallsOf({ lower, upper }: Bounds, origin: Point): Row[] {
  return origin.flatMap((at, link) => [
    { slope: unit(origin.length, link, -1), limit: at - lower[link] },
    { slope: unit(origin.length, link), limit: upper[link] - at },
  ]);
}

function within(box: Bounds, origin: Point, move: Point): Point {
  return withinBounds(
    origin.map((x, link) => sumOrZero(x, move[link], FLAT)),
    box,
  );
}
