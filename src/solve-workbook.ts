import { answersOf, type WorkbookAnswer } from "./model/result/answer.js";
import { jobsIn, type Choice } from "./model/request/jobs.js";

export interface WorkbookOptions extends Choice {
  /** Milliseconds that each problem may take before it ends as `stopped`. The default is 30,000. */
  readonly timeLimit?: number;
}

/**
 * Solves the problems in an .xlsx or .xlsm file, given as its path or its bytes. A problem that fails has
 * an answer too, with its status and message. A CGSWEEP has one for each value.
 * The promise rejects only if the file or sheet can't be read.
 */
export async function solveWorkbook(
  file: string | Uint8Array,
  options: WorkbookOptions = {},
): Promise<WorkbookAnswer[]> {
  // Those who want only the solver shouldn't wait for the file reader to load.
  const { readXlsx, readXlsxFile } = await import("./xlsx/read.js");
  const workbook = await (typeof file === "string" ? readXlsxFile(file) : readXlsx(file));
  const answers: WorkbookAnswer[] = [];
  for (const job of await jobsIn(workbook, options)) {
    answers.push(...answersOf(await job.solve({ timeLimit: options.timeLimit })));
  }
  return answers;
}
