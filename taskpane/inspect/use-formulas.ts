import { useCallback, useEffect, useReducer, useRef, useState } from "react";
import { followChanges } from "../../src/excel/host/events.js";
import { formulaAt, listFormulas, type FormulaCell } from "../../src/excel/calls/formulas.js";
import { inspectAll } from "../../src/excel/calls/inspect.js";
import { untilReleased } from "../../src/excel/calls/hold.js";
import { latestRun, subscribeToRuns } from "../../src/excel/calls/runs.js";
import { followSelection, readSelection } from "../../src/excel/host/selection.js";
import { untilPaneIsVisible } from "../../src/excel/host/visibility.js";
import type { Message } from "../controls/notice.js";
import { failure } from "../controls/use-action.js";
import { coalesce } from "./coalesce.js";

export interface Formulas {
  /** Null until the workbook has been read. */
  readonly all: readonly FormulaCell[] | null;
  readonly chosen: FormulaCell | undefined;
  /** Why the workbook could not be read, the last time that it was tried. */
  readonly trouble: Message | null;
  choose(cell: string): void;
  refresh(): void;
}

const REDRAW_MILLISECONDS = 150;
/** Listing reads every formula in the workbook, so a burst of edits shares one. */
const RELIST_MILLISECONDS = 500;

/** The workbook's CG formulas, kept up to date, and the one in view, which follows the selection. */
export function useFormulas(): Formulas {
  const [all, setAll] = useState<readonly FormulaCell[] | null>(null);
  const [trouble, setTrouble] = useState<Message | null>(null);
  const [cell, choose] = useState<string>();
  const [attempt, refresh] = useReducer(increment, 0);
  const redraw = useRedraw();
  /** A selection that no listed formula covers yet. One may be on its way. */
  const unmatched = useRef<string | null>(null);

  useEffect(() => {
    let listed: readonly FormulaCell[] = [];
    let known = new Set<string>();
    // A result spills some time after its solve, and no event says so.
    let spillsMayDiffer = true;
    const follow = (selection: string) => {
      const formula = formulaAt(listed, selection);
      unmatched.current = formula ? null : selection;
      if (formula) choose(formula.cell);
    };
    const list = async () => {
      await untilPaneIsVisible();
      await untilReleased();
      try {
        listed = await listFormulas();
      } catch (error) {
        return setTrouble(failure(error));
      }
      const added = known.size ? listed.filter((formula) => !known.has(formula.cell)) : [];
      known = new Set(listed.map((formula) => formula.cell));
      setAll(listed);
      setTrouble(null);
      // Enter moves the selection off a formula that has just been typed.
      if (added.length === 1) choose(added[0].cell);
      if (unmatched.current) follow(unmatched.current);
    };
    const relist = coalesce(list, RELIST_MILLISECONDS);
    relist.now();
    // With a chart selected there is nothing to follow.
    if (!attempt) readSelection().then(follow, () => {});
    const stops = [
      relist.stop,
      followSelection((selection) => {
        follow(selection);
        if (!unmatched.current || !spillsMayDiffer) return;
        spillsMayDiffer = false;
        relist.soon();
      }),
      followChanges(relist.soon),
      subscribeToRuns((solved) => {
        spillsMayDiffer = true;
        if (known.has(solved)) redraw();
        else relist.soon();
      }),
    ];
    return () => stops.forEach((stop) => stop());
  }, [attempt, redraw]);

  // Excel need not recalculate a workbook that it opens, so some formulas have no status yet.
  useEffect(() => {
    const unsolved = (all ?? []).map((formula) => formula.cell).filter((address) => !latestRun(address));
    // A lone formula is solved for its own view.
    if (!unsolved.length || all?.length === 1) return;
    const stop = new AbortController();
    inspectAll(unsolved, stop.signal, redraw).catch(
      (error) => stop.signal.aborted || setTrouble(failure(error)),
    );
    return () => stop.abort();
  }, [all, redraw]);

  return {
    all,
    chosen: all?.find((formula) => formula.cell === cell) ?? all?.[0],
    trouble,
    choose(chosen) {
      unmatched.current = null;
      choose(chosen);
    },
    refresh,
  };
}

const increment = (count: number) => count + 1;

/** Draws again soon, once, however many formulas ask. */
function useRedraw(): () => void {
  const [, draw] = useReducer(increment, 0);
  const [drawing] = useState(() => coalesce(async () => draw(), REDRAW_MILLISECONDS));
  return useCallback(() => drawing.soon(), [drawing]);
}
