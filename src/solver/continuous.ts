import { outlineOf } from "../geometry/outline.js";
import { whyNoLinearPart } from "./presolve/conflict.js";
import { curvedConflict } from "./curved-conflict.js";
import { withLinearEqualities } from "./presolve/linear-equalities.js";
import { linearPart, type LinearPart } from "./presolve/linear-part.js";
import type { LocalSearch } from "./local/search-locally.js";
import type { Problem, Search, Settings } from "./problem.js";
import { withSecondOpinion } from "./second-opinion.js";
import { OBJECTIVE, Evaluator } from "./evaluation.js";
import { searchBySections, type Outcome } from "./cutting-plane/search.js";
import { evidenceOf } from "./cutting-plane/violation.js";
import { solutionOf, type Solution, type Verdict } from "./result.js";
import { cannotAllHold, figure, NO_VALUE, outOfTime, runsAway } from "./wording.js";

/** With eps left to us, a gap of up to this many times the noise is all that the noise allows. */
const NOISY_GAP = 1e5;

/** Solves a problem that is known to be convex. Null where sections can't, as when the constraints leave no room. */
export function* solveConvex(problem: Problem, settings: Settings): Search<Solution | null> {
  let isSettled = true;
  // eslint-disable-next-line require-yield
  const giveUp: LocalSearch = function* () {
    isSettled = false;
    return solutionOf({ status: "stopped" });
  };
  const solution = yield* solveContinuousWith(giveUp, problem, settings);
  return isSettled ? solution : null;
}

/** Solves by sections, or by the local search where they can't. That is passed in, so that it can be loaded late. */
export function* solveContinuousWith(
  searchLocally: LocalSearch,
  stated: Problem,
  settings: Settings,
): Search<Solution> {
  const problem = yield* withLinearEqualities(stated);
  const part = linearPart(problem);
  if (!part) return solutionOf(whyNoLinearPart(problem));
  if (part.space.free.length === 0) return solutionOf(yield* atOnlyPoint(problem, part, settings));

  const curved = problem.constraints.find(({ equality, shape }) => equality && !shape.linear);
  if (curved) {
    const evidence = `${curved.name} is a curved equality, so the model is not convex.`;
    return solutionOf(
      yield* searchLocally(problem, settings, { evidence, point: null, steps: [], iterations: 0 }),
    );
  }

  const outcome = yield* withSecondOpinion(yield* searchBySections(problem, part, settings), searchLocally);
  const { journal, iterations, region } = outcome.state;
  return solutionOf({
    convexity: outcome.tested || problem !== stated ? "tested" : "proved",
    iterations,
    steps: journal.steps,
    region: settings.record ? outlineOf(region) : null,
    ...(yield* judge(stated, outcome, searchLocally)),
  });
}

function* judge(
  stated: Problem,
  { ending, state, tested }: Outcome,
  searchLocally: LocalSearch,
): Search<Verdict> {
  const { problem, settings, evaluator, journal, iterations, part } = state;
  const answer = evaluator.best && {
    point: evaluator.best.point,
    value: state.best,
    bound: state.bound > -Infinity ? Math.min(state.bound, state.best) : null,
  };
  const searchOn = (searched: Problem, evidence: string): Search<Solution> =>
    searchLocally(searched, settings, {
      evidence,
      point: answer?.point ?? null,
      steps: journal.steps,
      iterations,
    });

  switch (ending.kind) {
    case "closed": {
      const wall = ending.flatTowards;
      const message = wall
        ? `Other points are as good, with ${problem.inputs[wall.input].name} as far ${wall.direction > 0 ? "up" : "down"} as was tried.`
        : "";
      return { status: "optimal", ...answer, message };
    }
    case "noise": {
      const gap = state.best - state.bound;
      if (settings.eps === undefined && gap <= state.allowedByNoise(NOISY_GAP))
        return { status: "optimal", ...answer };
      const reached = gap < Infinity ? `at a gap of ${figure(gap, 2)}` : "before any bound was found";
      const cure = gap < Infinity ? "Ask for a larger eps." : "Give the inputs bounds.";
      return {
        status: "stopped",
        ...answer,
        message: `Rounding noise in the model ended the search ${reached}. ${cure}`,
      };
    }
    case "time":
      // Convexity was not tested to the end, so the bound can't be relied on.
      return {
        status: "stopped",
        ...answer,
        ...(tested && { bound: null, convexity: null }),
        message: outOfTime(answer !== null),
      };
    case "empty":
      return infeasible(problem, yield* curvedConflict(problem, settings));
    case "runaway": {
      const runaway = { input: ending.wall.input, direction: ending.wall.direction };
      const negative = answer!.point.findIndex((x, i) => x < -1e9 && part.lower[i] === -Infinity);
      return {
        status: "unbounded",
        runaway,
        message: runsAway(problem, runaway, runaway.direction < 0 ? runaway.input : negative),
      };
    }
    case "no value":
      return { status: "error", convexity: null, message: NO_VALUE, pointWithoutValue: part.inside };
    case "no room":
      return {
        ...(yield* searchOn(problem, "The constraints leave almost no room, so there is no bound.")),
        convexity: null,
      };
    case "not convex":
      return yield* searchOn(
        ending.violation.sign === "not linear" ? stated : problem,
        evidenceOf(problem, ending.violation),
      );
  }
}

function* atOnlyPoint(problem: Problem, part: LinearPart, settings: Settings): Search<Verdict> {
  const { point, levels, hasValue, broken } = yield* new Evaluator(problem, part).at(part.inside);
  if (!hasValue) return { status: "error", message: NO_VALUE, pointWithoutValue: point };
  if (broken.length > 0) return infeasible(problem, yield* curvedConflict(problem, settings));
  return {
    status: "optimal",
    message: "The constraints allow only this point.",
    convexity: "proved",
    point,
    value: levels[OBJECTIVE],
    bound: levels[OBJECTIVE],
    region: settings.record ? { dimension: 0, vertices: [point], faces: [] } : null,
  };
}

function infeasible(problem: Problem, conflict: readonly number[]): Verdict {
  return { status: "infeasible", conflict, message: cannotAllHold(problem, conflict) };
}
