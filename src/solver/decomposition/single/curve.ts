import { parabolaThrough } from "../../../numerics/finite-differences.js";
import { ROUNDOFF } from "../../../numerics/vectors.js";
import { FLAT, type Weights } from "../subproblem.js";
import type { EvaluationTable } from "./evaluation-table.js";

/** The lowest that a convex curve can be between evaluations `at` and `at + 1`, and where that would be. */
export interface Dip {
  readonly at: number;
  readonly x: number;
  readonly floor: number;
}

/** How many neighbours a chord may reach back to. The nearest may be too near to show a slope. */
const CHORDS = 3;
/** Within this share of its input's size, a valley is taken to be convex. */
const FINE = 0.02;

/** Evaluations under one set of weights, and what convexity says of the curve through them. All blocks share one. */
export class Curve {
  xs = new Float64Array(0);
  heights = this.xs;
  noise = this.xs;
  last = 0;
  /** The lowest evaluation. Where the curve is flat it is the one with the smallest terms, not a far one. */
  lowest = 0;

  load({ table, count, width, stride }: EvaluationTable, weights: Weights): void {
    if (this.xs.length < count)
      [this.xs, this.heights, this.noise] = [0, 1, 2].map(() => new Float64Array(2 * count));
    const { xs, heights, noise } = this;
    this.last = count - 1;
    let least = Infinity;
    for (let at = 0, row = 0; at < count; at++, row += stride) {
      let height = 0;
      let size = 0;
      let error = 0;
      for (let part = 0; part < width; part++) {
        const term = weights[part] * table[row + 1 + part];
        height += term;
        size += Math.abs(term);
        error += Math.abs(weights[part]) * table[row + 1 + width + part];
      }
      xs[at] = table[row];
      heights[at] = height;
      noise[at] = error + 2 * ROUNDOFF * size;
      const score = height + noise[at] + FLAT * size;
      if (score > least || (score === least && Math.abs(xs[at]) >= Math.abs(xs[this.lowest]))) continue;
      least = score;
      this.lowest = at;
    }
  }

  /** The nearest evaluation on this side that is clearly above the lowest, or −1. Nothing beyond it is lower. */
  wall(direction: 1 | -1): number {
    const { heights, noise, lowest } = this;
    for (let at = lowest + direction; at >= 0 && at <= this.last; at += direction)
      if (heights[at] - noise[at] > heights[lowest] + noise[lowest]) return at;
    return -1;
  }

  /** The deepest dip between evaluations `first` and `last`. */
  deepestDip(first: number, last: number): Dip {
    const { lowest } = this;
    let deepest: Dip = { at: lowest, x: this.xs[lowest], floor: this.heights[lowest] - this.noise[lowest] };
    for (let at = first; at < last; at++) {
      const dip = this.dip(at);
      if (dip.floor < deepest.floor) deepest = dip;
    }
    return deepest;
  }

  /**
   * For a curve that isn't convex: a place to read beside a valley that may be the deepest, or NaN. Chords
   * prop a valley up only once they are short enough to lie within it.
   */
  coarseValley(scale: number): number {
    const { xs, heights, noise, last, lowest } = this;
    for (let at = 0; at <= last; at++) {
      const [before, after] = [Math.max(at - 1, 0), Math.min(at + 1, last)];
      if (heights[before] < heights[at] || heights[after] < heights[at]) continue;
      const rise = Math.max(heights[before], heights[after]) - heights[at];
      if (rise <= 4 * noise[at] || heights[at] - 2 * rise > heights[lowest]) continue;
      const widest = xs[at] - xs[before] > xs[after] - xs[at] ? before : after;
      if (Math.abs(xs[widest] - xs[at]) > FINE * Math.max(Math.abs(xs[at]), scale))
        return (xs[widest] + xs[at]) / 2;
    }
    return NaN;
  }

  /** Where the parabola through the lowest evaluation and its neighbours has its minimum; NaN if there is none. */
  parabolaMinimum(): number {
    const { xs, heights, lowest: b } = this;
    if (b === 0 || b === this.last) return NaN;
    const { slope, bend } = parabolaThrough(
      xs[b + 1] - xs[b],
      heights[b + 1] - heights[b],
      xs[b - 1] - xs[b],
      heights[b - 1] - heights[b],
    );
    const x = xs[b] - slope / bend;
    return x > xs[b - 1] && x < xs[b + 1] ? x : NaN;
  }

  /** Outside a chord the curve lies above it, so the chords on either side prop the stretch up. */
  private dip(at: number): Dip {
    const { xs, heights, noise } = this;
    const width = xs[at + 1] - xs[at];
    const left = heights[at] - noise[at];
    const right = heights[at + 1] - noise[at + 1];
    const fromLeft = this.fall(at, -1);
    const fromRight = this.fall(at + 1, 1);
    const floor = Math.min(left, right);
    const middle = xs[at] + width / 2;
    // The curve rises from one of the evaluations, or they are all there is and no number lies between them.
    const isWhole = this.last === 1 && (middle === xs[at] || middle === xs[at + 1]);
    if (fromLeft <= 0 || fromRight <= 0 || isWhole) return { at, x: middle, floor };
    if (fromLeft === Infinity) return { at, x: xs[at], floor: Math.min(floor, right - fromRight * width) };
    if (fromRight === Infinity) return { at, x: xs[at + 1], floor: Math.min(floor, left - fromLeft * width) };
    // Measured from the gentler side, since a steep one cancels.
    const meeting = (rise: number, otherFall: number) =>
      Math.min(Math.max((otherFall * width - rise) / (fromLeft + fromRight), 0), width);
    if (fromLeft < fromRight) {
      const distance = meeting(right - left, fromRight);
      return { at, x: xs[at] + distance, floor: Math.min(floor, left - fromLeft * distance) };
    }
    const distance = meeting(left - right, fromLeft);
    return { at, x: xs[at + 1] - distance, floor: Math.min(floor, right - fromRight * distance) };
  }

  /** The fastest that the curve can fall past evaluation `at`, coming from this side. */
  private fall(at: number, side: 1 | -1): number {
    const { xs, heights, noise } = this;
    let fall = Infinity;
    for (
      let chord = 1, from = at + side;
      chord <= CHORDS && from >= 0 && from <= this.last;
      chord++, from += side
    ) {
      const drop = heights[from] + noise[from] - heights[at] + noise[at];
      fall = Math.min(fall, drop / Math.abs(xs[from] - xs[at]));
    }
    return fall;
  }
}
