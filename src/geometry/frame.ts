import type { Row } from "../numerics/linear-program.js";
import { excess, type HalfSpace } from "./half-space.js";
import { combine, solveLower, solveLowerTransposed, times, type Matrix } from "../numerics/matrices.js";
import type { Subspace } from "./subspace.js";
import { dot, dotSize, minus, plus, ROUNDOFF, type Vector } from "../numerics/vectors.js";

/**
 * Local coordinates t on a subspace: its free coordinates are origin + axes × t.
 * `axes` is lower triangular, so it is inverted accurately however thin and slanted the region is.
 */
export class Frame {
  /** In the whole space. */
  readonly origin: Vector;

  constructor(
    readonly space: Subspace,
    private readonly freeOrigin: Vector,
    readonly axes: Matrix,
  ) {
    this.origin = space.lift(freeOrigin);
  }

  get dimension(): number {
    return this.axes.length;
  }

  /** The volume of a unit cube of local coordinates. */
  get unitVolume(): number {
    return this.axes.reduce((product, row, i) => product * row[i], 1);
  }

  pointAt(local: Vector): Vector {
    return this.space.lift(plus(this.freeOrigin, times(this.axes, local)));
  }

  localOf(point: Vector): Vector {
    return solveLower(this.axes, minus(this.space.coordinatesOf(point), this.freeOrigin));
  }

  /** A linear function's slope along each local axis. */
  slopeOf(normal: Vector): Vector {
    return combine(this.axes, this.space.restrict(normal));
  }

  /** The inverse of `slopeOf`. */
  normalOf(slope: Vector): Vector {
    return this.space.extend(solveLowerTransposed(this.axes, slope));
  }

  rowOf(half: HalfSpace): Row {
    return { slope: this.slopeOf(half.normal), limit: -excess(half, this.origin) };
  }

  halfSpaceOf({ slope, limit }: Row): HalfSpace {
    return { normal: this.normalOf(slope), through: this.origin, offset: limit };
  }

  /** How far rounding may have moved `rowOf(half)`, within this local distance of the origin. */
  roundingOf({ normal, through }: HalfSpace, radius: number): number {
    const slopes = this.space.restrict(normal);
    let size = dotSize(normal, minus(this.origin, through));
    for (let i = 0; i < slopes.length; i++) {
      for (let j = 0; j <= i; j++) size += Math.abs(slopes[i] * this.axes[i][j]) * radius;
    }
    return 4 * ROUNDOFF * size;
  }

  /** For each local axis, the spacing of floating-point numbers along it. */
  grain(): Vector {
    return this.axes.map(
      (row, i) => (ROUNDOFF * (Math.abs(this.freeOrigin[i]) + Math.sqrt(dot(row, row)))) / row[i],
    );
  }

  movedTo(point: Vector): Frame {
    return new Frame(this.space, this.space.coordinatesOf(point), this.axes);
  }

  /** The frame at another origin whose axes are these lower triangular combinations of the present ones. */
  reshaped(origin: Vector, lower: Matrix): Frame {
    const axes = this.axes.map((row) => combine(lower, row));
    return new Frame(this.space, this.space.coordinatesOf(origin), axes);
  }
}
