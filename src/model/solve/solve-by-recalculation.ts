import { areaOf, type Area, type Cell } from "../../formula/workbook/address.js";
import type { Source } from "../../compile/source.js";
import { Refusal } from "../../formula/refusal.js";
import type { Scalar } from "../../formula/values/scalar.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import type { Point } from "../../solver/problem.js";
import type { Run } from "../result/answer.js";
import { Attempt } from "../attempt.js";
import { excelCalculator } from "../build/excel-calculator.js";
import { unknownCalls, type UnknownCalls } from "../build/unknown-calls.js";
import { sidesOf } from "../constraints/rule.js";
import type { SolveOptions } from "../options.js";
import { SENSES, type Request } from "../request/request.js";
import { solveStatement } from "./solve-statement.js";
import { statementOf } from "../request/statement.js";

const TIME_LIMIT = 600_000;

/** For each point: write it into the inputs, calculate, and read. Only the points change during a solve. */
export interface Batch {
  readonly inputs: readonly Cell[];
  readonly points: readonly Point[];
  readonly reads: readonly Area[];
  /** The cells between the inputs and the reads that call unknown functions. */
  readonly watched: readonly UnknownCalls[];
}

/** Gives the values by point, read, row and column. */
export type Recalculate = (batch: Batch) => Promise<Scalar[][][][]>;

/**
 * Solves a model that we can't calculate, by having Excel do it. Nothing is asked of Excel until the model
 * has been read and checked. To cancel, reject from `recalculate` or from a pause.
 */
export function solveByRecalculation(
  workbook: Workbook,
  request: Request,
  recalculate: Recalculate,
  options: SolveOptions = {},
): Promise<Run> {
  const attempt = new Attempt(workbook, request.sheet, SENSES[request.name], {
    timeLimit: TIME_LIMIT,
    ...options,
  });
  return attempt.run(async () =>
    solveStatement(await statementOf(request, attempt), attempt, excelCalculator(recalculate)),
  );
}

/** The cells that a model takes as data, and that call unknown functions. */
export async function unknownData(workbook: Workbook, request: Request): Promise<Area[]> {
  const attempt = new Attempt(workbook, request.sheet, SENSES[request.name], {});
  const sources: Source[] = [request.objective, request.constraints, request.eps, request.target].flatMap(
    (argument) => (argument && "areas" in argument ? argument.areas : []),
  );
  try {
    const { objective, rules } = await statementOf(request, attempt);
    const sides = rules.flatMap(sidesOf).map(({ expression }) => expression);
    sources.push(areaOf(objective), ...sides);
  } catch (error) {
    // The fault may be a cell that is still waiting. If not, the solve reports it.
    if (!(error instanceof Refusal)) throw error;
  }
  return (await unknownCalls(workbook, attempt.inputs, sources)).fixed.map(({ area }) => area);
}
