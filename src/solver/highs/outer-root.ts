import { Op } from "../../ir/graph.js";
import type { Outcome, Solve } from "../dispatch.js";
import type { Formulas, Problem, Settings } from "../problem.js";
import type { Solution } from "../result.js";
import { SparseForms } from "./sparse-forms.js";

/** An objective that is constant + weight × √node, with a positive weight. */
interface Root {
  readonly node: number;
  readonly weight: number;
  readonly constant: number;
}

/** A standard deviation is least where the variance is, so a method may minimise that instead. */
export function underRoot(solve: (problem: Problem, settings: Settings) => Promise<Outcome>): Solve {
  return async (problem, settings) => {
    const formulas = problem.formulas!;
    const root = rootOf(formulas);
    if (!root) return solve(problem, settings);
    const { node, weight, constant } = root;
    const outer = (square: number) => constant + weight * Math.sqrt(Math.max(square, 0));
    const evaluate: Formulas["evaluate"] = (point, withRounding) => {
      const sample = formulas.evaluate(point, withRounding);
      const values = Float64Array.from(sample.values);
      const rounding = sample.rounding && Float64Array.from(sample.rounding);
      const size = (values[0] - constant) / weight;
      values[0] = size ** 2;
      if (rounding) rounding[0] *= (2 * size) / weight;
      return { values, rounding };
    };
    const outcome = await solve(
      {
        ...problem,
        objective: {},
        formulas: { ...formulas, objective: node, sign: 1, form: null, evaluate },
      },
      {
        ...settings,
        eps: undefined,
        onIncumbent: (point, value) => settings.onIncumbent?.(point, outer(value)),
      },
    );
    if (!outcome) return null;
    if ("handOn" in outcome) return { handOn: restated(outcome.handOn, outer, root, formulas) };
    const solution = restated(outcome, outer, root, formulas);
    const gap = solution.value! - solution.bound!;
    const isShort = solution.status === "optimal" && gap > (settings.eps ?? Infinity);
    return isShort ? { ...solution, status: "stopped", reasons: [{ kind: "noise", gap }] } : solution;
  };
}

function rootOf({ program: { graph }, objective, sign, form }: Formulas): Root | null {
  if (form) return null;
  const { columns, weights, constant } = new SparseForms(graph, [objective]).formOf(objective);
  if (columns.length !== 1 || sign * weights[0] < 0) return null;
  const [leaf] = columns;
  const isHalf = (node: number) => graph.op(node) === Op.Constant && graph.payload(node) === 0.5;
  const isRoot =
    graph.op(leaf) === Op.Sqrt || (graph.op(leaf) === Op.Power && isHalf(graph.operand(leaf, 1)));
  return isRoot
    ? { node: graph.operand(leaf, 0), weight: sign * weights[0], constant: sign * constant }
    : null;
}

function restated(
  solution: Solution,
  outer: (square: number) => number,
  { weight }: Root,
  formulas: Formulas,
): Solution {
  if (!solution.point) return solution;
  const value = formulas.evaluate(solution.point).values[0];
  const mapped = (square: number | null) => (square === null ? null : outer(square));
  const slope = weight / (2 * Math.sqrt(solution.value!));
  const priced = (price: number | null) =>
    price && slope < Infinity ? price * slope : price === 0 ? 0 : null;
  return {
    ...solution,
    value,
    bound:
      solution.bound === solution.value
        ? value
        : solution.bound === null
          ? null
          : Math.min(outer(solution.bound), value),
    prices: solution.prices.map(({ slack, binds, up, down }) => ({
      slack,
      binds,
      up: priced(up),
      down: priced(down),
    })),
    steps: solution.steps.map((step) => {
      const [best, bound] = [mapped(step.best), mapped(step.bound)];
      return { ...step, value: best, best, bound, gap: bound === null ? null : best! - bound };
    }),
  };
}
