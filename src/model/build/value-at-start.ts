import { Op, type Graph } from "../../ir/graph.js";
import type { Runner } from "../../ir/program.js";
import { lowestNearby } from "../../solver/local/lowest-nearby.js";
import type { Point, Problem } from "../../solver/problem.js";
import type { Attempt } from "../attempt.js";
import type { CompiledModel } from "./compiled-model.js";

const MOST_VISITED = 2000;
/** More operands than this are the rows of a table, and a few of them stand for the rest. */
const MOST_OPERANDS = 8;

/**
 * For a model that had no value at any point tried: the problem with a start at which the operands of its
 * roots, logarithms and powers are positive. Null if it has none of those, or no such start is found.
 */
export function withValueAtStart(problem: Problem, model: CompiledModel, attempt: Attempt): Problem | null {
  const { graph } = model.program;
  const roots = [model.objective, ...model.constraints.flatMap(({ left, right }) => [left, right])];
  const isWholePower = (node: number): boolean =>
    graph.op(graph.operand(node, 1)) === Op.Constant &&
    Number.isInteger(graph.payload(graph.operand(node, 1)));
  const needsPositive = (node: number): boolean =>
    [Op.Sqrt, Op.Ln].includes(graph.op(node)) || (graph.op(node) === Op.Power && !isWholePower(node));
  const operands = upstream(graph, roots)
    .filter(needsPositive)
    .map((node) => graph.operand(node, 0));
  const nodes = [...new Set(operands)].filter((node) => graph.op(node) !== Op.Constant);
  if (nodes.length === 0) return null;
  // Aiming at 1 leaves the point well inside. An operand with no value waits on one further in.
  const of = (values: Float64Array): number =>
    values.reduce((sum, value) => sum + Math.min((value || 0) - 1, 0) ** 2, 0);
  const point = minimise(of, nodes.length, model.program.runner(nodes), problem, attempt);
  return point && { ...problem, inputs: problem.inputs.map((input, i) => ({ ...input, start: point[i] })) };
}

function minimise(
  of: (values: Float64Array) => number,
  count: number,
  runner: Runner,
  problem: Problem,
  attempt: Attempt,
): Point | null {
  const values = new Float64Array(count);
  const search = lowestNearby(problem);
  let step = search.next([]);
  while (!step.done && !attempt.outOfTime) {
    const samples = [];
    for (const point of step.value) {
      runner.run(point, values);
      samples.push({ values: [of(values)] });
    }
    attempt.evaluations += samples.length;
    step = search.next(samples);
  }
  return step.done ? step.value : null;
}

/** Some of the nodes that the roots are calculated from, nearest first. */
function upstream(graph: Graph, roots: readonly number[]): number[] {
  const seen = new Set(roots.slice(0, MOST_VISITED / 10));
  for (const node of seen) {
    if (seen.size > MOST_VISITED) break;
    for (const operand of someOperands(graph, node)) seen.add(operand);
  }
  return [...seen];
}

function someOperands(graph: Graph, node: number): number[] {
  const count = graph.operandCount(node);
  const positions =
    count > MOST_OPERANDS
      ? [0.2, 0.5, 0.8].map((share) => Math.floor(share * count))
      : [...Array(count).keys()];
  return positions.map((position) => graph.operand(node, position));
}
