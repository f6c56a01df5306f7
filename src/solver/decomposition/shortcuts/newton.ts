import { excess } from "../../../geometry/half-space.js";
import { combine, identity, times } from "../../../numerics/matrices.js";
import { solveQuadratic } from "../../../numerics/quadratic-program.js";
import { backtracked } from "../../../numerics/scalar-search.js";
import {
  addTo,
  between,
  dot,
  dotSize,
  filled,
  minus,
  plus,
  ROUNDOFF,
  scaled,
  type Vector,
} from "../../../numerics/vectors.js";
import { type LinearPart, withinBounds } from "../../presolve/linear-part.js";
import type { Point } from "../../problem.js";
import type { BlockEvaluator } from "../block-evaluator.js";
import { REACH, type Reply, type Shortcut, type Weights } from "../subproblem.js";
import { runawayOf } from "../runaway.js";
import { type Cone, coneOf, lowerBoundOf, onRows } from "./cone.js";
import { type Derivatives, derivativesAt } from "../../../numerics/finite-differences.js";

const MOST_STEPS = 60;
const FINENESSES = [1 / 16, 1e-4, 1e-7];
const MOST_BACKTRACKS = 20;
/** The differences' step, as a share of each input's size. */
const STEP = 1e-4;
/** The bound is made this close even where less would do, as a share of the terms: a wider bowl meets other rows. */
const WIDEST_GAP = 1e-10;
/** A curved constraint holds to about this share only once a step gains less than it. */
const CURVED_GAP = 1e-13;

/** Where a step would lead, and the curvature that it was based on, its curved constraints' included. */
interface Plan extends Derivatives {
  readonly target: Point;
  readonly cone: Cone;
}

/** Newton's method from the last answer, for a convex block that is smooth at its minimum. */
export class Newton implements Shortcut {
  /** The curved constraints' multipliers. */
  private multipliers: Vector;
  private readonly scales: Vector;
  /** An input near 0 counts as this share of its scale. It falls where the block bends on a finer one. */
  private fineness = FINENESSES[0];

  constructor(
    private readonly evaluator: BlockEvaluator,
    private readonly part: LinearPart,
  ) {
    this.multipliers = filled(evaluator.curved.length);
    this.scales = evaluator.lower.map((_, input) => evaluator.scale(input));
  }

  reply(weights: Weights, tolerance: number, start: Point): Reply | null {
    const path = [start];
    for (const fineness of new Set([this.fineness, ...FINENESSES])) {
      this.fineness = fineness;
      const reply = this.descend(weights, tolerance, path);
      if (reply) return reply;
      if (path[path.length - 1].every((x, input) => Math.abs(x) > FINENESSES[0] * this.scales[input])) break;
    }
    this.fineness = FINENESSES[0];
    return null;
  }

  /** Goes on from the end of the path, and adds its steps to it. */
  private descend(weights: Weights, tolerance: number, path: Point[]): Reply | null {
    const { evaluator } = this;
    for (let steps = 0; steps < MOST_STEPS; steps++) {
      const point = path[path.length - 1];
      if (point.some((x, input) => Math.abs(x) > REACH * this.scales[input]))
        return runawayOf(evaluator, weights, path[0], point);
      const parts = evaluator.read(point);
      const levels = [dot(weights, parts), ...evaluator.excesses()];
      const errors = evaluator.rounding();
      const error = weights.reduce((sum, weight, part) => sum + Math.abs(weight) * errors[part], 0);
      const curveErrors = evaluator.curved.map((constraint) => evaluator.errorOf(constraint, errors));
      const terms = dotSize(weights, parts);
      const plan = this.plan(weights, point, levels, error + ROUNDOFF * terms);
      if (!plan) return null;

      // At a minimum of 0, only the curvature says how finely the inputs can be placed.
      const bends = point.map(
        (x, input) =>
          plan.hessian[input][input] * Math.max(Math.abs(x), this.fineness * this.scales[input]) ** 2,
      );
      const size = terms + dotSize(plan.gradient, point) + WIDEST_GAP * Math.max(0, ...bends);
      const noise = error + 2 * ROUNDOFF * size + dot(this.multipliers, curveErrors);
      const gap = Math.max(Math.min(tolerance / 4, WIDEST_GAP * size), 32 * point.length ** 2 * noise);
      const move = minus(plan.target, point);
      const gain = Math.max(dot(move, times(plan.hessian, move)), Math.abs(dot(plan.gradient, move)));
      if (gain <= (levels.length > 1 ? Math.max(CURVED_GAP * size, 8 * noise) : gap))
        return this.certify(weights, plan, noise, gap);
      const next = this.advance(weights, point, levels, plan.target, gain <= 1e-6 * size ? gain : 0);
      if (!next) return null;
      path.push(next);
    }
    return null;
  }

