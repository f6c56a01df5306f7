import { describe, expect, it } from "vitest";
import { BUDGET, ProofProgress } from "../../../src/solver/branch-and-bound/proof-progress.js";

/** The work after which a search is given up, if each doubling leaves this share of its gap, and each split adds so many boxes. */
function stallsAt(gapLeft, boxesPerSplit) {
  const progress = new ProofProgress();
  const region = { lower: [0], upper: [1] };
  for (let work = 2e5, splits = 8, gap = 1; work < BUDGET.whole; work *= 2, splits *= 2, gap *= gapLeft) {
    const count = boxesPerSplit * splits;
    const open = Array.from({ length: count }, () => ({ lower: [0], upper: [1 / count] }));
    const tree = { open, splits, bound: -gap };
    progress.note({ work, tree, region, incumbent: { value: 0 }, network: { opaque: [] } });
    if (progress.hasStalled(0)) return work;
  }
  return Infinity;
}

describe("a proof", () => {
  it("is given up if its bound doesn't move, but not at once", () => expect(stallsAt(1, 0.5)).toBe(6.4e6));

  it("is given up if it is slow and discards no boxes", () => expect(stallsAt(0.85, 1)).toBe(1.28e7));

  it("goes on if it is as slow but discards boxes", () => expect(stallsAt(0.85, 0.5)).toBe(Infinity));

  it("goes on if it is quick", () => expect(stallsAt(0.4, 1)).toBe(Infinity));
});
