import type { HalfSpace } from "../../geometry/half-space.js";
import { dot, dotSize } from "../../numerics/vectors.js";
import { linearRows, withinBounds } from "../presolve/linear-part.js";
import type { Point } from "../problem.js";
import { type BlockEvaluator, boundedInput, NO_BOUND } from "./block-evaluator.js";
import { cornersOf } from "./corners.js";
import {
  type Choice,
  FLAT,
  type Subproblem,
  type Reply,
  ROUNDING,
  steepness,
  type Weights,
} from "./subproblem.js";

/** A block in which everything is linear, answered from its vertices and rays. Null for any other. */
export function linearSubproblem(evaluator: BlockEvaluator): Subproblem | null {
  const { block } = evaluator;
  const forms = evaluator.shapes.flatMap(({ linear }) => linear ?? []);
  if (forms.length < evaluator.width || evaluator.curved.length > 0) return null;
  const corners = cornersOf(
    linearRows(block).filter((row) => !isNoBound(row)),
    block.inputs.length,
  );
  if (!corners || corners.vertices.length === 0) return null;

  const choice = (point: Point, constantShare: number): Choice => ({
    point,
    values: forms.map(({ coefficients, constant }) => {
      const change = dot(coefficients, point);
      const cancelled = Math.abs(change) <= ROUNDING * dotSize(coefficients, point);
      return (cancelled ? 0 : change) + constantShare * constant;
    }),
  });
  return new LinearSubproblem(
    corners.vertices.map((vertex) => choice(withinBounds(vertex, evaluator), 1)),
    corners.rays.map((ray) => choice(ray, 0)),
  );
}

function isNoBound({ normal, offset }: HalfSpace): boolean {
  const input = boundedInput(normal);
  return input >= 0 && offset >= NO_BOUND * Math.abs(normal[input]);
}

class LinearSubproblem implements Subproblem {
  readonly convexity = "proved";

  constructor(
    private readonly vertices: readonly Choice[],
    private readonly rays: readonly Choice[],
  ) {}

  reply(weights: Weights): Reply {
    let choice = this.vertices[0];
    let least = Infinity;
    for (const vertex of this.vertices) {
      const value = dot(weights, vertex.values);
      if (value >= least) continue;
      choice = vertex;
      least = value;
    }
    let ray: Choice | undefined;
    for (const other of this.rays)
      if (steepness(weights, other) > (ray ? steepness(weights, ray) : FLAT)) ray = other;
    return { choice, ray, bound: ray ? -Infinity : least - ROUNDING * dotSize(weights, choice.values) };
  }
}
