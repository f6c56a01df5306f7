import { type Graph, isLeaf, Op, type WeightedNode } from "../graph.js";
import type { Combination } from "./combination.js";
import { NodeQueue } from "./node-queue.js";
import { type Difference, Usage } from "./usage.js";

/** The node only adds its operands, or scales one by a constant. */
const SUM = 1;
const LINEAR = 2;
/** A sum too long to open on every use. It is kept ready if it is linear in a few inputs, and else left shut. */
const LONG = 4;

const LONGEST_WALK = 64;
const MOST_KEPT = 16;
/** A weight that fades down a long column is dropped before underflow takes its digits. */
const FADED = 1e-250;

/** The graph's weighted sums, however they are nested, multiplied out into their terms on request. */
export class AffineExpansion {
  /** How many nodes all expansions have visited. */
  visits = 0;
  private readonly kinds: Uint8Array;
  private readonly walks: Uint8Array;
  private readonly kept = new Map<number, Combination>();
  private readonly queue: NodeQueue;

  constructor(
    private readonly graph: Graph,
    usage: Uint8Array = new Uint8Array(graph.size).fill(Usage.Used),
  ) {
    this.kinds = new Uint8Array(graph.size);
    this.walks = new Uint8Array(graph.size);
    this.queue = new NodeQueue(graph.size);
    this.classify(usage);
  }

  isSum(node: number): boolean {
    return (this.kinds[node] & SUM) !== 0;
  }

  /** Linear in the inputs, with a value everywhere. */
  isLinear(node: number): boolean {
    return (this.kinds[node] & LINEAR) !== 0;
  }

  /**
   * The terms of left − right, in bounded time: a long sum may be left as one term.
   * @param lastShut leaves every sum up to this node as one term too.
   */
  expand(left: number, right?: number, lastShut = -1): Combination {
    return this.multiplyOut({ left, right }, false, lastShut);
  }

  /** Likewise, but null unless every term is an input. */
  expandLinear(left: number, right?: number): Combination | null {
    if (!this.isLinear(left) || (right !== undefined && !this.isLinear(right))) return null;
    const result = this.expand(left, right);
    return this.isOfInputs(result) ? result : null;
  }

  /** The terms of a difference, none of them a sum. */
  expandFully(difference: Difference): Combination {
    return this.multiplyOut(difference, true);
  }

  /**
   * The terms of a weighted sum, in the graph's order. A curved term stays though its weight is 0, since it still
   * decides where the sum has a value.
   */
  expandSum(sum: readonly WeightedNode[]): { terms: WeightedNode[]; constant: number } {
    const result = noTerms();
    for (const { node, weight } of sum) this.give(result, node, weight);
    const { nodes, weights, constant } = this.handDown(result, true, true);
    return { terms: nodes.map((node, k) => ({ node, weight: weights[k] })).reverse(), constant };
  }

  private classify(usage: Uint8Array): void {
    const { kinds, walks } = this;
    const { ops, payloads, starts, operands } = this.graph;
    for (let node = 0; node < usage.length; node++) {
      if (usage[node] === Usage.Unused) continue;
      const op = ops[node];
      walks[node] = 1;
      if (isLeaf(op)) kinds[node] = Number.isFinite(payloads[node]) ? LINEAR : 0;
      if (isLeaf(op) || !(op === Op.Add || op === Op.Subtract || this.onlyAddsOrScales(node, op))) continue;
      let linear = LINEAR;
      let walk = 1;
      for (let at = starts[node], end = op === Op.IfError ? at + 1 : starts[node + 1]; at < end; at++) {
        linear &= kinds[operands[at]];
        walk += walks[operands[at]];
      }
      kinds[node] = SUM | linear;
      if (walk > LONGEST_WALK) this.shorten(node);
      else walks[node] = walk;
    }
  }

  private onlyAddsOrScales(node: number, op: Op): boolean {
    switch (op) {
      case Op.Negate:
      case Op.Sum:
        return true;
      case Op.Multiply:
        return Number.isFinite(this.constantAt(node, 0)) || Number.isFinite(this.constantAt(node, 1));
      case Op.Divide:
        return Number.isFinite(1 / this.constantAt(node, 1));
      case Op.Power:
        return this.constantAt(node, 1) === 1;
      case Op.Max:
      case Op.Min:
        return this.graph.operandCount(node) === 1;
      case Op.IfError:
        return this.isLinear(this.graph.operand(node, 0));
      default:
        return false;
    }
  }

