import { norm } from "../../numerics/vectors.js";
import { LONGEST_STEP } from "./differences.js";
import type { Plane } from "./minorant.js";
import { OBJECTIVE } from "./evaluator.js";
import type { State } from "./state.js";

const FIRST_STEP = 1e-6;
/** Without a report of the noise, a shorter step would lean too hard on an estimate of it. */
const SHORTEST_BLIND_STEP = 1e-5;
/** Noise may loosen a cut by about one part in this many. */
const NOISE_MARGIN = 300;
const CORRECTION = 30;

/**
 * The step at which the error from curvature, which grows with it, and that from noise, which shrinks, balance.
 * Where the objective's curvature is not known, the planes' slopes stand in for it.
 */
export function balancedStep(state: State, curvature = 0): number {
  const wanted = state.newest.map((plane) => stepFor(state, plane, curvature));
  const blind = state.reader.isToldNoise ? 0 : SHORTEST_BLIND_STEP;
  return allowed(state, Math.max(blind, ...(wanted.length > 0 ? wanted : [FIRST_STEP])));
}

/** After a plane was too doubtful to cut with: longer if noise was to blame, shorter if a kink or a sharp bend was. */
export function correctedStep(state: State, failed: Plane, step: number): number {
  const isNoise = failed.doubt < 8 * failed.dimension * failed.noise;
  return allowed(state, isNoise && state.reader.isToldNoise ? step * CORRECTION : step / CORRECTION);
}

function allowed({ region, differences }: State, step: number): number {
  return Math.min(LONGEST_STEP, Math.max(step, differences.shortestStep(region)));
}

function stepFor(state: State, plane: Plane, curvature: number): number {
  const { cuts, region } = state;
  if (plane.probes.length === 0) return 0;
  const kin = cuts.live.filter((cut) => cut.plane.source === plane.source);
  const isObjective = plane.source === OBJECTIVE;
  const own = state.riseOf(plane);
  if (!isObjective && kin.every((cut) => region.range(cuts.keptSide(cut, 0))[1] < -own)) return 0;
  // A constraint that is level across the region, as one that has flattened it is, has no slope to measure.
  const doubt = plane.doubt * norm(region.frame.slopeOf(plane.probes[0]));
  if (!isObjective && own < doubt && Math.abs(plane.value) < NOISE_MARGIN * plane.noise) return 0;
  const rise = Math.max(own, isObjective && state.boxGap < Infinity ? state.boxGap : 0);
  const steepest = Math.max(rise, ...kin.map((cut) => state.riseOf(cut.plane)));
  // One far point may be much noisier than the region as a whole.
  const noise = Math.min(plane.noise, kin.at(-2)?.plane.noise ?? Infinity);
  if (isObjective && curvature > rise) {
    // A fitted curvature may be far too high, and noise alone must not be left to hold the gap open.
    const narrowing = (6 * region.dimension * region.radius * noise) / state.boxGap;
    return Math.max(Math.sqrt((4 * noise) / curvature), narrowing || 0);
  }
  return rise > 0 ? Math.max(Math.sqrt((4 * noise) / steepest), (NOISE_MARGIN * noise) / rise) : 0;
}
