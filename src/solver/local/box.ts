import type { Point } from "../problem.js";

/** People type such bounds to mean that there is none. */
const NO_REAL_BOUND = 1e20;
const FARTHEST = 1e150;

/** The inputs' bounds and present values: all that says how large a move is before the model has been tried. */
export class Box {
  readonly lower: number[];
  readonly upper: number[];
  /** The inputs that their bounds leave room to move. */
  readonly free: number[];
  readonly start: Point;

  constructor(lower: ArrayLike<number>, upper: ArrayLike<number>, start: Point) {
    this.lower = Array.from(lower, (bound) => Math.max(bound, -FARTHEST));
    this.upper = Array.from(upper, (bound) => Math.min(bound, FARTHEST));
    this.free = [...this.lower.keys()].filter((i) => this.lower[i] < this.upper[i]);
    this.start = this.clip(start);
  }

  /** Whether an input has no bound on this side. */
  isOpen(i: number, side: number): boolean {
    return side > 0 ? this.upper[i] === FARTHEST : this.lower[i] === -FARTHEST;
  }

  /** The distance between an input's bounds, or Infinity where it lacks one. */
  width(i: number): number {
    const width = this.upper[i] - this.lower[i];
    return width < NO_REAL_BOUND ? width : Infinity;
  }

  /** A first guess at how far an input must move from here to matter. */
  size(point: Point, i: number): number {
    const width = this.width(i);
    if (width < Infinity) return Math.min(width, Math.abs(point[i]) || width);
    return Math.abs(point[i]) || Math.abs(this.start[i]) || 1;
  }

  /** The same, but erring high where the input merely happens to be near 0. */
  span(point: Point, i: number): number {
    const seen = Math.max(Math.abs(point[i]), Math.abs(this.start[i]));
    const width = this.width(i);
    return width < Infinity
      ? Math.min(width, Math.max(10 * seen, 0.1 * Math.min(width, 1e3)))
      : Math.max(seen, this.start[i] === 0 ? 1 : 0);
  }

  /** The box with some inputs fixed where a point has them. */
  holding(point: Point, isHeld: (i: number) => boolean): Box {
    const ends = (bounds: Point): Point => bounds.map((bound, i) => (isHeld(i) ? point[i] : bound));
    return new Box(ends(this.lower), ends(this.upper), point);
  }

  clip(point: Point): number[] {
    return point.map((x, i) => (x > this.lower[i] ? Math.min(x, this.upper[i]) : this.lower[i]));
  }

  /** Where a move ends. An input that reaches a bound, or 0, but for rounding lands on it exactly. */
  moved(point: Point, move: Point, share = 1): number[] {
    const { lower, upper } = this;
    return point.map((x, i) => {
      const [end, rounding] = [x + share * move[i], 1e-14 * Math.abs(share * move[i])];
      if (!(end > lower[i] + rounding)) return lower[i];
      return end >= upper[i] - rounding ? upper[i] : Math.abs(end) <= rounding ? 0 : end;
    });
  }
}
