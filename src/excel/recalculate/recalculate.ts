import type { Run } from "../../model/result/answer.js";
import { solveByRecalculation } from "../../model/solve/solve-by-recalculation.js";
import { requestAt } from "../calls/formulas.js";
import { holdingFormulas } from "../calls/hold.js";
import { restoreFromJournal } from "./journal.js";
import { readWorkbook } from "../read/live-workbook.js";
import { pagePace } from "../calls/pace.js";
import { Prober } from "./prober.js";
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
  // The reads below would wait in silence for an edit to end. This says why.
  await act(({ workbook }) => void workbook.application.load("calculationMode"));
  return holdingFormulas(async () => {
    await restoreFromJournal();
    const workbook = await readWorkbook();
    const request = await requestAt(workbook, cell);
    const prober = new Prober(workbook.sheets, signal);
    try {
      return await solveByRecalculation(workbook, request, (batch) => prober.recalculate(batch), {
        pace: pagePace(signal),
        record: true,
        onProgress: ({ evaluations }) => onProgress?.({ roundTrips: prober.roundTrips, evaluations }),
      });
    } finally {
      await prober.finish();
    }
  });
}
