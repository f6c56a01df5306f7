// How far each input can go while the objective stays near its best. Each end is a minimisation of its own.
import { Refusal } from "../../formula/refusal.js";
import type { Point } from "../../solver/problem.js";
import { listed } from "../../solver/reasons/phrases.js";
import type { Solution } from "../../solver/result.js";
import type { Attempt } from "../attempt.js";
import type { BuiltModel } from "../build/model.js";
import { NOT_PROVED, type Answer, type AnswerInput, type Run } from "../result/answer.js";
import type { Solved } from "../solve/solve-statement.js";
import { counted, quoted } from "../wording.js";
import { solveDerived, statedModel } from "./side-attempts.js";

const USUAL_SHARE = 0.01;
/** The best is known only to within its gap, so a band must be this many gaps wide. */
export const LEAST_GAPS = 10;
/** An end is proved once its bound is within this share of it, or of its distance from the answer. */
const END_TOLERANCE = 1e-6;
const MOST_NAMED = 4;

export interface End {
  /** The furthest value that was found within the band. Infinite for no end. */
  readonly reached: number;
  readonly isProved: boolean;
}

/** By input: the lowest, then the highest. */
export type Ends = readonly (readonly [End, End])[];

/** 1% of the best. Null where that can't be told from 0. */
export function usualBand({ status, objective, gap }: Answer): number | null {
  const band = USUAL_SHARE * Math.abs(objective!);
  const isZero = band === 0 || (status === "optimal" && Math.abs(objective!) <= LEAST_GAPS * gap!);
  return isZero ? null : band;
}

const isBandProved = ({ status, gap }: Answer, band: number) =>
  status === "optimal" && LEAST_GAPS * gap! <= band;

/** The ends for a model that has an answer, as far as the attempt's time allows. */
export class RangeSearch {
  /** Why the first end that was refused was. */
  refusal?: Refusal;
  private readonly best: Point;
  /** By input and side, as in `Ends`. */
  private readonly reached: number[][];
  private readonly isSettled: boolean[][];

  constructor(
    private readonly solved: Solved,
    private readonly answer: Answer,
    private readonly band: number,
    private readonly attempt: Attempt,
  ) {
    this.best = solved.model!.solution.point!;
    this.reached = this.best.map((x) => [x, x]);
    this.isSettled = this.best.map(() => [false, false]);
    this.take(this.best);
  }

  get ends(): Ends {
    const isFounded = isBandProved(this.answer, this.band);
    const endOf = (input: number, side: number) => ({
      reached: this.reached[input][side] + 0,
      isProved: isFounded && this.isSettled[input][side],
    });
    return this.best.map((_, input) => [endOf(input, 0), endOf(input, 1)]);
  }

  /** @param onEach is called ahead of each solve. */
  async run(onEach: () => void): Promise<void> {
    const { attempt, best } = this;
    const banded = this.withinBand(await statedModel(this.solved, attempt));
    // Lower ends come last, since the points that are found on the way often lie on those bounds.
    const turns = [1, 0].flatMap((side) => best.map((_, input) => ({ input, side })));
    for (const [turn, { input, side }] of turns.entries()) {
      if (attempt.outOfTime) return;
      if (this.isSettled[input][side]) continue;
      onEach();
      const model: BuiltModel = { ...banded, objective: input, sign: side ? -1 : 1 };
      const solution = await solveDerived(model, this.solved, attempt, turns.length - turn);
      if (solution instanceof Refusal) this.refusal ??= solution;
      else this.settle(input, side, solution);
    }
  }

  private withinBand(model: BuiltModel): BuiltModel {
    const { program, objective, sign, inputs, constraints } = model;
    const edge = program.constant(this.answer.objective! + sign * this.band);
    const [left, right] = sign === 1 ? [objective, edge] : [edge, objective];
    return {
      ...model,
      inputs: inputs.map((input, at) => ({ ...input, start: this.best[at] })),
      constraints: [...constraints, { name: "the band round the best", equality: false, left, right }],
    };
  }

