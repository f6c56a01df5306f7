/** A set of nodes that gives up its highest first: a tree of 32-bit words, each bit marking a word in use below. */
export class NodeQueue {
  private readonly levels: Int32Array[] = [];

  constructor(size: number) {
    let words = size;
    do {
      words = (words >>> 5) + 1;
      this.levels.push(new Int32Array(words));
    } while (words > 1);
  }

  add(node: number): void {
    for (let level = 0, at = node; level < this.levels.length; level++, at >>>= 5) {
      const words = this.levels[level];
      const before = words[at >>> 5];
      words[at >>> 5] = before | (1 << (at & 31));
      if (before !== 0) return;
    }
  }

  /** Removes and returns the highest node; −1 if there is none. */
  take(): number {
    const { levels } = this;
    if (levels[levels.length - 1][0] === 0) return -1;
    let node = 0;
    for (let level = levels.length - 1; level >= 0; level--) {
      node = (node << 5) | (31 - Math.clz32(levels[level][node]));
    }
    for (let level = 0, at = node; level < levels.length; level++, at >>>= 5) {
      if ((levels[level][at >>> 5] &= ~(1 << (at & 31))) !== 0) break;
    }
    return node;
  }
}
