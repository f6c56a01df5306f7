import { type Graph, Op } from "../../ir/graph.js";
import { hasWholeInputs, isConvex } from "../../solver/problem.js";
import type { Solution } from "../../solver/result.js";
import type { Attempt } from "../attempt.js";
import type { Statement } from "../request/statement.js";
import { analyse, type AnalysedModel } from "./analyse.js";
import { compiledCalculator } from "./calculator.js";
import { modelOf, type BuiltModel } from "./model.js";

/** One way to put a model to the solver. */
export interface Formulation {
  readonly model: AnalysedModel;
  /** Whether each of its feasible points is one of the sheet's. */
  readonly isExact: boolean;
  /** Its solution in the sheet's terms. Null if that is no answer, and the next formulation must be tried. */
  invert(solution: Solution): Promise<Solution | null>;
}

/** The ways to put a model to the solver, quickest first. The last is the model as written, and always stands. */
export async function* formulationsOf(
  built: BuiltModel,
  statement: Statement,
  attempt: Attempt,
  inExcel: boolean,
): AsyncGenerator<Formulation> {
  if (built.program.graph.hasFilledFolds) {
    // A folded column hides its cells, so it serves only a proof of convexity, and an answer that names no cell.
    for await (const { model, isExact, invert } of rewritesOf(built, attempt, inExcel)) {
      if (!isConvex(model.problem) || hasWholeInputs(model.problem)) break;
      yield { model, isExact, invert: async (found) => (found.pointWithoutValue ? null : invert(found)) };
    }
    const notes = attempt.notes.slice();
    built = await modelOf(statement, attempt, compiledCalculator);
    attempt.notes.splice(0, Infinity, ...notes);
  }
  yield* rewritesOf(built, attempt, inExcel);
}

async function* rewritesOf(
  built: BuiltModel,
  attempt: Attempt,
  inExcel: boolean,
): AsyncGenerator<Formulation> {
  if (!inExcel && built.constraints.length > 0 && dividesByInputs(built.program.graph)) {
    const { withoutRatios } = await import(/* webpackChunkName: "ratios" */ "./ratios.js");
    const reduction = withoutRatios(built);
    if (reduction) yield { model: analyse(reduction.model), isExact: false, invert: reduction.invert };
  }
  yield { model: analyse(built), isExact: true, invert: async (solution) => solution };
}

function dividesByInputs(graph: Graph): boolean {
  for (let node = 0; node < graph.size; node++)
    if (graph.op(node) === Op.Divide && graph.op(graph.operand(node, 1)) !== Op.Constant) return true;
  return false;
}
