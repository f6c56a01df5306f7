import { backtracked, isSufficient } from "../../../numerics/scalar-search.js";
import { dot, minus, norm, scaled, type Vector } from "../../../numerics/vectors.js";
import type { Search } from "../../problem.js";
import type { LinearisedConstraints } from "./linearised-constraints.js";
import type { Trial } from "../local-problem.js";

export interface Advance {
  readonly trial: Trial;
  /** The move, along the axes. */
  readonly local: Vector;
  /** The multiple of the proposed move that it is. */
  readonly length: number;
}

export interface LineResult {
  /** The best move that gained. */
  readonly taken: Advance | null;
  /** Where that move stops short of a kink or a jump: the nearest one beyond it. */
  readonly beyond: Advance | null;
}

/**
 * Looks for a move that gains some of what the slope promises, but not nearly all (Goldstein's test).
 * Such a move has gone past a bend or a kink, so the next slope tells something new.
 */
export function* searchLine(
  linearised: LinearisedConstraints,
  from: Trial,
  gradient: Vector,
  proposed: Vector,
): Search<LineResult> {
  let taken: Advance | null = null;
  let beyond: Advance | null = null;
  let [long, length, lastShare] = [Infinity, 1, NaN];
  for (let tries = 0, inside = 0; tries < 30 && inside < 3; tries++) {
    const local =
      length <= 1 ? scaled(proposed, length) : linearised.allow(from, scaled(gradient, -length))?.local;
    if (!local || (taken && norm(minus(local, taken.local)) < 1e-3 * norm(local))) break;
    const promised = -dot(gradient, local);
    if (!(promised > 1e-15 * Math.abs(from.value))) break;
    const trial = yield* linearised.step(from, local);
    if (trial?.point.every((x, i) => x === from.point[i])) break;

    const share = trial ? (from.value - trial.value) / promised : -Infinity;
    const advance = trial && { trial, local, length };
    if (advance && isSufficient(share) && (!taken || advance.trial.value < taken.trial.value)) {
      if (share < 0.75) return { taken: advance, beyond: null };
      taken = advance;
    } else [long, beyond] = [length, advance];
    // A rise in proportion to the move, however short, means that the start lies on a kink.
    if (!taken && Math.abs(share - lastShare) < 0.02 * Math.abs(share) && length < 1e-2) break;
    lastShare = share;

    if (long === Infinity) length *= 4 * 2 ** tries;
    else if (taken) [length, inside] = [Math.sqrt(taken.length * long), inside + 1];
    else length = backtracked(length, share);
  }
  return { taken, beyond };
}
