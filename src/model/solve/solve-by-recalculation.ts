import type { Area, Cell } from "../../formula/workbook/address.js";
import type { Scalar } from "../../formula/values/scalar.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import type { Point } from "../../solver/problem.js";
import type { Run } from "../result/answer.js";
import { Attempt } from "../attempt.js";
import { excelCalculator } from "../build/excel-calculator.js";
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
