import type { Bounds } from "../presolve/linear-part.js";
import { MOST_INPUTS } from "../problem.js";
import type { Part, Tree } from "./tree.js";

/** What a search had come to after one stretch of work. Each stretch is as long as all before it. */
interface Standing {
  readonly work: number;
  readonly best: number;
  readonly bound: number;
  /** Of the boxes left, as a share of the region; Infinity while one of them has no end. */
  readonly volume: number;
}

/** Work, in terms and edges visited: before the local search is called in, in all, and in all for many inputs, where a long proof seldom ends. */
export const BUDGET = { alone: 1.2e7, whole: 6e7, many: 2.5e7 };
/**
 * Over two stretches a proof must close a share of its gap, or rule out that share of the volume left. It is the share
 * that would leave only so much at the end of the budget, within these limits; with many inputs it is fixed.
 */
const PACE = { left: 0.05, least: 0.1, most: 0.75, many: 0.5 };
/** A better point that closes this share of the gap earns another stretch. */
const LARGE_GAIN = 0.1;
/** A bound often sits still at first. A search that can see its whole region gets more work in any case. */
const GRACE = { blind: 8e5, bounded: 6e6 };

/** Tells when a proof has stopped getting anywhere, or is too slow to end within its budget. */
export class ProofProgress {
  private readonly standings: Standing[] = [];
  private isBlind = false;
  private isSmall = true;

  note(search: {
    work: number;
    tree: Tree<Part>;
    region: Bounds | null;
    incumbent: { value: number };
    network: { opaque: readonly unknown[] };
  }): void {
    const { work, tree, region, incumbent, network } = search;
    const widthOf = ({ lower, upper }: Bounds, j: number) => upper[j] - lower[j];
    const shareOf = (part: Part) =>
      part.lower.reduce((share, _, j) => {
        const whole = widthOf(region!, j);
        return widthOf(part, j) === Infinity
          ? Infinity
          : whole > 0 && share < Infinity
            ? (share * widthOf(part, j)) / (whole < Infinity ? whole : 1)
            : share;
      }, 1);
    const volume = tree.open.reduce((sum, part) => sum + shareOf(part), 0);
    this.isBlind = volume === Infinity || network.opaque.length > 0;
    // In many dimensions a volume shrinks whether or not the proof can end.
    this.isSmall = region!.lower.length <= MOST_INPUTS;
    const counts = !this.isBlind && this.isSmall;
    this.standings.push({
      work,
      best: incumbent.value,
      bound: tree.bound,
      volume: counts ? volume : Infinity,
    });
  }

  /** @param best is the present best value. */
  hasStalled(best: number): boolean {
    const { standings } = this;
    if (standings.length < 3) return false;
    const [then, now] = [standings.at(-3)!, standings.at(-1)!];
    if (now.work < GRACE[this.isBlind ? "blind" : "bounded"]) return false;
    if (best === Infinity) return this.isBlind && now.work > 2 * GRACE.bounded;
    if (now.bound === -Infinity) return true;
    const share = this.isSmall ? shareNeeded(then.work, now.work) : PACE.many;
    const hasRisen = now.bound - then.bound >= share * (best - then.bound);
    const hasNewBest = !this.isBlind && best - now.bound < (1 - LARGE_GAIN) * (now.best - now.bound);
    return !(hasRisen || hasNewBest || now.volume < (1 - share) * then.volume);
  }
}

function shareNeeded(from: number, to: number): number {
  const share = 1 - PACE.left ** ((to - from) / Math.max(BUDGET.whole - to, 0));
  return Math.min(Math.max(share, PACE.least), PACE.most);
}
