import { DEFAULT_TIME_LIMIT, type SolveOptions } from "../model/options.js";
import type { Run } from "../model/result/answer.js";
import type { Probe } from "../model/result/probe.js";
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
  readonly dualAt: ((multipliers: Point) => number) | null;
}

/** About how long the samples for one picture may take. */
const MILLISECONDS = { landscape: 600, field: 200 };
const REPLAY_TIME_LIMIT = 5000;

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

  #solved(): Promise<Solved> {
    return (this.#own ??= this.#record({}));
  }

  #replayed(): Promise<Solved> {
    const timeLimit = Math.min(REPLAY_TIME_LIMIT, this.#options.timeLimit ?? DEFAULT_TIME_LIMIT);
    return (this.#replay ??= this.#record({ method: "centroid", timeLimit }));
  }

  async #record(changes: SolveOptions): Promise<Solved> {
    let makeProbe = async (): Promise<Probe | null> => null;
    const onModel = (make: typeof makeProbe) => (makeProbe = make);
    let dualAt: Solved["dualAt"] = null;
    const onDual = (valueAt: Solved["dualAt"]) => (dualAt = valueAt);
    const run = await this.#solve({ ...this.#options, ...changes, record: true, onModel, onDual });
    const probe = run.answer.status === "error" ? null : await makeProbe();
    return { run, probe, dualAt };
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