  /** The weighted value, then each curved constraint's excess. */
  private levelsAt(weights: Weights, point: Point): Vector {
    const value = dot(weights, this.evaluator.read(point));
    return this.multipliers.length > 0 ? [value, ...this.evaluator.excesses()] : [value];
  }

  /** Minimises the quadratic through the point, within the rows and the curved constraints' tangents. */
  private plan(weights: Weights, point: Point, levels: Vector, noise: number): Plan | null {
    const { space, rows } = this.part;
    const lengths = point.map((x, input) => Math.max(Math.abs(x), this.fineness * this.scales[input]));
    const [objective, ...curves] = derivativesAt(
      (probe) => this.levelsAt(weights, probe),
      point,
      scaled(lengths, STEP),
      this.evaluator,
    );
    const hessian = objective.hessian.map((row, i) =>
      combine([row, ...curves.map((c) => c.hessian[i])], [1, ...this.multipliers]),
    );
    const directions = space.directions.map((direction, axis) =>
      scaled(direction, lengths[space.free[axis]]),
    );

    // A little more curvature than the noise could fake keeps the step finite along what is flat.
    const firm = identity(
      directions.length,
      (8 * noise) / STEP ** 2 + 1e-7 * dotSize(objective.gradient, lengths),
    );
    const result = solveQuadratic(
      directions.map((direction, axis) => plus(times(directions, times(hessian, direction)), firm[axis])),
      times(directions, objective.gradient),
      [
        ...curves.map(({ gradient }, c) => ({ slope: times(directions, gradient), limit: -levels[c + 1] })),
        ...rows.map((row) => ({ slope: times(directions, row.normal), limit: -excess(row, point) })),
      ],
    );
    if (!result?.point.every(Number.isFinite)) return null;

    this.multipliers = result.multipliers.slice(0, curves.length);
    const binding = rows.filter((_, row) => result.multipliers[curves.length + row] > 0);
    const cone = coneOf(directions, binding);
    const reached = space.lift(space.coordinatesOf(plus(point, combine(directions, result.point))));
    const gradient = [...objective.gradient];
    curves.forEach((curve, c) => addTo(gradient, curve.gradient, this.multipliers[c]));
    return { target: withinBounds(onRows(reached, binding, cone), this.evaluator), cone, gradient, hessian };
  }

  /** Backs off from the target until it is better. Close in, a rise of `grace` is allowed for a curved constraint's sake. */
  private advance(
    weights: Weights,
    point: Point,
    levels: Vector,
    target: Point,
    grace: number,
  ): Point | null {
    const merit = (all: Vector) =>
      this.multipliers.reduce((sum, multiplier, c) => sum + 2 * multiplier * Math.max(all[c + 1], 0), all[0]);
    for (let tries = 0, length = 1; tries < MOST_BACKTRACKS; tries++, length = backtracked(length)) {
      const next = tries === 0 ? target : between(point, target, length);
      if (merit(this.levelsAt(weights, next)) < merit(levels) + 4 * grace) return next;
    }
    return null;
  }

  /** With their multipliers the curved constraints join the function, which can only lower it where they hold. */
  private certify(
    weights: Weights,
    { target, cone, gradient, hessian }: Plan,
    noise: number,
    gap: number,
  ): Reply | null {
    const { evaluator } = this;
    const choice = evaluator.choiceAt(target);
    if (!choice) return null;
    const coefficients = [1, ...this.multipliers];
    const valueAt = (point: Point) =>
      evaluator.contains(point) ? dot(coefficients, this.levelsAt(weights, point)) : NaN;
    const bound = lowerBoundOf({ valueAt, apex: target, gradient, hessian, noise }, cone, gap);
    return dot(weights, choice.values) - bound <= 8 * gap ? { choice, bound } : null;
  }
}
