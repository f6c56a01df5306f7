import { combine, times, type Matrix } from "../../numerics/matrices.js";
import { addTo, dot, norm, plus, scaled, type Vector } from "../../numerics/vectors.js";
import type { Search } from "../problem.js";
import { calibrate } from "./calibrate.js";
import { Footing } from "./linearised-constraints.js";
import { searchLine, type Advance } from "./line-search.js";
import { haltIfRunaway } from "./runaway.js";
import { measureSlopes, type Slopes } from "./slopes.js";
import type { Terrain, Trial } from "./local-problem.js";

export interface Terms {
  readonly mostSteps: number;
  /** The gain on a value that is no longer worth a step. */
  readonly enough: (value: number) => number;
  /** The descent that this one goes on from. */
  readonly after?: Descent;
}

export interface Descent {
  readonly from: Trial;
  readonly trial: Trial;
  /**
   * "level": the slopes promise no more. "flat": there were none. "stuck": they promise more, but a jump or
   * the edge of the model's domain is in the way. "tired": out of steps.
   */
  readonly end: "level" | "flat" | "stuck" | "tired";
}

/** Differences span this share of the last move, so they close in on a kink as fast as the moves do. */
const DIFFERENCE = 1e-4;

/** Goes downhill from a feasible point through feasible points, by BFGS with the limits taken as flat. */
export function* descend(
  terrain: Terrain,
  from: Trial,
  { mostSteps, enough, after }: Terms,
): Search<Descent> {
  const multiplied = after?.end === "tired" ? creeping(terrain, after) : [];
  const walker = new Walker(terrain, from, yield* calibrate(terrain, from), multiplied);
  let end: Descent["end"] | null = null;
  for (let steps = 0; steps < mostSteps && !end; steps++)
    end = yield* walker.step(enough(walker.trial.value));
  return { from, trial: walker.trial, end: end ?? "tired" };
}

/**
 * The inputs that a descent changed by the largest factors before it tired. In a·exp(b·t) the valley is
 * sharply curved in a but straight in its logarithm, so the next descent multiplies them.
 */
function creeping(terrain: Terrain, { from, trial }: Descent): number[] {
  const factors = trial.point
    .map((x, i) => Math.abs(Math.log(x / from.point[i])))
    .map((f) => (f < Infinity ? f : 0));
  return terrain.free.filter((i) => factors[i] > Math.max(0.2, 0.5 * Math.max(...factors)));
}

/** A descent's state. The curvature learnt so far is held as axes along which the objective is round. */
class Walker {
  private slopes: Slopes | null = null;
  /** The length of the last move, along the axes. */
  private reach: number;
  private failures = 0;
  private kinks = 0;

  constructor(
    private readonly terrain: Terrain,
    public trial: Trial,
    private axes: Matrix,
    private readonly multiplied: readonly number[],
  ) {
    this.reach = 1e-3 * Math.min(...terrain.free.map((i, j) => terrain.size(trial.point, i) / axes[j][i]));
  }

  *step(enough: number): Search<Descent["end"] | null> {
    const { terrain, trial, axes } = this;
    const slopes = (this.slopes ??= yield* this.measure(trial));
    if (!slopes) return "stuck";
    const gradient = times(axes, slopes.objective);
    if (!(norm(gradient) > 0)) return "flat";
    const footing = new Footing(terrain, axes, slopes.limits, this.multiplied);
    const move = footing.allow(trial, scaled(gradient, -1));
    if (!move) return "stuck";
    const promised = -dot(gradient, move.local);
    if (promised <= enough) return "level";

    const { taken, beyond } = yield* searchLine(footing, trial, gradient, move.local);
    if (taken) haltIfRunaway(terrain, taken.trial);
    else if (promised <= 100 * terrain.margin(trial.value)) return "level";
    const witness = beyond ?? taken;
    if (witness) this.reach = norm(witness.local);
    const there = witness && (yield* this.measure(witness.trial));
    const turn = there && times(axes, this.turn(slopes, there, witness.trial, move.multipliers));
    const isBent =
      !!turn && dot(witness.local, turn) > (beyond ? 0.1 * promised * Math.min(beyond.length, 1) : 0);
    if (turn && (isBent || !beyond)) this.axes = reshape(axes, witness, turn);
    if (beyond && isBent && ++this.kinks > 2) terrain.hasKinks = true;
    if (taken) this.moveTo(taken.trial);
    this.slopes = beyond ? null : there;
    this.failures = taken ? 0 : this.failures + (isBent ? 1 / (2 + 2 * axes.length) : 0.5);
    return this.failures >= 1 ? "stuck" : null;
  }

  /** Forward differences, or central ones after a step has failed. Rounding sets their least span. */
  private measure(at: Trial): Search<Slopes | null> {
    const { terrain } = this;
    const span = Math.max(DIFFERENCE * this.reach, Math.sqrt(1e-15 * Math.abs(at.value)));
    const moves = this.axes.map((axis) => {
      if (!terrain.isCurved) return scaled(axis, span);
      // Where the objective hardly bends, a difference must still be short for the limits' sake.
      const size = (i: number): number =>
        Math.max(terrain.size(at.point, i), Math.abs(terrain.start[i]) / 100);
      return scaled(axis, Math.min(span, ...axis.map((x, i) => (1e-6 * size(i)) / Math.abs(x))));
    });
    return measureSlopes(terrain, at, moves, this.failures >= 0.5);
  }

  private growthTo({ point }: Trial): Vector {
    return point.map((x, i) => (this.multiplied.includes(i) && x / this.trial.point[i]) || 1);
  }

  /** How the Lagrangian's gradient changes from here to there. */
  private turn(here: Slopes, there: Slopes, to: Trial, multipliers: Vector): Vector {
    const growth = this.growthTo(to);
    const change = (before: Vector, after: Vector): number[] =>
      after.map((entry, i) => entry * growth[i] - before[i]);
    const turn = change(here.objective, there.objective);
    multipliers.forEach((multiplier, k) => {
      if (multiplier !== 0) addTo(turn, change(here.limits[k], there.limits[k]), multiplier);
    });
    return turn;
  }

  private moveTo(trial: Trial): void {
    const growth = this.growthTo(trial);
    if (this.multiplied.length > 0)
      this.axes = this.axes.map((axis) => axis.map((entry, i) => entry * growth[i]));
    this.trial = trial;
  }
}

/** The BFGS update, applied to the axes. Where the path did not bend upward, they stretch along it. */
function reshape(axes: Matrix, { local, length }: Advance, turn: Vector): Matrix {
  const [bend, distance] = [dot(local, turn), norm(local)];
  const stretch = Math.max(Math.sqrt(length), 1.5);
  const weights =
    bend > 1e-6 * distance * Math.max(norm(turn), distance / length)
      ? plus(scaled(local, 1 / (Math.sqrt(bend) * distance)), turn, -1 / bend)
      : scaled(local, (stretch - 1) / distance / distance);
  const move = combine(axes, local);
  const reshaped = axes.map((axis, j) => plus(axis, move, weights[j]));
  return reshaped.every((axis) => axis.every(Number.isFinite)) ? reshaped : axes;
}
