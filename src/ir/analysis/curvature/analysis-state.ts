import type { Graph } from "../../graph.js";
import { grown } from "../../grown.js";
import { type AbstractValue, linear } from "./abstract-value.js";
import type { AffineExpansion } from "../affine.js";

const CONVEX_DOMAIN = 1;
const TOTAL = 2;
const SMOOTH = 4;
const CONVEX = 8;
const CONCAVE = 16;

/** The facts found so far about each node of a graph, packed. Of a linear node only the range is kept. */
export class AnalysisState {
  readonly lows: Float64Array;
  readonly highs: Float64Array;
  /** Few nodes are curved, so their pairs of roots are kept close together. Each has its pair's place, or 0. */
  private readonly places: Int32Array;
  private roots = new Float64Array(64);
  private lastPlace = 0;
  private readonly flags: Uint8Array;

  constructor(
    readonly graph: Graph,
    readonly sums: AffineExpansion,
  ) {
    // So each constant has its range already.
    this.lows = graph.payloads.slice(0, graph.size);
    this.highs = this.lows.slice();
    this.places = new Int32Array(graph.size);
    this.flags = new Uint8Array(graph.size);
  }

  of(node: number): AbstractValue {
    if (this.sums.isLinear(node)) return linear(this.lows[node], this.highs[node]);
    const flags = this.flags[node];
    return {
      low: this.lows[node],
      high: this.highs[node],
      convexDomain: (flags & CONVEX_DOMAIN) !== 0,
      total: (flags & TOTAL) !== 0,
      smooth: (flags & SMOOTH) !== 0,
      convex: (flags & CONVEX) !== 0,
      concave: (flags & CONCAVE) !== 0,
      convexRoot: this.roots[this.places[node]],
      concaveRoot: this.roots[this.places[node] + 1],
    };
  }

  ofOperand(node: number, position: number): AbstractValue {
    return this.of(this.graph.operand(node, position));
  }

  isConvexOrConcave(node: number): boolean {
    return this.sums.isLinear(node) || (this.flags[node] & (CONVEX | CONCAVE)) !== 0;
  }

  set(node: number, facts: AbstractValue): void {
    this.lows[node] = facts.low;
    this.highs[node] = facts.high;
    const place = this.placeOf(node);
    this.roots[place] = facts.convexRoot;
    this.roots[place + 1] = facts.concaveRoot;
    this.flags[node] =
      (facts.convexDomain ? CONVEX_DOMAIN : 0) |
      (facts.total ? TOTAL : 0) |
      (facts.smooth ? SMOOTH : 0) |
      (facts.convex ? CONVEX : 0) |
      (facts.concave ? CONCAVE : 0);
  }

  /** Takes a curved node's facts from another graph, in which it is the same. */
  takeOver(node: number, from: AnalysisState): void {
    const place = this.placeOf(node);
    this.lows[node] = from.lows[node];
    this.highs[node] = from.highs[node];
    this.roots[place] = from.roots[from.places[node]];
    this.roots[place + 1] = from.roots[from.places[node] + 1];
    this.flags[node] = from.flags[node];
  }

  private placeOf(node: number): number {
    const place = (this.places[node] ||= this.lastPlace += 2);
    if (place + 2 > this.roots.length) this.roots = grown(this.roots, place + 2);
    return place;
  }
}
