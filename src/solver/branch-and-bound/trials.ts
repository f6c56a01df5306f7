import { dot, filled } from "../../numerics/vectors.js";
import type { Bounds } from "../presolve/linear-part.js";
import type { Linear, Point, Problem, Search, Settings } from "../problem.js";
import { reread } from "../reread.js";
import { isFeasible, OBJECTIVE, Evaluator, type Evaluation, violationOf } from "../evaluation.js";
import type { Convexity, Solution } from "../result.js";
import { isClearlyOutside, sidesOfBox, wholeBox, wholeInputs } from "./lattice.js";

export type SolveContinuous = (problem: Problem, settings: Settings) => Search<Solution>;

/** One choice of the whole inputs, with the best values of the others. */
export interface Trial {
  readonly point: Point;
  /** Infinity unless it is feasible. */
  readonly value: number;
  /** By how much it breaks the constraints in all; Infinity where that is not known. */
  readonly breach: number;
  /** No point with these whole values is lower. */
  readonly bound: number;
}

/** Solves the parts of a whole-number problem, and remembers the best whole point. */
export class Trials {
  best: Trial | null = null;
  iterations = 0;
  /** The least certain of the parts solved so far. */
  convexity: Convexity | null = null;
  /** A part in which the objective has no floor though the whole inputs are fixed. */
  runaway: Solution | null = null;
  /** Whether some part ended short of its own gap. */
  hasNoisyPart = false;
  hasSeenValue = false;
  /** A whole point at which the model has no value. */
  valueless: Point | null = null;
  readonly whole: readonly number[];
  readonly box: Bounds;
  readonly isAllWhole: boolean;
  /** Known to be convex with fractions allowed. */
  readonly isProved: boolean;
  private readonly evaluator: Evaluator;
  private readonly tried = new Map<string, Trial>();

  constructor(
    readonly problem: Problem,
    readonly settings: Settings,
    private readonly solveContinuous: SolveContinuous,
  ) {
    this.whole = wholeInputs(problem);
    this.box = wholeBox(problem);
    this.isAllWhole = this.whole.length === problem.inputs.length;
    this.isProved = [{ shape: problem.objective, equality: false }, ...problem.constraints].every(
      ({ shape, equality }) => shape.linear || (shape.convex && !equality),
    );
    this.evaluator = new Evaluator(problem, this.box);
  }

  get isOutOfTime(): boolean {
    return this.settings.outOfTime?.() ?? false;
  }

  /** The problem with fractions allowed, and with these linear functions ≤ 0 as well. */
  *relax(rows: readonly Linear[], start: Point | null, record = false): Search<Solution> {
    const { problem, settings } = this;
    const inputs = problem.inputs.map((input, i) => ({ name: input.name, start: start?.[i] ?? input.start }));
    const added = rows.map((linear) => ({ name: "whole numbers", equality: false, shape: { linear } }));
    // Half of eps is left for the bounds of the parts that are never solved to the end.
    const search = this.solveContinuous(
      { ...problem, formulas: undefined, inputs, constraints: [...problem.constraints, ...added] },
      { ...settings, record, eps: settings.eps && settings.eps / 2 },
    );
    const solution = yield* reread(search, ({ values, rounding }, point) => ({
      values: [
        ...Array.from(values),
        ...rows.flatMap(({ coefficients, constant }) => [dot(coefficients, point), -constant]),
      ],
      rounding: rounding && [...Array.from(rounding), ...filled(2 * rows.length)],
    }));
    this.iterations += solution.iterations;
    this.hasSeenValue ||= solution.point !== null;
    this.hasNoisyPart ||= solution.status === "stopped";
    if (this.convexity !== "violated" && (solution.convexity !== "proved" || !this.convexity)) {
      this.convexity = solution.convexity ?? this.convexity;
    }
    return solution;
  }

  /** Tries the whole values nearest each point within the box. None is tried twice. */
  *attempt(points: readonly Point[]): Search<Trial[]> {
    const rounded = points.map((point) => this.nearestWhole(point));
    const keys = rounded.map((point) => String(this.whole.map((input) => point[input])));
    const fresh = new Map(
      keys.map((key, k) => [key, rounded[k]] as const).filter(([key]) => !this.tried.has(key)),
    );
    if (this.isAllWhole) {
      const evaluations = fresh.size > 0 ? yield* this.evaluator.atCluster([...fresh.values()]) : [];
      [...fresh.keys()].forEach((key, k) => this.keep(key, this.trialOf(evaluations[k])));
    } else {
      for (const [key, point] of fresh) this.keep(key, yield* this.completed(point));
    }
    return keys.map((key) => this.tried.get(key)!);
  }

  private nearestWhole(point: Point): Point {
    const { lower, upper } = this.box;
    return point.map((x, i) =>
      this.problem.inputs[i].whole ? Math.min(Math.max(Math.round(x), lower[i]), upper[i]) + 0 : x,
    );
  }

  private keep(key: string, trial: Trial): void {
    this.tried.set(key, trial);
    if (trial.value < (this.best?.value ?? Infinity)) this.best = trial;
  }

  private trialOf(evaluation: Evaluation): Trial {
    const { point, levels, hasValue } = evaluation;
    const { constraints } = this.problem;
    if (hasValue) this.hasSeenValue = true;
    else this.valueless ??= point;
    const holds = isFeasible(evaluation) && !isClearlyOutside(constraints, point);
    const value = holds ? levels[OBJECTIVE] : Infinity;
    const excess = constraints.reduce(
      (sum, { equality }, c) => sum + violationOf(levels[c + 1], equality),
      0,
    );
    return { point, value, bound: value, breach: holds ? 0 : hasValue ? excess : Infinity };
  }

  private *completed(point: Point): Search<Trial> {
    const fixed = (open: number): Point => point.map((x, i) => (this.problem.inputs[i].whole ? x : open));
    const solution = yield* this.relax(
      sidesOfBox({ lower: fixed(-Infinity), upper: fixed(Infinity) }),
      point,
    );
    if (solution.status === "unbounded") this.runaway ??= solution;
    this.valueless ??= solution.pointWithoutValue ?? null;
    const isEmpty = solution.status === "infeasible" || solution.status === "error";
    const bound = solution.bound ?? (isEmpty && solution.convexity !== "violated" ? Infinity : -Infinity);
    if (!solution.point) return { point, value: Infinity, breach: Infinity, bound };
    return { point: this.nearestWhole(solution.point), value: solution.value!, breach: 0, bound };
  }
}
