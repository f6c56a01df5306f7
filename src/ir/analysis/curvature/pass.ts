import type { Pace } from "../../../formula/pace.js";

/** Passes over a whole graph ask whether to pause once in this many nodes. */
export const STRIDE = 256;

/**
 * A pass over `count` nodes, with pauses. The hot loop stays out of the async function, where it is slow.
 * @param quickly does the nodes from `from`, and returns `to`, or the first that it must leave to `slowly`.
 */
export async function forEachNode(
  count: number,
  quickly: (from: number, to: number) => number,
  slowly: (node: number) => Promise<void>,
  pace: Pace,
): Promise<void> {
  for (let from = 0; from < count; from += STRIDE) {
    if (pace.due()) await pace.pause();
    const to = Math.min(count, from + STRIDE);
    for (let node = quickly(from, to); node < to; node = quickly(node + 1, to)) await slowly(node);
  }
}
