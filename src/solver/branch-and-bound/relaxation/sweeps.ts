// Passes at one point: the terms' values, and reverse sweeps that chain their facets into a plane over the inputs.
import type { Plane } from "../../../numerics/cut-program.js";
import { ofDoubles } from "../../../numerics/vectors.js";
import { SUM } from "./linear-rules.js";
import type { Network } from "./network.js";
import { type Edge, middleOf, ROUNDING, type Term } from "./term.js";

/** Stands in for some terms' facets, and keeps its own account of what their tangents leave out. */
export interface Tangents {
  /** As a rule's facet; NaN to decline. */
  take(term: Term, adjoint: number, slopes: Float64Array): number;
}

export class Sweeper {
  /** Passes over the network so far, in terms and edges. A fraction here would make the engine throw its code away. */
  work = 0;
  /** Room for one term's slopes. */
  readonly slopes: Float64Array;
  private readonly point: Float64Array;
  /** Tells the box in which the terms have their own values at that point; −1 once they may have others. */
  private evaluatedIn = -1;
  /** The first term whose value at the present point is out of its range. */
  private firstAstray = 0;
  /** Of the sum that is to be swept: its value, the size of what was rounded, and its last term. */
  private level = NaN;
  private size = NaN;
  private top = -1;

  constructor(private readonly network: Network) {
    this.point = new Float64Array(network.inputs.length);
    this.slopes = new Float64Array(
      network.terms.reduce((most, { edges }) => Math.max(most, edges.length), 1),
    );
  }

  /** Gives every term its value at a point, with each pinned jump on its own stairs. */
  evaluate(point: readonly number[]): void {
    const { terms, size, zero } = this.network;
    if (this.evaluatedIn === zero.changes && this.isAt(point)) return;
    this.moveTo(point);
    this.evaluatedIn = zero.changes;
    this.work += size;
    this.firstAstray = terms.length;
    for (let id = 0; id < terms.length; id++)
      if (!this.evaluateTerm(terms[id]) && id < this.firstAstray) this.firstAstray = id;
  }

  private isAt(point: readonly number[]): boolean {
    for (let j = 0; j < point.length; j++) if (point[j] !== this.point[j]) return false;
    return true;
  }

  /** Follows `evaluate`, and moves each value into its term's range, as facets need. */
  clamp(): void {
    const { terms, size } = this.network;
    this.evaluatedIn = -1;
    this.work += Math.ceil(size * (1 - this.firstAstray / terms.length));
    for (let id = this.firstAstray; id < terms.length; id++) this.clampTerm(terms[id]);
  }

  /** Sets the point, but gives no term its value. */
  moveTo(point: readonly number[]): void {
    this.evaluatedIn = -1;
    for (let j = 0; j < point.length; j++) this.point[j] = point[j];
  }

  /** Gives one term its value, from those of its operands, and moves that into its range. */
  clampTerm(term: Term): void {
    if (this.evaluateTerm(term)) return;
    const { value, lo, hi } = term;
    term.value = value < lo ? lo : value > hi ? hi : middleOf(term);
    term.overshoot = value - term.value || 0;
  }

  /** False if the value is out of the term's range. */
  private evaluateTerm(term: Term): boolean {
    const { id, edges } = term;
    for (let at = 0; at < edges.length; at++) {
      const edge = edges[at];
      edge.value = edge.scale * edge.term.value + edge.offset;
    }
    const count = this.point.length;
    const value = id > count ? term.rule.value(term) : id < count ? this.point[id] : 0;
    term.value = value;
    term.overshoot = 0;
    return (value >= term.lo && value <= term.hi) || term.lo > term.hi;
  }

  /** Adds a multiple of an edge to the sum that the next sweep is for. */
  seed(edge: Edge, weight: number): this {
    if (this.top < 0) this.level = this.size = 0;
    this.level += weight * edge.read();
    this.size += Math.abs(weight) * (Math.abs(edge.value) + edge.size);
    edge.term.adjoint += weight * edge.scale;
    this.top = Math.max(this.top, edge.term.id);
    return this;
  }

