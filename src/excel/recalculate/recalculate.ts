import type { Workbook } from "../../formula/workbook/workbook.js";
import type { Run } from "../../model/result/answer.js";
import { holdingFormulas } from "../calls/hold.js";
import { restoreInterrupted } from "./journal.js";
import { readWorkbook } from "../read/live-workbook.js";
import { Prober } from "./prober.js";
import { Readings, SETTLING_MILLISECONDS } from "./readings.js";
import { act } from "../host/round-trip.js";
import { Solver } from "../worker/solver.js";
import type { RecalculationServices } from "../worker/tasks.js";

export interface RecalculationOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: { roundTrips: number; evaluations: number }) => void;
}

/**
 * Solves a cell's formula with Excel's own calculation. However it ends, the inputs and the calculation
 * mode are back as they were.
 */
export async function recalculateInExcel(cell: string, options: RecalculationOptions = {}): Promise<Run> {
  // Under manual calculation any cell may be out of date. This also refuses while a cell is edited, for which
  // the reads below would wait in silence.
  await act(({ workbook }) => void workbook.application.calculate("Recalculate"));
  await restoreInterrupted();
  const solver = new Solver();
  try {
    return await probe(solver, await settledWorkbook(solver, cell, options.signal), cell, options);
  } finally {
    solver.end();
  }
}

function probe(
  solver: Solver,
  workbook: Workbook,
  cell: string,
  { signal, onProgress }: RecalculationOptions,
) {
  return holdingFormulas(async () => {
    const prober = new Prober(workbook.sheets, signal);
    const services: RecalculationServices = {
      recalculate: (batch) => prober.recalculate(batch),
      progress: (evaluations) => onProgress?.({ roundTrips: prober.roundTrips, evaluations }),
    };
    try {
      const run = await solver.run(workbook, "recalculation", [cell], {
        signal,
        services,
        ifEnded: (standing) => standing,
      });
      if (run.answer.status !== "error") await prober.confirm();
      return run;
    } finally {
      await prober.finish();
    }
  });
}

/**
 * The workbook, once the unknown functions that give the model its data have had time to answer. They may be
 * our own formulas, which must not be held meanwhile.
 */
async function settledWorkbook(solver: Solver, cell: string, signal?: AbortSignal): Promise<Workbook> {
  const workbook = await readWorkbook();
  const areas = await solver.run(workbook, "unknownData", [cell], { signal });
  if (!areas.length) return workbook;
  const readings = new Readings(areas, workbook.sheets, signal);
  await readings.untilNotBusy(await readings.after(SETTLING_MILLISECONDS));
  return readWorkbook();
}
