import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** The least time of one call, in milliseconds. Other work on the machine can only add to a time. */
export async function leastTime(work, { milliseconds = 300, times = 3 } = {}) {
  let least = Infinity;
  for (
    let done = 0, end = performance.now() + milliseconds;
    done < times || performance.now() < end;
    done++
  ) {
    const start = performance.now();
    const result = work();
    if (result instanceof Promise) await result;
    least = Math.min(least, performance.now() - start);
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
