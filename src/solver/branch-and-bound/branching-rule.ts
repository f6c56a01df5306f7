// Where to split a box: at what its relaxation gave away most on.
import type { Point } from "../problem.js";
import type { Network } from "./relaxation/network.js";
import { branchTaken, CHOICE, SUM } from "./relaxation/linear-rules.js";
import { CLEAR, placeAt } from "./relaxation/stairs.js";
import type { Edge, Term } from "./relaxation/term.js";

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
  /** For each term, the earliest jump under it that can be pinned. */
  private readonly earliest: (Term | null)[];

  /** @param sizes are the inputs' usual sizes, and `widths` their ranges in the first box. */
  constructor(
    private readonly network: Network,
    private readonly sizes: readonly number[],
    private readonly widths: readonly number[],
  ) {
    this.earliest = network.terms.map(() => null);
  }

  /** Reads the terms' blame and their values at the point. Null if nothing can be split. */
  choose(point: Point): Split | null {
    const { terms } = this.network;
    const { jump, jumpBlame, jumpsBlame, total, blamesCurves } = this.spreadBlame();
    if (jump && (jumpBlame > JUMP_SHARE * total || jumpsBlame > JUMPS_SHARE * total)) return pinOf(jump);

    const [fractional, widest] = [this.mostFractional(point, total), this.widest(total)];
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
    let [chosen, most] = [null as Term | null, 0];
    for (const input of this.network.inputs) {
      const fraction = input.unit ? Math.abs(point[input.id] - Math.round(point[input.id])) : 0;
      const score = fraction > 1e-6 ? fraction * (input.blame + 1e-3 * total + 1e-300) : 0;
      if (score > most && canSplit(input)) [chosen, most] = [input, score];
    }
    return chosen;
  }

  private widest(total: number): Term | null {
    let [chosen, most] = [null as Term | null, -1];
    for (const input of this.network.inputs) {
      const { id, lo, hi } = input;
      if (!canSplit(input)) continue;
      const scale = Math.min(this.widths[id], 4 * (Math.abs(lo) + Math.abs(hi) + this.sizes[id]));
      const width = hi - lo < Infinity ? (hi - lo) / scale : 1;
      const score = width * (input.blame / (total || 1) + 1e-6);
      if (score > most) [chosen, most] = [input, score];
    }
    return chosen;
  }

  /** Passes each term's blame down to what makes it vary, as far as the inputs. */
  private spreadBlame(): Blame {
    const { terms, inputs } = this.network;
    const { earliest } = this;
    let total = 0;
    const own = terms.map((term) => {
      total += term.blame = term.blame < ALL_BLAME ? term.blame : ALL_BLAME;
      const under = liveOperands(term).reduce<Term | null>((first, { term: { id } }) => {
        const other = earliest[id];
        return other && (!first || other.id < first.id) ? other : first;
      }, null);
      earliest[term.id] = under ?? (canPin(term) ? term : null);
      return term.blame;
    });
    const blamesCurves = own.some((blame, id) => blame > 1e-9 && !terms[id].stairs);
    const blames = new Map<Term, number>();
    // What a jump has taken goes on down too, in case an input is split after all. It isn't counted twice.
    const taken = terms.map(() => 0);
    for (let id = terms.length - 1; id > inputs.length; id--) {
      const term = terms[id];
      if (term.blame === 0) continue;
      if (term.isUndecided && earliest[id]) {
        const share = hasFewStairs(term) ? term.blame - taken[id] : own[id];
        // A switch is best decided from the start of its chain, and a fine rounding where it is.
        const isChain = hasFewStairs(term) && hasFewStairs(earliest[id]!);
        const culprit = isChain || !canPin(term) ? earliest[id]! : term;
        blames.set(culprit, (blames.get(culprit) ?? 0) + share);
        taken[id] += share;
      }
      const operands = term.rule === CHOICE && !branchTaken(term) ? [term.operands[0]] : liveOperands(term);
      const weights = operands.map(({ lo, hi }) => (term.rule === SUM ? Math.min(hi - lo, 1e150) : 1));
      const sum = weights.reduce((a, b) => a + b, 0);
      operands.forEach((edge, at) => {
        edge.term.blame += (term.blame * weights[at]) / sum;
        taken[edge.term.id] += (taken[id] * weights[at]) / sum;
      });
    }
    let [jump, jumpBlame, jumpsBlame] = [null as Term | null, 0, 0];
    for (const [term, blame] of blames) {
      jumpsBlame += blame;
      if (blame > jumpBlame) [jump, jumpBlame] = [term, blame];
    }
    return { jump, jumpBlame, jumpsBlame, total, blamesCurves };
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

/** The operands that vary in the box and count in it. */
function liveOperands(term: Term): readonly Edge[] {
  if (term.stairs && !term.isUndecided) return [];
  const taken = term.rule === CHOICE ? branchTaken(term) : 0;
  return (taken ? [term.operands[taken]] : term.operands).filter(
    ({ term: { lo, hi }, scale }) => lo < hi && scale !== 0,
  );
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
