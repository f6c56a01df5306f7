import { AffineExpansion } from "../../ir/analysis/affine.js";
import { linearForms, type LinearForm } from "../../ir/analysis/curvature/prove.js";
import { GraphBuilder } from "../../ir/builder.js";
import { Op } from "../../ir/graph.js";
import type { Point } from "../../solver/problem.js";
import type { Price, Solution } from "../../solver/result.js";
import type { CompiledConstraint } from "./compiled-model.js";
import type { BuiltModel } from "./model.js";
import { boundsOf } from "./analyse.js";

/** The ratios themselves must hold to this share at the answer. */
const TOLERANCE = 1e-9;

/** A limit on linear amounts over one linear total, such as a blend's share or its average grade. */
interface Ratio {
  /** The node of the total. */
  readonly total: number;
  /** The same limit times the total, which is linear. */
  readonly multiplied: CompiledConstraint;
}

/** A model rewritten for the solver, and the way back. */
export interface Reduction {
  readonly model: BuiltModel;
  /** Null if the solution is none of the original model. */
  invert(solution: Solution): Promise<Solution | null>;
}

/**
 * A model with its limits on ratios multiplied out, which adds only the points where a total is 0.
 * Null if it has no such limit.
 */
export function withoutRatios(model: BuiltModel): Reduction | null {
  const ratios = ratiosOf(model);
  if (!ratios.size) return null;
  const constraints = model.constraints.map((stated) => ratios.get(stated)?.multiplied ?? stated);
  const invert = async (solution: Solution) => {
    if (solution.status === "infeasible") return solution;
    const totals = solution.point && totalsAt(solution.point, model, ratios);
    if (!totals) return null;
    const prices = solution.prices.map((price, c) => perRatio(price, totals.get(model.constraints[c]) ?? 1));
    return { ...solution, prices };
  };
  return { model: { ...model, constraints }, invert };
}

function ratiosOf(model: BuiltModel): Map<CompiledConstraint, Ratio> {
  const { graph } = model.program;
  const ratios = new Map<CompiledConstraint, Ratio>();
  if (!(graph instanceof GraphBuilder)) return ratios;
  const forms = linearForms(graph, model.constraints);
  const bounds = boundsOf(
    model.constraints.flatMap(({ equality }, at) => (forms[at] ? { form: forms[at], equality } : [])),
    model.inputs.length,
  );
  const expansion = new AffineExpansion(graph);
  const quotients = [];
  for (const stated of model.constraints.filter((_, at) => !forms[at])) {
    const sides = [
      { node: stated.left, weight: 1 },
      { node: stated.right, weight: -1 },
    ];
    const { terms, constant } = expansion.expandSum(sides);
    if (terms.length && terms.every(({ node }) => graph.op(node) === Op.Divide))
      quotients.push({ stated, terms, constant });
  }
  const operands = quotients.flatMap(({ terms }) =>
    terms.flatMap(({ node }) => [0, 1].map((position) => ({ left: graph.operand(node, position) }))),
  );
  const operandForms = operands.length ? linearForms(graph, operands) : [];
  const isNeverNegative = ({ inputs, coefficients, constant }: LinearForm) =>
    inputs.reduce((least, input, k) => {
      const coefficient = coefficients[k];
      return least + coefficient * (coefficient > 0 ? bounds.lower : bounds.upper)[input];
    }, constant) >= 0;

  graph.currentCell = null;
  const times = (weight: number, node: number) => graph.add(Op.Multiply, graph.constant(weight), node);
  let next = 0;
  for (const { stated, terms, constant } of quotients) {
    const own = operandForms.slice(next, (next += 2 * terms.length));
    const divisors = new Set(own.filter((_, at) => at % 2).map((form) => JSON.stringify(form)));
    if (own.includes(null) || divisors.size > 1 || !isNeverNegative(own[1]!)) continue;
    // A fixed amount over the inputs is convex as it stands.
    if (!own.some((form, at) => at % 2 === 0 && form!.inputs.length)) continue;
    const total = graph.operand(terms[0].node, 1);
    const amounts = terms.map(({ node, weight }) => times(weight, graph.operand(node, 0)));
    const left = amounts.reduce((sum, amount) => graph.add(Op.Add, sum, amount));
    ratios.set(stated, { total, multiplied: { ...stated, left, right: times(-constant, total) } });
  }
  return ratios;
}

/** Each ratio's total at the answer; null unless all the ratios have values there, and hold. */
function totalsAt(
  point: Point,
  { program }: BuiltModel,
  ratios: ReadonlyMap<CompiledConstraint, Ratio>,
): Map<CompiledConstraint, number> | null {
  const nodes = [...ratios].flatMap(([{ left, right }, { total }]) => [left, right, total]);
  const [values, errors] = [new Float64Array(nodes.length), new Float64Array(nodes.length)];
  const runner = program.runner(nodes);
  runner.run(point, values);
  runner.rounding(errors);
  const largest = point.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  const totals = new Map<CompiledConstraint, number>();
  for (const stated of ratios.keys()) {
    const at = 3 * totals.size;
    const [left, right, total] = values.subarray(at);
    const excess = stated.equality ? Math.abs(left - right) : left - right;
    const allowance = TOLERANCE * Math.max(Math.abs(left), Math.abs(right)) + errors[at] + errors[at + 1];
    if (!(excess <= allowance && total > TOLERANCE * largest)) return null;
    totals.set(stated, total);
  }
  return totals;
}

/** One unit of a ratio is its total's worth of the multiplied limit. */
function perRatio({ slack, binds, up, down }: Price, total: number): Price {
  // Its range is left out, since the total moves with the limit.
  return { slack: slack / total, binds, up: up && up * total, down: down && down * total };
}
