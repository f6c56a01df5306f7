// What a quadratic under the objective says of a box, as planes: once it is convex, each of its tangents is a cut.
import type { Cut } from "../../numerics/cut-program.js";
import { cholesky, solveLower, solveLowerTransposed } from "../../numerics/matrices.js";
import { solveByDualActiveSet } from "../../numerics/quadratic-program.js";
import { dot, filled, ofDoubles, plus, scaled, unit, type Vector } from "../../numerics/vectors.js";
import type { Point } from "../problem.js";
import type { Quadratic } from "./relaxation/second-order.js";
import { ROUNDING } from "./relaxation/term.js";

/** The bend that is added to make it convex, as a share of its own: in any case, if that fails, and how it then grows. */
const LIFT = { least: 1e-12, first: 1e-7, growth: 4 };

/** A matrix that has Cholesky's factor may still be short of convex, by so many roundings of its trace. */
const marginFor = (count: number): number => 4 * (count + 1);

/** A convex quadratic under the objective. No cut rests on where it is taken, or on the factor's accuracy. */
export class Bowl {
  /** The tangent at its lowest point in the box that it was made for. */
  readonly lowest: Cut;

  private constructor(
    private readonly quadratic: Quadratic,
    /** Cholesky's, of the bends. */
    private readonly factor: number[][],
  ) {
    this.lowest = this.tangent(this.lowestPoint());
  }

  /** Within the box t² − 1 is at most 0, so any multiple of it may be added (αBB). */
  static of({ centre, radii, level, slopes, bends }: Quadratic): Bowl | null {
    const count = slopes.length;
    let size = 0;
    for (let j = 0; j < count; j++) for (let k = 0; k < count; k++) size += Math.abs(bends[j][k]);
    if (!(size > 1e-290 && size < 1e290)) return null;
    for (let lift = 0; ;) {
      const more = lift === 0 ? LIFT.least * size : Math.max(LIFT.first * size, (LIFT.growth - 1) * lift);
      lift += more;
      for (let j = 0; j < count; j++) bends[j][j] += more;
      const factor = cholesky(bends);
      if (!factor) continue;
      const rounding = marginFor(count) * ROUNDING * count * (size + count * lift);
      const bowl = new Bowl({ centre, radii, level: level - count * lift - rounding, slopes, bends }, factor);
      return Number.isFinite(bowl.lowest.level + dot(bowl.lowest.slopes as Vector, radii)) ? bowl : null;
    }
  }

  cutAt(point: Point): Cut {
    const { centre, radii } = this.quadratic;
    const t = ofDoubles(point.length);
    for (let j = 0; j < t.length; j++) t[j] = radii[j] && (point[j] - centre[j]) / radii[j];
    return this.tangent(t);
  }

  /** Where it is below a level is an ellipsoid. These are the tangents at its ends along each input that lie in the box. */
  rimCuts(top: number): Cut[] {
    const { level, slopes } = this.quadratic;
    const bottom = this.bottom();
    const depth = top - level - dot(slopes, bottom) / 2;
    const cuts: Cut[] = [];
    for (let j = 0; j < bottom.length && depth > 0; j++) {
      const axis = this.solve(unit(bottom.length, j));
      const length = Math.sqrt(depth / axis[j]);
      if (bottom[j] + length * axis[j] < 1) cuts.push(this.tangent(plus(bottom, axis, length)));
      if (bottom[j] - length * axis[j] > -1) cuts.push(this.tangent(plus(bottom, axis, -length)));
    }
    return cuts;
  }

  private lowestPoint(): Vector {
    const { slopes, bends } = this.quadratic;
    const bottom = this.bottom();
    if (bottom.every((t) => Math.abs(t) <= 1)) return bottom;
    const lower = filled(slopes.length, -1);
    const upper = filled(slopes.length, 1);
    const found = solveByDualActiveSet({ hessian: bends, cost: scaled(slopes, 0.5), rows: [], lower, upper });
    return typeof found === "string" ? bottom : found.point;
  }

  private bottom(): Vector {
    return this.solve(scaled(this.quadratic.slopes, -0.5));
  }

  private solve(vector: Vector): Vector {
    return solveLowerTransposed(this.factor, solveLower(this.factor, vector));
  }

  /** One that is taken far outside the box is rounded more, and one that overflows is replaced by that at the centre. */
  private tangent(t: Vector): Cut {
    const { centre, radii, bends, slopes: own } = this.quadratic;
    const count = t.length;
    const slopes = ofDoubles(count);
    const distance = dot(t, t);
    let { level } = this.quadratic;
    let size = Math.abs(level);
    for (let j = 0; j < count; j++) {
      const pull = dot(bends[j], t);
      level -= pull * t[j];
      slopes[j] = radii[j] && (own[j] + 2 * pull) / radii[j];
      size += Math.abs(own[j]) + marginFor(count) * bends[j][j] * distance;
    }
    level -= ROUNDING * size;
    if (distance !== 0 && !Number.isFinite(level + dot(slopes, radii))) return this.tangent(filled(count));
    return { slopes, anchor: centre, level, isObjective: true, source: -1 };
  }
}