  /** The operand's value if it is a constant, and otherwise NaN. */
  constantAt(node: number, position: number): number {
    const { ops, payloads, starts, operands } = this.graph;
    const operand = operands[starts[node] + position];
    return ops[operand] === Op.Constant ? payloads[operand] : NaN;
  }

  /** Without this, each row of a running total would walk back through all the rows before it. */
  private shorten(node: number): void {
    if (this.isLinear(node)) {
      const terms = this.expand(node);
      if (terms.nodes.length <= MOST_KEPT && this.isOfInputs(terms)) this.kept.set(node, terms);
    }
    this.kinds[node] |= LONG;
  }

  private isOfInputs({ nodes }: Combination): boolean {
    return nodes.every((node) => this.graph.op(node) === Op.Input);
  }

  private multiplyOut({ left, right }: Difference, opensLong: boolean, lastShut = -1): Combination {
    const result = noTerms();
    if (left !== undefined) this.give(result, left, 1);
    if (right !== undefined) this.give(result, right, -1);
    return this.handDown(result, opensLong, false, lastShut);
  }

  /** Hands weights down from users to operands, so that a shared node is opened once. */
  private handDown(
    result: Combination,
    opensLong: boolean,
    keepsCurved: boolean,
    lastShut = -1,
  ): Combination {
    const { queue, kinds } = this;
    for (let node = queue.take(); node >= 0; node = queue.take()) {
      const { size } = queue;
      const weight = cancels(queue.weight, size) ? 0 : queue.weight;
      this.visits++;
      if (weight === 0 && (!keepsCurved || kinds[node] & LINEAR)) continue;
      const kind = node > lastShut ? kinds[node] : 0;
      const kept = kind & LONG ? this.kept.get(node) : undefined;
      if (kept) this.giveAll(result, kept, weight);
      else if (kind & SUM && (opensLong || !(kind & LONG))) this.open(result, node, weight);
      else {
        result.nodes.push(node);
        result.weights.push(weight);
        result.sizes.push(size);
      }
    }
    if (cancels(result.constant, result.constantSize)) result.constant = 0;
    return result;
  }

  private open(result: Combination, node: number, weight: number): void {
    const { graph } = this;
    const op = graph.op(node);
    if (op === Op.Add || op === Op.Sum || op === Op.Subtract) {
      for (let k = 0, count = graph.operandCount(node); k < count; k++) {
        this.give(result, graph.operand(node, k), op === Op.Subtract && k > 0 ? -weight : weight);
      }
    } else if (op === Op.Multiply) {
      const constant = Number.isFinite(this.constantAt(node, 0)) ? 0 : 1;
      this.give(result, graph.operand(node, 1 - constant), weight * this.constantAt(node, constant));
    } else {
      const divisor = op === Op.Divide ? this.constantAt(node, 1) : op === Op.Negate ? -1 : 1;
      this.give(result, graph.operand(node, 0), weight / divisor);
    }
  }

  private give(result: Combination, node: number, weight: number): void {
    const { ops, payloads } = this.graph;
    if (ops[node] === Op.Constant && Number.isFinite(payloads[node]))
      addConstant(result, weight * payloads[node]);
    else this.queue.add(node, weight);
  }

  private giveAll(result: Combination, terms: Combination, weight: number): void {
    terms.nodes.forEach((node, k) => {
      if (!(Math.abs(terms.weights[k]) < FADED)) this.give(result, node, weight * terms.weights[k]);
    });
    addConstant(result, weight * terms.constant);
  }
}

const noTerms = (): Combination => ({ nodes: [], weights: [], sizes: [], constant: 0, constantSize: 0 });

function addConstant(result: Combination, value: number): void {
  result.constant += value;
  result.constantSize += Math.abs(value);
}

/** 0.1x + 0.2x − 0.3x has no x in it: the 5E-17 that is left would send a linear model off to infinity. */
const cancels = (sum: number, size: number): boolean =>
  size < Infinity && Math.abs(sum) <= Number.EPSILON * size;
