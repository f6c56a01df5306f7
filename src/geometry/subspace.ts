import { identity, type Matrix } from "../numerics/matrices.js";
import { filled, sumOrZero, type Vector } from "../numerics/vectors.js";

/** Coefficients that cancel to within this share of their size are taken to cancel exactly. */
const CANCELLED = 1e-12;

/** Where some linear equalities hold. Its coordinates are the `free` ones of the whole space. */
export class Subspace {
  private constructor(
    readonly free: readonly number[],
    /** The point whose free coordinates are all 0. */
    private readonly base: Vector,
    /** How the point moves with each free coordinate. */
    readonly directions: Matrix,
  ) {}

  static whole(size: number): Subspace {
    const zero = filled(size);
    return new Subspace([...zero.keys()], zero, identity(size));
  }

  /** The dimension of the whole space. */
  get size(): number {
    return this.base.length;
  }

  private get isWhole(): boolean {
    return this.free.length === this.size;
  }

  /** The point with these free coordinates. */
  lift(coordinates: Vector): Vector {
    if (this.isWhole) return coordinates;
    return this.base.map((start, i) =>
      this.directions.reduce((x, move, j) => x + move[i] * coordinates[j], start),
    );
  }

  coordinatesOf(point: Vector): Vector {
    return this.isWhole ? point : this.free.map((i) => point[i]);
  }

  /** A linear function's slope along each free coordinate. */
  restrict(normal: Vector): Vector {
    if (this.isWhole) return normal;
    return this.directions.map((move) =>
      move.reduce((sum, m, i) => sumOrZero(sum, m * normal[i], CANCELLED), 0),
    );
  }

  /** A normal in the whole space that has these slopes. */
  extend(slopes: Vector): Vector {
    if (this.isWhole) return slopes;
    const normal = filled(this.size);
    this.free.forEach((i, j) => (normal[i] = slopes[j]));
    return normal;
  }

  /** The part where slopes · coordinates = limit, which then decides the coordinate at position `fixed`. */
  where(slopes: Vector, limit: number, fixed: number): Subspace {
    const move = this.directions[fixed];
    const shift = (vector: Vector, amount: number, share: number): Vector =>
      vector.map((entry, i) => sumOrZero(entry, (move[i] * amount) / slopes[fixed], share));
    const stays = (_: unknown, j: number): boolean => j !== fixed;
    return new Subspace(
      this.free.filter(stays),
      shift(this.base, limit, 4 * Number.EPSILON),
      this.directions.map((direction, j) => shift(direction, -slopes[j], CANCELLED)).filter(stays),
    );
  }
}
