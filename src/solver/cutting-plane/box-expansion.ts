import type { Evaluation } from "../evaluation.js";
import type { State } from "./state.js";
import type { Wall } from "./trial-box.js";
import type { Ending } from "./ending.js";

/** A search that has had to move one wall this often, and then meets noise there, is running away. */
const RUNAWAY_MOVES = 5;
const NOISIER = 1000;

/** Decides when the trial box is in the way, and what it means when it can grow no more. */
export class BoxExpansion {
  private bestAtLastMove = Infinity;
  private wasEmpty = false;
  private clearings = 0;
  /** The gap closed within some box, though the region still reached this wall. */
  private settled: { best: Evaluation; bound: number; wall: Wall } | null = null;

  constructor(private readonly state: State) {}

  /** Moves out the walls that are in the way. Null while the search should go on. */
  review(): Ending | null {
    const { state } = this;
    for (;;) {
      if (state.evaluator.best && state.best - state.bound <= state.eps) return { kind: "closed" };
      const walls = this.inTheWay();
      if (walls.length === 0) return state.pool.isEmpty ? this.exhausted() : null;
      const stuck = walls.find((wall) => !state.box.canMove(wall) && this.isPressed(wall));
      if (stuck) return { kind: "runaway", wall: stuck };
      if (!this.moveOut(walls))
        return state.pool.isEmpty || state.boxGap <= state.eps ? this.exhausted() : null;
    }
  }

  /**
   * When the gap closes before the region is small, a wall that it still reaches is more cheaply cut off
   * than moved out. Returns such a wall for the next step to aim at, a few times at most.
   */
  toClear(): Wall | null {
    const [wall] = this.mayClear() ? this.state.box.touchedBy(this.state.region) : [];
    if (wall) this.clearings++;
    return wall ?? null;
  }

  private mayClear(): boolean {
    const { rules, pool, boxGap, eps, region } = this.state;
    return !!rules.usesModel && !pool.isEmpty && boxGap <= eps && this.clearings < 2 * region.dimension;
  }

  /** The cuts have stopped working. Null if the search can go on in a larger box. */
  afterStall(): Ending | null {
    const { state } = this;
    const { best } = state.evaluator;
    if (!best) return this.exhausted();
    const touched = state.box.touchedBy(state.region);
    const settled = this.settled?.best === best ? this.settled : null;
    // Far enough out, noise can shrink the region away from a wall without giving any bound.
    const suspects = state.box
      .walls()
      .filter(
        (wall) => touched.includes(wall) || (state.bound === -Infinity && wall.moves > RUNAWAY_MOVES + 1),
      );
    const farthest = suspects.find(
      (wall) =>
        !Number.isFinite(wall.end) &&
        wall.moves >= RUNAWAY_MOVES &&
        state.box.nearness(wall, best.point) > 1e-5,
    );
    const isLevel = state.boxGap <= state.allowedByNoise(Infinity);
    if (farthest && !settled && !isLevel) return { kind: "runaway", wall: farthest };
    if (touched.length === 0) return { kind: "noise" };
    // The box may be too small for the objective to rise above the noise. A larger one tells, until its own noise is far worse.
    if (settled && !(state.boxGap <= NOISIER * Math.max(state.best - settled.bound, state.eps)))
      return this.exhausted();
    if (isLevel) this.settle(best, touched);
    else if (!this.hasImproved()) return this.exhausted();
    return this.moveOut(touched) ? this.review() : this.exhausted();
  }

  private inTheWay(): readonly Wall[] {
    const { state } = this;
    const { box, evaluator, pool } = state;
    this.wasEmpty ||= pool.isEmpty;
    if (pool.isEmpty && !evaluator.best) return box.walls();
    const touched = pool.isEmpty ? box.walls() : box.touchedBy(state.region);
    const pressed = touched.filter((wall) => this.isPressed(wall));
    if (!evaluator.best || touched.length === 0 || !(state.boxGap <= state.eps) || this.mayClear())
      return pressed;

    this.settle(evaluator.best, touched);
    return touched;
  }

  /** The objective is level towards these walls. Look farther, but keep this point unless one is clearly better. */
  private settle(best: Evaluation, touched: readonly Wall[]): void {
    const { state } = this;
    const earlier = this.settled?.best === best ? this.settled : null;
    const isNoisier = earlier && state.boxGap > state.eps && state.boxBound < earlier.bound;
    const wall = earlier && touched.includes(earlier.wall) ? earlier.wall : touched[0];
    this.settled = { best, bound: isNoisier ? earlier.bound : state.boxBound, wall };
    state.evaluator.threshold = state.eps / 2;
  }

  /** Whether the minimum within the box seems to lie against this wall. */
  private isPressed(wall: Wall): boolean {
    const { box, evaluator, region } = this.state;
    if (evaluator.best && this.hasImproved() && box.nearness(wall, evaluator.best.point) > 0.9) return true;
    return box.canMove(wall) && region.range(box.insideOf(wall))[0] > -wall.reach / 4;
  }

  private hasImproved(): boolean {
    return this.state.best < this.bestAtLastMove - this.state.eps;
  }

  private moveOut(walls: readonly Wall[]): boolean {
    const { state } = this;
    const movable = walls.filter((wall) => state.box.canMove(wall));
    if (movable.length === 0) return false;
    for (const wall of movable) state.box.moveOut(wall);
    this.bestAtLastMove = state.best;
    state.rebuild("expand");
    return true;
  }

  /** There is nowhere farther to look. */
  private exhausted(): Ending {
    const { state, settled } = this;
    if (!state.evaluator.best) return { kind: this.wasEmpty ? "empty" : "no room" };
    if (settled?.best !== state.evaluator.best) return { kind: "noise" };
    state.bound = Math.max(state.bound, settled.bound);
    return state.best - state.bound <= state.eps
      ? { kind: "closed", flatTowards: settled.wall }
      : { kind: "noise" };
  }
}
