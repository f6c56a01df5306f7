import { Op } from "../../graph.js";
import { withMargin } from "./joins.js";
import { type Combination, proportion, type Proportion, ROUNDING } from "../combination.js";
import { completed, type AbstractValue } from "./abstract-value.js";
import type { AnalysisState } from "./analysis-state.js";
import {
  addPieces,
  fixedPiece,
  linearPiece,
  multiplyPieces,
  type Piece,
  scalePiece,
} from "./quadratic-piece.js";

const MOST_VISITS = 200;
const MOST_JOINS = 24;

/**
 * A short formula that is piecewise linear or quadratic in one linear quantity, such as a tariff in tiers or
 * Huber's loss. It is convex if it is continuous, no piece bends down, and the slope never drops at a join.
 */
export function asPieces(known: AnalysisState, node: number, facts: AbstractValue): AbstractValue {
  const walk = new Walk(known, node);
  let after = walk.pieceAt(-Infinity, 1);
  if (!after || !facts.total) return facts;
  const { low, high } = walk;
  const result = { ...facts, convex: true, concave: true, smooth: true };
  const bend = (change: number, rounding: number): void => {
    if (!(change >= -rounding)) result.convex = false;
    if (!(change <= rounding)) result.concave = false;
  };
  for (let t = -Infinity, joins = 0; joins <= MOST_JOINS; joins++) {
    const { nextJoin } = walk;
    if (t < high && nextJoin > low) bend(after.square, 0);
    if (nextJoin === Infinity) return result.convex || result.concave ? completed(result) : facts;
    t = nextJoin;
    const before = walk.pieceAt(t, -1);
    const at = walk.pieceAt(t, 0);
    after = walk.pieceAt(t, 1);
    // Jumps count beyond the range too, since rounding may have moved one just past its end.
    if (!before || !at || !after || !meet(before, at) || !meet(at, after)) return facts;
    if (t <= low || t >= high) continue;
    const turn = slopeAt(after, t) - slopeAt(before, t);
    const rounding = ROUNDING * (slopeSizeAt(after, t) + slopeSizeAt(before, t));
    bend(turn, rounding);
    if (Math.abs(turn) > rounding) result.smooth = false;
  }
  return facts;
}

const meet = (a: Piece, b: Piece): boolean => Math.abs(a.value - b.value) <= ROUNDING * (a.size + b.size);
const slopeAt = (piece: Piece, t: number): number => piece.slope + 2 * piece.square * t;
const slopeSizeAt = (piece: Piece, t: number): number =>
  Math.abs(piece.slope) + Math.abs(2 * piece.square * t);

/** Reads a formula as a function of t, the first linear quantity that it meets. */
class Walk {
  /** The range of t. */
  low = -Infinity;
  high = Infinity;
  /** The first t beyond the last one asked for at which a choice in the formula turns. */
  nextJoin = Infinity;
  private variable: Combination | null = null;
  private readonly links = new Map<number, Proportion | null>();
  private t = 0;
  private side = 0;
  private visits = 0;

  constructor(
    private readonly known: AnalysisState,
    private readonly root: number,
  ) {}

  /** The piece that holds just below t (side −1), at t (0) or just above it (1); null if it is no such formula. */
  pieceAt(t: number, side: number): Piece | null {
    this.t = t;
    this.side = side;
    this.nextJoin = Infinity;
    this.visits = 0;
    return this.read(this.root);
  }

  private read(node: number): Piece | null {
    const { graph, sums, lows, highs } = this.known;
    if (++this.visits > MOST_VISITS) return null;
    if (lows[node] === highs[node]) return fixedPiece(lows[node]);
    if (sums.isLinear(node)) return this.readLinear(node);
    const op = graph.op(node);
    const count = graph.operandCount(node);
    if (op === Op.Call || !graph.operator(node)) return null;
    let piece = this.read(graph.operand(node, 0));
    if (!piece) return null;
    if (op === Op.Negate) return scalePiece(piece, -1);
    if (op === Op.Abs) return this.choose(piece, (sign) => (sign < 0 ? scalePiece(piece!, -1) : piece));
    if (op === Op.If) return this.choose(piece, (sign) => this.read(graph.operand(node, sign === 0 ? 2 : 1)));
    if (op === Op.Steps) return this.readSteps(node, piece);
    if (count === 1) return sums.isSum(node) ? piece : null;
    for (let k = 1; k < count && piece; k++) {
      const next = this.read(graph.operand(node, k));
      piece = next && this.combine(op, piece, next);
    }
    return piece;
  }

  private readSteps(node: number, sought: Piece): Piece | null {
    const { graph, lows, highs } = this.known;
    const steps = graph.steps(node);
    const operand = graph.operand(node, 0);
    const [first, last] = [steps.placeOf(lows[operand]), steps.placeOf(withMargin(highs[operand]))];
    const from = (tier: number): Piece | null =>
      tier === last
        ? fixedPiece(steps.values[tier])
        : this.choose(addPieces(sought, fixedPiece(steps.keys[tier]), -1), (sign) =>
            sign < 0 ? fixedPiece(steps.values[tier]) : from(tier + 1),
          );
    return last - first > MOST_JOINS || steps.values.subarray(first, last + 1).includes(NaN)
      ? null
      : from(first);
  }

  private combine(op: Op, a: Piece, b: Piece): Piece | null {
    switch (op) {
      case Op.Add:
      case Op.Sum:
        return addPieces(a, b, 1);
      case Op.Subtract:
        return addPieces(a, b, -1);
      case Op.Multiply:
        return multiplyPieces(a, b);
      case Op.Divide:
        return b.degree === 0 && b.value !== 0 ? scalePiece(a, 1 / b.value) : null;
      case Op.Power:
        return b.degree === 0 && b.value === 2 ? multiplyPieces(a, a) : null;
      case Op.Max:
      case Op.Min:
        return this.choose(addPieces(a, b, -1), (sign) => (sign > 0 === (op === Op.Max) ? a : b));
      case Op.Less:
      case Op.LessOrEqual:
      case Op.Equal:
        return this.choose(addPieces(a, b, -1), (sign) =>
          fixedPiece(Number(sign === 0 ? op !== Op.Less : sign < 0 && op !== Op.Equal)),
        );
      default:
        return null;
    }
  }

  /** Picks by the sign of a linear piece, and notes where that sign changes. */
  private choose(test: Piece, pick: (sign: number) => Piece | null): Piece | null {
    if (test.degree > 1) return null;
    if (test.slope === 0) return pick(Math.sign(test.constant));
    const zero = -test.constant / test.slope;
    if (!Number.isFinite(zero)) return null;
    if (zero > this.t) this.nextJoin = Math.min(this.nextJoin, zero);
    return pick(Math.sign(test.slope) * (zero === this.t ? this.side : Math.sign(this.t - zero)));
  }

  private readLinear(node: number): Piece | null {
    const { sums, lows, highs } = this.known;
    let link = this.links.get(node);
    if (link === undefined) {
      const terms = sums.expand(node);
      if (!this.variable) [this.variable, this.low, this.high] = [terms, lows[node], highs[node]];
      link = proportion(terms, this.variable);
      this.links.set(node, link);
    }
    return link && linearPiece(link.factor, link.offset, this.t);
  }
}
