import { type Graph, type Nodes, Op } from "./graph.js";

/** How many places after its latest operand a node is looked for, before the hash table is. */
const NEARBY = 8;
/** To look for more constants than this one by one takes longer than to share all the nodes afresh. */
const FEW = 8;

const bits = new Float64Array(1);
const words = new Int32Array(bits.buffer);

const mixed = (hash: number, word: number): number => Math.imul(hash ^ (hash >>> 15) ^ word, 0x2c1b3c6d);
const commutes = (op: Op): boolean => op === Op.Add || op === Op.Multiply;

/**
 * Common-subexpression elimination by value numbering. Gives the graph's operands with each replaced by the first
 * node that is equal to it; null if none has a twin.
 */
export function sharedOperands(graph: Graph): Int32Array<ArrayBuffer> | null {
  const { size, inputCount, ops, payloads, starts } = graph;
  const operands = graph.operands.slice(0, starts[size]);
  const known = new DistinctNodes({ ops, payloads, starts, operands }, size);
  const firsts = new Int32Array(size);
  for (let input = 0; input < inputCount; input++) firsts[input] = input;
  let hasTwins = false;
  for (let node = inputCount; node < size; node++) {
    let latest = -1;
    for (let at = starts[node], end = starts[node + 1]; at < end; at++) {
      const operand = (operands[at] = firsts[operands[at]]);
      if (operand > latest) latest = operand;
    }
    // Error values are all NaN here, yet differ.
    const first =
      latest >= 0 ? known.near(latest, node) : Number.isNaN(payloads[node]) ? node : known.byHash(node);
    firsts[node] = first;
    if (first !== node) hasTwins = true;
  }
  return hasTwins ? operands : null;
}

/**
 * As `sharedOperands`, for a graph that as written differs from an earlier one only in the `changed` constants.
 * If each of those has the twins that it had, so has every node.
 */
export function sharedOperandsAfter(
  graph: Graph,
  earlier: Graph,
  changed: readonly number[],
): Int32Array<ArrayBuffer> | null {
  const keepsTwins = (node: number) => {
    const twins = twinsOfConstant(node, earlier);
    return twins !== null && twins === twinsOfConstant(node, graph);
  };
  if (changed.length > FEW || !changed.every(keepsTwins)) return sharedOperands(graph);
  return earlier.asWritten === earlier ? null : earlier.operands.slice(0, graph.starts[graph.size]);
}

/** The constants with a node's number, as a text; null if more than a few nodes have that payload. */
function twinsOfConstant(node: number, { size, ops, payloads }: Graph): string | null {
  const numbers = payloads.subarray(0, size);
  const found: number[] = [];
  for (let at = numbers.indexOf(numbers[node]); at >= 0; at = numbers.indexOf(numbers[node], at + 1))
    if (found.push(at) > FEW) return null;
  return found.filter((at) => ops[at] === Op.Constant).join();
}

/** A set of nodes. Each method adds a node unless it has one that is equal, and gives the one that it then has. */
class DistinctNodes {
  /** Both tables are open-addressed, and hold node + 1. */
  private readonly nearby: Int32Array;
  private hashed = new Int32Array(64);
  private hashedCount = 0;

  constructor(
    private readonly nodes: Nodes,
    size: number,
  ) {
    this.nearby = new Int32Array(size + NEARBY);
  }

  /** Twins have the same latest operand. To look there keeps to memory that was just used, as a hash does not. */
  near(latest: number, node: number): number {
    const { nearby } = this;
    for (let place = latest; place < latest + NEARBY; place++) {
      if (nearby[place] === 0) nearby[place] = node + 1;
      else if (!this.areEqual(node, nearby[place] - 1)) continue;
      return nearby[place] - 1;
    }
    return this.byHash(node);
  }

  byHash(node: number): number {
    const { hashed } = this;
    let place = this.hashOf(node) >>> (Math.clz32(hashed.length) + 1);
    for (; hashed[place] !== 0; place = (place + 1) & (hashed.length - 1))
      if (this.areEqual(node, hashed[place] - 1)) return hashed[place] - 1;
    hashed[place] = node + 1;
    if (2 * ++this.hashedCount > hashed.length) this.grow();
    return node;
  }

  private grow(): void {
    const old = this.hashed;
    this.hashed = new Int32Array(4 * old.length);
    this.hashedCount = 0;
    for (let place = 0; place < old.length; place++) if (old[place] !== 0) this.byHash(old[place] - 1);
  }

  private hashOf(node: number): number {
    const { ops, payloads, starts, operands } = this.nodes;
    const first = starts[node];
    bits[0] = payloads[node] + 0;
    let hash = mixed(mixed(ops[node], words[0]), words[1]);
    if (commutes(ops[node])) {
      const a = operands[first];
      const b = operands[first + 1];
      hash = mixed(mixed(hash, Math.min(a, b)), Math.max(a, b));
    } else for (let at = first; at < starts[node + 1]; at++) hash = mixed(hash, operands[at]);
    return mixed(hash, 0);
  }

  private areEqual(node: number, other: number): boolean {
    const { ops, payloads, starts, operands } = this.nodes;
    if (ops[node] !== ops[other] || payloads[node] !== payloads[other]) return false;
    const a = starts[node];
    const b = starts[other];
    const count = starts[node + 1] - a;
    if (count !== starts[other + 1] - b) return false;
    if (commutes(ops[node]) && operands[a] === operands[b + 1] && operands[a + 1] === operands[b])
      return true;
    for (let k = 0; k < count; k++) if (operands[a + k] !== operands[b + k]) return false;
    return true;
  }
}
