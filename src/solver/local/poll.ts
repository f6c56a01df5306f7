import { combine } from "../../numerics/matrices.js";
import { minus, plus, scaled, type Vector } from "../../numerics/vectors.js";
import type { Search } from "../problem.js";
import { footingAt } from "./phase-one.js";
import type { Footing } from "./linearised-constraints.js";
import { haltIfRunaway } from "./runaway.js";
import { evenly } from "./starts.js";
import type { Terrain, Trial } from "./local-problem.js";
import { visit } from "./nelder-mead.js";

/** What "nearby" means: these shares of each input's size. */
export const NEARBY = [1e-2, 1e-4, 1e-6, 1e-8];

/** The k-th of a sequence of moves that lean every way. */
export function slanted(axes: readonly Vector[], k: number): Vector {
  const weights = axes.map((_, j) => 2 * evenly(k, j) - 1);
  return combine(axes, weights);
}

/** Looks all round a point, along each input and aslant. It gives a better point, or null if it sees none. */
export function* poll(terrain: Terrain, at: Trial): Search<Trial | null> {
  const footing = yield* footingAt(terrain, at);
  const { axes } = footing;
  const slants = axes.length === 1 || terrain.settings.frugal ? axes.length - 1 : 2 * axes.length;
  let k = terrain.evaluations;
  const rises: number[] = [];
  for (const share of NEARBY) {
    const moves = [...axes, ...Array.from({ length: slants }, () => slanted(axes, ++k))];
    const { better, rise } = yield* lookRound(footing, at, moves, share);
    if (better) return better;
    rises.push(rise);
  }
  // Between several jumps the way down may be a thin wedge, and the inputs' sizes say nothing of its slant.
  const isJump = rises[3] > Math.max(rises[2] / 2, 100 * terrain.margin(at.value));
  if (!isJump || axes.length === 1 || terrain.settings.frugal) return null;
  const uneven = (): Vector =>
    slanted(
      axes.map((axis, j) => scaled(axis, 1e-4 ** evenly(k, 6 + j))),
      ++k,
    );
  return (yield* lookRound(footing, at, Array.from({ length: 100 * axes.length }, uneven), NEARBY[1])).better;
}

/** Tries a share of each move both ways. `rise` is the most that the value went up. */
function* lookRound(
  footing: Footing,
  at: Trial,
  moves: readonly Vector[],
  share: number,
): Search<{ better: Trial | null; rise: number }> {
  const { terrain } = footing;
  const points = moves.flatMap((move) => [plus(at.point, move, share), plus(at.point, move, -share)]);
  let [best, rise] = [at, 0];
  for (const probed of yield* terrain.probe(points)) {
    const trial = yield* footing.restore(probed);
    if (trial && trial.value < best.value) best = trial;
    if (trial) rise = Math.max(rise, trial.value - at.value);
  }
  const isBetter = best.value < at.value - terrain.margin(at.value);
  return { better: isBetter ? yield* pressOn(footing, at, best) : null, rise };
}

/** Goes on the same way in ever longer strides, for as long as that gains. */
export function* pressOn(footing: Footing, from: Trial, to: Trial): Search<Trial> {
  const move = minus(to.point, from.point);
  let best = to;
  for (let length = 3, growth = 3; ; length *= growth, growth *= 2) {
    const trial = yield* visit(footing, plus(from.point, move, length));
    if (!(trial.value < best.value - footing.terrain.margin(best.value))) return best;
    haltIfRunaway(footing.terrain, trial);
    best = trial;
  }
}
