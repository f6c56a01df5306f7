import { Refusal } from "../../formula/refusal.js";
import type { Attempt } from "../attempt.js";
import type { SolveOptions } from "../options.js";
import { dataCellOf } from "../request/arguments.js";
import { isAnswered, type Answer, type Run } from "../result/answer.js";
import type { Solved } from "../solve/solve-statement.js";
import { givesOf, type Give } from "./gives.js";
import { LEAST_GAPS, RangeSearch, usualBand, type End } from "./ranges.js";
import { attemptLike } from "./side-attempts.js";
import { sweep } from "./sweep.js";

/** Answers within this share of the best are as good as it. */
const TIE = 1e-7;

/** An end is null where it wasn't proved. */
export interface InputRange {
  readonly lowest: number | "none" | null;
  readonly highest: number | "none" | null;
}

/** Further questions about a problem that has been solved. Each has a time limit of its own. */
export class Inquiry {
  constructor(
    private readonly solved: Solved,
    private readonly run: Run,
  ) {}

  /** Each input's range within 1% of the best, or among the answers that tie with it. Null if none can be proved. */
  async ranges(width: "near" | "tied", options: SolveOptions): Promise<InputRange[] | null> {
    const { answer, sense } = this.run;
    const near = answer.status === "optimal" && isAnswered(answer) && sense !== "seek" && usualBand(answer);
    if (!near) return null;
    const band =
      width === "near" ? near : Math.max(TIE * Math.abs(answer.objective!), LEAST_GAPS * answer.gap!);
    const search = new RangeSearch(this.solved, answer, band, this.begin(options));
    await search.run(() => {});
    const shown = ({ reached, isProved }: End) =>
      !isProved ? null : Number.isFinite(reached) ? reached : "none";
    return search.ends.map(([low, high]) => ({ lowest: shown(low), highest: shown(high) }));
  }

  /** An answer for each value. Where the cell is refused, each is that error. */
  async sweep(address: string, values: readonly number[], options: SolveOptions): Promise<readonly Answer[]> {
    const attempt = this.begin(options);
    const run = await attempt.run(async () => {
      if (attempt.sense === "seek") throw new Refusal("A sweep needs a CGMIN or CGMAX formula.");
      const cell = await dataCellOf({ value: address }, attempt);
      return sweep(this.solved.statement, attempt.sense, cell, values, attempt);
    });
    return run.sweep?.answers ?? values.map(() => run.answer);
  }

  gives(options: SolveOptions): Promise<Give[]> {
    return givesOf(this.solved, this.begin(options));
  }

  private begin(options: SolveOptions): Attempt {
    const attempt = attemptLike(this.solved.attempt, options);
    attempt.standBy();
    return attempt;
  }
}
