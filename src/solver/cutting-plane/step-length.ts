import type { Region } from "../../geometry/region.js";
import { norm } from "../../numerics/vectors.js";
import { LONGEST_STEP, shortestStep } from "./differences.js";
import type { Minorant } from "./minorant.js";
import { OBJECTIVE } from "../evaluation.js";
import type { CutPool } from "./cut-pool.js";
import type { Gap } from "./gap.js";

const FIRST_STEP = 1e-6;
/** Without a report of the noise, a shorter step would lean too hard on an estimate of it. */
const SHORTEST_BLIND_STEP = 1e-5;
/** Noise may loosen a cut by about one part in this many. */
const NOISE_MARGIN = 300;
const CORRECTION = 30;

/**
 * The step at which the error from curvature, which grows with it, and that from noise, which shrinks, balance.
 * Where the objective's curvature is not known, the minorants' slopes stand in for it.
 */
export function balancedStep(pool: CutPool, gap: Gap, isNoiseReported: boolean, curvature = 0): number {
  const wanted = pool.newest.map((minorant) => stepFor(pool, gap, minorant, curvature));
  const blind = isNoiseReported ? 0 : SHORTEST_BLIND_STEP;
  return allowed(pool.region, Math.max(blind, ...(wanted.length > 0 ? wanted : [FIRST_STEP])));
}

/** After a minorant was too doubtful to cut with: longer if noise was to blame, shorter if a kink or a sharp bend was. */
export function correctedStep(
  region: Region,
  failed: Minorant,
  step: number,
  isNoiseReported: boolean,
): number {
  const isNoise = failed.slopeError < 8 * failed.dimension * failed.noise;
  return allowed(region, isNoise && isNoiseReported ? step * CORRECTION : step / CORRECTION);
}

function allowed(region: Region, step: number): number {
  return Math.min(LONGEST_STEP, Math.max(step, shortestStep(region)));
}

function stepFor(pool: CutPool, gap: Gap, minorant: Minorant, curvature: number): number {
  const { region } = pool;
  if (minorant.probes.length === 0) return 0;
  const kin = pool.live.filter((cut) => cut.minorant.source === minorant.source);
  const isObjective = minorant.source === OBJECTIVE;
  const own = pool.riseOf(minorant);
  if (!isObjective && kin.every((cut) => region.range(pool.keptSide(cut, 0))[1] < -own)) return 0;
  // A constraint that is level across the region, as one that has flattened it is, has no slope to measure.
  const slopeError = minorant.slopeError * norm(region.frame.slopeOf(minorant.probes[0]));
  if (!isObjective && own < slopeError && Math.abs(minorant.value) < NOISE_MARGIN * minorant.noise) return 0;
  const rise = Math.max(own, isObjective && gap.inBox < Infinity ? gap.inBox : 0);
  const steepest = Math.max(rise, ...kin.map((cut) => pool.riseOf(cut.minorant)));
  // One far point may be much noisier than the region as a whole.
  const noise = Math.min(minorant.noise, kin.at(-2)?.minorant.noise ?? Infinity);
  if (isObjective && curvature > rise) {
    // A fitted curvature may be far too high, and noise alone must not be left to hold the gap open.
    const narrowing = (6 * region.dimension * region.radius * noise) / gap.inBox;
    return Math.max(Math.sqrt((4 * noise) / curvature), narrowing || 0);
  }
  return rise > 0 ? Math.max(Math.sqrt((4 * noise) / steepest), (NOISE_MARGIN * noise) / rise) : 0;
}
