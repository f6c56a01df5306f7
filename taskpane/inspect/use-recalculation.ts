import { useRef, useState } from "react";
import type { FormulaCell } from "../../src/excel/calls/formulas.js";
import { recalculateInExcel } from "../../src/excel/recalculate/recalculate.js";
import { Refusal } from "../../src/formula/refusal.js";
import type { Run } from "../../src/model/result/answer.js";
import { useAction, type Action } from "../controls/use-action.js";

export interface Progress {
  readonly cell: string;
  readonly evaluations: number;
  readonly cancelling: boolean;
}

/** A run that Excel calculated. The formula can't repeat it, so it does not follow later edits. */
export interface Recalculated {
  readonly formula: string;
  readonly run: Run;
  readonly time: Date;
}

export interface Recalculation extends Pick<Action, "message" | "dismiss"> {
  /** Null unless one is under way. */
  readonly progress: Progress | null;
  resultFor(formula: FormulaCell): Recalculated | undefined;
  start(formula: FormulaCell): void;
  cancel(): void;
  forget(formula: FormulaCell): void;
}

export function useRecalculation(): Recalculation {
  const { start, message, dismiss } = useAction();
  const [progress, setProgress] = useState<Progress | null>(null);
  const [results, setResults] = useState<Readonly<Record<string, Recalculated | undefined>>>({});
  const stop = useRef<AbortController>(null);
  const update = (change: Partial<Progress>) => setProgress((last) => last && { ...last, ...change });

  async function recalculate({ cell, formula }: FormulaCell) {
    const { signal } = (stop.current = new AbortController());
    setProgress({ cell, evaluations: 0, cancelling: false });
    try {
      const run = await recalculateInExcel(cell, {
        signal,
        onProgress: ({ evaluations }) => update({ evaluations }),
      });
      if (run.answer.status === "error") throw new Refusal(run.answer.message);
      setResults((last) => ({ ...last, [cell]: { formula, run, time: new Date() } }));
      return "Excel has finished, and the input cells are as they were.";
    } catch (error) {
      if (error !== signal.reason) throw error;
      return { intent: "info", text: "Cancelled. The input cells are as they were." } as const;
    } finally {
      setProgress(null);
    }
  }

  return {
    progress,
    message,
    dismiss,
    resultFor: ({ cell, formula }) => (results[cell]?.formula === formula ? results[cell] : undefined),
    start: (formula) => start(() => recalculate(formula)),
    cancel() {
      update({ cancelling: true });
      stop.current?.abort();
    },
    forget: ({ cell }) => setResults((last) => ({ ...last, [cell]: undefined })),
  };
}
