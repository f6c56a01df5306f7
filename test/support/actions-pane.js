import * as apply from "../../src/excel/write/apply.js";
import * as events from "../../src/excel/host/events.js";
import * as example from "../../src/excel/write/example.js";
import * as formulas from "../../src/excel/calls/formulas.js";
import * as inspect from "../../src/excel/calls/inspect.js";
import * as journal from "../../src/excel/recalculate/journal.js";
import * as liveWorkbook from "../../src/excel/read/live-workbook.js";
import * as picture from "../../src/excel/write/picture.js";
import * as prober from "../../src/excel/recalculate/prober.js";
import * as recalculate from "../../src/excel/recalculate/recalculate.js";
import * as runs from "../../src/excel/calls/runs.js";
import * as savedModels from "../../src/excel/read/saved-models.js";
import * as selection from "../../src/excel/host/selection.js";
import * as theme from "../../src/excel/host/theme.js";
import * as writeLog from "../../src/excel/write/write-log.js";
import * as writePlan from "../../src/excel/write/write-plan.js";
import { planFormula } from "../../src/excel/calls/planning.js";
import { draftOf } from "../../src/model/solver-import/saved-solver.js";

export function mount() {
  const readers = [events, formulas, inspect, liveWorkbook, runs, savedModels, selection, theme];
  const writers = [apply, example, journal, picture, prober, recalculate, writeLog, writePlan];
  window.actions = Object.assign({ planFormula, draftOf }, ...readers, ...writers);
}
