import { parseAddress, topLeft } from "../../formula/workbook/address.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import { Attempt } from "../attempt.js";
import { resolveDraft } from "../authoring/draft.js";
import type { SolveOptions } from "../options.js";
import type { Run } from "../result/answer.js";
import { solveStatement } from "../solve/solve-statement.js";
import { draftOf, type SavedModel, senseOf } from "./saved-solver.js";

export function solveSavedModel(
  workbook: Workbook,
  model: SavedModel,
  options: SolveOptions = {},
): Promise<Run> {
  const attempt = new Attempt(workbook, model.sheet, senseOf(workbook, model) ?? "min", options);
  // Even a model that is refused says which objective it was for.
  const area = parseAddress(model.objective ?? "", workbook.sheets, model.sheet);
  return attempt.run(async () => {
    if (area) await workbook.load([area.sheet]);
    attempt.objective = area && topLeft(area);
    const draft = draftOf(workbook, model);
    const { objective, rules } = await resolveDraft(draft, attempt);
    return solveStatement({ objective, rules, target: draft.target }, attempt);
  });
}
