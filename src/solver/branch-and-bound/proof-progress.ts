import type { Bounds } from "../presolve/linear-part.js";
import { MOST_INPUTS } from "../problem.js";
import type { Part, Tree } from "./tree.js";

/** What a search had come to after one stretch of work. Each stretch is as long as all before it. */
interface Standing {
  readonly best: number;
  readonly bound: number;
  /** Of the boxes left, as a share of the region; Infinity while one of them has no end. */
  readonly volume: number;
}

/** Over two stretches, a proof must close this share of its gap, which is more with many inputs, or rule out this share of what was left. */
const GAP_CLOSED = { few: 0.1, many: 0.5 };
const VOLUME_RULED_OUT = 0.1;
/** A bound often sits still at first. A search that can see its whole region gets more work in any case. */
const GRACE = { blind: 8e5, bounded: 6e6 };

/** Tells when a proof has stopped getting anywhere. */
export class ProofProgress {
  private readonly standings: Standing[] = [];
  private isBlind = false;
  private isSmall = true;
  private work = 0;

  note(search: {
    work: number;
    tree: Tree<Part>;
    region: Bounds | null;
    incumbent: { value: number };
    network: { opaque: readonly unknown[] };
  }): void {
    const { tree, region, incumbent, network } = search;
    this.work = search.work;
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
    this.standings.push({ best: incumbent.value, bound: tree.bound, volume: counts ? volume : Infinity });
  }

  /** @param best is the present best value. A large gain in it since the last stretch earns another. */
  hasStalled(best: number): boolean {
    const { standings } = this;
    if (standings.length < 3 || this.work < GRACE[this.isBlind ? "blind" : "bounded"]) return false;
    const [then, now] = [standings.at(-3)!, standings.at(-1)!];
    if (best === Infinity) return this.isBlind && this.work > 2 * GRACE.bounded;
    if (now.bound === -Infinity) return true;
    const hasRisen =
      now.bound - then.bound >= GAP_CLOSED[this.isSmall ? "few" : "many"] * (best - then.bound);
    const hasNewBest = !this.isBlind && best - now.bound < (1 - GAP_CLOSED.few) * (now.best - now.bound);
    return !(hasRisen || hasNewBest || now.volume < (1 - VOLUME_RULED_OUT) * then.volume);
  }
}
