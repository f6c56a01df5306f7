import { ROUNDOFF } from "../../../numerics/vectors.js";
import type { Bounds, Graph, WeightedNode } from "../../graph.js";
import { finite, isNearTie } from "../../operators/operator.js";
import { type Slots, slotsOf } from "../../slots.js";
import { execute } from "../../vm/execute.js";
import { type Code, Field, FIRST_INPUT, resultCount, WIDTH } from "../../vm/instruction.js";
import { liveNodes } from "../../vm/liveness.js";
import { Machine, sourceOf } from "../../vm/machine.js";
import { schedule } from "../../vm/schedule.js";
import { Edges, type Visit } from "./edges.js";
import { Jacobian } from "./jacobian.js";
import { Partials, type SlotDrift } from "./partials.js";
import { findRoundedSizes } from "./rounded-sizes.js";
import { sweepBack } from "./sweeps.js";

/**
 * Automatic differentiation of some roots, on the instructions that recalculate them. `at` records a point, and the
 * sweeps then read that.
 *
 * At a kink any one node could take either side, but mixed sides needn't give a subgradient: MAX(0,x) − MAX(0,−x)
 * would get the slope 0 at 0. So every tie is broken as it would be a little way along one direction.
 */
export class Derivatives {
  /** How many operations the roots need. */
  readonly size: number;
  private readonly code: Code;
  private readonly machine: Machine;
  private readonly edges: Edges;
  private readonly partials: Partials;
  private readonly placeOfRoot = new Map<number, number>();
  /** The roots' own values, where the slots hold those from beyond an edge. */
  private own: number[] | null = null;
  private readonly adjoints: Slots;
  private drift: SlotDrift | undefined;
  private sizes: Slots | undefined;
  private hasSizes = false;
  /** Whether sweeps at this point must look out for errors. */
  private isWary = false;

  /** @param bounds keep the direction that breaks ties inside the region, which a subgradient there needs. */
  constructor(
    graph: Graph,
    roots: readonly number[],
    private readonly bounds?: Bounds,
  ) {
    const source = sourceOf(graph, roots);
    const inputs = Array.from({ length: graph.inputCount }, (_, input) => input);
    const uses = new Int32Array(source.size);
    const live = liveNodes(source, roots, uses);
    const code = schedule(source, { ...live, outputs: roots, inputs }, uses);
    this.edges = new Edges(source, code);
    this.code = { ...code, slots: slotsOf(this.edges.slotCount, code.slots) };
    this.machine = new Machine(source, this.code, live.nodes, inputs);
    this.partials = new Partials(this.machine);
    this.adjoints = slotsOf(this.edges.resultsEnd);
    this.size = live.nodes.reduce((count, node) => count + +(source.operandCount(node) > 0), 0);
    roots.forEach((root, place) => this.placeOfRoot.set(root, place));
  }

  at(point: ArrayLike<number>): void {
    const { partials, machine } = this;
    const { slots, outputSlots } = this.code;
    this.own = null;
    this.hasSizes = this.isWary = partials.isNearTie = false;
    machine.run(point);
    for (const [at, to] of this.edges.curved) {
      partials.find(at, to, null);
      if (partials.isNearTie) break;
    }
    if (!partials.isNearTie) return;
    const drift = this.aim(point);
    if (!this.breakTies(drift, false)) return;
    // A switch is on its edge. If no root jumps there, it is only a kink, and must take the same side as the rest.
    const own = (this.own = Array.from(outputSlots, (slot) => slots[slot]));
    this.breakTies(drift, true);
    if (outputSlots.every((slot, place) => Math.abs(slots[slot] - own[place]) <= 64 * drift.noise[slot]))
      return;
    machine.run(point);
    this.breakTies(drift, false);
  }

  /** The sheet's own value of a root at the last point; NaN for an error. */
  valueOf(root: number): number {
    return finite(this.own ? this.own[this.placeOfRoot.get(root)!] : this.code.slots[this.slotOf(root)]);
  }

  /**
   * Writes the gradient of a weighted sum of roots, by input. False if there is none: the sum is an error, or is
   * infinitely steep, or passes through an opaque node that gives no differences.
   */
  gradient(terms: readonly WeightedNode[], out: Float64Array | number[]): boolean {
    this.sweep(terms);
    let exists = terms.every(({ node }) => Number.isFinite(this.valueOf(node)));
    for (let input = 0; input < this.code.inputCount; input++) {
      out[input] = this.adjoints[FIRST_INPUT + input];
      exists &&= Number.isFinite(out[input]);
    }
    return exists;
  }

