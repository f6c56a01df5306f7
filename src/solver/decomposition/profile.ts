import { type BlockReader, boundedInput, NO_BOUND } from "./block-reader.js";
import { type Choice, ROUNDING } from "./inner.js";

/** A one-input block at one point. */
export interface Reading extends Choice {
  readonly x: number;
  readonly errors: readonly number[];
}

/** With no bound in the way, the search goes this many times the input's scale and no further. */
const REACH = 1e18;
/** Larger values would overflow once weighted, so they count as no value. */
const LARGEST = 1e150;
/** The edge of where the block has a value is found to 2 to the minus this, of the distance searched. */
const EDGE_HALVINGS = 62;
const SURVEY_STEPS = 32;
/** A bend must pass rounding by this factor to count against convexity. */
const CLEAR_BEND = 1e3;

/** The readings of a one-input block, in order. They hold for all multipliers, so they are kept. */
export class Profile {
  readonly readings: Reading[] = [];
  /** The least and greatest x that may be read. */
  readonly ends: [number, number];
  /** Whether each end is only where the search stops, with nothing to hold the input there. */
  readonly open: [boolean, boolean];
  readonly scale: number;
  /** Whether the readings so far fit a convex block. */
  convex = true;
  /** The own constraints that its bounds don't already keep to. */
  private readonly curved: number[] = [];

  /** `straight` says which parts, if they are to be tested, must be linear rather than merely convex. */
  constructor(
    private readonly reader: BlockReader,
    private readonly straight: readonly boolean[] | null,
  ) {
    const [lower, upper] = [reader.lower[0], reader.upper[0]];
    this.scale = reader.scale(0);
    this.open = [lower <= -NO_BOUND, upper >= NO_BOUND];
    const reach = REACH * this.scale;
    this.ends = [
      this.open[0] ? Math.max(lower, -reach) : lower,
      this.open[1] ? Math.min(upper, reach) : upper,
    ];
    reader.block.constraints.forEach(({ shape }, constraint) => {
      if (!shape.linear || boundedInput(shape.linear.coefficients) < 0) this.curved.push(constraint);
    });
  }

  /** Takes the first readings. False unless the points that have a value form one interval. */
  begin(): boolean {
    const [start] = this.reader.start();
    const closedEnds = this.ends.filter((_, side) => !this.open[side]);
    const few = [start, ...closedEnds, start - this.scale / 2, start + this.scale / 2];
    return (!this.straight && this.beginAt(few)) || this.beginAt([...few, ...this.survey(start)]);
  }

  /** Reads at x, or at the edge if the block has no value there. False if that teaches nothing. */
  add(x: number): boolean {
    const { readings } = this;
    let at = 0;
    while (at < readings.length && readings[at].x < x) at++;
    if (readings[at]?.x === x || !(x >= this.ends[0] && x <= this.ends[1])) return false;
    const reading = this.read(x);
    if (reading) {
      readings.splice(at, 0, reading);
      if (this.straight) for (let middle = at - 1; middle <= at + 1; middle++) this.test(middle);
    } else if (at === 0) this.findEdge(0, x);
    else if (at === readings.length) this.findEdge(1, x);
    else return (this.convex = false);
    return true;
  }

  /** Thins the readings out, most where they crowd together far from `centre`. */
  thin(centre: number, most: number): void {
    const { readings } = this;
    while (readings.length > most) {
      let crowded = 1;
      let least = Infinity;
      for (let at = 1; at < readings.length - 1; at++) {
        const room = (readings[at + 1].x - readings[at - 1].x) / Math.abs(readings[at].x - centre);
        if (room >= least) continue;
        crowded = at;
        least = room;
      }
      readings.splice(crowded, 1);
    }
  }

  private beginAt(places: readonly number[]): boolean {
    const xs = [...new Set(places)]
      .filter((x) => x >= this.ends[0] && x <= this.ends[1])
      .sort((a, b) => a - b);
    const found = xs.map((x) => this.read(x));
    const inside = found.filter((reading) => reading !== null);
    const first = found.indexOf(inside[0]);
    const after = first + inside.length;
    if (inside.length === 0 || found.slice(first, after).includes(null)) return false;
    this.readings.push(...inside);
    if (this.straight) inside.forEach((_, middle) => this.test(middle));
    if (first > 0) this.findEdge(0, xs[first - 1]);
    if (after < xs.length) this.findEdge(1, xs[after]);
    return true;
  }

  /** Evenly between the ends, and at every scale outwards from the lower end, or else from the start. */
  private survey(start: number): number[] {
    const [lower, upper] = this.ends;
    const closed = !this.open[0] && !this.open[1];
    const anchor = this.open[0] ? (this.open[1] ? start : upper) : lower;
    const xs: number[] = [];
    for (let step = 1; closed && step < SURVEY_STEPS; step++)
      xs.push(lower + ((upper - lower) * step) / SURVEY_STEPS);
    // An odd ratio, so that no period of the block's own can hide between the points.
    for (let step = this.scale * 2 ** -20; step < (upper - lower) / (closed ? SURVEY_STEPS : 1); step *= 1.9)
      xs.push(anchor - step, anchor + step);
    return xs;
  }

  private findEdge(side: 0 | 1, beyond: number): void {
    const known = this.readings[side * (this.readings.length - 1)];
    // Most edges are at 0 or at a bound, as for LN(x) with x ≥ 0: one reading next to it settles them.
    let outside = beyond * known.x < 0 && !this.read(0) ? 0 : beyond;
    const hair = (known.x - outside) * 2 ** -EDGE_HALVINGS;
    let edge = this.read(outside + hair);
    if (!edge) {
      edge = known;
      for (let halving = 0; halving < EDGE_HALVINGS; halving++) {
        const middle: number = (edge.x + outside) / 2;
        if (middle === edge.x || middle === outside) break;
        const reading = this.read(middle);
        if (reading) edge = reading;
        else outside = middle;
      }
    }
    if (edge.x !== known.x) this.readings.splice(side * this.readings.length, 0, edge);
    this.ends[side] = edge.x;
    // An overflow holds nothing back.
    this.open[side] &&= edge.values.some((value) => Math.abs(value) > Math.sqrt(LARGEST));
  }

  private read(x: number): Reading | null {
    const point = [x];
    const values = this.reader.read(point);
    for (const value of values) if (!(Math.abs(value) < LARGEST)) return null;
    for (const constraint of this.curved) if (!(this.reader.excess(constraint) <= 0)) return null;
    const rounding = this.reader.rounding();
    return { x, point, values, errors: values.map((_, part) => rounding[part]) };
  }

  private test(middle: number): void {
    if (middle < 1 || middle >= this.readings.length - 1) return;
    const [a, b, c] = this.readings.slice(middle - 1, middle + 2);
    const [before, after] = [(b.x - a.x) / (c.x - a.x), (c.x - b.x) / (c.x - a.x)];
    b.values.forEach((value, part) => {
      const rise = value - after * a.values[part] - before * c.values[part];
      const slope = Math.abs(c.values[part] - a.values[part]) / (c.x - a.x);
      const noise = b.errors[part] + after * a.errors[part] + before * c.errors[part];
      const allowed = CLEAR_BEND * (noise + ROUNDING * (Math.abs(value) + slope * Math.abs(b.x)));
      if (rise > allowed || (this.straight?.[part] && -rise > allowed)) this.convex = false;
    });
  }
}
