import { jobsIn } from "../model/request/jobs.js";
import type { Run } from "../model/result/answer.js";
import type { ReportedProblem } from "../picture/report-data.js";
import type { Reporter } from "../picture/reporter.js";
import type { Study } from "../picture/study.js";
import type { Context } from "../worker/serve.js";
import { readXlsxFile } from "../xlsx/read.js";
import type { SolveFlags } from "./solve.js";

/** A thread reads the file for itself, so one that replaces another needs only this. */
export interface Order {
  readonly path: string;
  readonly flags: SolveFlags;
}

/** A problem is known by its place among the titles. */
export type Tasks = {
  titles(): Promise<string[]>;
  solve(problem: number): Promise<Run>;
  /** Of the problem that was solved last. */
  report(problem: number): Promise<ReportedProblem & { readonly run: Run }>;
};

export function tasksFor({ path, flags }: Order, context: Context): Tasks {
  const options = { ...context.options, timeLimit: flags.timeLimit && flags.timeLimit * 1000 };
  const read = async () => {
    const workbook = await readXlsxFile(path);
    return { workbook, jobs: await jobsIn(workbook, { formulas: flags.formula, sheet: flags.sheet }) };
  };
  let reading: ReturnType<typeof read> | undefined;
  const opened = () => (reading ??= read());
  let study: Study;
  let reporter: Reporter | undefined;

  return {
    titles: async () => (await opened()).jobs.map(({ title }) => title),
    async solve(problem) {
      const { solve } = (await opened()).jobs[problem];
      if (flags.report === undefined) return solve(options);
      study = new (await import("../picture/study.js")).Study(solve, options);
      return study.run();
    },
    async report(problem) {
      const { workbook, jobs } = await opened();
      reporter ??= new (await import("../picture/reporter.js")).Reporter(workbook);
      return reporter.report(jobs[problem].title, study);
    },
  };
}
