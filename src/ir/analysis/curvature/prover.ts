import type { Cell } from "../../../formula/workbook/address.js";
import { Op } from "../../graph.js";
import { difference } from "./sums-and-products.js";
import { completed, constant, type AbstractValue, isConvexOrConcave } from "./abstract-value.js";
import type { AnalysisState } from "./analysis-state.js";
import { asPieces } from "./pieces.js";
import type { Difference } from "../usage.js";
import { isConvexTogether, isQuadratic, isRanked, isSumOfSquares } from "./regroup.js";
import { factsOf } from "./patterns.js";

export interface Verdict {
  /** Convex within the bounds, and so is the set of points where it has a value. */
  readonly convex: boolean;
  readonly concave: boolean;
  /** Without kinks. Only a hint. */
  readonly smooth: boolean;
  /** The first cell where the proof of convexity stops; null if it goes through. */
  readonly stop: Cell | null;
}

/** Every term is convex, concave, quadratic or an order statistic, so regrouping them may tell more than they do one by one. */
const PROMISING = 1;
const REVIEWED = 2;
/** A user has had its facts worked out again, so they no longer follow from its operands alone. */
const REVISED = 4;
const TAKEN_OVER = 8;

/** Regrouping stops after this many visits per node of the graph, which keeps the whole proof linear in time. */
const VISITS_PER_NODE = 50;
const VISITS_FOR_ANY_GRAPH = 100_000;

/** Works out each node's facts from its operands', and looks harder at an operand only when a user needs it. */
export class Prover {
  /** Whether facts that were taken over have since been revised. What was found from them may not hold any more. */
  hasRevisedOld = false;
  private readonly marks: Uint8Array;

  constructor(readonly known: AnalysisState) {
    this.marks = new Uint8Array(known.graph.size);
  }

  /** In the place of `judge`, for a node that is the same in another graph, as is all that it is calculated from. */
  takeOver(node: number, from: Prover): void {
    this.known.takeOver(node, from.known);
    this.marks[node] = from.marks[node] | TAKEN_OVER;
  }

  wasRevised(node: number): boolean {
    return (this.marks[node] & REVISED) !== 0;
  }

  mayRegroup(): boolean {
    return this.known.sums.visits < VISITS_FOR_ANY_GRAPH + VISITS_PER_NODE * this.known.graph.size;
  }

  /** Looks harder at the operands, where this node needs more of them. */
  private prepare(node: number): void {
    const { known } = this;
    const { graph } = known;
    if (known.sums.isSum(node) || !graph.operator(node)) return;
    if (this.takesRootOfUnknown(node) && this.mayRegroup()) {
      const left = graph.operand(node, 0);
      if (isSumOfSquares(known, known.sums.expandFully({ left }))) {
        this.revise(left, completed({ ...known.of(left), convexRoot: 2 }));
      }
    }
    for (let k = 0; k < graph.operandCount(node); k++) {
      if (this.needsReview(graph.operand(node, k))) this.review(graph.operand(node, k));
    }
  }

  judge(node: number): void {
    const { known } = this;
    this.prepare(node);
    known.set(node, factsOf(known, node));
    const op = known.graph.op(node);
    if (op === Op.Less || op === Op.LessOrEqual || op === Op.Equal) {
      this.marks[node] = REVIEWED;
    } else if (op === Op.If || this.multipliesByCondition(node)) {
      if (!known.isConvexOrConcave(node)) known.set(node, asPieces(known, node, known.of(node)));
      this.marks[node] = REVIEWED;
    } else if (
      isQuadratic(known, node) ||
      isRanked(known, node) ||
      (known.sums.isSum(node) && this.hopelessOperand(node) < 0)
    ) {
      this.marks[node] = PROMISING;
    }
  }

