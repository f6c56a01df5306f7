import { functionPrefix } from "../../src/excel/host/support.js";
import { writePlan } from "../../src/excel/write/write-plan.js";
import type { Cell } from "../../src/formula/workbook/address.js";
import type { Workbook } from "../../src/formula/workbook/workbook.js";
import type { Draft } from "../../src/model/authoring/draft.js";
import { planFormula } from "../../src/excel/calls/planning.js";

/** Writes a draft's table and formula into empty cells. Returns the formula's address. */
export async function writeDraft(workbook: Workbook, draft: Draft, at?: Cell): Promise<string> {
  return writePlan(workbook, await planFormula(workbook, draft, { at, prefix: functionPrefix() }));
}
