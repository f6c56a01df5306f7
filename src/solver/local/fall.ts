import { plus, scaled } from "../../numerics/vectors.js";
import type { Search } from "../problem.js";
import { followCliff } from "./cliff.js";
import { descend } from "./bfgs.js";
import { poll, slanted } from "./poll.js";
import { inputAxes } from "./slopes.js";
import type { Terrain, Trial } from "./local-problem.js";
import type { Outcome, Trip } from "./outcome.js";
import { tidy } from "./tidy.js";
import { tumble } from "./nelder-mead.js";

/** By the number of free inputs: the evaluations after which no new search begins. */
const ALLOWANCE = [0, 800, 3000, 7000, 12_000, 18_000, 25_000];
const FRUGAL = 1 / 8;

export function allowance({ free, settings }: Terrain): number {
  return (ALLOWANCE[free.length] ?? 2500 * free.length) * (settings.frugal ? FRUGAL : 1);
}

/** Searches whose values differ by less than this share have ended at the same value. */
const SAME = 1e-7;

export function agree(terrain: Terrain, a: number, b: number, share = SAME): boolean {
  return Math.abs(a - b) <= share * (Math.min(Math.abs(a), Math.abs(b)) + 0.01 * share * terrain.typical);
}

/** One search from a feasible point. It ends early once it has joined the rival value, or can't catch it. */
export function* fall(terrain: Terrain, from: Trial, rival: number): Search<Trial> {
  const count = terrain.free.length;
  const enough = (value: number): number =>
    agree(terrain, value, rival) ? Infinity : 100 * terrain.margin(value) + 1e-6 * Math.max(value - rival, 0);
  let trial = from;
  for (let round = 0; round < 3; round++) {
    const last = trial.value;
    const descent = yield* descend(terrain, trial, { mostSteps: 15 + 10 * count, enough });
    trial = descent.trial;
    if (agree(terrain, trial.value, rival)) break;
    if (descent.end === "flat" || (descent.end === "stuck" && round === 0))
      trial = yield* tumble(terrain, trial, inputAxes(terrain, trial.point, 0.3), 20 * count);
    const behind = trial.value - rival;
    if (last - trial.value <= 1e4 * terrain.margin(last) + 0.1 * Math.max(behind, 0)) break;
  }
  return trial;
}

/** Polishes the best point, and says how that ended. */
export function* finish(terrain: Terrain, trips: readonly Trip[]): Search<Outcome> {
  const answer = yield* polish(terrain, (terrain.settings.frugal ? 4 : 3) * allowance(terrain));
  return answer ? { end: "settled", trips, answer } : { end: "restless", trips };
}

/** Takes the best point to full precision. Once a look all round finds nothing better, it gives the point in round numbers. */
export function* polish(terrain: Terrain, mostEvaluations: number): Search<Trial | null> {
  const count = terrain.free.length;
  const limit = terrain.evaluations + mostEvaluations;
  const enough = (value: number): number => terrain.margin(value) / 1e4;
  for (let round = 1; terrain.evaluations < limit; round++) {
    const from = terrain.best!;
    const descent = yield* descend(terrain, from, {
      mostSteps: 40 * count * Math.min(round, 4),
      enough,
    });
    yield* followCliff(terrain, terrain.best!);
    if (descent.end === "stuck" && count > 1) {
      const axes = inputAxes(terrain, terrain.best!.point);
      const moves = axes.map((axis, j) => scaled(plus(axis, slanted(axes, round * count + j), 0.5), 0.01));
      yield* tumble(terrain, terrain.best!, moves, 100 * count);
    }
    const reached = terrain.best!;
    if (from.value - reached.value <= 100 * terrain.margin(from.value) && !(yield* poll(terrain, reached))) {
      // Rounding may land in another valley, and then there is more to gain.
      const rounded = yield* tidy(terrain, reached);
      if (rounded.value >= reached.value - 100 * terrain.margin(reached.value)) return rounded;
    }
  }
  return null;
}
