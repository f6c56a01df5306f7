import type { Workbook } from "../../formula/workbook/workbook.js";
import type { Run } from "../../model/result/answer.js";
import { solveByRecalculation, unknownData } from "../../model/solve/solve-by-recalculation.js";
import { requestAt } from "../calls/formulas.js";
import { holdingFormulas } from "../calls/hold.js";
import { restoreInterrupted } from "./journal.js";
import { readWorkbook } from "../read/live-workbook.js";
import { pagePace } from "../calls/pace.js";
import { Prober } from "./prober.js";
import { Readings, SETTLING_MILLISECONDS } from "./readings.js";
import { act } from "../host/round-trip.js";

export interface RecalculationOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: { roundTrips: number; evaluations: number }) => void;
}

/**
 * Solves a cell's formula with Excel's own calculation. However it ends, the inputs and the calculation
 * mode are back as they were.
 */
export async function recalculateInExcel(
  cell: string,
  { signal, onProgress }: RecalculationOptions = {},
): Promise<Run> {
  // Under manual calculation any cell may be out of date. This also refuses while a cell is edited, for which
  // the reads below would wait in silence.
  await act(({ workbook }) => void workbook.application.calculate("Recalculate"));
  await restoreInterrupted();
  const workbook = await settledWorkbook(cell, signal);
  const request = await requestAt(workbook, cell);
  return holdingFormulas(async () => {
    const prober = new Prober(workbook.sheets, signal);
    try {
      const run = await solveByRecalculation(workbook, request, (batch) => prober.recalculate(batch), {
        pace: pagePace(signal),
        record: true,
        onProgress: ({ evaluations }) => onProgress?.({ roundTrips: prober.roundTrips, evaluations }),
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
async function settledWorkbook(cell: string, signal?: AbortSignal): Promise<Workbook> {
  const workbook = await readWorkbook();
  const areas = await unknownData(workbook, await requestAt(workbook, cell));
  if (!areas.length) return workbook;
  const readings = new Readings(areas, workbook.sheets, signal);
  await readings.untilNotBusy(await readings.after(SETTLING_MILLISECONDS));
  return readWorkbook();
}
