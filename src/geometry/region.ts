import { Frame } from "./frame.js";
import type { Row } from "../numerics/linear-program.js";
import { slab, type HalfSpace } from "./half-space.js";
import { massOf, type Mass } from "./mass.js";
import { identity } from "../numerics/matrices.js";
import { Polytope } from "./polytope.js";
import { Subspace } from "./subspace.js";
import { between, dot, mean, minus, norm, unit, type Vector } from "../numerics/vectors.js";

/** "empty": nothing would be left, so the region was not cut through. */
export type CutOutcome = "missed" | "cut" | "empty";

/** One pass keeps at least this share of the depth, so that the vertices never lose most of their digits. */
const THINNEST_PASS = 1e-5;
/** Enough passes to cross the whole range of floating-point numbers. */
const MOST_PASSES = 130;
/** Once the vertices' rounding has been magnified this much, they are found afresh from the faces. */
const MOST_MAGNIFICATION = 1e7;

/**
 * A convex polytope that is kept in isotropic position: its vertices are held in a frame where they have mean 0 and unit
 * covariance. The centre of gravity moves with any affine map, so this changes nothing in the method,
 * while units, slivers and cancellation stop mattering. Rounding always errs towards keeping a point.
 */
export class Region {
  /** The greatest local distance from the frame's origin to a vertex. */
  radius = 0;
  /** Worked out when first asked for, and kept until the next cut. */
  private known: { mass?: Mass; faces?: HalfSpace[]; rows?: Row[] } = {};
  private magnification = 1;

  private constructor(
    public frame: Frame,
    public polytope: Polytope<HalfSpace>,
  ) {
    this.makeIsotropic();
  }

  /** The box with these limits on a subspace's free coordinates. Each lower limit is below its upper. */
  static box(lower: Vector, upper: Vector, space = Subspace.whole(lower.length)): Region {
    const axes = lower.map((low, j) => unit(lower.length, j, (upper[j] - low) / 2));
    const sides = space.free.map((axis, j) => slab(space.size, axis, lower[j], upper[j]));
    return new Region(new Frame(space, between(lower, upper, 0.5), axes), Polytope.cube(sides, 1));
  }

  /** The cube of this radius in a frame's own coordinates. */
  static cube(frame: Frame, radius: number): Region {
    return new Region(frame, cubeIn(frame, radius));
  }

  get dimension(): number {
    return this.frame.dimension;
  }

  /** The exact centre of gravity. */
  centre(): Vector {
    return this.frame.pointAt((this.known.mass ??= massOf(this.polytope)).centre);
  }

  /** In the free coordinates' own units. */
  volume(): number {
    return (this.known.mass ??= massOf(this.polytope)).volume * this.frame.unitVolume;
  }

  vertices(): Vector[] {
    return this.polytope.vertices.map(({ at }) => this.frame.pointAt(at));
  }

  faces(): readonly HalfSpace[] {
    return (this.known.faces ??= this.polytope.faces());
  }

  /** The faces in isotropic coordinates. */
  rows(): readonly Row[] {
    return (this.known.rows ??= this.faces().map((face) => this.frame.rowOf(face)));
  }

  /** The least and greatest of normal · (x − through) − offset over the region. */
  range(half: HalfSpace): [number, number] {
    const { slope, limit } = this.frame.rowOf(half);
    const [least, greatest] = this.polytope.range(slope);
    return [least - limit, greatest - limit];
  }

  /** How far inside each of these rows a point is, in isotropic coordinates. */
  clearances(point: Vector, rows = this.rows()): number[] {
    const local = this.frame.localOf(point);
    return rows.map(({ slope, limit }) => (limit - dot(slope, local)) / norm(slope));
  }

  /** How far inside the region a point is, in isotropic coordinates. */
  clearance(point: Vector): number {
    return Math.min(...this.clearances(point));
  }

  /** How many faces there would be after this cut. */
  facesAfter(half: HalfSpace): number {
    const { slope, limit } = this.frame.rowOf(half);
    const isCut = this.polytope.range(slope)[1] > limit;
    return this.polytope.faces((at) => dot(slope, at) <= limit).length + Number(isCut);
  }

