// Passes at one point: the terms' values, and reverse sweeps that chain their facets into a plane over the inputs.
import type { Plane } from "../../../numerics/cut-program.js";
import { PRODUCT, QUOTIENT } from "./curved-rules.js";
import { enclose } from "./propagation.js";
import type { Network } from "./network.js";
import { type Edge, middleOf, ROUNDING, type Side, type Term } from "./term.js";

/** A quantity to bound: a weighted sum of edges. */
export type Seeds = readonly (readonly [Edge, number])[];

/** Carrying affine bounds forward costs as much again for each input, which only pays for a few. */
const MOST_AFFINE_INPUTS = 12;
/** An affine range is rebuilt by reverse sweeps when this share of its width is error that has piled up. */
const PILED_UP = 0.2;
/** Errors only pile up over many products. */
const DEEP = 5;

export class Sweeper {
  /** Passes over the network so far, in terms and edges. */
  work = 0;
  /** Whether some value at the present point had to be moved into its range. */
  wasClamped = false;
  private point: readonly number[] = [];
  private readonly slopes: Float64Array;
  /** For each term whose range matters to a curve: the planes under and over it, each as slopes and a level. */
  private readonly affine: (Float64Array | null)[];
  private readonly isDeep: boolean[];
  readonly hasAffine: boolean;

  constructor(private readonly network: Network) {
    const { terms, inputs } = network;
    this.slopes = new Float64Array(terms.reduce((most, { edges }) => Math.max(most, edges.length), 1));
    const feedsCurve = terms.map(() => false);
    const isCurve = (term: Term) =>
      term.operator !== null || term.stairs !== null || term.edges !== term.operands;
    for (let id = terms.length - 1; id >= 0; id--)
      if (feedsCurve[id] || isCurve(terms[id]))
        for (const { term } of terms[id].edges) feedsCurve[term.id] = true;
    const mixes = ({ id, isLinear, operands }: Term) =>
      feedsCurve[id] && !isLinear && operands.filter(({ scale }) => scale !== 0).length > 1;
    this.hasAffine = inputs.length <= MOST_AFFINE_INPUTS && terms.some(mixes);
    this.affine = terms.map(({ id }) =>
      this.hasAffine && feedsCurve[id] ? new Float64Array(2 * inputs.length + 2) : null,
    );
    const depth: number[] = [];
    for (const term of terms)
      depth.push(
        term.operands.reduce((most, edge) => Math.max(most, depth[edge.term.id]), 0) +
          Number(term.rule === PRODUCT || term.rule === QUOTIENT),
      );
    this.isDeep = terms.map((term) => depth[term.id] >= DEEP && !isCurve(term));
  }

  /**
   * Gives every term its value at a point, with each pinned jump on its own stairs.
   * @param clamps moves each into its range, as facets need.
   */
  evaluate(point: readonly number[], clamps: boolean): void {
    this.point = point;
    this.wasClamped = false;
    this.work += this.network.size;
    for (const term of this.network.terms) this.evaluateTerm(term, clamps);
  }

  private evaluateTerm(term: Term, clamps: boolean): void {
    for (const edge of term.edges) edge.read();
    const { id, lo, hi } = term;
    const value =
      id < this.point.length ? this.point[id] : id === this.point.length ? 0 : term.rule.value(term);
    term.value = value;
    term.overshoot = 0;
    if ((value >= lo && value <= hi) || lo > hi) return;
    this.wasClamped = true;
    if (!clamps) return;
    term.value = value < lo ? lo : value > hi ? hi : middleOf(term);
    term.overshoot = value - term.value || 0;
  }

  /**
   * A plane under the seeds' sum, wherever the box is still in question; its level is −Infinity if there is none.
   * With `blames`, each term's blame grows by that much for each unit that it gives away.
   */
  under(seeds: Seeds, blames = 0): Plane {
    const { terms, inputs } = this.network;
    const { slopes } = this;
    let [level, size, top] = this.seed(seeds);
    for (; top > inputs.length; top--) {
      const term = terms[top];
      const { adjoint, edges } = term;
      if (adjoint === 0) continue;
      term.adjoint = 0;
      this.work += 2 + edges.length;
      const side = adjoint > 0 ? 1 : -1;
      for (let at = 0; at < edges.length; at++) slopes[at] = 0;
      const facet = term.rule.facet(term, side, slopes);
      const loss = Number.isFinite(facet) ? adjoint * (term.value - facet) : Infinity;
      level -= loss;
      if (blames) term.blame += blames * Math.max(0, loss + adjoint * term.overshoot);
      if (loss === Infinity) continue;
      let own = Math.abs(facet);
      for (let at = 0; at < edges.length; at++) {
        if (slopes[at] === 0) continue;
        const edge = edges[at];
        edge.term.adjoint += adjoint * slopes[at] * edge.scale;
        own += Math.abs(slopes[at]) * (Math.abs(edge.value) + edge.size);
      }
      size += Math.abs(adjoint) * own;
    }
    return this.collect(level - ROUNDING * size);
  }

