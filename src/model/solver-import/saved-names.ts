import { cellCount, topLeft, type Area, type Cell } from "../../formula/workbook/address.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import { areasIn, firstCellOf, perWorkbook, sameCell } from "../cells.js";
import type { Viewpoint } from "../wording.js";

/** Solver's names on each sheet that has any, in lower case and without their "solver_". */
export const solverNames = perWorkbook(({ names }: Workbook) => {
  const sheets = new Map<number, Map<string, string>>();
  for (const { name, sheet, formula } of names) {
    if (sheet === null || !/^solver_/i.test(name)) continue;
    if (!sheets.has(sheet)) sheets.set(sheet, new Map());
    sheets.get(sheet)!.set(name.slice("solver_".length).toLowerCase(), formula.trim().replace(/^=/, ""));
  }
  return sheets;
});

/** The changing cells of a Solver model for this objective, saved on the formula's sheet or the objective's. */
export async function savedInputsFor(
  objective: Cell,
  { workbook, sheet }: Viewpoint,
): Promise<readonly Area[] | null> {
  for (const home of new Set([sheet, objective.sheet])) {
    const names = solverNames(workbook).get(home);
    if (!names?.has("opt") || !names.has("adj")) continue;
    const [saved] = (await areasIn(workbook, names.get("opt")!, firstCellOf(home))) ?? [];
    if (!saved || cellCount(saved) > 1 || !sameCell(topLeft(saved), objective)) continue;
    const inputs = await areasIn(workbook, names.get("adj")!, firstCellOf(home));
    if (inputs) return inputs;
  }
  return null;
}