  /**
   * A plane under the seeds' sum, wherever the box is still in question; its level is −Infinity if there is none.
   * With `blames`, each term's blame grows by that much for each unit that it gives away.
   */
  under(blames = 0, tangents: Tangents | null = null): Plane {
    const { terms, inputs } = this.network;
    this.work += this.top >> 3;
    for (let id = this.top; id > inputs.length; id--)
      if (terms[id].adjoint !== 0) this.chainFacet(terms[id], blames, tangents);
    return this.collect(this.level - ROUNDING * this.size);
  }

  private chainFacet(term: Term, blames: number, tangents: Tangents | null): void {
    const { slopes } = this;
    const { adjoint, edges } = term;
    term.adjoint = 0;
    this.work += 2 + edges.length;
    let facet = tangents ? tangents.take(term, adjoint, slopes) : NaN;
    if (Number.isNaN(facet)) {
      if (term.rule !== SUM) for (let at = 0; at < edges.length; at++) slopes[at] = 0;
      facet = term.rule.facet(term, adjoint > 0 ? 1 : -1, slopes);
    }
    const loss = Number.isFinite(facet) ? adjoint * (term.value - facet) : Infinity;
    this.level -= loss;
    if (blames) term.blame += blames * Math.max(0, loss + adjoint * term.overshoot);
    if (loss === Infinity) return;
    let size = Math.abs(facet);
    for (let at = 0; at < edges.length; at++) {
      const slope = slopes[at];
      if (slope === 0) continue;
      const edge = edges[at];
      edge.term.adjoint += adjoint * slope * edge.scale;
      size += Math.abs(slope) * (Math.abs(edge.value) + edge.size);
    }
    this.size += Math.abs(adjoint) * size;
  }

  /** The tangent of an edge at the present point, and the size of all that was rounded on the way. It is exact unless an infinite slope had to be left out. */
  tangent(root: Edge): Plane & { size: number; isExact: boolean } {
    const { terms, inputs } = this.network;
    this.seed(root, 1);
    this.work += this.top >> 3;
    let isExact = true;
    for (let id = this.top; id > inputs.length; id--)
      if (terms[id].adjoint !== 0 && !this.chainGradient(terms[id])) isExact = false;
    const { slopes, anchor, level } = this.collect(this.level);
    return { slopes, anchor, level, size: this.size, isExact };
  }

  /** False if a slope was left out. */
  private chainGradient(term: Term): boolean {
    const { slopes } = this;
    const { adjoint, operands } = term;
    term.adjoint = 0;
    this.work += 2 + operands.length;
    for (let at = 0; at < operands.length; at++) slopes[at] = 0;
    term.rule.gradient(term, slopes);
    let isExact = true;
    for (let at = 0; at < operands.length; at++) {
      const edge = operands[at];
      const weight = adjoint * slopes[at];
      if (edge.scale === 0 || weight === 0) continue;
      if (Number.isFinite(weight)) {
        edge.term.adjoint += weight * edge.scale;
        this.size += Math.abs(weight) * (Math.abs(edge.value) + edge.size);
      } else isExact = false;
    }
    return isExact;
  }

  private collect(level: number): Plane {
    const { inputs, zero } = this.network;
    const slopes = ofDoubles(inputs.length);
    const anchor = ofDoubles(inputs.length);
    let sum = level;
    for (let j = 0; j < inputs.length; j++) {
      const input = inputs[j];
      sum += slopes[j] = input.adjoint;
      anchor[j] = input.value;
      input.adjoint = 0;
    }
    zero.adjoint = 0;
    this.top = -1;
    const exists = Number.isFinite(sum);
    return { slopes: exists ? slopes : slopes.fill(0), anchor, level: exists ? level : -Infinity };
  }
}
