// Where to split a box: at what its relaxation gave away most on.
import type { Point } from "../problem.js";
import type { Network } from "./relaxation/network.js";
import { branchTaken, CHOICE, SUM } from "./relaxation/linear-rules.js";
import { CLEAR, placeAt } from "./relaxation/stairs.js";
import type { Term } from "./relaxation/term.js";

/** An input is split at a value, and a jump after one of its stairs. */
export interface Split {
  readonly term: Term;
  readonly at: number;
}

/** The jump that is most to blame and its blame, that of all jumps, and that of all terms. */
interface Blame {
  readonly jump: Term | null;
  readonly jumpBlame: number;
  readonly jumpsBlame: number;
  readonly total: number;
  readonly blamesCurves: boolean;
}

/** Jumps are pinned if they have this share of the blame together, or one has that share alone. */
const JUMPS_SHARE = 0.5;
const JUMP_SHARE = 0.1;
/** A jump of more stairs than this passes on to its operand what its users blame it for. */
const FEW_STAIRS = 8;
/** A range whose ends are further apart than this factor is split by digits. */
const WIDE = 8;
/** An input isn't followed beyond this. */
const FARTHEST = 1e100;
/** Blame for a plane that doesn't exist. */
const ALL_BLAME = 1e6;
/** An id beyond every term's. */
const NONE = 2 ** 29;

/** Both halves of a pin have a value, so it must not lose the points where its jump is an error. */
const canPin = (term: Term): boolean => term.isUndecided && !term.mayFail;

const hasFewStairs = ({ first, last }: Term): boolean => last - first <= FEW_STAIRS;

/** Whether a range holds more than one number, the last digits apart. */
export function canSplit({ lo, hi, unit }: Term): boolean {
  if (lo > FARTHEST || hi < -FARTHEST) return false;
  if (unit) return hi > lo && lo < 2 ** 52 && hi > -(2 ** 52);
  return hi - lo === Infinity || hi - lo > CLEAR * Math.min(Math.abs(lo), Math.abs(hi)) + 1e-290;
}

export class BranchingRule {
  /** For each term, the id of the earliest jump under it that can be pinned. */
  private readonly earliest: Int32Array;
  /** By term: its own blame, the part of its blame that jumps above it have taken, and what it takes as a jump. */
  private readonly own: Float64Array;
  private readonly taken: Float64Array;
  private readonly owed: Float64Array;

  /** @param sizes are the inputs' usual sizes, and `widths` their ranges in the first box. */
  constructor(
    private readonly network: Network,
    private readonly sizes: readonly number[],
    private readonly widths: readonly number[],
  ) {
    const count = network.terms.length;
    this.earliest = new Int32Array(count);
    this.own = new Float64Array(count);
    this.taken = new Float64Array(count);
    this.owed = new Float64Array(count);
  }

  /** Reads the terms' blame and their values at the point. Null if nothing can be split. */
  choose(point: Point): Split | null {
    const { terms } = this.network;
    const { jump, jumpBlame, jumpsBlame, total, blamesCurves } = this.spreadBlame();
    if (jump && (jumpBlame > JUMP_SHARE * total || jumpsBlame > JUMPS_SHARE * total)) return pinOf(jump);

    const fractional = this.mostFractional(point, total);
    const widest = this.widest(total);
    // A fraction is no reason to nibble at a wide range whose curves are to blame.
    const isWideAndCurved =
      blamesCurves && widest?.unit && widest.blame > 0.01 * total && widest.hi - widest.lo > WIDE;
    if (fractional && !(isWideAndCurved && fractional.blame > 0))
      return { term: fractional, at: Math.floor(point[fractional.id]) };
    if (widest) return { term: widest, at: this.cutPoint(widest) };
    const any = jump ?? terms.find(canPin);
    return any ? pinOf(any) : null;
  }

  private mostFractional(point: Point, total: number): Term | null {
    let chosen: Term | null = null;
    let most = 0;
    for (const input of this.network.inputs) {
      const fraction = input.unit ? Math.abs(point[input.id] - Math.round(point[input.id])) : 0;
      const score = fraction > 1e-6 ? fraction * (input.blame + 1e-3 * total + 1e-300) : 0;
      if (!(score > most && canSplit(input))) continue;
      chosen = input;
      most = score;
    }
    return chosen;
  }

  private widest(total: number): Term | null {
    let chosen: Term | null = null;
    let most = -1;
    for (const input of this.network.inputs) {
      const { id, lo, hi } = input;
      if (!canSplit(input)) continue;
      const scale = Math.min(this.widths[id], 4 * (Math.abs(lo) + Math.abs(hi) + this.sizes[id]));
      const width = hi - lo < Infinity ? (hi - lo) / scale : 1;
      const score = width * (input.blame / (total || 1) + 1e-6);
      if (!(score > most)) continue;
      chosen = input;
      most = score;
    }
    return chosen;
  }

