import { areaOf, topLeft } from "../../formula/workbook/address.js";
import { Refusal } from "../../formula/refusal.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import { statesProblem } from "../../model/request/request.js";
import type { Run } from "../../model/result/answer.js";
import { untilReleased } from "./hold.js";
import { readWorkbook } from "../read/live-workbook.js";
import { nextTask } from "./pace.js";
import { Solver } from "../worker/solver.js";
import { formatPlace, parsePlace } from "../host/place.js";
import { reportRun } from "./runs.js";
import type { SheetCall } from "./sheet-call.js";

const MAX_READS = 4;
const REREAD_MILLISECONDS = 200;

interface Caller {
  readonly resolve: (run: Run) => void;
  readonly reject: (reason: unknown) => void;
}

/** One solve, and the calls that wait for it. It is abandoned when Excel has cancelled them all. */
interface Job {
  call: SheetCall;
  readonly callers: Set<Caller>;
  readonly abandoned: AbortController;
  reads: number;
}

/** The jobs for which no read has begun, by what they ask. */
const waiting = new Map<string, Job>();
/** How many calls from each cell have yet to end. */
const openCalls = new Map<string, number>();
let isWorking = false;
const solver = new Solver();

const keyOf = ({ name, address, args }: SheetCall) =>
  JSON.stringify([name, address, args.map((given) => [given.name, given.address || given.values])]);

/** Returns false if the workbook must be read again for this job. */
async function attempt(job: Job, reading: Promise<Workbook>): Promise<boolean> {
  try {
    const run = await solver.run(await reading, "sheetCall", [job.call], {
      signal: job.abandoned.signal,
      ifEnded: (standing) => standing,
    });
    if ("stale" in run) {
      if (++job.reads < MAX_READS) return false;
      throw new Refusal(
        `${run.stale} kept changing while CGMIN read it, or is in another workbook. Press F9 to calculate again.`,
      );
    }
    job.callers.forEach(({ resolve }) => resolve(run));
  } catch (error) {
    job.callers.forEach(({ reject }) => reject(error));
  }
  return true;
}

/**
 * Solves the waiting jobs in groups, each from one view of the workbook. A view serves only calls that came
 * before it was begun, so it is never older than the edit that caused a call.
 */
async function work(): Promise<void> {
  isWorking = true;
  solver.warmUp();
  let again: Job[] = [];
  while (waiting.size || again.length) {
    await (again.length ? new Promise((resolve) => setTimeout(resolve, REREAD_MILLISECONDS)) : nextTask());
    await untilReleased();
    const group = [...again, ...waiting.values()];
    waiting.clear();
    again = [];
    let reading: Promise<Workbook> | undefined;
    for (const job of group) {
      if (job.callers.size && !(await attempt(job, (reading ??= readWorkbook())))) again.push(job);
    }
  }
  isWorking = false;
}

function enqueue(call: SheetCall, signal: AbortSignal): Promise<Run> {
  if (signal.aborted) return Promise.reject(signal.reason);
  const key = keyOf(call);
  const job = waiting.get(key) ?? { call, callers: new Set(), abandoned: new AbortController(), reads: 0 };
  job.call = call;
  waiting.set(key, job);
  return new Promise((resolve, reject) => {
    const caller = { resolve, reject };
    job.callers.add(caller);
    signal.addEventListener("abort", () => {
      reject(signal.reason);
      job.callers.delete(caller);
      if (job.callers.size) return;
      job.abandoned.abort();
      if (waiting.get(key) === job) waiting.delete(key);
    });
    if (!isWorking) void work();
  });
}

/** Solves a call from a cell in its turn, and tells the pane of one that it can show. */
export async function solveSheetCall(call: SheetCall, signal: AbortSignal): Promise<Run> {
  if (!statesProblem(call.name)) return enqueue(call, signal);
  const place = parsePlace(call.address);
  const cell = formatPlace({ ...place, area: areaOf(topLeft(place.area)) });
  const open = openCalls.get(cell) ?? 0;
  openCalls.set(cell, open + 1);
  if (!open) reportRun(cell, true);
  let run: Run | undefined;
  try {
    return (run = await enqueue(call, signal));
  } finally {
    const left = openCalls.get(cell)! - 1;
    if (left) openCalls.set(cell, left);
    else openCalls.delete(cell);
    reportRun(cell, left > 0, run ?? (signal.aborted ? undefined : null));
  }
}
