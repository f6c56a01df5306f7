import { Refusal } from "../../formula/refusal.js";
import { dispatch, type Outcome, type Solve } from "../../solver/dispatch.js";
import {
  isConvex,
  MOST_CURVED_INPUTS,
  MOST_INPUTS,
  type Problem,
  type Settings,
} from "../../solver/problem.js";
import { certificateOf, type Solution } from "../../solver/result.js";
import type { Attempt } from "../attempt.js";
import type { AnalysedModel } from "../build/analyse.js";
import type { Formulation } from "../build/formulations.js";
import { tooManyInputs } from "../build/model.js";
import { withoutUnfoundedClaims } from "./claims.js";
import { SheetOracle } from "./sheet-oracle.js";

// Most models need none of these, and the add-in's first formula waits for all that is loaded up front.
const loadValueAtStart = () => import(/* webpackChunkName: "local" */ "../build/value-at-start.js");
const loadBlocks = () => import(/* webpackChunkName: "blocks" */ "./blocks/solve-by-blocks.js");
const loadErrors = () => import(/* webpackChunkName: "errors" */ "../result/explain-error.js");

export interface SolvedModel extends AnalysedModel {
  readonly solution: Solution;
}

/** Solves the first formulation whose answer stands. A model with no value anywhere is refused by its cell. */
export async function solveModel(
  formulations: AsyncIterable<Formulation>,
  settings: Settings,
  attempt: Attempt,
): Promise<SolvedModel> {
  for await (const { model, isExact, invert } of formulations) {
    const oracle = await SheetOracle.of(model, attempt, isExact ? settings : null);
    const solution = await invert(await solveProblem(model, oracle, settings, attempt));
    if (!solution) continue;
    const fault = solution.pointWithoutValue && oracle.sampler.errorAt(solution.pointWithoutValue);
    if (fault) throw await (await loadErrors()).explainError(fault.cell, fault.error, attempt);
    const founded = await withoutUnfoundedClaims(solution, model, !!settings.frugal, attempt);
    return { ...model, solution: founded };
  }
  throw new Error("The model as written gave no solution.");
}

async function solveProblem(
  model: AnalysedModel,
  oracle: SheetOracle,
  given: Settings,
  attempt: Attempt,
): Promise<Solution> {
  const settings: Settings = { ...given, onIncumbent: (point, value) => oracle.offer(point, value) };
  let refusal: Refusal | undefined;
  const decomposition: Solve = () =>
    solveSplit(model, settings, attempt).catch((error) => {
      if (!(error instanceof Refusal)) throw error;
      refusal = error;
      return null;
    });
  const solve = async (problem: Problem): Promise<Solution> => {
    const solution = await dispatch(problem, settings, (search) => oracle.run(search), decomposition);
    if (!solution) throw refusal ?? tooManyInputs("CGSEEK", attempt, MOST_CURVED_INPUTS);
    return solution;
  };

  const maySearch = model.inputs.length <= MOST_INPUTS && !settings.frugal;
  if (maySearch && model.stop) oracle.offerStart();
  const { problem } = oracle;
  const solution = await solve(problem);
  if (!solution.pointWithoutValue || !maySearch || model.program.graph.hasFilledFolds) return solution;
  const moved = (await loadValueAtStart()).withValueAtStart(problem, model, attempt);
  return moved ? solve(moved) : solution;
}

async function solveSplit(model: AnalysedModel, settings: Settings, attempt: Attempt): Promise<Outcome> {
  const { solveByBlocks } = await loadBlocks();
  const { solution, evaluations, axes, dualAt } = await solveByBlocks(model, settings);
  attempt.evaluations += evaluations;
  const found = {
    ...solution,
    dual: { axes, valueAt: dualAt },
  };
  // Without convexity the prices may lead to no good point, or to none at all, and what they bound is in doubt.
  const isFounded = certificateOf(found) === "convexity" || isConvex(model.problem);
  if (isFounded || (found.status === "optimal" && found.certificate === "branching")) return found;
  return { handOn: await withoutUnfoundedClaims(found, model, false, attempt) };
}
