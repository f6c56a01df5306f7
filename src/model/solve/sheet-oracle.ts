import type { Runner } from "../../ir/program.js";
import { evaluationOf, isFeasible } from "../../solver/evaluation.js";
import type { Formulas, Point, Problem, Sample, Search, Settings } from "../../solver/problem.js";
import type { Attempt } from "../attempt.js";
import type { AnalysedModel } from "../build/analyse.js";
import { type Sampler, valuesAt } from "../build/calculator.js";

/** Stands between a sheet and the solver. It recalculates, counts, and tells a watcher of the best point so far. */
export class SheetOracle {
  readonly problem: Problem;
  /** The least value at a feasible point, or the least miss of the target. */
  private best = Infinity;

  private constructor(
    private readonly model: AnalysedModel,
    readonly sampler: Sampler,
    private readonly attempt: Attempt,
    private readonly goal: Pick<Settings, "target"> | null,
  ) {
    this.problem = sampler.runner
      ? { ...model.problem, formulas: this.formulas(sampler.runner) }
      : model.problem;
  }

  /** @param goal is null where the model's feasible points may not be the sheet's, so that none is passed on. */
  static async of(
    model: AnalysedModel,
    attempt: Attempt,
    goal: Pick<Settings, "target"> | null,
  ): Promise<SheetOracle> {
    const nodes = [model.objective, ...model.constraints.flatMap(({ left, right }) => [left, right])];
    const sampler = await model.calculator.samplerOf(nodes);
    return new SheetOracle(model, sampler, attempt, attempt.options.onStanding ? goal : null);
  }

  async run<Result>(search: Search<Result>): Promise<Result> {
    const { attempt } = this;
    const { onProgress, checkpoint } = attempt.options;
    let step = search.next([]);
    while (!step.done) {
      const points = step.value;
      const samples = await this.sampler.sample(points);
      samples.forEach((sample, k) => this.note(points[k], sample));
      onProgress?.({ evaluations: attempt.evaluations, milliseconds: attempt.milliseconds });
      if (checkpoint) await checkpoint();
      step = search.next(samples);
    }
    return step.value;
  }

  /** Gives a watcher the sheet's own point, ahead of work that may never end. It is no part of the search. */
  offerStart(): void {
    const { formulas, inputs } = this.problem;
    const start = inputs.map(({ start }) => start);
    if (!this.goal || !formulas || !this.isAllowed(start)) return;
    formulas.evaluate(start);
    formulas.count(-1);
  }

  /** Takes a feasible point, with its value of sign × objective. */
  offer(point: Point, value: number): void {
    if (!this.isBetter(value)) return;
    this.best = this.rank(value);
    this.attempt.standBy({ point: [...point], objective: this.model.sign * value + 0 });
  }

  private rank(value: number): number {
    return this.goal?.target === undefined ? value : Math.abs(value - this.goal.target);
  }

  private isBetter(value: number): boolean {
    return this.goal !== null && this.rank(value) < this.best;
  }

  /** Counts a fresh sample, and gives its objective the solver's sign. */
  private note(at: ArrayLike<number>, sample: Sample & { values: Float64Array }): void {
    this.attempt.evaluations++;
    const value = (sample.values[0] *= this.model.sign);
    if (!this.isBetter(value)) return;
    const point = Array.from(at);
    if (this.isAllowed(point) && isFeasible(evaluationOf(this.problem, point, sample)))
      this.offer(point, value);
  }

  private isAllowed(point: Point): boolean {
    const { lower, upper } = this.model.bounds;
    return this.model.inputs.every(
      ({ whole }, i) =>
        point[i] >= lower[i] && point[i] <= upper[i] && (!whole || Number.isInteger(point[i])),
    );
  }

  private formulas(runner: Runner): Formulas {
    const { program, objective, sign, constraints, forms, bounds, cellName } = this.model;
    return {
      ...bounds,
      program,
      objective,
      sign,
      form: forms[0],
      constraints: constraints.map(({ left, right }, c) => ({ left, right, form: forms[c + 1] })),
      evaluate: (point, withRounding) => {
        const sample = valuesAt(point, runner, 1 + 2 * constraints.length, withRounding);
        this.note(point, sample);
        return sample;
      },
      count: (evaluations) => void (this.attempt.evaluations += evaluations),
      cellName(node) {
        const cell = program.graph.cell(node);
        return cell && cellName(cell);
      },
    };
  }
}