  /** Passes each term's blame down to what makes it vary, as far as the inputs. */
  private spreadBlame(): Blame {
    const { terms, inputs } = this.network;
    const { earliest, own, taken, owed } = this;
    let total = 0;
    let blamesCurves = false;
    for (let id = 0; id < terms.length; id++) {
      const term = terms[id];
      const blame = term.blame < ALL_BLAME ? term.blame : ALL_BLAME;
      total += own[id] = term.blame = blame;
      blamesCurves ||= blame > 1e-9 && !term.stairs;
      taken[id] = owed[id] = 0;
      let under = NONE;
      for (let at = 0; at < term.operands.length; at++) {
        const other = earliest[term.operands[at].term.id];
        if (other < under && isLive(term, at)) under = other;
      }
      earliest[id] = under === NONE && canPin(term) ? id : under;
    }
    let jump: Term | null = null;
    let jumpBlame = 0;
    let jumpsBlame = 0;
    for (let id = terms.length - 1; id > inputs.length; id--) {
      const term = terms[id];
      if (term.blame === 0) continue;
      if (earliest[id] !== NONE && term.isUndecided) {
        const share = hasFewStairs(term) ? term.blame - taken[id] : own[id];
        const first = terms[earliest[id]];
        // A switch is best decided from the start of its chain, and a fine rounding where it is.
        const culprit = (hasFewStairs(term) && hasFewStairs(first)) || !canPin(term) ? first : term;
        jumpsBlame += share;
        owed[culprit.id] += share;
        if (owed[culprit.id] > jumpBlame) {
          jump = culprit;
          jumpBlame = owed[culprit.id];
        }
        // What a jump has taken goes on down too, in case an input is split after all. It isn't counted twice.
        taken[id] += share;
      }
      this.handDown(term);
    }
    return { jump, jumpBlame, jumpsBlame, total, blamesCurves };
  }

  /** Shares a term's blame among its operands. */
  private handDown(term: Term): void {
    const { operands, values: weights, blame, id } = term;
    const { taken } = this;
    const isOpenChoice = term.rule === CHOICE && !branchTaken(term);
    let sum = 0;
    for (let at = 0; at < operands.length; at++) {
      const counts = isOpenChoice ? at === 0 : isLive(term, at);
      sum += weights[at] = !counts
        ? 0
        : term.rule === SUM
          ? Math.min(operands[at].hi - operands[at].lo, 1e150)
          : 1;
    }
    for (let at = 0; at < operands.length; at++) {
      if (weights[at] === 0) continue;
      const operand = operands[at].term;
      operand.blame += (blame * weights[at]) / sum;
      taken[operand.id] += (taken[id] * weights[at]) / sum;
    }
  }

  private cutPoint({ id, lo, hi, unit }: Term): number {
    const size = this.sizes[id];
    let at: number;
    if (lo < 0 && hi > 0 && (hi - lo === Infinity || Math.min(-lo, hi) > 0.1 * (hi - lo))) at = 0;
    else if (hi === Infinity) at = beyond(lo, size);
    else if (lo === -Infinity) at = -beyond(-hi, size);
    else if (lo >= 0 && hi > WIDE * Math.max(lo, size)) at = Math.sqrt(Math.max(lo, size)) * Math.sqrt(hi);
    else if (hi <= 0 && -lo > WIDE * Math.max(-hi, size))
      at = -Math.sqrt(Math.max(-hi, size)) * Math.sqrt(-lo);
    else if (lo > 1e-290 && hi > WIDE * lo) at = Math.sqrt(Math.max(lo, 1e-4 * hi) * hi);
    else at = lo / 2 + hi / 2;
    return unit ? Math.min(Math.floor(at), hi - 1) : at;
  }
}

/** Each piece of a tail is longer than the last by a growing factor, so that a few reach any distance. */
const beyond = (end: number, size: number): number =>
  end < size ? 2 * size : end * Math.max(WIDE, Math.sqrt(end / size));

/** Whether an operand varies in the box and counts in it. */
function isLive(term: Term, position: number): boolean {
  if (term.stairs && !term.isUndecided) return false;
  const taken = term.rule === CHOICE ? branchTaken(term) : 0;
  const { term: operand, scale } = term.operands[position];
  return (taken === 0 || taken === position) && operand.lo < operand.hi && scale !== 0;
}

/** Splits next to the point's own stair, on the side of the nearer riser. */
function pinOf(term: Term): Split {
  const { first, last } = term;
  const stairs = term.stairs!;
  const place = placeAt(term);
  const x = term.operands[0].value;
  const isUpperNearer = stairs.end(place) - x < x - stairs.start(place);
  const at = Number.isFinite(place) ? (isUpperNearer ? place : place - 1) : 0;
  return { term, at: Math.min(Math.max(at, first), last - 1) };
}
