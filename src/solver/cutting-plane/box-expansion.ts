import { OBJECTIVE, type Evaluation, type Evaluator } from "../evaluation.js";
import type { Point } from "../problem.js";
import type { StepKind } from "../step.js";
import type { CutPool } from "./cut-pool.js";
import type { Ending } from "./ending.js";
import type { Gap } from "./gap.js";
import type { Minorant } from "./minorant.js";
import type { StepLog } from "./step-log.js";
import type { TrialBox, Wall } from "./trial-box.js";

/** A search that has had to move one wall this often, and then meets noise there, is running away. */
const RUNAWAY_MOVES = 5;
const NOISIER = 1000;
/** A wall moves out 1e4 times at most, so rounding grows by that much, or by its square or cube. */
const MOST_NOISE_GROWTH = 1e12;

/** Decides when the trial box is in the way, and what it means when it can grow no more. */
export class BoxExpansion {
  private bestAtLastMove = Infinity;
  private wasEmpty = false;
  private clearings = 0;
  /** The gap closed within some box, though the region still reached this wall. */
  private settled: { best: Evaluation; bound: number; eps: number; wall: Wall } | null = null;

  constructor(
    private readonly box: TrialBox,
    private readonly pool: CutPool,
    private readonly gap: Gap,
    private readonly evaluator: Evaluator,
    private readonly log: StepLog,
  ) {}

  /** Begins again in a first box round a point, with every cut so far. */
  restartAt(point: Point): void {
    this.box.centreOn(point);
    this.rebuild("restart");
  }

  /** Moves out the walls that are in the way. Null while the search should go on. */
  review(): Ending | null {
    const { box, gap, evaluator } = this;
    const { set } = this.pool;
    if (this.hasMetNoise()) return this.retreat();
    for (;;) {
      if (evaluator.best && gap.isClosed) return this.closed();
      const walls = this.inTheWay();
      if (walls.length === 0) return set.isEmpty ? this.exhausted() : null;
      const stuck = walls.find((wall) => !box.canMove(wall) && this.isPressed(wall));
      if (stuck) return { kind: "runaway", wall: stuck };
      if (!this.moveOut(walls)) return set.isEmpty || gap.inBox <= gap.eps ? this.exhausted() : null;
    }
  }

  /**
   * When the gap closes before the region is small, a wall that it still reaches is more cheaply cut off
   * than moved out. Returns such a wall for the next step to aim at, a few times at most.
   */
  toClear(): Wall | null {
    const [wall] = this.mayClear() ? this.box.touchedBy(this.pool.region) : [];
    if (wall) this.clearings++;
    return wall ?? null;
  }

  private mayClear(): boolean {
    const { rules, isEmpty, region } = this.pool.set;
    return (
      !!rules.usesModel && !isEmpty && this.gap.inBox <= this.gap.eps && this.clearings < 2 * region.dimension
    );
  }

  /** The cuts have stopped working. Null if the search can go on in a larger box. */
  afterStall(): Ending | null {
    const { box, pool, gap } = this;
    const { best } = this.evaluator;
    if (!best) return this.exhausted();
    const touched = box.touchedBy(pool.region);
    const settled = this.settled?.best === best ? this.settled : null;
    // Far enough out, noise can shrink the region away from a wall without giving any bound.
    const suspects = box
      .walls()
      .filter(
        (wall) => touched.includes(wall) || (gap.bound === -Infinity && wall.moves > RUNAWAY_MOVES + 1),
      );
    const farthest = suspects.find(
      (wall) =>
        !Number.isFinite(wall.end) && wall.moves >= RUNAWAY_MOVES && box.nearness(wall, best.point) > 1e-5,
    );
    const isLevel = gap.inBox <= gap.allowedByNoise(Infinity);
    if (farthest && !settled && !isLevel) return { kind: "runaway", wall: farthest };
    if (touched.length === 0) return { kind: "noise" };
    // The box may be too small for the objective to rise above the noise. A larger one tells, until its own noise is far worse.
    if (settled && !(gap.inBox <= NOISIER * Math.max(gap.best - settled.bound, gap.eps)))
      return this.exhausted();
    if (isLevel) this.settle(best, touched);
    else if (!this.hasImproved()) return this.exhausted();
    return this.moveOut(touched) ? this.review() : this.exhausted();
  }

