import type { Cell } from "../../formula/workbook/address.js";
import { compile, type Compiled, type Entry } from "../../compile/compile.js";
import type { RowFinder } from "../../compile/vectorise/filled-rows.js";
import type { Runner } from "../../ir/program.js";
import type { Source } from "../../compile/source.js";
import type { ErrorValue } from "../../formula/values/scalar.js";
import type { Batch, Point } from "../../solver/problem.js";
import type { Attempt } from "../attempt.js";

/** One source's values, by row and column. */
export type Entries = readonly (readonly Entry[])[];

/** Some nodes' values at one point, and how far rounding may have moved them. */
export interface Values {
  readonly values: Float64Array;
  readonly rounding?: Float64Array;
}

/** @param count is that of the runner's outputs. */
export function valuesAt(
  point: ArrayLike<number>,
  runner: Runner,
  count: number,
  withRounding?: boolean,
): Values {
  const values = new Float64Array(count);
  runner.run(point, values);
  const rounding = withRounding ? new Float64Array(count) : undefined;
  if (rounding) runner.rounding(rounding);
  return { values, rounding };
}

export interface Sampler {
  sample(points: Batch): Promise<Values[]>;
  /** The cell where an error starts at a point that has been sampled. */
  errorAt(point: Point): { cell: Cell; error: ErrorValue } | null;
  /** Null where the values don't come from us alone. */
  readonly runner: Runner | null;
}

/** Calculates a model's cells at trial points. A negative node is outside the graph: only Excel knows it. */
export interface Calculator {
  readonly compiled: Compiled;
  readonly results: readonly Entries[];
  samplerOf(nodes: readonly number[]): Promise<Sampler>;
}

/** The first source is the objective. */
export type MakeCalculator = (sources: readonly Source[], attempt: Attempt) => Promise<Calculator>;

export const compiledCalculator: MakeCalculator = (sources, attempt) => calculatorOf(sources, attempt);

let filledRows: typeof import("../../compile/vectorise/index.js") | undefined;

/** It is fetched for the first long column. If that fails, the rows are compiled one by one. */
const findFilledRows: RowFinder = async (...args) => {
  filledRows ??= await import(/* webpackChunkName: "rows" */ "../../compile/vectorise/index.js").catch(
    () => undefined,
  );
  return filledRows ? filledRows.findFilledRows(...args) : null;
};

/** The quickest. It will do for a few inputs, where convexity is proved and no cell has to be named. */
export const foldingCalculator: MakeCalculator = (sources, attempt) =>
  calculatorOf(sources, attempt, findFilledRows);

async function calculatorOf(
  sources: readonly Source[],
  { workbook, inputs, options }: Attempt,
  findRows?: RowFinder,
): Promise<Calculator> {
  const compiled = await (options.kept?.compile(workbook, inputs, sources, findRows) ??
    compile(workbook, inputs, sources, findRows));
  const samplerOf = async (nodes: readonly number[]): Promise<Sampler> => {
    // A model that is solved by blocks never asks for this one.
    let made: Runner | undefined;
    const runner: Runner = {
      run: (point, values) => (made ??= compiled.runner(nodes)).run(point, values),
      rounding: (errors) => made!.rounding(errors),
    };
    const sample = async (points: Batch) =>
      points.map((point, k) => valuesAt(point, runner, nodes.length, k === 0 && !points.valuesOnly));
    return { sample, runner, errorAt: (point) => compiled.firstError(point, nodes) };
  };
  return { compiled, results: compiled.results, samplerOf };
}
