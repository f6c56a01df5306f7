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
  const { starts, sources } = tasks;
  const count = tasks.count;
  const levels = new Int32Array(count);

  let last = 0;
  for (let task = count - 1; task >= 0; task--) {
    for (let at = starts[task]; at < starts[task + 1]; at++) {
      const operand = sources[at];
      if (operand >= 0 && levels[operand] >= levels[task]) levels[task] = levels[operand] + 1;
    }
    if (levels[task] > last) last = levels[task];
  }
  if (last > SHALLOW) {
    const heights = new Int32Array(count);
    for (let task = 0; task < count; task++) {
      for (let at = starts[task]; at < starts[task + 1]; at++) {
        const operand = sources[at];
        if (operand >= 0 && heights[operand] <= heights[task]) heights[operand] = heights[task] + 1;
      }
      if (levels[task] > SHALLOW) levels[task] = last - heights[task];
    }
  }
  return sortByLevel(levels, last + 1);
}

function sortByLevel(levels: Int32Array, levelCount: number): Levels {
  const ends = new Int32Array(levelCount);
  for (let task = 0; task < levels.length; task++)
    if (levels[task] + 1 < levelCount) ends[levels[task] + 1]++;
  for (let level = 1; level < levelCount; level++) ends[level] += ends[level - 1];
  const order = new Int32Array(levels.length);
  for (let task = levels.length - 1; task >= 0; task--) order[ends[levels[task]]++] = task;
  return { order, ends };
}