  /** The tangent of an edge at the present point, and the size of all that was rounded on the way. It is exact unless an infinite slope had to be left out. */
  tangent(root: Edge): Plane & { size: number; isExact: boolean } {
    const { terms, inputs } = this.network;
    const { slopes } = this;
    const [level, , last] = this.seed([[root, 1]]);
    let size = Math.abs(root.value) + root.size;
    let isExact = true;
    for (let id = last; id > inputs.length; id--) {
      const term = terms[id];
      const { adjoint, operands } = term;
      if (adjoint === 0) continue;
      term.adjoint = 0;
      this.work += 2 + operands.length;
      slopes.fill(0, 0, operands.length);
      term.rule.gradient(term, slopes);
      operands.forEach((edge, at) => {
        const weight = adjoint * slopes[at];
        if (edge.scale === 0 || weight === 0) return;
        if (!Number.isFinite(weight)) return void (isExact = false);
        edge.term.adjoint += weight * edge.scale;
        size += Math.abs(weight) * (Math.abs(edge.value) + edge.size);
      });
    }
    return { ...this.collect(level), size, isExact };
  }

  private seed(seeds: Seeds): [level: number, size: number, top: number] {
    let [level, size, top] = [0, 0, 0];
    for (const [edge, weight] of seeds) {
      level += weight * edge.read();
      size += Math.abs(weight) * (Math.abs(edge.value) + edge.size);
      edge.term.adjoint += weight * edge.scale;
      top = Math.max(top, edge.term.id);
    }
    this.work += top >> 3;
    return [level, size, top];
  }

  private collect(level: number): Plane {
    const { inputs, zero } = this.network;
    const slopes = new Float64Array(inputs.length);
    let sum = level;
    for (let at = 0; at < inputs.length; at++) {
      sum += slopes[at] = inputs[at].adjoint;
      inputs[at].adjoint = 0;
    }
    zero.adjoint = 0;
    const anchor = inputs.map(({ value }) => value);
    return Number.isFinite(sum)
      ? { slopes, anchor, level }
      : { slopes: slopes.fill(0), anchor, level: -Infinity };
  }

  /** A forward pass that also bounds each term between two planes, which see where its parts cancel. */
  encloseAffinely(centre: readonly number[]): boolean {
    const { terms, inputs, size } = this.network;
    const count = inputs.length;
    this.point = centre;
    this.work += size * (3 + (count >> 1));
    for (const term of terms) {
      if (!enclose(term)) return false;
      const planes = this.affine[term.id];
      if (!planes) continue;
      this.evaluateTerm(term, true);
      planes.fill(0);
      if (term.id < count) {
        planes[term.id] = planes[count + 1 + term.id] = 1;
        planes[count] = planes[2 * count + 1] = term.value;
        continue;
      }
      if (term.lo > term.hi) continue;
      this.carry(term, 1, planes);
      this.carry(term, -1, planes);
      if (term.isLinear) continue;
      const [lo, hi] = [this.extreme(planes, 0, 1), this.extreme(planes, count + 1, -1)];
      if (this.isDeep[term.id] && planes[2 * count + 1] - planes[count] > PILED_UP * (hi - lo)) {
        this.rebuild(term, planes);
        term.meet(this.extreme(planes, 0, 1), this.extreme(planes, count + 1, -1));
      }
      term.meet(lo, hi);
      if (term.isNeeded && term.lo > term.hi) return false;
    }
    return true;
  }

  private carry(term: Term, side: Side, planes: Float64Array): void {
    const { slopes } = this;
    const { edges } = term;
    const count = this.network.inputs.length;
    const to = side > 0 ? 0 : count + 1;
    for (let at = 0; at < edges.length; at++) slopes[at] = 0;
    let level = term.rule.facet(term, side, slopes);
    let size = Math.abs(level);
    for (let at = 0; at < edges.length; at++) {
      const edge = edges[at];
      const weight = slopes[at] * edge.scale;
      if (weight === 0) continue;
      const source = this.affine[edge.term.id]!;
      const from = weight * side > 0 ? 0 : count + 1;
      for (let j = 0; j < count; j++) planes[to + j] += weight * source[from + j];
      level += weight * (source[from + count] - edge.term.value);
      size +=
        Math.abs(slopes[at]) * (Math.abs(edge.value) + edge.size) + Math.abs(weight * source[from + count]);
    }
    planes[to + count] = level - side * ROUNDING * size;
    if (Number.isFinite(planes[to + count])) return;
    planes.fill(0, to, to + count);
    planes[to + count] = side > 0 ? term.lo : term.hi;
  }

  private rebuild(term: Term, planes: Float64Array): void {
    const count = this.network.inputs.length;
    for (const side of [1, -1]) {
      const { slopes, level } = this.under([[term.self, side]]);
      const to = side > 0 ? 0 : count + 1;
      for (let j = 0; j < count; j++) planes[to + j] = side * slopes[j];
      planes[to + count] = side * level;
    }
  }

  /** The least (1) or greatest (−1) of a plane over the box. */
  private extreme(planes: Float64Array, from: number, side: Side): number {
    const { inputs } = this.network;
    let end = planes[from + inputs.length];
    let size = Math.abs(end);
    for (let j = 0; j < inputs.length; j++) {
      const slope = planes[from + j];
      if (slope === 0) continue;
      const rise = slope * ((slope * side > 0 ? inputs[j].lo : inputs[j].hi) - inputs[j].value);
      end += rise;
      size += Math.abs(rise);
    }
    return end - side * 2 * ROUNDING * size;
  }
}
