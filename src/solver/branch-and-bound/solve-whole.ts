import { filled } from "../../numerics/vectors.js";
import type { Problem, Search, Settings } from "../problem.js";
import { reread } from "../reread.js";
import type { Solution } from "../result.js";
import { figure, listed, NO_VALUE, outOfTime } from "../wording.js";
import { Branching } from "./branch.js";
import { tryEveryChoice } from "./enumerate.js";
import { countIn } from "./lattice.js";
import { type SolveContinuous, Trials } from "./trials.js";
import { walkWholePoints } from "./walk.js";

/**
 * Up to this many choices are all tried. That needs no convexity, so it is worth more recalculations for
 * a model that is not proved: one with lookups or ROUND may mean nothing between whole values.
 */
const MOST_CHOICES = { proved: 64, unproved: 20_000, frugal: 256, withFractions: 32 };

type Verdict = Pick<Solution, "status"> & Partial<Solution>;

/** Solves a problem in which some inputs must be whole numbers. The solution has no prices. */
export function* solveWhole(
  problem: Problem,
  settings: Settings,
  solveContinuous: SolveContinuous,
): Search<Solution> {
  const trials = new Trials(problem, settings, solveContinuous);
  const { isProved } = trials;
  const count = countIn(trials.box, trials.whole);
  const isFew = count <= mostChoices(trials);
  // A proved model is always relaxed first: that is cheap, and gives the log and the pictures.
  const root = isFew && !isProved ? null : yield* trials.relax([], null, settings.record);
  const verdict = isFew
    ? yield* byTryingAll(trials, count, root)
    : yield* fromRelaxation(trials, root!, solveContinuous);
  const { best, runaway, convexity, iterations } = trials;
  const answer = best && { point: best.point, value: best.value };
  const nothing = { message: "", convexity, point: null, value: null, bound: null, prices: [] };
  const history = { iterations, steps: root?.steps ?? [], region: root?.region ?? null };
  if (runaway) return { ...runaway, ...history };
  return { ...nothing, ...(verdict.status !== "unbounded" && answer), ...verdict, ...history };
}

function mostChoices({ isAllWhole, isProved, settings }: Trials): number {
  if (!isAllWhole) return isProved ? 0 : MOST_CHOICES.withFractions;
  return isProved ? MOST_CHOICES.proved : settings.frugal ? MOST_CHOICES.frugal : MOST_CHOICES.unproved;
}

function* byTryingAll(trials: Trials, count: number, root: Solution | null): Search<Verdict> {
  if (root?.status === "infeasible") return root;
  const bound = yield* tryEveryChoice(trials, trials.box);
  if (bound === -Infinity && trials.isOutOfTime) return timeUp(trials, -Infinity);
  if (!trials.best) return noWholePoint(trials, bound === Infinity);
  const message = count > 1 ? `All ${count} choices of the whole numbers were tried.` : "";
  if (bound === -Infinity) {
    return { status: "local", message: `${message} For some, the rest of the model is not convex.`.trim() };
  }
  return judged(trials, bound, trials.settings.eps ?? (trials.hasNoisyPart ? 0 : Infinity), message);
}

function* fromRelaxation(trials: Trials, root: Solution, solveContinuous: SolveContinuous): Search<Verdict> {
  if (root.status === "infeasible" && root.convexity !== "violated") return root;
  if (root.status === "unbounded" && root.runaway)
    return yield* ifAnyWholePoint(trials, root, solveContinuous);
  if (!root.point) return yield* byWalking(trials, root);

  const branching = new Branching(trials);
  const isFinished = yield* branching.run(root);
  const { bound, isSound } = branching;
  if (trials.isOutOfTime && (!isFinished || bound === -Infinity))
    return timeUp(trials, isSound ? bound : -Infinity);
  if (!isSound) return yield* byWalking(trials, root);
  if (!trials.isProved && trials.isAllWhole) {
    // Convexity was tested between whole points, and a model may do as it likes at them.
    const walked = yield* byWalking(trials, root);
    if (trials.best && trials.best.value < bound - branching.tolerance) return walked;
  }
  if (!trials.best) return noWholePoint(trials, bound === Infinity);
  return judged(trials, bound, branching.tolerance, "", isFinished);
}

function* byWalking(trials: Trials, root: Solution): Search<Verdict> {
  const isSettled = yield* walkWholePoints(trials);
  if (!isSettled && trials.isOutOfTime) return timeUp(trials, -Infinity);
  if (!trials.best) return root.point || root.status === "unbounded" ? noWholePoint(trials, false) : root;
  const why = "With fractions allowed the model is not convex, or has no value, so there is no bound.";
  const reached = isSettled
    ? "No whole point next to this one is better."
    : "The search was still gaining when it ended. Give the whole inputs bounds.";
  return { status: isSettled ? "local" : "stopped", convexity: "violated", message: `${why} ${reached}` };
}

/** With fractions the objective has no floor. Then it has none at whole points either, if there are any. */
function* ifAnyWholePoint(
  { problem, settings }: Trials,
  root: Solution,
  solveContinuous: SolveContinuous,
): Search<Verdict> {
  const objective = { linear: { coefficients: filled(problem.inputs.length), constant: 0 }, convex: true };
  const search = solveWhole(
    { ...problem, formulas: undefined, objective },
    { ...settings, record: false },
    solveContinuous,
  );
  const found = yield* reread(search, ({ values, rounding }) => ({
    values: Array.from(values, (value, slot) => (slot === 0 ? 0 * value : value)),
    rounding,
  }));
  return found.point ? root : { status: found.status, message: found.message };
}

function judged(
  { best }: Trials,
  reached: number,
  tolerance: number,
  message: string,
  isFinished = true,
): Verdict {
  const bound = Math.min(reached, best!.value);
  const gap = best!.value - bound;
  if (gap <= tolerance) return { status: "optimal", bound, message };
  const [cause, cure] = isFinished
    ? ["Rounding noise in the model ended the search", "Ask for a larger eps."]
    : [
        "There were too many whole numbers to rule out, and the search ended",
        "Give them tighter bounds, or ask for a larger eps.",
      ];
  const where = gap < Infinity ? `at a gap of ${figure(gap, 2)}` : "before any bound was found";
  return { status: "stopped", bound: gap < Infinity ? bound : null, message: `${cause} ${where}. ${cure}` };
}

function timeUp({ best, convexity }: Trials, bound: number): Verdict {
  const isBound = best !== null && bound > -Infinity && convexity !== null;
  return {
    status: "stopped",
    message: outOfTime(best !== null),
    bound: isBound ? Math.min(bound, best.value) : null,
  };
}

function noWholePoint(trials: Trials, isCertain: boolean): Verdict {
  const { problem, whole, valueless } = trials;
  if (valueless && !trials.hasSeenValue)
    return { status: "error", message: NO_VALUE, pointWithoutValue: valueless };
  const names = listed(whole.map((input) => problem.inputs[input].name));
  if (isCertain) {
    return {
      status: "infeasible",
      message: `No whole values of ${names} meet the constraints. Loosen a constraint, or allow fractions.`,
    };
  }
  const cure = "Give them tighter bounds, or put values that work in the inputs.";
  return {
    status: "stopped",
    message: `No whole values of ${names} that meet the constraints were found, though some may exist. ${cure}`,
  };
}
