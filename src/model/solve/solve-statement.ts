import type { Settings } from "../../solver/problem.js";
import type { Attempt } from "../attempt.js";
import type { MakeCalculator } from "../build/calculator.js";
import { formulationsOf } from "../build/formulations.js";
import { brokenRow, buildModel } from "../build/model.js";
import { checkAnswer, type Statement } from "../request/statement.js";
import type { Run } from "../result/answer.js";
import { runOf } from "../result/present.js";
import { solveModel } from "./solve-model.js";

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
  const broken = await brokenRow(built, statement, attempt);
  if (broken) {
    const message = `${broken.name} is false, and no input changes it. Correct it, or take it out.`;
    return attempt.unanswered("infeasible", message, broken.rule.source);
  }
  const settings = settingsOf(statement, attempt, !!inExcel);
  const solved = await solveModel(formulationsOf(built, statement, attempt, !!inExcel), settings, attempt);
  return checkAnswer(runOf(solved, settings, attempt), statement, attempt);
}

function settingsOf({ eps, method, target }: Statement, attempt: Attempt, frugal: boolean): Settings {
  const { options, output } = attempt;
  return {
    eps,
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
