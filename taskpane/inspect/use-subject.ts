import { useEffect, useState } from "react";
import type { FormulaCell } from "../../src/excel/calls/formulas.js";
import { openStudy } from "../../src/excel/calls/inspect.js";
import { latestRun, subscribeToRuns } from "../../src/excel/calls/runs.js";
import { untilPaneIsVisible } from "../../src/excel/host/visibility.js";
import { readNumberFormats } from "../../src/excel/read/number-formats.js";
import type { Answer } from "../../src/model/result/answer.js";
import { formattedCells } from "../../src/picture/story.js";
import type { Message } from "../controls/notice.js";
import { failure } from "../controls/use-action.js";
import { subjectOf, type Subject } from "../run/subject.js";
import { isSameAnswer } from "../words/answer.js";

export interface Inspection {
  /** While `busy`, it is about to be replaced. */
  readonly subject: Subject | null;
  /** The answer that the formula had before its last change. */
  readonly before: Answer | null;
  readonly busy: boolean;
  readonly trouble: Message | null;
  retry(): void;
}

/** Holding an arrow key in the list should not start a solve for each row that it passes. */
const SETTLE_MILLISECONDS = 60;

async function study(cell: string, signal: AbortSignal): Promise<Subject> {
  const ask = openStudy(cell);
  const run = (await ask("run", [], signal))!;
  const decision = await ask("decision", [], signal);
  // An answer can be read without its formats.
  const formats = await readNumberFormats(formattedCells(run, decision)).catch(() => ({}));
  return subjectOf(run, { decision, formats, ask, isLive: true });
}

/** A formula's problem, studied again whenever the formula is solved. With no formula it does nothing. */
export function useSubject(formula: FormulaCell | null): Inspection {
  const [state, setState] = useState<Omit<Inspection, "retry">>({
    subject: null,
    before: null,
    busy: true,
    trouble: null,
  });
  const [attempt, setAttempt] = useState(0);
  const [cell, text] = [formula?.cell, formula?.formula];

  useEffect(() => {
    if (!cell) return setState({ subject: null, before: null, busy: false, trouble: null });
    let stop = new AbortController();
    const inspect = async () => {
      stop.abort();
      const { signal } = (stop = new AbortController());
      setState((last) => ({ ...last, busy: true, trouble: null }));
      await new Promise((resolve) => setTimeout(resolve, SETTLE_MILLISECONDS));
      await untilPaneIsVisible();
      if (signal.aborted || latestRun(cell)?.solving) return;
      try {
        const subject = await study(cell, signal);
        if (signal.aborted) return;
        setState((last) => {
          const shown = last.subject?.run.answer;
          const before = shown && !isSameAnswer(shown, subject.run.answer) ? shown : last.before;
          return { subject, before, busy: false, trouble: null };
        });
      } catch (error) {
        if (!signal.aborted) setState({ subject: null, before: null, busy: false, trouble: failure(error) });
      }
    };
    void inspect();
    const unsubscribe = subscribeToRuns((solved) => solved === cell && void inspect());
    return () => {
      unsubscribe();
      stop.abort();
    };
  }, [cell, text, attempt]);

  return { ...state, retry: () => setAttempt(attempt + 1) };
}
