// Solves that are made for the sake of one question, and share its time limit.
import { Refusal } from "../../formula/refusal.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import type { Solution } from "../../solver/result.js";
import { Attempt } from "../attempt.js";
import { analyse } from "../build/analyse.js";
import { compiledCalculator } from "../build/calculator.js";
import { formulationsOf } from "../build/formulations.js";
import { modelOf, type BuiltModel } from "../build/model.js";
import { blameDoubts, settleDoubts } from "../constraints/doubts.js";
import type { SolveOptions } from "../options.js";
import { solveModel } from "../solve/solve-model.js";
import type { Solved } from "../solve/solve-statement.js";

/** A hard solve may take no more than its share of the time left among this many, so that the rest get a turn. */
const MOST_SHARES = 3;

/** Another try with the same objective and inputs, on a clock of its own. */
export function attemptLike(
  like: Attempt,
  options: SolveOptions,
  workbook: Workbook = like.workbook,
  sense = like.sense,
): Attempt {
  const { objective, inputs, labels, inputColumns } = like;
  const attempt = new Attempt(workbook, like.sheet, sense, options);
  return Object.assign(attempt, { objective, inputs, labels, inputColumns });
}

/** The options for the next of so many solves. */
export function shareOf({ timeLeft, options }: Attempt, remaining: number): SolveOptions {
  return { timeLimit: timeLeft / Math.min(remaining, MOST_SHARES), checkpoint: options.checkpoint };
}

/** The model as it was stated, with its columns folded only if that served to solve it. */
export async function statedModel(
  { statement, built, model }: Solved,
  attempt: Attempt,
): Promise<BuiltModel> {
  if (!model || model.program === built.program) return built;
  return modelOf(statement, attemptLike(attempt, {}), compiledCalculator);
}

/**
 * Solves a model that has been derived from a statement's, as one of so many. Gives the refusal if no method takes
 * it, or if its answer rests on a cell of the constraints that wasn't read.
 */
export async function solveDerived(
  model: BuiltModel,
  { statement }: Solved,
  whole: Attempt,
  remaining: number,
): Promise<Solution | Refusal> {
  const attempt = attemptLike(whole, shareOf(whole, remaining));
  const settings = {
    outOfTime: () => attempt.outOfTime,
    timeLeft: () => attempt.timeLeft,
    checkpoint: whole.options.checkpoint,
  };
  async function* formulations() {
    // To unfold its columns would be to compile the statement again, and lose what was derived.
    if (!model.program.graph.hasFilledFolds) yield* formulationsOf(model, statement, attempt, false);
    else yield { model: analyse(model), isExact: true, invert: async (solution: Solution) => solution };
  }
  try {
    const { solution } = await solveModel(formulations(), settings, attempt);
    if (solution.status === "unbounded") blameDoubts(statement.doubts ?? [], attempt);
    if (solution.point) await settleDoubts(statement.doubts ?? [], solution.point, attempt);
    return solution;
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  } finally {
    whole.evaluations += attempt.evaluations;
  }
}
