import type { Frame } from "../../geometry/frame.js";
import { atMost, type HalfSpace } from "../../geometry/half-space.js";
import { Region } from "../../geometry/region.js";
import { unit } from "../../numerics/vectors.js";
import { freeRange, isBound, pulledInside, type LinearPart } from "../presolve/linear-part.js";
import type { Point } from "../problem.js";

/** One side of the box, where no constraint limits an input or its limit is far away. */
export interface Wall {
  readonly input: number;
  readonly direction: 1 | -1;
  /** Where the constraints stop the input; it may be infinite. */
  readonly end: number;
  /** The distance from the box's first middle. */
  reach: number;
  moves: number;
}

/** The first box reaches this many times an input's own size each way. */
const FIRST_REACH = 4;
/** A limit within this many first reaches is taken at once. A farther one may be a stand-in for none. */
const NEAR_LIMIT = 3000;
/** A wall moves out by these factors in turn, and then by the last. */
const GROWTH = [5, 20, 400, 10_000];
/** A wall this far out stands for infinity. */
const HORIZON = 1e30;
const MANY_ROWS = 40;
/** Among many rows, one that would take less than this share of the depth waits until a point breaks it. */
const ROUGH_CUT = 0.1;

/** The paper's trial method: search a box round the start, and move out any wall that is in the way. */
export class TrialBox {
  private middle: Point = [];
  /** The lower and upper side for each free input. */
  private sides: readonly (readonly [Wall, Wall])[] = [];

  /** Worked out when first asked for, and kept until a wall moves. */
  private standing: readonly Wall[] | null = null;
  private readonly insides = new Map<Wall, HalfSpace>();
  private touched: { frame: Frame; walls: readonly Wall[] } | null = null;

  constructor(
    private readonly part: LinearPart,
    start: Point,
    reaches?: Point,
  ) {
    this.centreOn(start, reaches);
  }

  /** Begins afresh round a point. @param reaches are how far from it to look at first, if that is known. */
  centreOn(start: Point, reaches?: Point): void {
    const { part } = this;
    this.standing = this.touched = null;
    this.insides.clear();
    this.middle = pulledInside(part, start);
    // A start that is only rounding beside the others, as Solver leaves in place of 0, says nothing of its size.
    const dust = 1e-13 * Math.max(...start.map(Math.abs));
    const sizeOf = (x: number): number => (Math.abs(x) > dust ? Math.abs(x) : Math.max(1, Math.abs(x)));
    this.sides = part.space.free.map((input, position) => {
      const first = FIRST_REACH * Math.max(sizeOf(start[input]), Math.abs(this.middle[input]));
      const wall = (end: number, direction: 1 | -1): Wall => {
        const isNear = Math.abs(end - this.middle[input]) <= NEAR_LIMIT * first;
        const given = reaches && reaches[input] + Math.abs(this.middle[input] - start[input]);
        return { input, direction, end, reach: given ?? (isNear ? Infinity : first), moves: 0 };
      };
      const [low, high] = freeRange(part, position);
      return [wall(low, -1), wall(high, 1)];
    });
  }

  /** Whether there are so many linear constraints that the first region leaves out their shallow cuts. */
  get isRough(): boolean {
    return this.part.rows.length > MANY_ROWS;
  }

  /** The box, cut by the linear constraints. */
  region(): Region {
    // Constraints make their own faces, so where one ends an input the box stands back from it.
    const edge = (wall: Wall, other: Wall): number =>
      this.positionOf(wall) + (this.stands(wall) ? 0 : (this.positionOf(wall) - this.positionOf(other)) / 64);
    const region = Region.box(
      this.sides.map(([low, high]) => edge(low, high)),
      this.sides.map(([low, high]) => edge(high, low)),
      this.part.space,
    );
    for (const row of this.part.rows) region.cut(row, this.isRough && !isBound(row) ? ROUGH_CUT : 0);
    return region;
  }

  walls(): readonly Wall[] {
    return (this.standing ??= this.sides.flat().filter((wall) => this.stands(wall)));
  }

  insideOf(wall: Wall): HalfSpace {
    let inside = this.insides.get(wall);
    if (!inside) {
      const { direction, input } = wall;
      inside = atMost(unit(this.middle.length, input, direction), direction * this.positionOf(wall));
      this.insides.set(wall, inside);
    }
    return inside;
  }

  /** The walls that a region reaches. A bound holds beyond the box only if there are none. */
  touchedBy(region: Region): readonly Wall[] {
    if (this.touched?.frame === region.frame) return this.touched.walls;
    const walls = this.walls().filter((wall) => {
      const [least, greatest] = region.range(this.insideOf(wall));
      return greatest >= -1e-6 * (greatest - least) - 1e-14 * Math.abs(this.positionOf(wall));
    });
    this.touched = { frame: region.frame, walls };
    return walls;
  }

  /** How near a wall a point is: 0 at the box's first middle, 1 on the wall. */
  nearness(wall: Wall, point: Point): number {
    return (wall.direction * (point[wall.input] - this.middle[wall.input])) / wall.reach;
  }

  canMove(wall: Wall): boolean {
    return Number.isFinite(wall.end) || wall.reach < HORIZON * Math.max(1, Math.abs(this.middle[wall.input]));
  }

  moveOut(wall: Wall): void {
    this.standing = this.touched = null;
    this.insides.delete(wall);
    wall.reach *= GROWTH[Math.min(wall.moves++, GROWTH.length - 1)];
  }

  positionOf(wall: Wall): number {
    return this.stands(wall) ? this.middle[wall.input] + wall.direction * wall.reach : wall.end;
  }

  private stands(wall: Wall): boolean {
    return wall.reach < wall.direction * (wall.end - this.middle[wall.input]);
  }
}
