import type { FormulaCell } from "../../src/excel/calls/formulas.js";
import { literal } from "../../src/excel/host/entries.js";
import { parsePlace } from "../../src/excel/host/place.js";
import { readWorkbook } from "../../src/excel/read/live-workbook.js";
import { putBack, replaceContents } from "../../src/excel/write/apply.js";
import { Refusal } from "../../src/formula/refusal.js";
import { parseFormula } from "../../src/formula/syntax/parse.js";
import { findSheet, topLeft } from "../../src/formula/workbook/address.js";
import { asArgument, listIn, readCall, writeCall } from "../../src/model/authoring/call-text.js";
import { planConstraints } from "../../src/excel/calls/planning.js";
import {
  EMPTY_FORM,
  NO_INPUTS,
  NO_OBJECTIVE,
  NO_TARGET,
  readRow,
  required,
  tidy,
  type Form,
} from "./form.js";

/** A change that has been made to a formula. */
export interface Edit {
  readonly cell: string;
  readonly report: string;
  undo(): Promise<void>;
}

/** The form for a formula's first CG call. Its rows are constraints to add. */
export function formOf(formula: string): Form {
  const { sense, args } = readCall(formula)!;
  const [table, objective = "", third = "", inputs] = args;
  const target = sense === "seek" ? third : "";
  return { ...EMPTY_FORM, rows: [], sense, objective, target, table: listIn(table), inputs: listIn(inputs) };
}

/** The formula with a form's arguments. What the form doesn't show stays as it was typed, where it still applies. */
export function editedFormula(formula: string, form: Form, constraints?: string): string {
  const call = readCall(formula)!;
  const [oldTable, , third, oldInputs, output, method] = call.args;
  const listOf = (text: string, old = "") => (tidy(text) === listIn(old) ? old : asArgument(tidy(text)));
  const eps = call.sense === "seek" ? "" : third;
  const args = [
    constraints ?? listOf(form.table, oldTable),
    required(form.objective, NO_OBJECTIVE),
    form.sense === "seek" ? required(form.target, NO_TARGET) : eps,
    listOf(form.inputs, oldInputs),
    output,
    form.sense === "seek" ? "" : method,
  ];
  return writeCall({ ...call, sense: form.sense, args });
}

/** Rewrites a formula in its cell, and writes any new constraints into empty cells. */
export async function writeEdit({ cell: address, formula }: FormulaCell, form: Form): Promise<Edit> {
  const workbook = await readWorkbook();
  const place = parsePlace(address);
  const cell = { ...topLeft(place.area), sheet: findSheet(workbook.sheets, place.sheet) };
  if (cell.sheet >= 0) await workbook.load([cell.sheet]);
  if (cell.sheet < 0 || `=${workbook.formula(cell.sheet, cell.row, cell.column)?.text}` !== formula)
    throw new Refusal(`${address} has changed since this form was filled in. Cancel, and edit it afresh.`);

  const constraints = form.rows.flatMap(readRow);
  const added =
    constraints.length || form.nonNegative
      ? await planConstraints(workbook, {
          sheet: cell.sheet,
          sense: form.sense,
          objective: required(form.objective, NO_OBJECTIVE),
          inputs: required(form.inputs, NO_INPUTS),
          constraints,
          nonNegative: form.nonNegative,
          constraintRange: tidy(form.table) || undefined,
        })
      : undefined;
  const entry = editedFormula(formula, form, added?.range);
  parseFormula(entry.slice(1), cell);
  const table = (added?.cells ?? []).map(({ cell, content }) => ({
    ...cell,
    sheet: place.sheet,
    entry: "formula" in content ? content.formula : literal(content.value),
  }));
  const old = await replaceContents([...table, { ...cell, sheet: place.sheet, entry }]);
  return { cell: address, report: `${address} is now ${entry}.`, undo: () => putBack(old) };
}
