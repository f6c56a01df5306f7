import { basename } from "node:path";
import { Refusal } from "../formula/refusal.js";
import { isAnswered, type Run } from "../model/result/answer.js";
import { jobsIn } from "../model/request/jobs.js";
import { readXlsxFile } from "../xlsx/read.js";
import { describe } from "./describe.js";
import { harmless, ProgressLine } from "./terminal.js";

export interface SolveFlags {
  readonly formula?: readonly string[];
  readonly sheet?: string;
  readonly json?: boolean;
  readonly report?: string;
  readonly timeLimit?: number;
}

/** `cgmin solve`. Gives the exit status, and throws a Refusal for a wrong call or a file that can't be read. */
export async function solve(path: string, flags: SolveFlags): Promise<number> {
  if (flags.report !== undefined && !/\.html?$/i.test(flags.report)) {
    throw new Refusal("The report's name must end in .html, so that it can't replace a workbook.");
  }
  const jobs = await jobsIn(await readXlsxFile(path), { formulas: flags.formula, sheet: flags.sheet });
  if (!jobs.length) {
    const place = flags.sheet === undefined ? basename(path) : `The sheet ${flags.sheet}`;
    throw new Refusal(
      `${place} has no CG formula and no saved Solver model. Give one, as in --formula '=CGMIN(D2:F5,B10)'.`,
    );
  }
  const pace = new ProgressLine(process.stderr);
  const options = {
    pace,
    record: flags.report !== undefined,
    timeLimit: flags.timeLimit && flags.timeLimit * 1000,
  };
  const problems: { title: string; run: Run }[] = [];
  try {
    for (const [at, { title, solve }] of jobs.entries()) {
      pace.text = `Solving ${at + 1} of ${jobs.length}: ${title}`;
      const run = await solve(options);
      problems.push({ title, run: options.record ? run : { ...run, history: null, spotAt: null } });
      if (flags.json) continue;
      pace.clear();
      print(`${at ? "\n" : ""}${describe(title, run)}`);
    }
  } finally {
    pace.clear();
  }
  if (flags.json)
    print(
      JSON.stringify(
        problems.map(({ run }) => run.answer),
        null,
        2,
      ),
    );
  if (flags.report !== undefined) await report(flags.report, problems, basename(path));
  return problems.every(({ run }) => isAnswered(run.answer)) ? 0 : 1;
}

const print = (text: string) => process.stdout.write(`${harmless(text)}\n`);

async function report(path: string, problems: readonly { title: string; run: Run }[], book: string) {
  const { writeReport } = await import("./report.js");
  await writeReport(path, problems, book).catch((error: NodeJS.ErrnoException) => {
    if (!error.syscall) throw error;
    throw new Refusal(`Can't write ${path}. Check that its folder exists and that you may write there.`);
  });
  process.stderr.write(`Wrote ${harmless(path)}.\n`);
}
