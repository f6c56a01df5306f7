import type { LocalSearch } from "./local/search-locally.js";
import type { Search } from "./problem.js";
import type { Ending } from "./cutting-plane/ending.js";
import { isFeasible, OBJECTIVE } from "./evaluation.js";
import type { Outcome } from "./cutting-plane/search.js";

/** The two searches hold constraints to different tolerances, which can move a value by this share. */
const SAME_VALUE = 1e-8;
/** A lead of this many margins is real, whoever's tolerance is right. */
const CLEAR_LEAD = 1e4;

/**
 * Chords can miss a narrow pit, and say nothing on a plateau. So before a model that was only tested gets
 * its verdict, the search for models that are not convex tries to beat the bound.
 */
export function* withSecondOpinion(outcome: Outcome, searchLocally: LocalSearch): Search<Outcome> {
  const { ending, state, tested } = outcome;
  const { problem, settings, evaluator } = state;
  if (!tested || !["closed", "noise", "empty"].includes(ending.kind)) return outcome;
  const point = evaluator.best?.point ?? null;
  const endingIn = (other: Ending): Outcome => ({ ...outcome, ending: other });
  if (point && !evaluator.hasVaried && !problem.objective.convex && !problem.objective.linear) {
    // Constraints that leave a single point also leave a single value, and that is no plateau.
    const { hasValue, levels } = yield* evaluator.at(state.start);
    if (!hasValue || levels[OBJECTIVE] === state.best)
      return endingIn({ kind: "not convex", violation: { source: OBJECTIVE, sign: "level", point } });
  }
  if (settings.frugal && !(ending.kind === "closed" && ending.flatTowards)) return outcome;

  const found = { evidence: "", point, steps: [], iterations: 0 };
  const rival = yield* searchLocally(problem, { ...settings, record: false }, found);
  const floor = state.bound > -Infinity ? state.bound : state.best;
  const margin = point ? Math.max(state.eps / 10, SAME_VALUE * Math.abs(floor), 1e5 * state.noise) : 0;
  const lead = rival.point ? (point ? floor - rival.value! : Infinity) : 0;
  // Where constraints leave no room, the last digits of one are worth far more digits of the value.
  const isBeaten =
    lead > margin && (isFeasible(yield* evaluator.at(rival.point!)) || lead > CLEAR_LEAD * margin);
  if (rival.status === "unbounded" || isBeaten) {
    const where = rival.point ?? point ?? state.start;
    return endingIn({ kind: "not convex", violation: { source: OBJECTIVE, sign: "cut away", point: where } });
  }
  return settings.outOfTime?.() ? endingIn({ kind: "time" }) : outcome;
}
