import { dot, dotSize, ROUNDOFF } from "../../geometry/vectors.js";
import { FLAT, type Weights } from "./inner.js";
import type { Reading } from "./profile.js";

/** The lowest that a convex curve can be between readings `at` and `at + 1`, and where that would be. */
export interface Dip {
  readonly at: number;
  readonly x: number;
  readonly floor: number;
}

/** How many neighbours a chord may reach back to. The nearest may be too near to show a slope. */
const CHORDS = 3;

/** A profile's readings under one set of weights: what convexity says of the curve through them. */
export class Curve {
  readonly xs: number[] = [];
  readonly heights: number[] = [];
  readonly noise: number[] = [];
  /** The lowest reading. Where the curve is flat it is the one with the smallest terms, not a far one. */
  readonly lowest: number = 0;

  constructor(readings: readonly Reading[], weights: Weights) {
    let least = Infinity;
    for (const { x, values, errors } of readings) {
      const height = dot(weights, values);
      const size = dotSize(weights, values);
      const noise = dotSize(weights, errors) + 2 * ROUNDOFF * size;
      const score = height + noise + FLAT * size;
      if (score < least) {
        least = score;
        this.lowest = this.xs.length;
      }
      this.xs.push(x);
      this.heights.push(height);
      this.noise.push(noise);
    }
  }

  /** The nearest reading on this side that is clearly above the lowest, or −1. Nothing beyond it is lower. */
  wall(direction: 1 | -1): number {
    const { heights, noise, lowest } = this;
    for (let at = lowest + direction; at >= 0 && at < heights.length; at += direction)
      if (heights[at] - noise[at] > heights[lowest] + noise[lowest]) return at;
    return -1;
  }

  /** The deepest dip between readings `first` and `last`. */
  deepestDip(first: number, last: number): Dip {
    const { lowest } = this;
    let deepest: Dip = { at: lowest, x: this.xs[lowest], floor: this.heights[lowest] - this.noise[lowest] };
    for (let at = first; at < last; at++) {
      const dip = this.dip(at);
      if (dip.floor < deepest.floor) deepest = dip;
    }
    return deepest;
  }

  /** Where the parabola through the three readings round the lowest has its minimum; NaN if it has none. */
  parabolaMinimum(): number {
    const { xs, heights } = this;
    const b = Math.min(Math.max(this.lowest, 1), xs.length - 2);
    const before = (heights[b] - heights[b - 1]) / (xs[b] - xs[b - 1]);
    const after = (heights[b + 1] - heights[b]) / (xs[b + 1] - xs[b]);
    if (!(after > before)) return NaN;
    return (xs[b - 1] + xs[b] - (before * (xs[b + 1] - xs[b - 1])) / (after - before)) / 2;
  }

  /** Outside a chord the curve lies above it, so the chords on either side prop the stretch up. */
  private dip(at: number): Dip {
    const { xs, heights, noise } = this;
    const width = xs[at + 1] - xs[at];
    const [left, right] = [heights[at] - noise[at], heights[at + 1] - noise[at + 1]];
    const [fromLeft, fromRight] = [this.fall(at, -1), this.fall(at + 1, 1)];
    const floor = Math.min(left, right);
    const middle = xs[at] + width / 2;
    // No number lies between the two readings, or the curve rises from one of them.
    if (middle === xs[at] || middle === xs[at + 1] || fromLeft <= 0 || fromRight <= 0)
      return { at, x: middle, floor };
    if (fromLeft === Infinity) return { at, x: xs[at], floor: Math.min(floor, right - fromRight * width) };
    if (fromRight === Infinity) return { at, x: xs[at + 1], floor: Math.min(floor, left - fromLeft * width) };
    const total = fromLeft + fromRight;
    const toLeft = Math.min(Math.max((left - right + fromRight * width) / total, 0), width);
    const toRight = Math.min(Math.max((right - left + fromLeft * width) / total, 0), width);
    // Measured from the gentler side, since a steep one cancels.
    if (fromLeft < fromRight)
      return { at, x: xs[at] + toLeft, floor: Math.min(floor, left - fromLeft * toLeft) };
    return { at, x: xs[at + 1] - toRight, floor: Math.min(floor, right - fromRight * toRight) };
  }

  /** The fastest that the curve can fall past reading `at`, coming from this side. */
  private fall(at: number, side: 1 | -1): number {
    const { xs, heights, noise } = this;
    let fall = Infinity;
    for (
      let chord = 1, from = at + side;
      chord <= CHORDS && from >= 0 && from < xs.length;
      chord++, from += side
    ) {
      const drop = heights[from] + noise[from] - heights[at] + noise[at];
      fall = Math.min(fall, drop / Math.abs(xs[from] - xs[at]));
    }
    return fall;
  }
}
