import type { Run } from "../../model/result/answer.js";
import { Listeners } from "../host/listeners.js";

export interface RunEntry {
  readonly cell: string;
  readonly solving: boolean;
  /** The last run that finished, without its history: a study records one. */
  readonly run: Run | null;
}

/** The most inputs and prices kept, over all entries. The entries longest unchanged go first. */
const CAPACITY = 100_000;
const ENTRY_SIZE = 10;

const entries = new Map<string, RunEntry>();
const listeners = new Listeners<string>();
let size = 0;

const sizeOf = ({ run }: RunEntry) =>
  ENTRY_SIZE + (run ? run.answer.inputs.length + run.answer.prices.length : 0);

function forget(cell: string): void {
  const entry = entries.get(cell);
  if (entry) size -= sizeOf(entry);
  entries.delete(cell);
}

function keep(cell: string, solving: boolean, run?: Run | null): void {
  const kept = run === undefined ? (latestRun(cell)?.run ?? null) : run && { ...run, history: null };
  const entry = { cell, solving, run: kept };
  forget(cell);
  for (const oldest of entries.keys()) {
    if (size + sizeOf(entry) <= CAPACITY) break;
    forget(oldest);
  }
  entries.set(cell, entry);
  size += sizeOf(entry);
}

export const latestRun = (cell: string): RunEntry | undefined => entries.get(cell);

/** Tells of each formula that starts or ends a solve. */
export const subscribeToRuns = (listener: (cell: string) => void): (() => void) => listeners.add(listener);

/** Notes that a formula is solving or has stopped. Its last run stays, unless another or null is given. */
export function reportRun(cell: string, solving: boolean, run?: Run | null): void {
  keep(cell, solving, run);
  listeners.tell(cell);
}

/** Keeps a run that the pane asked for, and so need not hear of. */
export function rememberRun(cell: string, run: Run): void {
  keep(cell, latestRun(cell)?.solving ?? false, run);
}
