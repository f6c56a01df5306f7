import { Refusal } from "../../formula/refusal.js";
import { type Graph, Op } from "../../ir/graph.js";
import type { Runner } from "../../ir/program.js";
import { dispatch, type Solve } from "../../solver/dispatch.js";
import { hasWholeInputs, isConvex, MOST_INPUTS, type Point, type Settings } from "../../solver/problem.js";
import type { Solution } from "../../solver/result.js";
import type { Attempt } from "../attempt.js";
import { analyse } from "../build/analyse.js";
import {
  compiledCalculator,
  foldingCalculator,
  type MakeCalculator,
  type Sampler,
} from "../build/calculator.js";
import { brokenRow, modelOf, type Model } from "../build/model.js";
import { formulasOf, nodesOf, oracleOf } from "../build/oracle.js";
import type { Statement } from "../request/statement.js";
import type { Run, Spot } from "../result/answer.js";
import { historyOf, runOf } from "../result/present.js";
import { counted } from "../wording.js";

// Most models need none of these, and the add-in's first formula waits for all that is loaded up front.
const loadLandmarks = () => import(/* webpackChunkName: "local" */ "../build/landmarks.js");
const loadRatios = () => import(/* webpackChunkName: "ratios" */ "../build/ratios.js");
const loadBlocks = () => import(/* webpackChunkName: "blocks" */ "./blocks/solve-by-blocks.js");

/**
 * Compiles a statement, solves it by the method that suits it, and puts the answer in the sheet's terms.
 * @param inExcel has Excel recalculate.
 */
export async function solveStatement(
  statement: Statement,
  attempt: Attempt,
  inExcel?: MakeCalculator,
): Promise<Run> {
  const settings: Settings = {
    eps: statement.eps,
    method: attempt.options.method ?? statement.method,
    target: statement.target,
    frugal: !!inExcel,
    record: attempt.options.record || attempt.output === "log" || attempt.output === "region",
    outOfTime: () => attempt.outOfTime,
    timeLeft: () => attempt.timeLeft,
    checkpoint: attempt.options.checkpoint,
  };
  const many = attempt.inputs.length > MOST_INPUTS;
  if (many && inExcel) throw tooManyInputs("Recalculating in Excel", attempt);
  const noteCount = attempt.notes.length;
  const folded = !inExcel && !many && (await solveWith(foldingCalculator, statement, settings, attempt));
  if (folded) return folded;
  attempt.notes.length = noteCount;
  return (await solveWith(inExcel ?? compiledCalculator, statement, settings, attempt))!;
}

function tooManyInputs(what: string, { inputs }: Attempt): Refusal {
  const given = counted(inputs.length, "input");
  return new Refusal(
    `${what} takes up to ${MOST_INPUTS} inputs, and this model has ${given}. Choose fewer.`,
    inputs[0],
  );
}

/** Null where the model's filled rows must be compiled one by one after all. */
async function solveWith(
  make: MakeCalculator,
  statement: Statement,
  settings: Settings,
  attempt: Attempt,
): Promise<Run | null> {
  const model = await modelOf(statement, attempt, make);
  attempt.options.onModel?.(async () => {
    const { probeOf } = await import(/* webpackChunkName: "study" */ "../build/probe-model.js");
    return probeOf(model, attempt, statement.target);
  });
  const broken = await brokenRow(model, statement, attempt);
  if (broken) {
    const message = `${broken.name} is false, and no input changes it. Correct it, or take it out.`;
    return attempt.unanswered("infeasible", message, broken.rule.source);
  }
  const mayHaveRatios =
    !settings.frugal && model.constraints.length > 0 && dividesByInputs(model.program.graph);
  const reduction = mayHaveRatios && (await (await loadRatios()).withoutRatios(model, attempt.pace));
  let solved = reduction && (await solveModel(reduction.model, settings, attempt));
  let solution = solved && reduction && (await reduction.invert(solved.solution));
  if (!solved || !solution) {
    solved = await solveModel(model, settings, attempt);
    if (!solved) return null;
    solution = solved.solution;
  }
  const { sampler, stop } = solved;
  if (stop && solution.convexity && solution.convexity !== "proved" && solution.certificate !== "branching") {
    const sequel = solution.convexity === "tested" ? ", so the model was tested instead" : "";
    attempt.notes.unshift(`The proof of convexity stops at ${attempt.cell(stop)}${sequel}.`);
  }
  return {
    ...runOf(solution, model, attempt),
    history: settings.record ? historyOf(solution, model, attempt) : null,
    spotAt: solution.dual
      ? dualSpotter(solution.dual, model)
      : sampler.runner && spotter(sampler.runner, model),
  };
}

