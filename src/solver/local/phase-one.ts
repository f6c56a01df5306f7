import { dot, dotSize, filled, scaled } from "../../numerics/vectors.js";
import type { Point, Search } from "../problem.js";
import { Footing } from "./linearised-constraints.js";
import { inputAxes, measureSlopes } from "./slopes.js";
import { TIGHT, type Terrain, type Trial } from "./local-problem.js";

const MOST_STEPS = 25;

/** The nearest point that meets the bounds and the linear limits. It costs no evaluation. */
export function meetLinear(terrain: Terrain, wanted: Point): Point {
  const point = terrain.clip(wanted);
  if (!terrain.limits.some(({ linear }) => linear)) return point;
  const forms = terrain.limits.map(
    ({ linear }) => linear ?? { coefficients: filled(point.length), constant: 0 },
  );
  const slopes = forms.map(({ coefficients }) => coefficients);
  const excess = forms.map(({ coefficients, constant }) => dot(coefficients, point) + constant);
  const sizes = forms.map(({ coefficients, constant }) => dotSize(coefficients, point) + Math.abs(constant));
  const footing = new Footing(terrain, inputAxes(terrain, point), slopes);
  const move = footing.allow({ point, excess, sizes }, filled(terrain.free.length));
  return move ? footing.landing(point, move.local) : point;
}

/** The limits' slopes at a point, with the inputs' own sizes as the measure of a move. */
export function* footingAt(terrain: Terrain, trial: Trial): Search<Footing> {
  const moves = inputAxes(terrain, trial.point, 1e-7);
  const slopes = terrain.isCurved ? yield* measureSlopes(terrain, trial, moves) : null;
  const known = terrain.limits.map(({ linear }) => linear?.coefficients ?? filled(trial.point.length));
  return new Footing(terrain, inputAxes(terrain, trial.point), slopes?.limits ?? known);
}

/** Walks from any point to a feasible one by Newton's method on the limits, or gives up with null. */
export function* enter(terrain: Terrain, from: Trial): Search<Trial | null> {
  let trial = from;
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    if (terrain.holds(trial)) return trial;
    if (!trial.excess.every(Number.isFinite) || terrain.limits.length === 0) return null;
    const footing = yield* footingAt(terrain, trial);
    if (footing.meets(trial, TIGHT)) return yield* footing.restore(trial);
    const next = yield* newtonStep(footing, trial);
    if (!next) return yield* footing.restore(trial);
    trial = next;
  }
  return null;
}

/** The full step, a part of it where that overshoots, or more where it falls well short. */
function* newtonStep(footing: Footing, from: Trial): Search<Trial | null> {
  const move = footing.allow(from, filled(footing.axes.length));
  if (!move) return null;
  const go = (length: number): Search<Trial> =>
    footing.terrain.probeOne(footing.landing(from.point, scaled(move.local, length)));
  // Beyond a few times the inputs' own size, a slope says nothing.
  let length = Math.min(1, 10 / Math.hypot(...move.local));
  for (let tries = 0; tries < 6; tries++, length /= 3) {
    const trial = yield* go(length);
    if (!footing.isNearer(trial, from, 1 - length / 100)) continue;
    if (length < 1 || footing.isNearer(trial, from, 0.15)) return trial;
    const farther = yield* go(1.8);
    return footing.isNearer(farther, trial, 1) ? farther : trial;
  }
  return null;
}
