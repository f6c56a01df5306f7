import { useEffect, useState } from "react";
import { inspectFormula, type FormulaCell } from "../../src/excel/calls/formulas.js";
import { latestRun, subscribeToRuns } from "../../src/excel/calls/runs.js";
import { untilPaneIsVisible } from "../../src/excel/host/visibility.js";
import type { Run } from "../../src/model/result/answer.js";
import type { Method } from "../../src/solver/problem.js";
import type { Message } from "../controls/notice.js";
import { failure } from "../controls/use-action.js";

export interface Inspection {
  /** The last recorded run. While `busy`, it is about to be replaced. */
  readonly run: Run | null;
  readonly busy: boolean;
  readonly trouble: Message | null;
  retry(): void;
}

/** Holding an arrow key in the list should not start a solve for each row that it passes. */
const SETTLE_MILLISECONDS = 60;

/** A formula's run with its history, solved again whenever the formula is. With no formula it does nothing. */
export function useInspection(formula: FormulaCell | null, method?: Method): Inspection {
  const [state, setState] = useState<Omit<Inspection, "retry">>({ run: null, busy: true, trouble: null });
  const [attempt, setAttempt] = useState(0);
  const [cell, text] = [formula?.cell, formula?.formula];

  useEffect(() => {
    if (!cell) return setState({ run: null, busy: false, trouble: null });
    let stop = new AbortController();
    const inspect = async () => {
      stop.abort();
      const { signal } = (stop = new AbortController());
      setState(({ run }) => ({ run, busy: true, trouble: null }));
      await new Promise((resolve) => setTimeout(resolve, SETTLE_MILLISECONDS));
      await untilPaneIsVisible();
      if (signal.aborted || latestRun(cell)?.solving) return;
      const outcome = await inspectFormula(cell, signal, { method }).then(
        (run) => ({ run, trouble: null }),
        (error: unknown) => ({ run: null, trouble: failure(error) }),
      );
      if (!signal.aborted) setState({ ...outcome, busy: false });
    };
    void inspect();
    const unsubscribe = subscribeToRuns((solved) => solved === cell && void inspect());
    return () => {
      unsubscribe();
      stop.abort();
    };
  }, [cell, text, method, attempt]);

  return { ...state, retry: () => setAttempt(attempt + 1) };
}