  /** A first-order bound on how far rounding has moved a root's value. A gain smaller than that is no gain. */
  roundingError(root: number): number {
    const { adjoints, code } = this;
    const sizes = (this.sizes ??= slotsOf(this.edges.resultsEnd));
    for (let at = 0; at < code.instructions.length && !this.hasSizes; at += WIDTH)
      findRoundedSizes(code, at, sizes);
    this.hasSizes = true;
    this.sweep([{ node: root, weight: 1 }]);
    let sum = 0;
    for (let slot = FIRST_INPUT + code.inputCount; slot < sizes.length; slot++) {
      const share = Math.abs(adjoints[slot]) * sizes[slot];
      if (share < Infinity) sum += share;
    }
    return ROUNDOFF * sum;
  }

  /** The slopes of some of the roots, at whichever point was last recorded. */
  jacobianOf(roots: readonly number[]): Jacobian {
    const outputs = roots.map((root) => this.slotOf(root));
    return new Jacobian(this.code, this.edges, outputs);
  }

  private slotOf(root: number): number {
    return this.code.outputSlots[this.placeOfRoot.get(root)!];
  }

  private sweep(terms: readonly WeightedNode[]): void {
    const { adjoints, edges } = this;
    const { toClear } = edges;
    for (let at = 0; at < toClear.length; at += 2)
      for (let slot = toClear[at], end = toClear[at + 1]; slot < end; slot++) adjoints[slot] = 0;
    for (const { node, weight } of terms) {
      const slot = this.slotOf(node);
      if (slot < adjoints.length) adjoints[slot] += weight;
    }
    sweepBack(edges, this.code.slots, adjoints, this.isWary);
    for (let input = 0; input < this.code.inputCount && !this.isWary; input++) {
      if (!Number.isNaN(adjoints[FIRST_INPUT + input])) continue;
      this.isWary = true;
      this.sweep(terms);
    }
  }

  /** The rates are in no simple ratio, so that what is tied along this direction is tied along all. */
  private aim(point: ArrayLike<number>): SlotDrift {
    const { bounds } = this;
    const { length } = this.code.slots;
    const drift = (this.drift ??= { rates: slotsOf(length), noise: slotsOf(length), crosses: false });
    for (let input = 0; input < this.code.inputCount; input++) {
      const x = point[input];
      const roomAbove = bounds ? bounds.upper[input] - x : Infinity;
      const roomBelow = bounds ? x - bounds.lower[input] : Infinity;
      const side = roomAbove >= roomBelow ? Math.sign(roomAbove) : -1;
      drift.rates[FIRST_INPUT + input] = side * (1.5 + Math.sin(input * input + 1) / 2);
      drift.noise[FIRST_INPUT + input] = 2 * ROUNDOFF * Math.abs(x);
    }
    return drift;
  }

  /** Finds the partials again, carrying the drift forward with them. Says whether some switch is on its edge. */
  private breakTies(drift: SlotDrift, crosses: boolean): boolean {
    const { code, edges, partials } = this;
    const { instructions, slots } = code;
    const { rates, noise } = drift;
    const inherit: Visit = (result, operand, partial) => {
      if (slots[partial] === 0 || rates[operand] === 0) return;
      rates[result] += slots[partial] * rates[operand];
      noise[result] += Math.abs(slots[partial]) * noise[operand];
    };
    drift.crosses = crosses;
    partials.isOnEdge = false;
    for (let at = 0; at < instructions.length; at += WIDTH) {
      if (crosses) execute(code, this.machine.calls, at, at + WIDTH);
      const to = edges.curved.get(at);
      if (to !== undefined) partials.find(at, to, drift);
      const first = instructions[at + Field.Out];
      const end = first + resultCount(instructions, at);
      findRoundedSizes(code, at, noise);
      for (let slot = first; slot < end; slot++) {
        rates[slot] = 0;
        noise[slot] *= 2 * ROUNDOFF;
      }
      edges.visit(at, at + WIDTH, inherit);
      // Down a long chain this bound can grow far beyond the truth, and would then tie everything.
      for (let slot = first; slot < end; slot++)
        if (!isNearTie(2 * noise[slot], Math.abs(slots[slot]))) noise[slot] = 0;
    }
    return partials.isOnEdge;
  }
}
