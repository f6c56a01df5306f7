import type { Workbook } from "../../formula/workbook/workbook.js";
import type { Run } from "../result/answer.js";
import { Attempt } from "../attempt.js";
import type { SolveOptions } from "../options.js";
import { SENSES, type Request } from "../request/request.js";
import { solveStatement } from "./solve-statement.js";
import { statementOf } from "../request/statement.js";

/**
 * Solves one call of a worksheet function. A bad model gives a run with the status `error`;
 * the promise rejects only when a checkpoint or the loading of a sheet does.
 */
export function solveRequest(workbook: Workbook, request: Request, options: SolveOptions = {}): Promise<Run> {
  const attempt = new Attempt(workbook, request.sheet, SENSES[request.name], options);
  return attempt.run(() => answerRequest(request, attempt));
}

export async function answerRequest(request: Request, attempt: Attempt): Promise<Run> {
  if (request.name === "CGSWEEP")
    return (await import(/* webpackChunkName: "what-if" */ "../what-if/sweep.js")).solveSweep(
      request,
      attempt,
    );
  if (request.name === "CGWHATIF")
    return (await import(/* webpackChunkName: "what-if" */ "../what-if/cells-at.js")).cellsAt(
      request,
      attempt,
    );
  return solveStatement(await statementOf(request, attempt), attempt);
}
