import { minus } from "../../../numerics/vectors.js";
import type { Convexity } from "../../result.js";
import type { BlockEvaluator } from "../block-evaluator.js";
import type { Subproblem, Reply, Weights } from "../subproblem.js";
import { isProvedConvex, type Link } from "../split-problem.js";
import type { Curve, Dip } from "./curve.js";
import { Profile } from "./profile.js";

const MOST_EVALUATIONS = 200;
/** Evaluations kept from one reply to the next. A block that isn't convex keeps enough to show every valley. */
const KEPT = 12;
const KEPT_IF_NOT_CONVEX = 160;
/** A gap within this many times the noise can't be closed. */
const NOISE_FLOOR = 8;

/** Where to read next: the minimum of a parabola, the meeting of two chords, or half-way. */
type Guess = "parabola" | "chords" | "halve";
const SMOOTH_GUESSES: readonly Guess[] = [
  "parabola",
  "parabola",
  "parabola",
  "parabola",
  "parabola",
  "halve",
];
const KINKED_GUESSES: readonly Guess[] = ["parabola", "chords", "chords", "parabola", "halve"];

/** A block of one input, answered by a line search that starts from its earlier evaluations. Null if it can't be. */
export function singleSubproblem(
  evaluator: BlockEvaluator,
  links: readonly Link[],
  curve: Curve,
): Subproblem | null {
  const { block } = evaluator;
  if (
    block.inputs.length > 1 ||
    evaluator.curved.some((constraint) => block.constraints[constraint].equality)
  )
    return null;
  const proved = isProvedConvex(block, links);
  const profile = new Profile(evaluator, proved ? null : [false, ...links.map(({ equality }) => equality)]);
  if (!profile.begin()) return null;
  return new SingleSubproblem(profile, curve, proved, evaluator.isSmooth ? SMOOTH_GUESSES : KINKED_GUESSES);
}

class SingleSubproblem implements Subproblem {
  constructor(
    private readonly profile: Profile,
    private readonly curve: Curve,
    private readonly proved: boolean,
    private readonly guesses: readonly Guess[],
  ) {}

  get convexity(): Convexity {
    return this.proved ? "proved" : this.profile.convex ? "tested" : "violated";
  }

  reply(weights: Weights, tolerance: number): Reply {
    const { profile, curve } = this;
    for (let turn = 0; ; turn++) {
      this.enclose(weights);
      const { lowest, last, noise } = curve;
      if (last > 0 && ((lowest === 0 && profile.open[0]) || (lowest === last && profile.open[1])))
        return this.runaway();

      if (!profile.convex && turn < MOST_EVALUATIONS && profile.add(curve.coarseValley(profile.scale)))
        continue;

      const dip = curve.deepestDip(this.stretchEnd(-1), this.stretchEnd(1));
      const gap = curve.heights[lowest] - dip.floor;
      const floor = Math.max(noise[lowest], Math.min(noise[dip.at], noise[Math.min(dip.at + 1, last)]));
      const wanted = Math.max(tolerance, NOISE_FLOOR * floor);
      const guess = this.guesses[turn % this.guesses.length];
      const settled = (gap <= wanted && gap < Infinity) || turn === MOST_EVALUATIONS;
      if (!settled && profile.add(nextPlace(curve, dip, guess, wanted / gap))) continue;
      const choice = profile.evaluations.choice(lowest);
      profile.evaluations.thin(choice.point[0], profile.convex ? KEPT : KEPT_IF_NOT_CONVEX);
      return { choice, bound: dip.floor };
    }
  }

  /** Reads outwards, ever faster, until the curve rises on both sides or the input can go no further. */
  private enclose(weights: Weights): void {
    const { profile, curve } = this;
    for (let growth = 2; ; growth *= 2) {
      curve.load(profile.evaluations, weights);
      const first = curve.xs[0];
      const last = curve.xs[curve.last];
      const down = first > profile.ends[0] && curve.wall(-1) < 0;
      if (!down && !(last < profile.ends[1] && curve.wall(1) < 0)) return;
      const step = growth * Math.max(last - first, profile.scale);
      if (
        !profile.add(down ? Math.max(first - step, profile.ends[0]) : Math.min(last + step, profile.ends[1]))
      )
        return;
    }
  }

  /** The last evaluation in this direction up to which the minimum may lie. */
  private stretchEnd(direction: 1 | -1): number {
    const { profile, curve } = this;
    const wall = curve.wall(direction);
    // Flat as far as the search can go: the far evaluations would add nothing but their rounding.
    if (wall < 0 && profile.open[direction < 0 ? 0 : 1])
      return Math.min(Math.max(curve.lowest + direction, 0), curve.last);
    if (wall >= 0 && profile.convex) return wall;
    return direction < 0 ? 0 : curve.last;
  }

  /** The curve still falls where the search stops, so its last chord stands for the limiting direction. */
  private runaway(): Reply {
    const { evaluations, scale } = this.profile;
    const { lowest, last } = this.curve;
    const far = evaluations.choice(lowest);
    const near = evaluations.choice(lowest === 0 ? 1 : lowest - 1);
    // A choice must come with the ray, and one of ordinary size mixes best.
    const offScale = (at: number) => Math.abs(Math.log(Math.abs(evaluations.x(at)) / scale + 1e-3));
    let ordinary = 0;
    for (let at = 1; at <= last; at++) if (offScale(at) < offScale(ordinary)) ordinary = at;
    return {
      choice: evaluations.choice(ordinary),
      bound: -Infinity,
      ray: { point: minus(far.point, near.point), values: minus(far.values, near.values) },
    };
  }
}

/** `share` is how much of the present gap may remain. */
function nextPlace(curve: Curve, dip: Dip, guess: Guess, share: number): number {
  const { xs, lowest } = curve;
  const left = xs[dip.at];
  const right = xs[dip.at + 1];
  const width = right - left;
  const fromRight = lowest > dip.at;
  let distance = fromRight ? right - dip.x : dip.x - left;
  if (guess === "halve") {
    // A stretch that dwarfs its neighbour is halved by orders of magnitude.
    const beside = fromRight ? Math.min(dip.at + 2, curve.last) : Math.max(dip.at - 1, 0);
    const neighbour = Math.abs(xs[beside] - (fromRight ? right : left)) || width;
    distance = Math.min(width / 2, 2 * Math.sqrt(neighbour * width));
  } else if (guess === "parabola" && (lowest === dip.at || lowest === dip.at + 1)) {
    // Round a smooth minimum the gap goes with the square of the spacing.
    distance = 0.4 * width * Math.sqrt(share);
    const x = curve.parabolaMinimum();
    if (Math.abs(x - xs[lowest]) > distance / 2) return x;
  }
  const x = fromRight ? right - distance : left + distance;
  return x > left && x < right ? x : left + width / 2;
}
