import { dot, dotSize } from "../../numerics/vectors.js";
import type { Problem } from "../problem.js";
import { listed } from "../wording.js";
import { agree } from "./fall.js";
import type { Trip } from "./outcome.js";
import type { Terrain, Trial } from "./local-problem.js";

/** How far the searches bear out the answer. */
export function agreement(terrain: Terrain, trips: readonly Trip[], answer: Trial): string {
  if (trips.length < 2) return "No nearby point is better, but a distant one may be.";
  const lowest = Math.max(answer.value, Math.min(...trips.map(({ to }) => to.value)));
  const same = trips.filter(({ to }) => to.value <= lowest || agree(terrain, to.value, lowest, 1e-5)).length;
  const tally =
    same === trips.length
      ? `${same === 2 ? "Both" : `All ${same}`} searches from different starts ended at this value.`
      : `Of ${trips.length} searches from different starts, ${same} ended at this value and the ${trips.length - same === 1 ? "other" : "rest"} did worse.`;
  return `${tally} No nearby point is better, but a distant one may be.`;
}

/** The constraints that the nearest miss breaks, and the linear ones that it presses against. */
export function conflictAt(terrain: Terrain, nearest: Trial): number[] {
  const isBroken = (k: number): boolean => terrain.breach(nearest, k) > 1e-9 * nearest.sizes[k];
  const broken = terrain.limits.flatMap(({ constraint }, k) => (isBroken(k) ? (constraint ?? []) : []));
  const pressed = terrain.problem.constraints.flatMap(({ shape: { linear } }, c) => {
    if (!linear) return [];
    const { coefficients, constant } = linear;
    return dot(coefficients, nearest.point) + constant >= -1e-9 * dotSize(coefficients, nearest.point)
      ? [c]
      : [];
  });
  return [...new Set([...broken, ...pressed])].sort((a, b) => a - b);
}

export function noFeasiblePoint({ constraints }: Problem, conflict: readonly number[]): string {
  const names = listed(conflict.map((c) => constraints[c].name)) || "the constraints";
  return (
    `No point was found that meets ${names}${conflict.length > 1 ? " together" : ""}. ` +
    "This comes from a search, not a proof: if you know of such a point, put it in the inputs."
  );
}