  verdict({ left, right }: Difference): Verdict {
    const sides = [left, right].filter((side) => side !== undefined);
    for (const side of sides) if (this.needsReview(side)) this.review(side);
    const [a, b] = [left, right].map((side) => (side === undefined ? constant(0) : this.known.of(side)));
    let facts = difference(a, b);
    const curvedSides = sides.filter((side) => !this.known.sums.isLinear(side));
    if (
      !isConvexOrConcave(facts) &&
      curvedSides.length === 2 &&
      !sides.some((side) => this.isHopeless(side))
    ) {
      facts = this.regrouped({ left, right }, facts);
    }
    const { convex, concave, smooth } = facts;
    const culprit = a.convex ? right : left;
    return {
      convex,
      concave,
      smooth,
      stop: convex || culprit === undefined ? null : this.stopUnder(culprit),
    };
  }

  private needsReview(node: number): boolean {
    if (this.known.isConvexOrConcave(node) || this.marks[node] & REVIEWED) return false;
    return (this.marks[node] & PROMISING) !== 0 || !this.known.of(node).smooth;
  }

  private review(node: number): void {
    let facts = this.known.of(node);
    if (this.marks[node] & PROMISING) facts = this.regrouped({ left: node }, facts);
    if (!isConvexOrConcave(facts) && !facts.smooth) facts = asPieces(this.known, node, facts);
    this.revise(node, facts);
    this.marks[node] |= REVIEWED;
  }

  private revise(node: number, facts: AbstractValue): void {
    this.known.set(node, facts);
    if (this.marks[node] & TAKEN_OVER) this.hasRevisedOld = true;
    this.marks[node] |= REVISED;
  }

  private regrouped(whole: Difference, facts: AbstractValue): AbstractValue {
    if (!this.mayRegroup()) return facts;
    const terms = this.known.sums.expandFully(whole);
    const convex = isConvexTogether(this.known, terms, 1);
    const concave = !convex && isConvexTogether(this.known, terms, -1);
    return completed({ ...facts, convex, concave });
  }

  private takesRootOfUnknown(node: number): boolean {
    const { graph, sums } = this.known;
    const op = graph.op(node);
    const exponent = op === Op.Sqrt ? 0.5 : op === Op.Power ? sums.constantAt(node, 1) : NaN;
    if (!(exponent >= 0.5 && exponent % 1 > 0) || !(this.marks[graph.operand(node, 0)] & PROMISING))
      return false;
    const base = this.known.ofOperand(node, 0);
    return !base.concave && !(base.convexRoot * exponent >= 1);
  }

  /** As in (x > 100) × (x − 100), which is an IF by another name. */
  private multipliesByCondition(node: number): boolean {
    const { graph, sums } = this.known;
    if (graph.op(node) !== Op.Multiply || sums.isSum(node)) return false;
    return !this.known.ofOperand(node, 0).smooth || !this.known.ofOperand(node, 1).smooth;
  }

  private isHopeless(node: number): boolean {
    return !this.known.isConvexOrConcave(node) && !(this.marks[node] & PROMISING);
  }

  private hopelessOperand(node: number): number {
    return this.findOperand(node, (operand) => this.isHopeless(operand));
  }

  private findOperand(node: number, matches: (operand: number) => boolean): number {
    const { graph } = this.known;
    for (let k = 0, count = graph.operandCount(node); k < count; k++) {
      if (matches(graph.operand(node, k))) return graph.operand(node, k);
    }
    return -1;
  }

  /** Follows unknown curvature down to where it starts. */
  private stopUnder(top: number): Cell | null {
    let cell: Cell | null = null;
    for (let node = top; node >= 0;) {
      cell = this.known.graph.cell(node) ?? cell;
      if (this.known.isConvexOrConcave(node)) break;
      const hopeless = this.hopelessOperand(node);
      node =
        hopeless >= 0
          ? hopeless
          : this.findOperand(node, (operand) => !this.known.isConvexOrConcave(operand));
    }
    return cell;
  }
}
