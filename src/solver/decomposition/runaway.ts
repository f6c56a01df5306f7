import { between, minus } from "../../numerics/vectors.js";
import type { Point } from "../problem.js";
import type { BlockEvaluator } from "./block-evaluator.js";
import { FLAT, type Reply, steepness, type Weights } from "./subproblem.js";

/**
 * The reply of a block whose search ran from `near` to `far` without finding a floor. The outer half of
 * that way stands for the limiting direction. Null unless it is feasible, and still falls there.
 */
export function runawayOf(
  evaluator: BlockEvaluator,
  weights: Weights,
  near: Point,
  far: Point,
): Reply | null {
  const [choice, middle, end] = [near, between(near, far, 0.5), far].map((point) =>
    evaluator.choiceAt(point),
  );
  if (!choice || !middle || !end) return null;
  const ray = { point: minus(end.point, middle.point), values: minus(end.values, middle.values) };
  return steepness(weights, ray) > FLAT ? { choice, bound: -Infinity, ray } : null;
}
