import { combine, times, type Matrix } from "../../../numerics/matrices.js";
import { addTo, dot, minus, norm, plus, scaled, type Vector } from "../../../numerics/vectors.js";
import type { Search } from "../../problem.js";
import { calibrate } from "./calibrate.js";
import { LinearisedConstraints } from "./linearised-constraints.js";
import { searchLine, type Advance } from "./line-search.js";
import { haltIfRunaway } from "../runaway.js";
import { measureSlopes, type Slopes } from "./slopes.js";
import type { LocalProblem, Trial } from "../local-problem.js";

export interface Terms {
  readonly mostSteps: number;
  /** The gain on a value that is no longer worth a step. */
  readonly enough: (value: number) => number;
}

export interface Descent {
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
export function* descend(task: LocalProblem, from: Trial, { mostSteps, enough }: Terms): Search<Descent> {
  const bfgs = new Bfgs(task, from, yield* calibrate(task, from));
  let end: Descent["end"] | null = null;
  for (let steps = 0; steps < mostSteps && !end; steps++) end = yield* bfgs.step(enough(bfgs.trial.value));
  return { trial: bfgs.trial, end: end ?? "tired" };
}

/** A descent's state. The curvature learnt so far is held as axes along which the objective is round. */
class Bfgs {
  private slopes: Slopes | null = null;
  /** The length of the last move, along the axes. */
  private reach: number;
  private failures = 0;
  private kinks = 0;

  constructor(
    private readonly task: LocalProblem,
    public trial: Trial,
    private axes: Matrix,
  ) {
    this.reach = 1e-3 * Math.min(...task.free.map((i, j) => task.size(trial.point, i) / axes[j][i]));
  }

  *step(enough: number): Search<Descent["end"] | null> {
    const { task, trial, axes } = this;
    const slopes = (this.slopes ??= yield* this.measure(trial));
    if (!slopes) return "stuck";
    const gradient = times(axes, slopes.objective);
    if (!(norm(gradient) > 0)) return "flat";
    const linearised = new LinearisedConstraints(task, axes, slopes.limits);
    const move = linearised.allow(trial, scaled(gradient, -1));
    if (!move) return "stuck";
    const promised = -dot(gradient, move.local);
    if (promised <= enough) return "level";

    const { taken, beyond } = yield* searchLine(linearised, trial, gradient, move.local);
    if (taken) haltIfRunaway(task, taken.trial);
    else if (promised <= 100 * task.margin(trial.value)) return "level";
    const witness = beyond ?? taken;
    if (witness) this.reach = norm(witness.local);
    const there = witness && (yield* this.measure(witness.trial));
    const turn = there && times(axes, this.turn(slopes, there, move.multipliers));
    const isBent =
      !!turn && dot(witness.local, turn) > (beyond ? 0.1 * promised * Math.min(beyond.length, 1) : 0);
    if (turn && (isBent || !beyond)) this.axes = reshape(axes, witness, turn);
    if (beyond && isBent && ++this.kinks > 2) task.hasKinks = true;
    if (taken) this.trial = taken.trial;
    this.slopes = beyond ? null : there;
    this.failures = taken ? 0 : this.failures + (isBent ? 1 / (2 + 2 * axes.length) : 0.5);
    return this.failures >= 1 ? "stuck" : null;
  }

  /** Forward differences, or central ones after a step has failed. Rounding sets their least span. */
  private measure(at: Trial): Search<Slopes | null> {
    const { task } = this;
    const span = Math.max(DIFFERENCE * this.reach, Math.sqrt(1e-15 * Math.abs(at.value)));
    const moves = this.axes.map((axis) => {
      if (!task.isCurved) return scaled(axis, span);
      // Where the objective hardly bends, a difference must still be short for the limits' sake.
      const size = (i: number): number => Math.max(task.size(at.point, i), Math.abs(task.start[i]) / 100);
      return scaled(axis, Math.min(span, ...axis.map((x, i) => (1e-6 * size(i)) / Math.abs(x))));
    });
    return measureSlopes(task, at, moves, this.failures >= 0.5);
  }

  /** How the Lagrangian's gradient changes from here to there. */
  private turn(here: Slopes, there: Slopes, multipliers: Vector): Vector {
    const turn = minus(there.objective, here.objective);
    multipliers.forEach((multiplier, k) => {
      if (multiplier !== 0) addTo(turn, minus(there.limits[k], here.limits[k]), multiplier);
    });
    return turn;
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
