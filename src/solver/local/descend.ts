import { combine, times, type Matrix } from "../../geometry/matrices.js";
import { addTo, dot, minus, norm, plus, scaled, type Vector } from "../../geometry/vectors.js";
import type { Search } from "../problem.js";
import { calibrate } from "./calibrate.js";
import { Footing } from "./footing.js";
import { haltIfRunaway } from "./runaway.js";
import { measureSlopes, type Slopes } from "./slopes.js";
import type { Terrain, Trial } from "./terrain.js";

export interface Descent {
  readonly trial: Trial;
  /**
   * "level": the slopes promise no more. "flat": there were none. "stuck": they promise more, but a jump,
   * an edge or a kink is in the way. "tired": out of steps.
   */
  readonly end: "level" | "flat" | "stuck" | "tired";
}

interface Advance {
  readonly trial: Trial;
  readonly local: Vector;
  /** The multiple of the proposed move that was taken. */
  readonly length: number;
}

/** Differences span this share of the last move, so they close in on a kink as fast as the moves do. */
const DIFFERENCE = 1e-4;

/**
 * Goes downhill from a feasible point through feasible points, by BFGS with the limits taken as flat.
 * The curvature is held as axes along which the objective is round. `enough` gives the gain that is no
 * longer worth a step.
 */
export function* descend(
  terrain: Terrain,
  from: Trial,
  mostSteps: number,
  enough: (value: number) => number,
): Search<Descent> {
  let trial = from;
  let axes: Matrix = yield* calibrate(terrain, trial);
  let reach = firstReach(terrain, trial, axes);
  let central = false;
  let last: { slopes: Slopes; multipliers: Vector; advance: Advance } | null = null;
  for (let steps = 0; steps < mostSteps; steps++) {
    const span = Math.max(DIFFERENCE * reach, Math.sqrt(1e-15 * Math.abs(trial.value)) * (central ? 30 : 1));
    const slopes = yield* measureSlopes(terrain, trial, shortMoves(terrain, trial, axes, span), central);
    if (!slopes) return { trial, end: "stuck" };
    if (last) axes = reshape(axes, last.advance, turnOf(last.slopes, slopes, last.multipliers));
    const gradient = times(axes, slopes.objective);
    if (!(norm(gradient) > 0)) return { trial, end: "flat" };

    const footing = new Footing(terrain, axes, slopes.limits);
    const move = footing.allow(trial, scaled(gradient, -1));
    if (!move) return { trial, end: "stuck" };
    const promised = -dot(gradient, move.local);
    if (promised <= enough(trial.value)) return { trial, end: "level" };

    const advance: Advance | null = yield* searchLine(footing, trial, gradient, move.local);
    last = advance && { slopes, multipliers: move.multipliers, advance };
    if (advance) {
      haltIfRunaway(terrain, advance.trial);
      [trial, reach] = [advance.trial, norm(advance.local)];
    } else if (promised <= 100 * terrain.margin(trial.value)) return { trial, end: "level" };
    else if (central) return { trial, end: "stuck" };
    else [central, reach] = [true, reach / 100];
  }
  return { trial, end: "tired" };
}

/** Before any move, differences are short beside every input's size. */
function firstReach(terrain: Terrain, { point }: Trial, axes: Matrix): number {
  return 1e-3 * Math.min(...terrain.free.map((i, j) => terrain.size(point, i) / axes[j][i]));
}

/** Along an axis where the objective hardly bends, a difference must still be short for the limits' sake. */
function shortMoves(terrain: Terrain, { point }: Trial, axes: Matrix, span: number): Matrix {
  if (!terrain.isCurved) return axes.map((axis) => scaled(axis, span));
  const sizes = point.map((_, i) => Math.max(terrain.size(point, i), Math.abs(terrain.start[i]) / 100));
  return axes.map((axis) =>
    scaled(axis, Math.min(span, ...axis.map((x, i) => (1e-6 * sizes[i]) / Math.abs(x)))),
  );
}

/** How the Lagrangian's gradient changed. */
function turnOf(before: Slopes, after: Slopes, multipliers: Vector): Vector {
  const turn = minus(after.objective, before.objective);
  multipliers.forEach((multiplier, k) => {
    if (multiplier !== 0) addTo(turn, minus(after.limits[k], before.limits[k]), multiplier);
  });
  return turn;
}

/** The BFGS update, applied to the axes. Where the path did not bend upward, they stretch along it. */
function reshape(axes: Matrix, { local, length }: Advance, inputTurn: Vector): Matrix {
  const turn = times(axes, inputTurn);
  const [bend, distance] = [dot(local, turn), norm(local)];
  const stretch = Math.max(Math.sqrt(Math.max(length, 1)), 1.5);
  const weights =
    bend > 1e-6 * distance * Math.max(norm(turn), distance / length)
      ? plus(scaled(local, 1 / (Math.sqrt(bend) * distance)), turn, -1 / bend)
      : scaled(local, (stretch - 1) / distance / distance);
  const move = combine(axes, local);
  const reshaped = axes.map((axis, j) => plus(axis, move, weights[j]));
  return reshaped.every((axis) => axis.every(Number.isFinite)) ? reshaped : axes;
}

/**
 * Looks for a move that gains some of what the slope promises, but not nearly all (Goldstein's test).
 * Such a move has gone past a bend or a kink, so the next slope tells something new.
 */
function* searchLine(
  footing: Footing,
  from: Trial,
  gradient: Vector,
  proposed: Vector,
): Search<Advance | null> {
  let found: Advance | null = null;
  let [short, long, length] = [0, Infinity, 1];
  for (let tries = 0, inside = 0; tries < 30 && inside < 4; tries++) {
    const local =
      length <= 1 ? scaled(proposed, length) : footing.allow(from, scaled(gradient, -length))?.local;
    if (!local || (found && norm(minus(local, found.local)) < 1e-3 * norm(local))) break;
    const promised = -dot(gradient, local);
    if (!(promised > 1e-15 * Math.abs(from.value))) break;
    const trial = yield* footing.step(from, local);
    if (trial?.point.every((x, i) => x === from.point[i])) break;
    const share = trial ? (from.value - trial.value) / promised : -Infinity;
    const isBetter: boolean = share > 1e-4 && !(found && found.trial.value <= trial!.value);
    if (isBetter) found = { trial: trial!, local, length };
    if (isBetter && share < 0.75) break;
    if (isBetter) short = length;
    else long = length;
    if (long === Infinity) length *= 4 * 2 ** tries;
    else if (short === 0) length *= trial ? Math.min(Math.max(0.5 / (1 - share), 0.1), 0.5) : 0.25;
    else [length, inside] = [Math.sqrt(short * long), inside + 1];
  }
  return found;
}
