import type { Bounds } from "../presolve/linear-part.js";
import { MOST_INPUTS } from "../problem.js";
import type { Part, Tree } from "./tree.js";

/** What a search had come to after one stretch of work. Each stretch is as long as all before it. */
interface Standing {
  readonly work: number;
  readonly splits: number;
  /** How many boxes are left. */
  readonly open: number;
  readonly best: number;
  readonly bound: number;
  /** Of the boxes left, as a share of the region; Infinity while one of them has no end. */
  readonly volume: number;
}

/** Work, in terms and edges visited: before the local search is called in, in all, and in all for many inputs, where a long proof seldom ends. */
export const BUDGET = { alone: 1.2e7, whole: 6e7, many: 2.5e7 };
/** Over two stretches a proof must close this share of its gap, which is more with many inputs, or rule out that share of the volume left. */
const SHARE = { few: 0.1, many: 0.5 };
/**
 * A tree that gains this many boxes with each split is far from its end. Its share must be one that would leave only
 * so much when the budget is spent, up to a limit.
 */
const SPREADING = { boxes: 0.75, left: 0.05, mostShare: 0.75 };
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
    const { open, splits, bound } = tree;
    const volume = open.reduce((sum, part) => sum + shareOf(part), 0);
    this.isBlind = volume === Infinity || network.opaque.length > 0;
    // In many dimensions a volume shrinks whether or not the proof can end.
    this.isSmall = region!.lower.length <= MOST_INPUTS;
    const counts = !this.isBlind && this.isSmall;
    this.standings.push({
      work,
      splits,
      open: open.length,
      best: incumbent.value,
      bound,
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
    const share = this.isSmall ? shareNeeded(then, now) : SHARE.many;
    const hasRisen = now.bound - then.bound >= share * (best - then.bound);
    const hasNewBest = !this.isBlind && best - now.bound < (1 - LARGE_GAIN) * (now.best - now.bound);
    return !(hasRisen || hasNewBest || now.volume < (1 - share) * then.volume);
  }
}

function shareNeeded(then: Standing, now: Standing): number {
  if (now.open - then.open < SPREADING.boxes * (now.splits - then.splits)) return SHARE.few;
  const share = 1 - SPREADING.left ** ((now.work - then.work) / Math.max(BUDGET.whole - now.work, 0));
  return Math.min(Math.max(share, SHARE.few), SPREADING.mostShare);
}
