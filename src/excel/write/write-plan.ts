import { areaOf, cellsOf, formatCell } from "../../formula/workbook/address.js";
import { Refusal } from "../../formula/refusal.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import type { Plan } from "../../model/authoring/plan.js";
import { askContents, writeContents } from "./contents.js";
import { literal } from "../host/entries.js";
import { rangeAt, rangeOn } from "../host/place.js";
import { act } from "../host/round-trip.js";

/** The plan was made from an earlier view of the workbook, so this looks again. */
async function checkEmpty({ sheets }: Workbook, { area, cells }: Plan): Promise<void> {
  const sheet = sheets[area.sheet];
  const types = await act((context) => {
    const range = rangeAt(context, { sheet, area }).load("valueTypes");
    const checkWritable = askContents(cells.map(({ cell }) => ({ ...cell, sheet })))(context)!;
    return () => checkWritable() && range.valueTypes.flat();
  });
  const used = [...cellsOf(area)].find((_, i) => types[i] !== "Empty");
  if (!used) return;
  throw new Refusal(
    `${formatCell(used, sheets)} is not empty, so nothing was written. Choose another place.`,
    used,
  );
}

/** Writes a planned table and formula into empty cells, and selects the formula. Returns its address. */
export async function writePlan(workbook: Workbook, plan: Plan): Promise<string> {
  await checkEmpty(workbook, plan);
  const name = workbook.sheets[plan.area.sheet];
  const contents = plan.cells.map(({ cell, content }) => ({
    ...cell,
    sheet: name,
    entry: "formula" in content ? content.formula : literal(content.value),
  }));
  await act((context) => {
    const sheet = context.workbook.worksheets.getItem(name);
    // The formula goes in last, so that it never sees half of its table.
    writeContents(context, contents.slice(0, -1));
    writeContents(context, contents.slice(-1));
    sheet.activate();
    rangeOn(sheet, areaOf(plan.formulaCell)).select();
  });
  // A protected sheet may allow entries and still refuse formats, which the formula can do without.
  await act((context) => {
    const sheet = context.workbook.worksheets.getItem(name);
    for (const { cell, heading } of plan.cells)
      if (heading) rangeOn(sheet, areaOf(cell)).format.font.bold = true;
  }).catch(() => {});
  return formatCell(plan.formulaCell, workbook.sheets);
}
