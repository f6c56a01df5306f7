import { Refusal } from "../../formula/refusal.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import type { Run } from "../../model/result/answer.js";
import type { Ask } from "../../picture/study.js";
import { readWorkbook } from "../read/live-workbook.js";
import { Solver } from "../worker/solver.js";
import { untilReleased } from "./hold.js";
import { latestRun, rememberRun } from "./runs.js";

/** Ending the Worker loses the solved model, so a picture that is no longer wanted may be finished. */
const PICTURE_PATIENCE = 2000;

const studies = new Solver();

/**
 * The study of a cell's formula, in one view of the workbook, which the first question takes. Solving is
 * deterministic, so its run is the one that the cell shows, and a Worker that was ended can make it again.
 */
export function openStudy(cell: string): Ask {
  let view: Promise<Workbook> | undefined;
  let isStuck = false;
  return (async (question, args, signal) => {
    const isSolve = question === "run" || question === "replay";
    if (isStuck && question !== "run") return null;
    studies.warmUp();
    const workbook = await (view ??= untilReleased().then(readWorkbook));
    const answer = await studies.run(workbook, "study", [cell, question, args], {
      signal,
      patience: isSolve ? undefined : PICTURE_PATIENCE,
      ifEnded(standing) {
        isStuck ||= question !== "replay";
        return isSolve ? standing : null;
      },
    });
    if (question === "run") rememberRun(cell, answer as Run);
    return answer;
  }) as Ask;
}

/** Solves, from one view of the workbook, those of these formulas that have no run. Excel needn't on opening a file. */
export async function inspectAll(
  cells: readonly string[],
  signal: AbortSignal,
  onEach: (cell: string) => void,
): Promise<void> {
  const solver = new Solver();
  let workbook: Workbook | undefined;
  try {
    for (const cell of cells) {
      if (latestRun(cell)) continue;
      await untilReleased();
      workbook ??= await readWorkbook();
      try {
        const run = await solver.run(workbook, "formula", [cell], {
          signal,
          ifEnded: (standing) => standing,
        });
        // If Excel has called the formula meanwhile, that run is the newer.
        if (!latestRun(cell)) rememberRun(cell, run);
        onEach(cell);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
      }
    }
  } finally {
    solver.end();
  }
}
