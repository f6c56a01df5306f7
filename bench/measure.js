import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export function processorTime() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** The processor's clock may lag by a tick of the system's, so it is trusted only for longer than this. */
const TICKS = 40;

/**
 * How many milliseconds some work takes. The wall clock counts other programs' turns too, and the processor's
 * clock counts the engine's other threads, so each can only err high and the lesser is the better.
 */
export async function timeOf(work) {
  const [processor, wall] = [processorTime(), performance.now()];
  const result = work();
  if (result instanceof Promise) await result;
  const [elapsed, used] = [performance.now() - wall, processorTime() - processor];
  return used > TICKS ? Math.min(used, elapsed) : elapsed;
}

/** The least time of several calls: at least `times` of them, and enough to use the processor for half a second. */
export async function leastTime(work, times = 3) {
  let least = Infinity;
  for (let done = 0, end = processorTime() + 500; done < times || processorTime() < end; done++) {
    least = Math.min(least, await timeOf(work));
  }
  return least;
}

/** What the heap and typed arrays hold, in MB. Needs --expose-gc. */
export function liveMemory() {
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 1e6;
}

/** Runs a job of fresh.js in some new processes, and gives the least of each figure. */
export function inFreshProcess(job, times = 3) {
  const script = fileURLToPath(new URL("fresh.js", import.meta.url));
  const input = JSON.stringify(job);
  const runs = Array.from({ length: times }, () =>
    JSON.parse(execFileSync(process.execPath, ["--expose-gc", script], { input })),
  );
  const leastOf = (key) => runs.map((run) => run[key]).reduce((a, b) => (b < a ? b : a));
  return Object.fromEntries(Object.keys(runs[0]).map((key) => [key, leastOf(key)]));
}

export const rounded = (value) => Number(value.toPrecision(value < 10 ? 2 : 3)).toLocaleString("en");
export const ratio = (a, b) => `${rounded(a / b)} ×`;

export function duration(milliseconds) {
  if (milliseconds < 1) return `${rounded(milliseconds * 1000)} µs`;
  return milliseconds < 1000 ? `${rounded(milliseconds)} ms` : `${rounded(milliseconds / 1000)} s`;
}

/** Starts a Markdown table, and gives the function that prints a row of it. */
export function table(title, ...headings) {
  const print = (...cells) => console.log(`| ${cells.join(" | ")} |`);
  console.log(`\n### ${title}\n`);
  print(...headings);
  print(...headings.map(() => "---"));
  return print;
}
