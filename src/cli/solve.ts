import { basename } from "node:path";
import { Refusal } from "../formula/refusal.js";
import { answersOf, type Run } from "../model/result/answer.js";
import type { ReportedProblem } from "../picture/report-data.js";
import { Thread } from "../worker/thread.js";
import { connect } from "./connect.js";
import { describe } from "./describe.js";
import type { Tasks } from "./tasks.js";
import { harmless, ProgressLine } from "./terminal.js";

export interface SolveFlags {
  readonly formula?: readonly string[];
  readonly sheet?: string;
  readonly json?: boolean;
  readonly report?: string;
  readonly timeLimit?: number;
}

type Problem = ReportedProblem & { readonly run: Run };

/** `cgmin solve`. Gives the exit status, and throws a Refusal for a wrong call or a file that can't be read. */
export async function solve(path: string, flags: SolveFlags): Promise<number> {
  if (flags.report !== undefined && !/\.html?$/i.test(flags.report)) {
    throw new Refusal("The report's name must end in .html, so that it can't replace a workbook.");
  }
  const thread = new Thread<Tasks>(() => connect({ path, flags }));
  const problems = await solveAll(thread, basename(path), flags).finally(() => thread.end());
  const answers = problems.flatMap(({ run }) => answersOf(run));
  if (flags.json) print(JSON.stringify(answers, null, 2));
  if (flags.report !== undefined) await report(flags.report, problems.flatMap(reported), basename(path));
  return answers.every(({ objective, cells }) => objective !== null || cells) ? 0 : 1;
}

/** A report shows problems: one for each value of a sweep, and none for a CGWHATIF. */
function reported(problem: Problem): Problem[] {
  const { sweep, whatIf, ...run } = problem.run;
  if (!sweep) return whatIf ? [] : [problem];
  return sweep.answers.map((answer) => ({
    ...problem,
    title: `${problem.title}, with ${sweep.label} = ${answer.sweep!.value}`,
    run: { ...run, answer },
  }));
}

async function solveAll(thread: Thread<Tasks>, book: string, flags: SolveFlags): Promise<Problem[]> {
  const titles = await thread.run("titles", []);
  if (!titles.length) {
    const place = flags.sheet === undefined ? book : `The sheet ${flags.sheet}`;
    throw new Refusal(
      `${place} has no CG formula and no saved Solver model. Give one, as in --formula '=CGMIN(D2:F5,B10)'.`,
    );
  }
  const progress = new ProgressLine(process.stderr);
  const problems: Problem[] = [];
  try {
    for (const [at, title] of titles.entries()) {
      progress.text = `Solving ${at + 1} of ${titles.length}: ${title}`;
      let wasEnded = false;
      const run = await thread.run("solve", [at], { ifEnded: (standing) => ((wasEnded = true), standing) });
      progress.clear();
      if (!flags.json) print(`${at ? "\n" : ""}${describe(title, run)}`);
      const bare = { title, run: { ...run, history: null }, formats: {}, abridged: false, answers: {} };
      const hasPictures = flags.report !== undefined && !wasEnded && !run.sweep && !run.whatIf;
      problems.push(hasPictures ? await thread.run("report", [at], { ifEnded: () => bare }) : bare);
    }
  } finally {
    progress.stop();
  }
  return problems;
}

const print = (text: string) => process.stdout.write(`${harmless(text)}\n`);

async function report(path: string, problems: readonly Problem[], book: string) {
  if (!problems.length)
    throw new Refusal("A report shows problems, and a CGWHATIF is none. Leave out --report.");
  const { writeReport } = await import("./report.js");
  await writeReport(path, problems, book).catch((error: NodeJS.ErrnoException) => {
    if (!error.syscall) throw error;
    throw new Refusal(`Can't write ${path}. Check that its folder exists and that you may write there.`);
  });
  process.stderr.write(`Wrote ${harmless(path)}.\n`);
}
