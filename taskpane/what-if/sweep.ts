import type { FormulaCell } from "../../src/excel/calls/formulas.js";
import { parsePlace } from "../../src/excel/host/place.js";
import { functionPrefix } from "../../src/excel/host/support.js";
import { readWorkbook } from "../../src/excel/read/live-workbook.js";
import { readNumberFormats } from "../../src/excel/read/number-formats.js";
import { writePlan } from "../../src/excel/write/write-plan.js";
import { Refusal } from "../../src/formula/refusal.js";
import { cellCount, findSheet, formatCell, topLeft } from "../../src/formula/workbook/address.js";
import { readCall } from "../../src/model/authoring/call-text.js";
import { planSweep } from "../../src/model/authoring/plan.js";
import { areasIn, firstCellOf, shownIn } from "../../src/model/cells.js";
import { labelOf } from "../../src/model/labels.js";
import type { Swept } from "../picture/sweep-drawing.js";
import type { Subject } from "../run/subject.js";
import { required } from "../build/form.js";
import { valuesToTry } from "./values.js";

/** What the user has picked or typed. */
export interface Question {
  readonly cell: string;
  readonly from: string;
  readonly to: string;
}

export interface Sweep extends Swept {
  /** The formula that gives the same table, and the range that would hold its values. */
  readonly formula: string;
  readonly valuesRange: string;
  /** Writes them into empty cells, and gives the formula's address. */
  write(): Promise<string>;
}

/** Solves a formula's problem for a run of values in one data cell. No cell is changed. */
export async function sweep(
  formula: FormulaCell,
  subject: Subject,
  question: Question,
  signal: AbortSignal,
): Promise<Sweep> {
  const text = required(question.cell, "Pick the cell to vary: one that holds a number of the model’s data.");
  const workbook = await readWorkbook();
  const sheet = findSheet(workbook.sheets, parsePlace(formula.cell).sheet);
  const areas = await areasIn(workbook, text, firstCellOf(sheet));
  if (areas?.length !== 1 || cellCount(areas[0]) > 1)
    throw new Refusal(`${text} is not one cell. Pick just one.`);
  const cell = topLeft(areas[0]);
  await workbook.load([sheet, cell.sheet]);
  const [address, value] = [formatCell(cell, workbook.sheets), shownIn(workbook, cell)];
  if (typeof value !== "number") throw new Refusal(`${address} holds no number. Pick one that does.`);

  const values = valuesToTry(value, question.from, question.to);
  const answers = await subject.ask("sweep", [address, values], signal);
  if (!answers) throw new Refusal("The model took too long to solve for each value. Try a simpler one.");
  if (answers.every(({ status }) => status === "error")) throw new Refusal(answers[0].message);
  const format = (await readNumberFormats([address]))[address];
  const label = labelOf(workbook, cell) ?? address;
  const inputCount = subject.run.answer.inputs.length;
  const wanted = { call: readCall(formula.formula)!, sheet, cell, label, values, inputCount };
  const plan = planSweep(workbook, wanted, functionPrefix());
  return {
    ...{ label, format, value, values, answers },
    formula: plan.formula,
    valuesRange: plan.valuesRange,
    write: () => writePlan(workbook, plan),
  };
}
