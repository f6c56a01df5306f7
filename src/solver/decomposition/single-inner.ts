import { minus } from "../../geometry/vectors.js";
import type { Convexity } from "../solution.js";
import type { BlockReader } from "./block-reader.js";
import { Curve, type Dip } from "./curve.js";
import type { Inner, Reply, Weights } from "./inner.js";
import { Profile } from "./profile.js";
import { isProvedConvex, type Link } from "./split-problem.js";

const MOST_READINGS = 200;
/** Readings kept from one reply to the next. A block that isn't convex keeps enough to show every valley. */
const KEPT = 14;
const KEPT_IF_NOT_CONVEX = 160;
/** A gap within this many times the noise can't be closed. */
const NOISE_FLOOR = 8;

/** Where to read next: the minimum of a parabola, the meeting of two chords, or half-way. */
type Guess = "parabola" | "chords" | "halve";
const SMOOTH_GUESSES: readonly Guess[] = ["parabola", "parabola", "parabola", "parabola", "chords", "halve"];
const KINKED_GUESSES: readonly Guess[] = ["parabola", "chords", "chords", "parabola", "halve"];

/** A block of one input, answered by a line search that starts from its earlier readings. Null if it can't be. */
export function singleInner(reader: BlockReader, links: readonly Link[]): Inner | null {
  const { block } = reader;
  if (block.inputs.length > 1 || block.constraints.some(({ equality, shape }) => equality && !shape.linear))
    return null;
  const proved = isProvedConvex(block, links);
  const straight = [false, ...links.map(({ equality }) => equality)];
  const profile = new Profile(reader, proved ? null : straight);
  if (!profile.begin()) return null;
  const smooth = reader.shapes.every((shape) => shape.linear || shape.smooth);
  return new SingleInner(profile, proved, smooth ? SMOOTH_GUESSES : KINKED_GUESSES);
}

class SingleInner implements Inner {
  constructor(
    private readonly profile: Profile,
    private readonly proved: boolean,
    private readonly guesses: readonly Guess[],
  ) {}

  get convexity(): Convexity {
    return this.proved ? "proved" : this.profile.convex ? "tested" : "violated";
  }

  reply(weights: Weights, tolerance: number): Reply {
    const { profile } = this;
    for (let turn = 0; ; turn++) {
      const curve = this.enclose(weights);
      const choice = profile.readings[curve.lowest];
      const last = curve.xs.length - 1;
      if (last > 0 && ((curve.lowest === 0 && profile.open[0]) || (curve.lowest === last && profile.open[1])))
        return this.runaway(curve);

      const dip = curve.deepestDip(this.stretchEnd(curve, 0), this.stretchEnd(curve, 1));
      const gap = curve.heights[curve.lowest] - dip.floor;
      const noise = Math.max(curve.noise[curve.lowest], Math.min(...curve.noise.slice(dip.at, dip.at + 2)));
      const wanted = Math.max(tolerance, NOISE_FLOOR * noise);
      const guess = this.guesses[turn % this.guesses.length];
      const settled = gap <= wanted && gap < Infinity;
      if (settled || turn === MOST_READINGS || !profile.add(nextPlace(curve, dip, guess, wanted / gap))) {
        profile.thin(choice.x, profile.convex ? KEPT : KEPT_IF_NOT_CONVEX);
        return { choice, bound: dip.floor };
      }
    }
  }

  /** Reads outwards, ever faster, until the curve rises on both sides or the input can go no further. */
  private enclose(weights: Weights): Curve {
    const { profile } = this;
    for (let growth = 2; ; growth *= 2) {
      const curve = new Curve(profile.readings, weights);
      const { xs } = curve;
      const [first, last] = [xs[0], xs[xs.length - 1]];
      const step = growth * Math.max(last - first, profile.scale);
      const down = first > profile.ends[0] && curve.wall(-1) < 0;
      const up = last < profile.ends[1] && curve.wall(1) < 0;
      const next = down ? Math.max(first - step, profile.ends[0]) : Math.min(last + step, profile.ends[1]);
      if (!(down || up) || !profile.add(next)) return curve;
    }
  }

  /** The last reading on this side up to which the minimum may lie. */
  private stretchEnd(curve: Curve, side: 0 | 1): number {
    const direction = side ? 1 : -1;
    const wall = curve.wall(direction);
    // Flat as far as the search can go: the far readings would add nothing but their rounding.
    if (wall < 0 && this.profile.open[side])
      return Math.min(Math.max(curve.lowest + direction, 0), curve.xs.length - 1);
    return wall >= 0 && this.profile.convex ? wall : side * (curve.xs.length - 1);
  }

  /** The curve still falls where the search stops, so its last chord stands for the limiting direction. */
  private runaway({ lowest }: Curve): Reply {
    const { readings, scale } = this.profile;
    const far = readings[lowest];
    const near = readings[lowest === 0 ? 1 : lowest - 1];
    const distance = ({ x }: { x: number }) => Math.abs(Math.abs(x) - scale);
    return {
      choice: readings.reduce((a, b) => (distance(b) < distance(a) ? b : a)),
      bound: -Infinity,
      ray: { point: minus(far.point, near.point), values: minus(far.values, near.values) },
    };
  }
}

/** `share` is how much of the present gap may remain. */
function nextPlace(curve: Curve, dip: Dip, guess: Guess, share: number): number {
  const { xs, lowest } = curve;
  const [left, right] = [xs[dip.at], xs[dip.at + 1]];
  const width = right - left;
  const fromRight = lowest > dip.at;
  const away = (distance: number) => {
    const x = fromRight ? right - distance : left + distance;
    return x > left && x < right ? x : left + width / 2;
  };
  if (guess === "halve") {
    // A stretch that dwarfs its neighbour is halved by orders of magnitude.
    const neighbour = Math.abs(fromRight ? xs[dip.at + 2] - right : left - xs[dip.at - 1]) || width;
    return away(Math.min(width / 2, 2 * Math.sqrt(neighbour * width)));
  }
  const besideLowest = lowest === dip.at || lowest === dip.at + 1;
  if (guess === "chords" || !besideLowest) return away(fromRight ? right - dip.x : dip.x - left);

  // Round a smooth minimum the gap goes with the square of the spacing.
  const closing = 0.4 * width * Math.sqrt(share);
  const x = curve.parabolaMinimum();
  const moves = Math.abs(x - xs[lowest]) > closing / 2 && x > xs[lowest - 1] && x < xs[lowest + 1];
  return moves ? x : away(closing);
}
