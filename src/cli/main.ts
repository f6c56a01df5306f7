#!/usr/bin/env node
import { createRequire } from "node:module";
import { Command, CommanderError, InvalidArgumentError } from "commander";
import { Refusal } from "../formula/refusal.js";
import type { SolveFlags } from "./solve.js";
import { harmless } from "./terminal.js";

const WRONG_CALL = 2;

const AFTER_HELP = `
Examples:
  cgmin solve plan.xlsx
  cgmin solve plan.xlsx --formula '=CGMAX(D2:F5,B10)' --json

The exit status is 0 if every problem has an answer, 1 if one has none,
and 2 for a wrong call or a file that can't be read.`;

function seconds(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Give a number of seconds above 0.");
}

function version(): string {
  return createRequire(import.meta.url)("cgmin/package.json").version;
}

// Each command loads its own code, so that --help and --version answer at once.
const program = new Command("cgmin")
  .description("Solves the optimisation problems in an Excel workbook.")
  .version(version())
  .addHelpText("afterAll", AFTER_HELP)
  .showHelpAfterError("Run cgmin --help to see how it is used.")
  .configureOutput({ outputError: (text, write) => write(harmless(text)) })
  .exitOverride();

program
  .command("solve")
  .description("solve every CG formula and saved Solver model, or the formulas given")
  .argument("<book>", "an .xlsx or .xlsm file; it is never changed")
  .option(
    "--formula <formula>",
    "solve this formula instead; may be repeated",
    (formula: string, earlier: string[] = []) => [...earlier, formula],
  )
  .option(
    "--sheet <name>",
    "the sheet that --formula is typed on (default: the first), or else the only sheet to solve",
  )
  .option("--json", "print an array with an object for each problem")
  .option("--report <file>", "also write a web page that shows each run step by step")
  .option("--time-limit <seconds>", "how long each problem may take (default: 30)", seconds)
  .action(async (book: string, flags: SolveFlags) => {
    process.exitCode = await (await import("./solve.js")).solve(book, flags);
  });

program
  .command("recalc")
  .description("calculate every formula afresh, and list those that differ from the saved value")
  .argument("<book>", "an .xlsx or .xlsm file; it is never changed")
  .option("--json", "print every formula's value")
  .action(async (book: string, flags: { json?: boolean }) => {
    process.exitCode = await (await import("./recalc.js")).recalc(book, flags);
  });

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) =>
  process.exit(error.code === "EPIPE" ? undefined : WRONG_CALL),
);

// Setting the exit code, unlike exiting, lets piped output drain.
await program.parseAsync().catch((error: Error) => {
  if (error instanceof CommanderError) return void (process.exitCode = error.exitCode && WRONG_CALL);
  const message =
    error instanceof Refusal ? error.message : `Something went wrong inside CGMIN: ${error.message}`;
  process.stderr.write(`cgmin: ${harmless(message)}\n`);
  process.exitCode = WRONG_CALL;
});
