import * as apply from "../../src/excel/apply.js";
import * as events from "../../src/excel/events.js";
import * as example from "../../src/excel/example.js";
import * as formulas from "../../src/excel/formulas.js";
import * as journal from "../../src/excel/journal.js";
import * as liveWorkbook from "../../src/excel/live-workbook.js";
import * as picture from "../../src/excel/picture.js";
import * as recalculate from "../../src/excel/recalculate.js";
import * as runs from "../../src/excel/runs.js";
import * as savedModels from "../../src/excel/saved-models.js";
import * as selection from "../../src/excel/selection.js";
import * as theme from "../../src/excel/theme.js";
import * as writeLog from "../../src/excel/write-log.js";
import * as writePlan from "../../src/excel/write-plan.js";
import { planFormula } from "../../src/model/plan.js";
import { draftOf } from "../../src/model/saved-solver.js";

export function mount() {
  const readers = [events, formulas, liveWorkbook, runs, savedModels, selection, theme];
  const writers = [apply, example, journal, picture, recalculate, writeLog, writePlan];
  window.actions = Object.assign({ planFormula, draftOf }, ...readers, ...writers);
}
