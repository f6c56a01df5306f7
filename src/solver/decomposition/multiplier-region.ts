import type { HalfSpace } from "../../geometry/half-space.js";
import { Region } from "../../geometry/region.js";
import { dot, scaled } from "../../numerics/vectors.js";
import { RULES } from "../cutting-plane/centre-rules.js";
import { Localisation } from "../cutting-plane/localisation.js";
import type { Separation } from "../cutting-plane/loop.js";
import { withinBounds } from "../presolve/linear-part.js";
import type { Method, Point } from "../problem.js";
import type { Column } from "./dual.js";
import type { Link } from "./split-problem.js";

/** The first trial box reaches this many times each multiplier's likely size. */
const FIRST_REACH = 4;

/** Where the best multipliers may still be: a trial box, less what the cuts have taken. */
export class MultiplierRegion {
  readonly box: { lower: number[]; upper: number[] };
  readonly set: Localisation;
  /** The factor by which each multiplier's wall will next move out. */
  private readonly growth: number[];

  constructor(links: readonly Link[], scales: Point, method: Method = "auto") {
    const upper = scaled(scales, FIRST_REACH);
    this.box = { upper, lower: links.map(({ equality }, link) => (equality ? -upper[link] : 0)) };
    this.growth = links.map(() => FIRST_REACH);
    // An enclosing simplex would reach outside the box, so only a method's choice of point is taken.
    const { centre, usesModel } = RULES[method];
    this.set = new Localisation(Region.box(this.box.lower, upper), { centre, usesModel });
  }

  /** Null once the cuts have left nothing with an inside. */
  centre(): Point | null {
    const centre = this.set.isEmpty ? null : this.set.centre();
    return centre?.every(Number.isFinite) ? withinBounds(centre, this.box) : null;
  }

  /** Moves walls out, at least as far as `target` on its side, and makes all the cuts again. */
  expand(target: Point, columns: readonly Column[], level: number): void {
    target.forEach((x, link) => {
      if (x === 0) return;
      const walls = x > 0 ? this.box.upper : this.box.lower;
      walls[link] = Math.sign(x) * Math.max(Math.abs(walls[link]) * this.growth[link], 2 * Math.abs(x));
      this.growth[link] *= 2;
    });
    this.set.replace(Region.box(this.box.lower, this.box.upper));
    for (const column of columns)
      if (!this.set.isEmpty && (column.ray || level > -Infinity)) this.set.cut(halfSpaceOf(column, level));
  }
}

/** Keeps the side where the column's plane reaches `level`, or its ray doesn't fall. */
export function separationOf(column: Column, level: number): Separation {
  const keep = halfSpaceOf(column, level);
  const value = column.ray ? null : dot(column.weights, column.values);
  return { point: keep.through, value, constraint: null, keep, source: column.ray ? "edge" : "objective" };
}

function halfSpaceOf({ values, weights, ray }: Column, level: number): HalfSpace {
  const through = weights.slice(1);
  const height = dot([1, ...through], values);
  // With no level to go by yet, the cut goes through the point.
  const offset = ray ? height : level > -Infinity ? height - level : 0;
  return { normal: scaled(values.slice(1), -1), through, offset };
}
