import { findSheet, formatCell, quoteSheet } from "../../formula/workbook/address.js";
import { Refusal } from "../../formula/refusal.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import { listed } from "../../solver/reasons/phrases.js";
import type { Run } from "../result/answer.js";
import { Attempt } from "../attempt.js";
import { callsMeantIn, findCalls, solveCall, type Call } from "./call.js";
import type { SolveOptions } from "../options.js";
import { findSavedModels } from "../solver-import/saved-solver.js";
import { solveSavedModel } from "../solver-import/solve-saved-model.js";
import { quoted } from "../wording.js";

/** A problem that is waiting to be solved. */
export interface Job {
  /** Where it comes from: a cell, a formula or a saved model. */
  readonly title: string;
  solve(options?: SolveOptions): Promise<Run>;
}

export interface Choice {
  /** Formulas to solve in place of the workbook's own problems. */
  readonly formulas?: readonly string[];
  /** The sheet that the formulas are typed on (default: the first). Without formulas, the only sheet to solve. */
  readonly sheet?: string;
}

/** The chosen formulas, or else every CG formula and then every saved Solver model. */
export async function jobsIn(workbook: Workbook, { formulas = [], sheet: name }: Choice): Promise<Job[]> {
  const sheet = name === undefined ? 0 : findSheet(workbook.sheets, name);
  if (sheet < 0) {
    throw new Refusal(
      `There is no sheet called ${quoted(name!)}. The workbook has ${listed(workbook.sheets.map(quoted))}.`,
    );
  }
  if (formulas.length) return formulas.flatMap((formula) => jobsOfFormula(workbook, formula, sheet));
  const isChosen = (found: { sheet: number }) => name === undefined || found.sheet === sheet;
  return [
    ...(await findCalls(workbook)).filter(isChosen).map((call) => jobOf(workbook, call)),
    ...findSavedModels(workbook)
      .filter(isChosen)
      .map((model) => ({
        title: `Solver model on ${quoteSheet(workbook.sheets[model.sheet])}`,
        solve: (options?: SolveOptions) =>
          solveSavedModel(workbook, model, options).catch(ownFault(workbook)),
      })),
  ];
}

function jobOf(workbook: Workbook, call: Call): Job {
  return {
    title: call.cell ? formatCell(call.cell, workbook.sheets) : `=${call.formula}`,
    solve: (options) => solveCall(workbook, call, options).catch(ownFault(workbook)),
  };
}

function jobsOfFormula(workbook: Workbook, formula: string, sheet: number): Job[] {
  const calls = callsMeantIn(formula, sheet);
  if (calls.length) return calls.map((call) => jobOf(workbook, call));
  const message = `${quoted(formula)} doesn't call CGMIN, CGMAX, CGSEEK, CGSWEEP or CGWHATIF. Write it as in =CGMIN(D2:F5,B10).`;
  return [{ title: formula, solve: async () => failed(workbook, message) }];
}

const failed = (workbook: Workbook, message: string) =>
  new Attempt(workbook, 0, "min", {}).unanswered("error", message, null);

/** A fault of ours in one problem must not cost the answers to the others. */
const ownFault = (workbook: Workbook) => (error: Error) =>
  failed(workbook, `Something went wrong inside CGMIN: ${error.message}. Please report it.`);