  private settle(input: number, side: number, { status, point, bound }: Solution): void {
    const sign = side ? -1 : 1;
    if (status === "unbounded") this.reached[input][side] = -sign * Infinity;
    if (point) this.take(point);
    const end = this.reached[input][side];
    const tolerance = END_TOLERANCE * Math.max(Math.abs(end), Math.abs(end - this.best[input]));
    // A point that another solve found may lie beyond this one's bound, which then counts for nothing.
    const isBorneOut = bound !== null && sign * end >= bound - tolerance;
    const isClosed = isBorneOut && (status === "optimal" || sign * end <= bound + tolerance);
    this.isSettled[input][side] ||= status === "unbounded" || (isClosed && Number.isFinite(end));
  }

  /** A point within the band counts for every input, and settles each end where it lies on a bound. */
  private take(point: Point): void {
    const { lower, upper } = this.solved.model!.bounds;
    point.forEach((x, input) => {
      const [lowest, highest] = this.reached[input];
      this.reached[input] = [Math.min(lowest, x), Math.max(highest, x)];
      this.isSettled[input][0] ||= x <= lower[input];
      this.isSettled[input][1] ||= x >= upper[input];
    });
  }
}

/** A run with the output "ranges" filled in. The statement's eps is the band. */
export async function withRanges(run: Run, solved: Solved): Promise<Run> {
  const { statement, attempt, built } = solved;
  const band = statement.eps ?? usualBand(run.answer);
  if (band === null) {
    throw attempt.refusal(
      statement.objective,
      "is 0 at its best, so 1% of it leaves no room. For the ranges, give eps: how much worse than the best it may be.",
    );
  }
  const search = new RangeSearch(solved, run.answer, band, attempt);
  const standing = (): Run => {
    const { ends } = search;
    const inputs = run.answer.inputs.map((input, at) => withEnds(input, built.inputs[at].start, ends[at]));
    const notes = unprovedNotes(ends, run.answer, band, attempt, search.refusal);
    const { evaluations, milliseconds } = attempt.unanswered("stopped", "", null).answer;
    const message = [run.answer.message, ...notes].filter(Boolean).join(" ");
    return { ...run, answer: { ...run.answer, message, inputs, evaluations, milliseconds } };
  };
  await search.run(() => attempt.options.onStanding?.(standing, attempt.timeLeft));
  return standing();
}

function withEnds(input: AnswerInput, now: number, [low, high]: Ends[number]): AnswerInput {
  const finite = ({ reached }: End) => (Number.isFinite(reached) ? reached : null);
  return {
    ...input,
    now,
    lowest: low.isProved ? finite(low) : NOT_PROVED,
    highest: high.isProved ? finite(high) : NOT_PROVED,
    ...(!low.isProved && { lowestReached: finite(low) }),
    ...(!high.isProved && { highestReached: finite(high) }),
  };
}

function unprovedNotes(
  ends: Ends,
  answer: Answer,
  band: number,
  attempt: Attempt,
  refusal?: Refusal,
): string[] {
  if (answer.status !== "optimal") return ["Since the best isn't proved, no end of the ranges is."];
  if (!isBandProved(answer, band)) {
    const gap = quoted(Number(answer.gap!.toPrecision(2)));
    return [`The best is known only to within ${gap}, so no end of the ranges is proved. Give a larger eps.`];
  }
  const open = attempt.labels.filter((_, at) => !ends[at].every(({ isProved }) => isProved));
  if (!open.length) return [];
  const names = open.length > MOST_NAMED ? counted(open.length, "input") : listed(open);
  const cause = attempt.outOfTime ? " within the time limit" : "";
  return [`For ${names}, an end of the range wasn't proved${cause}.`, ...(refusal ? [refusal.message] : [])];
}