  private inTheWay(): readonly Wall[] {
    const { box, pool, gap, evaluator } = this;
    this.wasEmpty ||= pool.set.isEmpty;
    if (pool.set.isEmpty && !evaluator.best) return box.walls();
    const touched = pool.set.isEmpty ? box.walls() : box.touchedBy(pool.region);
    const pressed = touched.filter((wall) => this.isPressed(wall));
    if (!evaluator.best || touched.length === 0 || !(gap.inBox <= gap.eps) || this.mayClear()) return pressed;

    this.settle(evaluator.best, touched);
    return touched;
  }

  /** The objective is level towards these walls. Look farther, but keep this point unless one is clearly better. */
  private settle(best: Evaluation, touched: readonly Wall[]): void {
    const { gap, evaluator } = this;
    const earlier = this.settled?.best === best ? this.settled : null;
    const isNoisier = earlier && gap.inBox > gap.eps && gap.boundInBox < earlier.bound;
    const wall = earlier && touched.includes(earlier.wall) ? earlier.wall : touched[0];
    this.settled = { best, bound: isNoisier ? earlier.bound : gap.boundInBox, eps: gap.eps, wall };
    evaluator.threshold = gap.eps / 2;
  }

  /** Whether the minimum within the box seems to lie against this wall. */
  private isPressed(wall: Wall): boolean {
    const { box, evaluator } = this;
    const { region } = this.pool;
    if (evaluator.best && this.hasImproved() && box.nearness(wall, evaluator.best.point) > 0.9) return true;
    return box.canMove(wall) && region.range(box.insideOf(wall))[0] > -wall.reach / 4;
  }

  private hasImproved(): boolean {
    return this.gap.best < this.bestAtLastMove - this.gap.eps;
  }

  private moveOut(walls: readonly Wall[]): boolean {
    const { box, gap } = this;
    const movable = walls.filter((wall) => box.canMove(wall));
    if (movable.length === 0) return false;
    for (const wall of movable) box.moveOut(wall);
    this.bestAtLastMove = gap.best;
    this.rebuild("expand");
    return true;
  }

  private rebuild(kind: StepKind): void {
    this.pool.replay(this.box.region(), this.gap.level);
    this.gap.afterRestart();
    this.log.add({ kind }, this.pool.region);
  }

  /**
   * Whether rounding has grown past eps along a level valley, as it does with an input that cancels out. Farther on
   * it grows in proportion, while a convex function only falls more slowly. So no gain could ever show.
   */
  private hasMetNoise(): boolean {
    const { settled, gap } = this;
    const [newest] = this.pool.newest;
    if (!settled || !newest) return false;
    const { levels, noise } = settled.best;
    const usual = Math.max(settled.eps, NOISIER * noise[OBJECTIVE]);
    // Noise that has leapt this far is that of vast values, up some steep side.
    if (!(newest.noise > usual && newest.noise < MOST_NOISE_GROWTH * usual)) return false;
    // A gain is judged by the noise where it was found, which may be far less.
    const isGain = (minorant: Minorant): boolean =>
      minorant.source === OBJECTIVE &&
      levels[OBJECTIVE] - minorant.value > Math.max(usual, NOISIER * minorant.noise);
    const change = Math.max(Math.abs(newest.value - levels[OBJECTIVE]), levels[OBJECTIVE] - gap.best);
    return change < NOISIER * newest.noise && !this.pool.minorants.some(isGain);
  }

  /** Goes back to the point that settled, since any later gain was noise. */
  private retreat(): Ending {
    const { best, bound } = this.settled!;
    this.evaluator.best = best;
    this.gap.accept(bound);
    const ending = this.exhausted();
    return ending.kind === "closed" ? { ...ending, isNoiseBeyond: true } : ending;
  }

  /** Far out along a level valley, noise can spoil a cut. The bound from nearer in is safer, where it will do. */
  private closed(): Ending {
    const { gap, settled } = this;
    if (settled && settled.bound < gap.bound && gap.best - settled.bound <= gap.eps)
      gap.accept(settled.bound);
    return { kind: "closed" };
  }

  /** There is nowhere farther to look. */
  private exhausted(): Ending {
    const { gap, evaluator, settled } = this;
    if (!evaluator.best) return { kind: this.wasEmpty ? "empty" : "no room" };
    if (settled?.best !== evaluator.best) return { kind: "noise" };
    gap.accept(Math.max(gap.bound, settled.bound));
    return gap.isClosed ? { kind: "closed", flatTowards: settled.wall } : { kind: "noise" };
  }
}
