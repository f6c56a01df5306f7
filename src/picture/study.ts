import { DEFAULT_TIME_LIMIT, type SolveOptions } from "../model/options.js";
import type { Answer, Run } from "../model/result/answer.js";
import type { Probe } from "../model/result/probe.js";
import type { Solved as Problem } from "../model/solve/solve-statement.js";
import type { Give } from "../model/what-if/gives.js";
import { Inquiry, type InputRange } from "../model/what-if/inquiry.js";
import type { Point } from "../solver/problem.js";
import { decisionOf, type Decision } from "./decision.js";
import { sampleField, type Field, type Surface } from "./field.js";
import { landscapeOf, type Landscape, type Span } from "./landscape.js";
import { lensOn } from "./lens.js";
import { Slicer } from "./slice.js";
import { followRegion } from "./view.js";

export type Solve = (options: SolveOptions) => Promise<Run>;

interface Solved {
  readonly run: Run;
  readonly probe: Probe | null;
  readonly inquiry: Inquiry | null;
  readonly dualAt: ((multipliers: Point) => number) | null;
}

/** About how long the samples for one picture may take. */
const MILLISECONDS = { landscape: 600, field: 200 };
const REPLAY_TIME_LIMIT = 5000;
/** Pictures wait behind the questions that the pane asks unbidden. */
const UNBIDDEN_TIME_LIMIT = 3000;

/**
 * One problem, and all that the pane or a report can ask about it. It lives beside the compiled model, and
 * its methods take and give plain data. Each solves the problem first, if that has not been done.
 */
export class Study {
  #own?: Promise<Solved>;
  #replay?: Promise<Solved>;
  readonly #solve: Solve;
  readonly #options: SolveOptions;

  constructor(solve: Solve, options: SolveOptions = {}) {
    this.#solve = solve;
    this.#options = options;
  }

  /** The formula's own run, with its history. */
  async run(): Promise<Run> {
    return (await this.#solved()).run;
  }

  /** The same problem, solved by cuts through the centre of gravity. */
  async replay(): Promise<Run> {
    return (await this.#replayed()).run;
  }

  async decision(): Promise<Decision | null> {
    const { run, probe } = await this.#solved();
    return probe && decisionOf(probe, bestOf(run), run.sense === "max" ? -1 : 1);
  }

  /** The model on these inputs, through the answer or, where there is none, through the sheet's own point. */
  async landscape(inputs: readonly number[], span: Span): Promise<Landscape | null> {
    const { run, probe } = await this.#solved();
    if (!probe) return null;
    const anchor = bestOf(run) ?? probe.start;
    return landscapeOf(probe, anchor, new Slicer(probe, anchor).on(inputs), span, MILLISECONDS.landscape);
  }

  /** The model across the view of a step. Null for a picture that has no contours: a solid or a projection. */
  async field(replayed: boolean, inputs: readonly number[], at: number): Promise<Field | null> {
    const { run, probe, dualAt } = await (replayed ? this.#replayed() : this.#solved());
    const { history } = run;
    if (!history?.steps[at] || inputs.length > 2) return null;
    const { directions } = lensOn(history, inputs);
    const anchor = history.steps[at].point;
    const dual: Surface | null = dualAt && {
      limits: [],
      at: (point) => ({ objective: dualAt(point), used: [], allowed: [] }),
    };
    const surface = history.space === "inputs" ? probe : dual;
    if (!directions || !surface) return null;
    return sampleField(surface, {
      view: followRegion(history.steps.slice(0, at + 2), inputs)[at],
      directions,
      anchor,
      kept: surface === probe ? new Slicer(probe, bestOf(run) ?? anchor).on(inputs).kept : [],
      finest: 41,
      milliseconds: MILLISECONDS.field,
    });
  }

  /** How far each input can go within 1% of the best, or among the answers that tie with it. */
  async ranges(width: "near" | "tied"): Promise<InputRange[] | null> {
    return (await this.#solved()).inquiry?.ranges(width, this.#within(UNBIDDEN_TIME_LIMIT)) ?? null;
  }

  /** How far each constraint of a conflict must give. */
  async gives(): Promise<Give[]> {
    return (await this.#solved()).inquiry?.gives(this.#within(UNBIDDEN_TIME_LIMIT)) ?? [];
  }

  /** The answer for each value of a data cell. */
  async sweep(address: string, values: readonly number[]): Promise<readonly Answer[]> {
    const { run, inquiry } = await this.#solved();
    return inquiry?.sweep(address, values, this.#options) ?? values.map(() => run.answer);
  }

  #within(milliseconds: number): SolveOptions {
    return {
      ...this.#options,
      timeLimit: Math.min(milliseconds, this.#options.timeLimit ?? DEFAULT_TIME_LIMIT),
    };
  }

  #solved(): Promise<Solved> {
    return (this.#own ??= this.#record({}));
  }

  #replayed(): Promise<Solved> {
    return (this.#replay ??= this.#record({ ...this.#within(REPLAY_TIME_LIMIT), method: "centroid" }));
  }

  async #record(changes: SolveOptions): Promise<Solved> {
    let makeProbe = async (): Promise<Probe | null> => null;
    const onModel = (make: typeof makeProbe) => (makeProbe = make);
    let dualAt: Solved["dualAt"] = null;
    const onDual = (valueAt: Solved["dualAt"]) => (dualAt = valueAt);
    let problem: Problem | undefined;
    const onSolved = (solved: Problem) => (problem = solved);
    const run = await this.#solve({ ...this.#options, ...changes, record: true, onModel, onDual, onSolved });
    const probe = run.answer.status === "error" ? null : await makeProbe();
    return { run, probe, dualAt, inquiry: problem ? new Inquiry(problem, run) : null };
  }
}

const bestOf = ({ answer }: Run) =>
  answer.objective === null ? null : answer.inputs.map(({ value }) => value!);

/** Asks a study, wherever it is. Null where there is no answer to be had, as in a report that holds only some. */
export type Ask = <Name extends keyof Study>(
  name: Name,
  args: Parameters<Study[Name]>,
  signal: AbortSignal,
) => Promise<Awaited<ReturnType<Study[Name]>> | null>;