function dividesByInputs(graph: Graph): boolean {
  for (let node = 0; node < graph.size; node++)
    if (graph.op(node) === Op.Divide && graph.op(graph.operand(node, 1)) !== Op.Constant) return true;
  return false;
}

async function solveModel(model: Model, settings: Settings, attempt: Attempt) {
  const analysed = await analyse(model, attempt.pace);
  const { hasFilledFolds } = model.program.graph;
  if (hasFilledFolds && (!isConvex(analysed.problem) || hasWholeInputs(analysed.problem))) return null;
  const sampler = await model.calculator.samplerOf(nodesOf(model));
  const formulas = sampler.runner ? formulasOf(model, analysed, sampler.runner, attempt) : undefined;
  const oracle = oracleOf(model, sampler, attempt);
  const isSmall = model.inputs.length <= MOST_INPUTS;
  const stop = isSmall ? analysed.stop : null;
  const stated = { ...analysed.problem, formulas };
  const isSearched = stop && settings.target === undefined && !settings.frugal;
  const problem = isSearched ? await (await loadLandmarks()).withLandmarks(stated, model, attempt) : stated;

  let refusal: Refusal | undefined;
  const decomposition: Solve = () =>
    solveSplit(model, settings, attempt).catch((error) => {
      if (!(error instanceof Refusal)) throw error;
      refusal = error;
      return null;
    });
  let solution = await dispatch(problem, settings, oracle, decomposition);
  if (!solution) throw refusal ?? tooManyInputs("CGSEEK", attempt);
  if (solution.pointWithoutValue && hasFilledFolds) return null;
  if (solution.pointWithoutValue && isSmall && !settings.frugal) {
    const moved = await (await loadLandmarks()).withValueAtStart(problem, model, attempt);
    if (moved) solution = (await dispatch(moved, settings, oracle, decomposition))!;
  }
  await checkHasValue(solution, sampler.errorAt, attempt);
  return { solution, sampler, stop };
}

async function solveSplit(model: Model, settings: Settings, attempt: Attempt): Promise<Solution> {
  const { solveByBlocks } = await loadBlocks();
  const { solution, evaluations, axes, spotAt } = await solveByBlocks(model, settings, attempt.pace);
  attempt.evaluations += evaluations;
  return { ...solution, dual: { axes, valueAt: spotAt && ((point) => spotAt(point).objective) } };
}

async function checkHasValue({ pointWithoutValue }: Solution, errorAt: Sampler["errorAt"], attempt: Attempt) {
  const fault = pointWithoutValue && errorAt(pointWithoutValue);
  if (!fault) return;
  const { explainError } = await import(/* webpackChunkName: "errors" */ "../result/explain-error.js");
  throw await explainError(fault.cell, fault.error, attempt);
}

function dualSpotter({ valueAt }: NonNullable<Solution["dual"]>, { sign }: Model): Run["spotAt"] {
  return valueAt && ((point) => ({ objective: sign * valueAt(point), excess: [] }));
}

function spotter(runner: Runner, { constraints }: Model): (point: Point) => Spot {
  const values = new Float64Array(1 + 2 * constraints.length);
  return (point) => {
    try {
      runner.run(point, values);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      values.fill(NaN);
    }
    return {
      objective: values[0],
      excess: constraints.map((_, at) => values[2 * at + 1] - values[2 * at + 2]),
    };
  };
}
