import type { Workbook } from "../../formula/workbook/workbook.js";
import { findSavedModels, type SavedModel } from "../../model/solver-import/saved-solver.js";
import { readWorkbook } from "./live-workbook.js";

/** The models that Solver saved in the open workbook, and the view of it that they refer to. */
export async function listSavedModels(): Promise<{ workbook: Workbook; models: SavedModel[] }> {
  const workbook = await readWorkbook();
  return { workbook, models: findSavedModels(workbook) };
}
