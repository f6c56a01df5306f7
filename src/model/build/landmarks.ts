import { Op, type Graph } from "../../ir/graph.js";
import type { Runner } from "../../ir/program.js";
import { lowestNearby } from "../../solver/local/lowest-nearby.js";
import type { Point, Problem } from "../../solver/problem.js";
import type { Attempt } from "../attempt.js";
import type { CompiledModel } from "./compiled-model.js";

/** Something to minimise, made from the values of a few nodes. */
interface Goal {
  readonly nodes: readonly number[];
  readonly of: (values: Float64Array) => number;
}

const MOST_VISITED = 2000;
/** A lookup's first, middle and last threshold. */
const TIER_SHARES = [0, 0.5, 1];
const MOST_OF_A_KIND = 6;
const MOST_BRANCHES = 4;
/** More operands than this are the rows of a table, and a few of them stand for the rest. */
const MOST_OPERANDS = 8;

/**
 * Samples can miss a narrow pit, but the formulas say where one may be: where an argument of a MIN is least,
 * an exponent is near 0, a divisor is small, or a comparison or a lookup turns. This adds such points to a problem.
 */
export function withLandmarks(problem: Problem, model: CompiledModel, attempt: Attempt): Problem {
  const { program, objective, constraints } = model;
  const unproved = [
    ...(problem.objective.convex ? [] : [objective]),
    ...constraints.flatMap(({ left, right }, c) =>
      problem.constraints[c].shape.convex ? [] : [left, right],
    ),
  ];
  const landmarks = new Map<string, Point>();
  for (const goal of goalsOf(program.graph, unproved)) {
    if (attempt.outOfTime) break;
    const point = minimise(goal, program.runner(goal.nodes), problem, attempt);
    if (point) landmarks.set(String(point.map((x) => x.toPrecision(6))), point);
  }
  return landmarks.size > 0 ? { ...problem, landmarks: [...landmarks.values()] } : problem;
}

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
  const point = minimise({ nodes, of }, model.program.runner(nodes), problem, attempt);
  return point && { ...problem, inputs: problem.inputs.map((input, i) => ({ ...input, start: point[i] })) };
}

function minimise(goal: Goal, runner: Runner, problem: Problem, attempt: Attempt): Point | null {
  const values = new Float64Array(goal.nodes.length);
  const search = lowestNearby(problem);
  let step = search.next([]);
  while (!step.done && !attempt.outOfTime) {
    const samples = [];
    for (const point of step.value) {
      runner.run(point, values);
      samples.push({ values: [goal.of(values)] });
    }
    attempt.evaluations += samples.length;
    step = search.next(samples);
  }
  return step.done ? step.value : null;
}

function goalsOf(graph: Graph, roots: readonly number[]): Goal[] {
  const nodes = upstream(graph, roots);
  const isMoving = (node: number): boolean => graph.op(node) !== Op.Constant;
  const operandsAt = (ops: readonly Op[], position: number): number[] =>
    nodes.filter((node) => ops.includes(graph.op(node))).map((node) => graph.operand(node, position));

  const branches = nodes.flatMap((node) => {
    const sign = graph.op(node) === Op.Min ? 1 : graph.op(node) === Op.Max ? -1 : 0;
    const moving = sign === 0 ? [] : someOperands(graph, node).filter(isMoving);
    return moving.map((operand): Goal => ({ nodes: [operand], of: ([value]) => sign * value }));
  });
  const nearZero = [operandsAt([Op.Exp, Op.Call], 0), operandsAt([Op.Divide], 1)].map((operands): Goal => ({
    nodes: [...new Set(operands.filter(isMoving))].slice(0, MOST_OF_A_KIND),
    of: (values) => values.reduce((sum, value) => sum + value * value, 0),
  }));
  const [lefts, rights] = [0, 1].map((side) =>
    operandsAt([Op.Less, Op.LessOrEqual, Op.Equal], side).slice(0, MOST_OF_A_KIND),
  );
  const turning: Goal = {
    nodes: [...lefts, ...rights],
    of: (values) => lefts.reduce((sum, _, k) => sum + (values[k] - values[lefts.length + k]) ** 2, 0),
  };
  const lookups = nodes.filter((node) => graph.op(node) === Op.Steps).slice(0, MOST_OF_A_KIND);
  const sought = lookups.map((node) => graph.operand(node, 0));
  const tiers = TIER_SHARES.map((share): Goal => {
    const keys = lookups
      .map((node) => graph.steps(node).keys)
      .map((all) => all[Math.round(share * (all.length - 1))]);
    return {
      nodes: sought,
      of: (values) => keys.reduce((sum, key, k) => sum + (values[k] - key) ** 2, 0),
    };
  });
  const deepest = [1, -1].map((sign): Goal => ({
    nodes: [...lefts.slice(0, 1), ...rights.slice(0, 1)],
    of: ([left, right]) => sign * (left - right),
  }));
  return [...branches.slice(0, MOST_BRANCHES), ...nearZero, turning, ...deepest, ...tiers].filter(
    (goal) => goal.nodes.length > 0,
  );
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
