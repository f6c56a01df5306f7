import { searchLocally } from "./local/search-locally.js";
import { startOf, type Search, type Settings } from "./problem.js";
import type { Solution } from "./result.js";
import type { Ending } from "./cutting-plane/ending.js";
import { isFeasible, OBJECTIVE } from "./evaluation.js";
import type { SectionsResult } from "./cutting-plane/centred-sections.js";

/** The two searches hold constraints to different tolerances, which can move a value by this share. */
const SAME_VALUE = 1e-8;
/** A lead of this many margins is real, whoever's tolerance is right. */
const CLEAR_LEAD = 1e4;

/**
 * Chords can miss a narrow pit, and say nothing on a plateau. So before a model that was only tested gets
 * its verdict, the search for models that are not convex tries to beat the bound.
 */
export function* withSecondOpinion(result: SectionsResult, settings: Settings): Search<SectionsResult> {
  const { ending, evaluator, gap, tested } = result;
  const { problem } = evaluator;
  if (!tested || !["closed", "noise", "empty"].includes(ending.kind)) return result;
  const point = evaluator.best?.point ?? null;
  const endingIn = (other: Ending): SectionsResult => ({ ...result, ending: other });
  if (point && !evaluator.hasVaried && !problem.objective.convex && !problem.objective.linear) {
    // Constraints that leave a single point also leave a single value, and that is no plateau.
    const { hasValue, levels } = yield* evaluator.at(startOf(problem));
    if (!hasValue || levels[OBJECTIVE] === gap.best)
      return endingIn({ kind: "not convex", violation: { source: OBJECTIVE, sign: "level", point } });
  }
  if (settings.frugal && !(ending.kind === "closed" && ending.flatTowards)) return result;

  const found = { point, steps: [], iterations: 0 };
  const rival = yield* searchLocally(problem, { ...settings, record: false }, found);
  if (isLostInNoise(rival, ending)) return result;
  const floor = gap.bound > -Infinity ? gap.bound : gap.best;
  const margin = point ? Math.max(gap.eps / 10, SAME_VALUE * Math.abs(floor), 1e5 * gap.noise) : 0;
  const lead = rival.point ? (point ? floor - rival.value! : Infinity) : 0;
  // Where constraints leave no room, the last digits of one are worth far more digits of the value.
  const isBeaten =
    lead > margin && (isFeasible(yield* evaluator.at(rival.point!)) || lead > CLEAR_LEAD * margin);
  if (rival.status === "unbounded" || isBeaten) {
    const where = rival.point ?? point ?? startOf(problem);
    return endingIn({ kind: "not convex", violation: { source: OBJECTIVE, sign: "cut away", point: where } });
  }
  return settings.outOfTime?.() ? endingIn({ kind: "time" }) : result;
}

/** Whether a search has only followed a level valley out to where rounding swamps the values. */
function isLostInNoise({ point, runaway }: Solution, ending: Ending): boolean {
  if (ending.kind !== "closed" || !ending.isNoiseBeyond) return false;
  const { input, reach } = ending.flatTowards!;
  return runaway?.input === input || Math.abs(point?.[input] ?? 0) > reach / 1000;
}
