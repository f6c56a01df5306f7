import { grown } from "../grown.js";

/** Weighted nodes, which are given up highest first. */
export class NodeQueue {
  /** What was given in all to the node that was last taken; and the same, added up without signs. */
  weight = 0;
  size = 0;
  /** A tree of 32-bit words, each bit marking a word in use below. The lowest level has a bit for each node. */
  private readonly levels: Int32Array[] = [];
  /** Each waiting node's place in `totals`, which has its weight and size. Few nodes wait at a time. */
  private readonly places: Int32Array;
  private totals = new Float64Array(64);
  private end = 0;

  constructor(nodeCount: number) {
    this.places = new Int32Array(nodeCount);
    let words = nodeCount;
    do {
      words = (words >>> 5) + 1;
      this.levels.push(new Int32Array(words));
    } while (words > 1);
  }

  add(node: number, weight: number): void {
    if ((this.levels[0][node >>> 5] & (1 << (node & 31))) === 0) this.enter(node);
    const place = this.places[node];
    this.totals[place] += weight;
    this.totals[place + 1] += Math.abs(weight);
  }

  /** Removes and returns the highest node; −1 if there is none. */
  take(): number {
    const { levels } = this;
    if (levels[levels.length - 1][0] === 0) {
      this.end = 0;
      return -1;
    }
    let node = 0;
    for (let level = levels.length - 1; level >= 0; level--) {
      node = (node << 5) | (31 - Math.clz32(levels[level][node]));
    }
    for (let level = 0, at = node; level < levels.length; level++, at >>>= 5) {
      if ((levels[level][at >>> 5] &= ~(1 << (at & 31))) !== 0) break;
    }
    this.weight = this.totals[this.places[node]];
    this.size = this.totals[this.places[node] + 1];
    return node;
  }

  private enter(node: number): void {
    const place = (this.places[node] = this.end);
    this.end += 2;
    if (this.end > this.totals.length) this.totals = grown(this.totals, this.end);
    this.totals[place] = this.totals[place + 1] = 0;
    for (let level = 0, at = node; level < this.levels.length; level++, at >>>= 5) {
      const words = this.levels[level];
      const before = words[at >>> 5];
      words[at >>> 5] = before | (1 << (at & 31));
      if (before !== 0) return;
    }
  }
}
