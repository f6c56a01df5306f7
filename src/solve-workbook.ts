import type { Answer } from "./model/result/answer.js";
import { jobsIn, type Choice } from "./model/request/jobs.js";

export interface WorkbookOptions extends Choice {
  /** Milliseconds that each problem may take before it ends as `stopped`. The default is 30,000. */
  readonly timeLimit?: number;
}

/**
 * Solves the problems in an .xlsx or .xlsm file, given as its path or its bytes. A problem that fails has
 * an answer too, with its status and message. The promise rejects only if the file or sheet can't be read.
 */
export async function solveWorkbook(
  file: string | Uint8Array,
  options: WorkbookOptions = {},
): Promise<Answer[]> {
  // Those who want only the solver shouldn't wait for the file reader to load.
  const { readXlsx, readXlsxFile } = await import("./xlsx/read.js");
  const workbook = await (typeof file === "string" ? readXlsxFile(file) : readXlsx(file));
  const answers: Answer[] = [];
  for (const job of await jobsIn(workbook, options)) {
    answers.push((await job.solve({ timeLimit: options.timeLimit })).answer);
  }
  return answers;
}
