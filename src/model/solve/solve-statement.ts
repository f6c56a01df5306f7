import { Refusal } from "../../formula/refusal.js";
import type { Settings } from "../../solver/problem.js";
import type { Attempt } from "../attempt.js";
import type { MakeCalculator } from "../build/calculator.js";
import { formulationsOf } from "../build/formulations.js";
import { brokenRow, buildModel, type BuiltModel } from "../build/model.js";
import { checkAnswer, type Statement } from "../request/statement.js";
import { isAnswered, type Run } from "../result/answer.js";
import { runOf } from "../result/present.js";
import { solveModel, type SolvedModel } from "./solve-model.js";

/** All that a further question about a problem can start from. */
export interface Solved {
  readonly statement: Statement;
  readonly attempt: Attempt;
  readonly built: BuiltModel;
  /** Null where a fixed row is false, so that there was nothing to solve. */
  readonly model: SolvedModel | null;
}

/**
 * The route from a statement to its answer: Statement → BuiltModel → AnalysedModel → SolvedModel → Run.
 * @param inExcel has Excel recalculate.
 */
export async function solveStatement(
  statement: Statement,
  attempt: Attempt,
  inExcel?: MakeCalculator,
): Promise<Run> {
  attempt.standBy();
  const built = await buildModel(statement, attempt, inExcel);
  attempt.options.onModel?.(async () => {
    const { probeOf } = await import(/* webpackChunkName: "study" */ "../build/probe-model.js");
    return probeOf(built, attempt, statement.target);
  });
  return solveBuilt(built, statement, attempt, !!inExcel);
}

export async function solveBuilt(
  built: BuiltModel,
  statement: Statement,
  attempt: Attempt,
  inExcel = false,
): Promise<Run> {
  const { options, output } = attempt;
  if (output === "ranges" && statement.target !== undefined)
    throw new Refusal('CGSEEK has no best to stay near, so it has no "ranges". Give another output.');
  const broken = await brokenRow(built, statement, attempt);
  if (broken) {
    options.onSolved?.({ statement, attempt, built, model: null });
    const message = `${broken.name} is false, and no input changes it. Correct it, or take it out.`;
    return attempt.unanswered("infeasible", message, broken.rule.source);
  }
  const settings = settingsOf(statement, attempt, inExcel);
  const model = await solveModel(formulationsOf(built, statement, attempt, inExcel), settings, attempt);
  const run = await checkAnswer(runOf(model, settings, attempt), statement, attempt);
  // Further solves would each take Excel's round trips, and a replay wants only its steps.
  if (inExcel || options.method) return run;
  const solved = { statement, attempt, built, model };
  options.onSolved?.(solved);
  if (output !== "ranges" || !isAnswered(run.answer)) return run;
  return (await import(/* webpackChunkName: "what-if" */ "../what-if/ranges.js")).withRanges(run, solved);
}

function settingsOf({ eps, method, target }: Statement, attempt: Attempt, frugal: boolean): Settings {
  const { options, output } = attempt;
  return {
    // With the ranges, eps is the width of their band.
    eps: output === "ranges" ? undefined : eps,
    method: options.method ?? method,
    target,
    frugal,
    record: options.record || output === "log" || output === "region",
    wantsPrices: output === "prices",
    outOfTime: () => attempt.outOfTime,
    timeLeft: () => attempt.timeLeft,
    checkpoint: options.checkpoint,
  };
}
