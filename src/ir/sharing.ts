import { type Graph, Op } from "./graph.js";

const bits = new Float64Array(1);
const words = new Int32Array(bits.buffer);

const mixed = (hash: number, word: number): number => Math.imul(hash ^ (hash >>> 15) ^ word, 0x2c1b3c6d);

/**
 * Common-subexpression elimination by value numbering. Gives the graph's operands with each replaced by the first
 * node that is equal to it; null if none has a twin.
 */
export function sharedOperands({
  size,
  ops,
  payloads,
  starts,
  operands: written,
}: Graph): Int32Array<ArrayBuffer> | null {
  const operands = written.slice();
  const firsts = new Int32Array(size);
  const shift = Math.clz32(size) - 1;
  /** An open-addressed table of node + 1. */
  const table = new Int32Array(2 ** (32 - shift));
  const commutes = (node: number) => ops[node] === Op.Add || ops[node] === Op.Multiply;

  function hashOf(node: number): number {
    const first = starts[node];
    bits[0] = payloads[node] + 0;
    let hash = mixed(mixed(ops[node], words[0]), words[1]);
    if (commutes(node)) {
      const a = operands[first];
      const b = operands[first + 1];
      return mixed(mixed(hash, Math.min(a, b)), Math.max(a, b));
    }
    for (let at = first; at < starts[node + 1]; at++) hash = mixed(hash, operands[at]);
    return hash;
  }

  function areEqual(node: number, other: number): boolean {
    const a = starts[node];
    const b = starts[other];
    const count = starts[node + 1] - a;
    if (ops[node] !== ops[other] || payloads[node] !== payloads[other] || count !== starts[other + 1] - b)
      return false;
    if (commutes(node) && operands[a] === operands[b + 1] && operands[a + 1] === operands[b]) return true;
    for (let k = 0; k < count; k++) if (operands[a + k] !== operands[b + k]) return false;
    return true;
  }

  let hasTwins = false;
  for (let node = 0; node < size; node++) {
    for (let at = starts[node]; at < starts[node + 1]; at++) operands[at] = firsts[operands[at]];
    firsts[node] = node;
    // Error values are all NaN here, yet differ.
    if (Number.isNaN(payloads[node])) continue;
    let place = mixed(hashOf(node), 0) >>> shift;
    while (table[place] !== 0 && !areEqual(node, table[place] - 1)) place = (place + 1) & (table.length - 1);
    if (table[place] === 0) table[place] = node + 1;
    else {
      firsts[node] = table[place] - 1;
      hasTwins = true;
    }
  }
  return hasTwins ? operands : null;
}
