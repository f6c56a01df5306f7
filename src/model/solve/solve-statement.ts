import { type Graph, Op } from "../../ir/graph.js";
import type { Runner } from "../../ir/program.js";
import { Refusal } from "../../formula/refusal.js";
import { MOST_INPUTS, type Point, type Search, type Settings } from "../../solver/problem.js";
import type { Solution } from "../../solver/result.js";
import type { Run, Spot } from "../result/answer.js";
import type { Attempt } from "../attempt.js";
import {
  compiledCalculator,
  foldingCalculator,
  type MakeCalculator,
  type Sampler,
} from "../build/calculator.js";
import { brokenRow, modelOf, type Model } from "../build/model.js";
import { historyOf, runOf } from "../result/present.js";
import { problemOf } from "../build/analyse.js";
import { loadLocalSearch, NEEDS_LOCAL_SEARCH, solverFor } from "./solver-on-demand.js";
import type { Statement } from "../request/statement.js";
import { counted } from "../wording.js";

// Most models need none of these, and the add-in's first formula waits for all that is loaded up front.
const loadLandmarks = () => import(/* webpackChunkName: "local" */ "../build/landmarks.js");
const loadRatios = () => import(/* webpackChunkName: "ratios" */ "../build/ratios.js");
const loadBlocks = () => import(/* webpackChunkName: "blocks" */ "./blocks/solve-by-blocks.js");

/** Thrown where a model's filled rows must be compiled one by one after all. */
const NEEDS_ROWS = Symbol("needs rows");

/**
 * Compiles a statement, solves it by the method that suits it, and puts the answer in the sheet's terms.
 * @param inExcel has Excel recalculate.
 */
export async function solveStatement(
  statement: Statement,
  attempt: Attempt,
  inExcel?: MakeCalculator,
): Promise<Run> {
  if (inExcel || attempt.inputs.length > MOST_INPUTS)
    return solveWith(inExcel ?? compiledCalculator, !!inExcel, statement, attempt);
  const noteCount = attempt.notes.length;
  try {
    return await solveWith(foldingCalculator, false, statement, attempt);
  } catch (error) {
    if (error !== NEEDS_ROWS) throw error;
    attempt.notes.length = noteCount;
    return solveWith(compiledCalculator, false, statement, attempt);
  }
}

async function solveWith(
  make: MakeCalculator,
  frugal: boolean,
  statement: Statement,
  attempt: Attempt,
): Promise<Run> {
  const many = attempt.inputs.length > MOST_INPUTS;
  if (many && (frugal || attempt.sense === "seek")) {
    const what = frugal ? "Recalculating in Excel" : "CGSEEK";
    const given = counted(attempt.inputs.length, "input");
    throw new Refusal(
      `${what} takes up to ${MOST_INPUTS} inputs, and this model has ${given}. Choose fewer.`,
      attempt.inputs[0],
    );
  }
  const model = await modelOf(statement, attempt, make);
  const broken = await brokenRow(model, statement, attempt);
  if (broken) {
    const message = `${broken.name} is false, and no input changes it. Correct it, or take it out.`;
    return attempt.unanswered("infeasible", message, broken.rule.source);
  }
  const settings: Settings = {
    eps: statement.eps,
    method: statement.method,
    frugal,
    record: attempt.options.record || attempt.output === "log" || attempt.output === "region",
    outOfTime: () => attempt.outOfTime,
  };
  const solveModel = (solved: Model) =>
    many ? solveSplit(solved, settings, attempt) : solveJointly(solved, statement, settings, attempt);
  const mayHaveRatios = !frugal && model.constraints.length > 0 && dividesByInputs(model.program.graph);
  const run = mayHaveRatios && (await (await loadRatios()).solveWithoutRatios(model, attempt, solveModel));
  return run || solveModel(model);
}

function dividesByInputs(graph: Graph): boolean {
  for (let node = 0; node < graph.size; node++)
    if (graph.op(node) === Op.Divide && graph.op(graph.operand(node, 1)) !== Op.Constant) return true;
  return false;
}

