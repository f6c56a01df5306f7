// Spatial branch and bound on a sheet's formulas: Levin's region, as a set of boxes.
import type { Evaluation } from "../evaluation.js";
import { descend } from "../local/gradient/descend.js";
import type { Point, Problem, Search, Settings } from "../problem.js";
import { toDigits } from "../snapping.js";
import { type Box, Bounder } from "./bounding.js";
import { BoxLog } from "./box-log.js";
import { Incumbent } from "./incumbent.js";
import { ProofProgress } from "./proof-progress.js";
import { type Network, networkOf } from "./relaxation/network.js";
import { TIE } from "./relaxation/stairs.js";
import { Sweeper } from "./relaxation/sweeps.js";
import { type Brancher, Tree } from "./tree.js";

/** Constraints that miss each other by less than this share are taken to meet, as 0.3333333333333 × 3 and 1 do. */
export const NEAR_MISS = 1e-10;
/** The work after which progress is first judged, and after which six digits will do. */
const FIRST_LOOK = 2e5;
const PATIENCE = 1.5e6;
/** What a split costs besides its passes, in the same units: in any case, and for each input. */
const OVERHEAD = { fixed: 1000, perInput: 400 };
/** How many of a descent's multiplications make one unit. */
const MULTIPLICATIONS = 20;
/** A descent sets out after this many splits, and again each time they have doubled. */
const FIRST_DESCENT = 12;
/** The work between two chances to be cancelled. */
const STRETCH = 200_000;

export class BoxSearch implements Brancher<Box> {
  readonly network: Network;
  readonly incumbent: Incumbent;
  readonly tree = new Tree<Box>(this);
  /** What the constraints alone leave; null if nothing. */
  readonly region: Box | null;
  readonly log: BoxLog | null;
  private readonly sweeper: Sweeper;
  private readonly bounder: Bounder;
  private readonly progress = new ProofProgress();
  /** What the ranges alone show of the objective, such as that a sum of squares is not negative. */
  private readonly least: number;
  private nextDescent = FIRST_DESCENT;
  private polished: Evaluation | null = null;

  /**
   * @param give is the share of its size by which a constraint may be missed.
   * @param inputNodes are given for one block of a larger graph, which gets no descents.
   */
  constructor(
    readonly problem: Problem,
    private readonly settings: Settings,
    hints: readonly Point[],
    give = TIE,
    private readonly inputNodes?: readonly number[],
  ) {
    const network = (this.network = networkOf(problem, inputNodes));
    this.sweeper = new Sweeper(network);
    this.incumbent = new Incumbent(problem, settings, network, give, this.sweeper);
    const start = problem.inputs.map((input) => input.start);
    this.bounder = new Bounder(problem, network, this.sweeper, this.incumbent, give);
    const region = (this.region = this.bounder.region());
    network.objective.refresh();
    this.least = region ? network.objective.lo : Infinity;
    this.log = settings.record && region ? new BoxLog(region, this.incumbent) : null;
    if (!region) return;
    for (const hint of [start, ...hints]) {
      const within = hint.map((x, j) =>
        Math.min(Math.max(problem.inputs[j].whole ? Math.round(x) : x, region.lower[j]), region.upper[j]),
      );
      this.incumbent.offer(within.map((x) => toDigits(x, 15)));
    }
    const root = this.bounder.bound(region);
    this.log?.record(null, [region], [root], root?.point ?? start);
    if (root) this.tree.add(root);
  }

  get cutOff(): number {
    return this.incumbent.cutOff;
  }

  /** No feasible point is lower. Infinity if there is none. */
  get bound(): number {
    return Math.max(this.least, Math.min(this.tree.bound, this.cutOff));
  }

  /** Counted in terms and edges visited, so that the same workbook gives the same answer on any machine. */
  get work(): number {
    return (
      this.sweeper.work + (OVERHEAD.fixed + OVERHEAD.perInput * this.network.inputs.length) * this.tree.splits
    );
  }

  /** Goes on until the tree is closed, the time is up, the work has reached this much, or it has found enough. */
  *runUntil(work: number, isEnough = (): boolean => false): Search<void> {
    const { tree, settings } = this;
    while (tree.canGoOn && this.work < work && !isEnough() && !settings.outOfTime?.()) {
      const pause = Math.min(work, this.work + STRETCH);
      yield* tree.grow(() => this.work < pause && !isEnough());
      yield [];
    }
  }

  /** The same, but it settles for six digits once nine prove dear, and gives up when it gets nowhere. */
  *runWhileGaining(most: number): Search<void> {
    const { tree, incumbent, progress } = this;
    while (
      tree.canGoOn &&
      this.work < most &&
      !this.settings.outOfTime?.() &&
      !progress.hasStalled(incumbent.value)
    ) {
      if (this.work >= PATIENCE) incumbent.hurry();
      yield* this.runUntil(Math.min(most, Math.max(FIRST_LOOK, 2 * this.work)));
      if (tree.canGoOn) progress.note(this);
    }
  }

  /** Takes the best point to the bottom of its own piece, unless that has been done. */
  polish(): void {
    const { best } = this.incumbent;
    if (!best || best === this.polished) return;
    this.descendFrom(best.point);
    this.polished = this.incumbent.best;
  }

  /** Boxes close in on a smooth minimum slowly, and a descent gets there in a few steps. */
  private descendFrom(point: Point): void {
    const { bounder, network, sweeper } = this;
    const piece = this.region && bounder.pieceAround(point, this.region);
    if (!piece || piece.lower.every((lo, j) => lo === piece.upper[j])) return;
    if (network.isCurved && !this.inputNodes) {
      const mostWork = MULTIPLICATIONS * Math.max(this.work / 4, STRETCH);
      const { minimum, work } = descend(this.problem, point, { ...piece, mostWork, mostSteps: 100 });
      sweeper.work += Math.ceil(work / MULTIPLICATIONS);
      if (minimum) bounder.try(minimum.point, true);
      // Where large numbers must cancel, 15 digits fall short of what the descent reached.
      const lead = minimum ? this.incumbent.value - minimum.value : 0;
      if (lead > 1e-9 * Math.abs(this.incumbent.value)) this.incumbent.offer(minimum!.point);
    }
    if (piece.pins) bounder.bound(piece);
  }

  // eslint-disable-next-line require-yield -- It recalculates by itself.
  *split(box: Box): Search<Box[] | null> {
    if (!box.split) return null;
    if (this.tree.splits >= this.nextDescent) {
      this.nextDescent *= 2;
      this.descendFrom(box.point);
      this.polish();
    }
    const halves = [halfOf(box, false), halfOf(box, true)];
    const bounded = halves.map((half) => this.bounder.bound(half));
    this.log?.record(box, halves, bounded, box.point);
    return bounded.filter((half) => half !== null);
  }
}

function halfOf({ lower, upper, pins, bound, cuts, point, split }: Box, isUpper: boolean): Box {
  const { term, at } = split!;
  if (term.stairs)
    pins = { term, first: isUpper ? at + 1 : -Infinity, last: isUpper ? Infinity : at, earlier: pins };
  else if (isUpper) lower = moved(lower, term.id, Math.max(at + term.unit, lower[term.id]));
  else upper = moved(upper, term.id, Math.min(at, upper[term.id]));
  return { lower, upper, pins, bound, cuts, point, split };
}

function moved(ends: Point, input: number, to: number): Point {
  const copy = ends.slice();
  copy[input] = to;
  return copy;
}
