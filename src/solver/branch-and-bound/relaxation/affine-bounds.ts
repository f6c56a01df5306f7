// A forward pass that also bounds each term between two planes, which see where its parts cancel.
import { Backoff } from "../backoff.js";
import { centredFacet, PRODUCT, QUOTIENT } from "./curved-rules.js";
import type { Network } from "./network.js";
import { enclose } from "./propagation.js";
import type { Sweeper } from "./sweeps.js";
import { ROUNDING, type Side, type Term } from "./term.js";

/** Carrying planes forward costs as much again for each input, which only pays for a few. */
const MOST_INPUTS = 12;
/** A term's planes are rebuilt by reverse sweeps when this share of its width is error that has piled up. */
const PILED_UP = 0.2;
/** That has paid if it leaves less than this share of the error. */
const REBUILT = 0.9;
/** Errors only pile up over many products. */
const DEEP = 5;

const isCurve = (term: Term): boolean =>
  term.operator !== null || term.stairs !== null || term.edges !== term.operands;

export class AffineBounds {
  /** Whether the network has few enough inputs, and whether it also has parts that may cancel before a curve. */
  readonly isPossible: boolean;
  readonly isUseful: boolean;
  /** By term: whether its range matters to a curve, and whether it comes after many products. */
  private readonly feedsCurve: Uint8Array;
  private readonly isDeep: Uint8Array;
  /** For each term the plane under it and the one over it, each as its slopes and then its level. */
  readonly planes: Float64Array;
  /** Where the planes have those levels. */
  anchor: readonly number[] = [];
  private readonly count: number;
  private readonly rebuilding = new Backoff(8, 16);

  constructor(
    private readonly network: Network,
    private readonly sweeper: Sweeper,
  ) {
    const { terms, inputs } = network;
    const feedsCurve = (this.feedsCurve = new Uint8Array(terms.length));
    let mixes = false;
    for (let id = terms.length - 1; id >= 0; id--) {
      const term = terms[id];
      if (!feedsCurve[id] && !isCurve(term)) continue;
      for (let at = 0; at < term.edges.length; at++) feedsCurve[term.edges[at].term.id] = 1;
      mixes ||=
        feedsCurve[id] === 1 && !term.isLinear && term.operands.filter(({ scale }) => scale).length > 1;
      // A quotient's bend is in terms of its own move.
      if (term.rule === QUOTIENT) feedsCurve[id] = 1;
    }
    this.count = inputs.length;
    this.isPossible = inputs.length <= MOST_INPUTS;
    this.isUseful = mixes && this.isPossible;
    this.planes = new Float64Array(this.isPossible ? terms.length * (2 * inputs.length + 2) : 0);
    this.isDeep = new Uint8Array(terms.length);
    const depths = new Int32Array(terms.length);
    for (let id = 0; this.isUseful && id < terms.length; id++) {
      const { operands, rule } = terms[id];
      for (let at = 0; at < operands.length; at++) {
        const { term } = operands[at];
        depths[id] = Math.max(depths[id], depths[term.id]);
        // Only an operand passes its error on; a helper is just read for its range.
        if (depths[term.id] >= DEEP && !isCurve(term)) this.isDeep[term.id] = 1;
      }
      if (rule === PRODUCT || rule === QUOTIENT) depths[id]++;
    }
  }

  /** Encloses every term, with planes that are tightest at this point. False if the box is then empty. */
  enclose(centre: readonly number[]): boolean {
    const { network, sweeper, planes, count } = this;
    const { terms } = network;
    sweeper.moveTo((this.anchor = centre));
    sweeper.work += network.size * (3 + (count >> 1));
    for (let id = 0; id < terms.length; id++) {
      const term = terms[id];
      if (!enclose(term)) return false;
      if (!this.feedsCurve[id]) continue;
      sweeper.clampTerm(term);
      const under = id * (2 * count + 2);
      const over = under + count + 1;
      for (let at = under; at <= over + count; at++) planes[at] = 0;
      if (id < count) {
        planes[under + id] = planes[over + id] = 1;
        planes[under + count] = planes[over + count] = term.value;
        continue;
      }
      if (term.lo > term.hi) continue;
      this.carry(term, 1, under);
      this.carry(term, -1, over);
      if (term.isLinear) continue;
      const lo = this.extreme(under, 1);
      const hi = this.extreme(over, -1);
      const error = planes[over + count] - planes[under + count];
      if (this.isDeep[id] && error > PILED_UP * (hi - lo) && this.rebuilding.isDue()) {
        this.rebuild(term, 1, under);
        this.rebuild(term, -1, over);
        term.meet(this.extreme(under, 1), this.extreme(over, -1));
        if (planes[over + count] - planes[under + count] < REBUILT * error) this.rebuilding.hasPaid();
      }
      term.meet(lo, hi);
      if (term.isNeeded && term.lo > term.hi) return false;
    }
    return true;
  }

  /** Where a term's planes start; −1 if it has none. */
  startOf({ id, lo, hi }: Term): number {
    return this.feedsCurve[id] && lo <= hi ? id * (2 * this.count + 2) : -1;
  }

  /** Chains a term's facet with its edges' planes. */
  private carry(term: Term, side: Side, to: number): void {
    const { planes, count } = this;
    const { slopes } = this.sweeper;
    const { edges } = term;
    let level = centredFacet(term, side, slopes);
    if (!Number.isFinite(level)) {
      for (let at = 0; at < edges.length; at++) slopes[at] = 0;
      level = term.rule.facet(term, side, slopes);
    }
    let size = Math.abs(level);
    for (let at = 0; at < edges.length; at++) {
      const edge = edges[at];
      const slope = slopes[at];
      const weight = slope * edge.scale;
      if (weight === 0) continue;
      const from = (2 * edge.term.id + (weight > 0 === side > 0 ? 0 : 1)) * (count + 1);
      for (let j = 0; j < count; j++) planes[to + j] += weight * planes[from + j];
      const source = planes[from + count];
      level += weight * (source - edge.term.value);
      size += Math.abs(slope) * (Math.abs(edge.value) + edge.size) + Math.abs(weight * source);
    }
    level -= side * ROUNDING * size;
    if (!Number.isFinite(level)) {
      for (let j = 0; j < count; j++) planes[to + j] = 0;
      level = side > 0 ? term.lo : term.hi;
    }
    planes[to + count] = level;
  }

  private rebuild(term: Term, side: Side, to: number): void {
    const { planes, count } = this;
    const { slopes, level } = this.sweeper.seed(term.self, side).under();
    for (let j = 0; j < count; j++) planes[to + j] = side * slopes[j];
    planes[to + count] = side * level;
  }

  /** The least (1) or greatest (−1) of a plane over the box. */
  private extreme(from: number, side: Side): number {
    const { planes, count } = this;
    const { inputs } = this.network;
    let end = planes[from + count];
    let size = Math.abs(end);
    for (let j = 0; j < count; j++) {
      const slope = planes[from + j];
      if (slope === 0) continue;
      const input = inputs[j];
      const rise = slope * ((slope > 0 === side > 0 ? input.lo : input.hi) - input.value);
      end += rise;
      size += Math.abs(rise);
    }
    return end - side * 2 * ROUNDING * size;
  }
}