const nodesOf = ({ objective, constraints }: Model) => [
  objective,
  ...constraints.flatMap(({ left, right }) => [left, right]),
];

async function solveJointly(
  model: Model,
  { target }: Statement,
  settings: Settings,
  attempt: Attempt,
): Promise<Run> {
  const { problem: proved, stop } = await problemOf(model, attempt.pace);
  const { hasFilledFolds } = model.program.graph;
  const shapes = [proved.objective, ...proved.constraints.map(({ shape }) => shape)];
  if (hasFilledFolds && !shapes.every(({ convex }) => convex)) throw NEEDS_ROWS;
  const isSearched = stop && target === undefined && !settings.frugal;
  const problem = isSearched ? await (await loadLandmarks()).withLandmarks(proved, model, attempt) : proved;
  const sampler = await model.calculator.samplerOf(nodesOf(model));
  const searchOf = await solverFor(problem, target);
  const first = await drive(searchOf(problem, settings), sampler, model, attempt);
  if (hasFilledFolds && first.pointWithoutValue) throw NEEDS_ROWS;
  const moved =
    first.pointWithoutValue &&
    !settings.frugal &&
    (await (await loadLandmarks()).withValueAtStart(problem, model, attempt));
  const solution = moved ? await drive(searchOf(moved, settings), sampler, model, attempt) : first;
  await checkHasValue(solution, sampler.errorAt, attempt);
  if (stop && solution.convexity && solution.convexity !== "proved") {
    const sequel = solution.convexity === "tested" ? ", so the model was tested instead" : "";
    attempt.notes.unshift(`The proof of convexity stops at ${attempt.cell(stop)}${sequel}.`);
  }
  const constraints = model.constraints.map(({ name }) => name);
  const relaxed = solution.steps.length > 0 && model.inputs.some(({ whole }) => whole);
  const history = settings.record
    ? historyOf(solution, model.sign, { space: "inputs", axes: attempt.labels, constraints, relaxed })
    : null;
  const { runner } = sampler;
  return { ...runOf(solution, model, attempt), history, spotAt: runner && spotter(runner, model) };
}

async function solveSplit(model: Model, settings: Settings, attempt: Attempt): Promise<Run> {
  const { solveByBlocks } = await loadBlocks();
  const { solution, evaluations, axes, spotAt } = await solveByBlocks(model, settings, attempt.pace);
  attempt.evaluations = evaluations;
  await checkHasValue(
    solution,
    (point) => model.calculator.compiled.firstError(point, nodesOf(model)),
    attempt,
  );
  const signed = (point: Point): Spot => {
    const spot = spotAt!(point);
    return { ...spot, objective: model.sign * spot.objective };
  };
  return {
    ...runOf(solution, model, attempt),
    history: settings.record
      ? historyOf(solution, model.sign, { space: "multipliers", axes, constraints: [] })
      : null,
    spotAt: spotAt && signed,
  };
}

async function drive(
  search: Search<Solution>,
  sampler: Sampler,
  { sign }: Model,
  attempt: Attempt,
): Promise<Solution> {
  const { pace, options } = attempt;
  let step = search.next([]);
  while (!step.done) {
    if (step.value === NEEDS_LOCAL_SEARCH) {
      await loadLocalSearch();
      step = search.next([]);
      continue;
    }
    const samples = await sampler.sample(step.value);
    for (const { values } of samples) values[0] *= sign;
    attempt.evaluations += samples.length;
    options.onProgress?.({ evaluations: attempt.evaluations, milliseconds: attempt.milliseconds });
    if (pace.due()) await pace.pause();
    step = search.next(samples);
  }
  return step.value;
}

async function checkHasValue({ pointWithoutValue }: Solution, errorAt: Sampler["errorAt"], attempt: Attempt) {
  const fault = pointWithoutValue && errorAt(pointWithoutValue);
  if (!fault) return;
  const { explainError } = await import(/* webpackChunkName: "errors" */ "../result/explain-error.js");
  throw await explainError(fault.cell, fault.error, attempt);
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
