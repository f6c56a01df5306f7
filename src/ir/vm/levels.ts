import type { InstructionSelection } from "./instruction-selection.js";

/** Tasks further than this from the inputs are taken to be on, or to hang from, a chain down the rows. */
export const SHALLOW = 48;

/** The tasks in an order that can be run. Those of one level don't depend on each other. */
export interface Levels {
  readonly order: Int32Array;
  /** Where each level ends in `order`. */
  readonly ends: Int32Array;
}

/**
 * Tasks near the inputs run as early as they can and the rest as late as they can. So the columns that feed a
 * running balance fall into one level each, and so do the columns that it feeds.
 */
export function levelsOf(tasks: InstructionSelection): Levels {
  const levels = new Int32Array(tasks.count);
  const last = placeEarly(tasks, levels);
  if (last > SHALLOW) placeDeepOnesLate(tasks, levels, last);
  const ends = countsBefore(levels, last + 1);
  for (let level = 1; level <= last; level++) ends[level] += ends[level - 1];
  return { order: sortedInto(levels, ends), ends };
}

// Each long loop ends its function, for the reason given in loops.ts.

function placeEarly({ starts, sources, count }: InstructionSelection, levels: Int32Array): number {
  let last = 0;
  for (let task = count - 1; task >= 0; task--) {
    for (let at = starts[task]; at < starts[task + 1]; at++) {
      const operand = sources[at];
      if (operand >= 0 && levels[operand] >= levels[task]) levels[task] = levels[operand] + 1;
    }
    if (levels[task] > last) last = levels[task];
  }
  return last;
}

function placeDeepOnesLate(
  { starts, sources, count }: InstructionSelection,
  levels: Int32Array,
  last: number,
): void {
  const heights = new Int32Array(count);
  for (let task = 0; task < count; task++) {
    for (let at = starts[task]; at < starts[task + 1]; at++) {
      const operand = sources[at];
      if (operand >= 0 && heights[operand] <= heights[task]) heights[operand] = heights[task] + 1;
    }
    if (levels[task] > SHALLOW) levels[task] = last - heights[task];
  }
}

/** For each level, how many tasks the one before it has. */
function countsBefore(levels: Int32Array, levelCount: number): Int32Array {
  const counts = new Int32Array(levelCount);
  for (let task = 0; task < levels.length; task++)
    if (levels[task] + 1 < levelCount) counts[levels[task] + 1]++;
  return counts;
}

/** Moves each level's start on to its end. */
function sortedInto(levels: Int32Array, starts: Int32Array): Int32Array {
  const order = new Int32Array(levels.length);
  for (let task = levels.length - 1; task >= 0; task--) order[starts[levels[task]]++] = task;
  return order;
}