  /** Whether `cut` would do anything. */
  wouldCut(half: HalfSpace, leastShare = 0): boolean {
    const [least, greatest] = this.range(half);
    return greatest > leastShare * (greatest - least) + 2 * this.frame.roundingOf(half, this.radius);
  }

  /** Keeps the part within the half-space, unless that would take less than this share of the depth. */
  cut(half: HalfSpace, leastShare = 0): CutOutcome {
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const { slope, limit } = this.frame.rowOf(half);
      const [least, greatest] = this.polytope.range(slope);
      const rounding = this.frame.roundingOf(half, this.radius);
      const depth = greatest - least;
      const level = limit + rounding;
      if (!(greatest - level > leastShare * depth + rounding)) return pass === 0 ? "missed" : "cut";
      if (level - least < -depth * this.magnification * Number.EPSILON || depth === 0) return "empty";

      const reached = Math.max(level, least + THINNEST_PASS * depth);
      // A copy, since one half-space may cut again and the polytope tells faces apart by identity.
      const offset = reached === level ? half.offset : half.offset + (reached - limit);
      const face = { normal: half.normal, through: half.through, offset };
      this.polytope.cut(slope, reached, face);
      this.makeIsotropic();
      if (this.magnification > MOST_MAGNIFICATION) this.refresh();
      if (reached === level) return "cut";
    }
    return "empty";
  }

  /** Becomes the simplex with these local corners and, opposite each, these faces. */
  replaceWith(corners: readonly Vector[], faces: readonly Row[]): void {
    this.polytope = Polytope.simplex(
      corners,
      faces.map((row) => this.frame.halfSpaceOf(row)),
    );
    this.makeIsotropic();
  }

  /** Moves to the frame in which the vertices have mean 0 and unit covariance, by Gram–Schmidt. */
  private makeIsotropic(): void {
    const points = this.polytope.vertices.map(({ at }) => at);
    const middle = mean(points);
    const origin = this.frame.pointAt(middle);
    // The new origin is rounded, so shift by where it really is.
    const offset = minus(middle, this.frame.localOf(origin));
    const lower = identity(this.dimension, 0);

    for (let i = 0; i < this.dimension; i++) {
      for (const point of points) point[i] -= middle[i];
      for (let j = 0; j <= i; j++) {
        let moment = 0;
        for (const point of points) moment += point[i] * point[j];
        moment /= points.length;
        lower[i][j] = j < i ? moment : Math.sqrt(moment);
        if (j < i) for (const point of points) point[i] -= moment * point[j];
        offset[i] = j < i ? offset[i] - moment * offset[j] : offset[i] / lower[i][i];
      }
      for (const point of points) point[i] /= lower[i][i];
    }
    let farthest = 0;
    for (const point of points) {
      for (let i = 0; i < this.dimension; i++) point[i] += offset[i];
      farthest = Math.max(farthest, dot(point, point));
    }
    this.radius = Math.sqrt(farthest);
    this.frame = this.frame.reshaped(origin, lower);
    this.magnification /= lower.reduce((least, row, i) => Math.min(least, row[i]), 1);
    this.known = {};
  }

  private refresh(): void {
    const fresh = cubeIn(this.frame, 2 * this.radius);
    this.magnification = 1;
    for (const face of this.faces()) {
      const { slope, limit } = this.frame.rowOf(face);
      const level = limit + this.frame.roundingOf(face, this.radius);
      const [least, greatest] = fresh.range(slope);
      // The region is down to the faces' own rounding, and its old vertices are as good as any.
      if (level - least <= THINNEST_PASS * (greatest - least)) return;
      fresh.cut(slope, level, face);
    }
    this.polytope = fresh;
    this.makeIsotropic();
  }
}

function cubeIn(frame: Frame, radius: number): Polytope<HalfSpace> {
  const side = (axis: number, sign: number): HalfSpace =>
    frame.halfSpaceOf({ slope: unit(frame.dimension, axis, sign), limit: radius });
  return Polytope.cube(
    frame.axes.map((_, axis) => [side(axis, -1), side(axis, 1)] as const),
    radius,
  );
}
