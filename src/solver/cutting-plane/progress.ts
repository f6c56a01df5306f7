import type { Gap } from "./gap.js";

/** After this many steps running that neither cut nor narrow the gap, noise has won. */
const PATIENCE = 10;
/** Within this many times the noise, cuts that don't narrow the gap are no progress either. */
const NEAR_NOISE = 1e5;
const IDLE_STEPS_PER_DIMENSION = 6;
/** The gap has narrowed once it is this share of what it was. */
const NARROWER = 0.8;

/** Tells when the steps have stopped getting anywhere. */
export class Progress {
  /** Steps running that neither cut nor narrowed the gap. */
  failures = 0;
  /** Steps since the gap last narrowed. */
  private idle = 0;
  private gapToBeat = Infinity;

  constructor(private readonly gap: Gap) {}

  hasStalled(dimension: number): boolean {
    const { inBox, noise } = this.gap;
    const isIdle = this.idle >= PATIENCE + IDLE_STEPS_PER_DIMENSION * dimension;
    return this.failures >= PATIENCE || (isIdle && inBox < NEAR_NOISE * noise);
  }

  note(hasCut: boolean): void {
    const { inBox } = this.gap;
    const isNarrower = inBox < NARROWER * this.gapToBeat && this.gapToBeat < Infinity;
    // The gap widens only when the trial box grows, and must then be beaten afresh.
    if (isNarrower || this.gapToBeat === Infinity || inBox > this.gapToBeat)
      [this.idle, this.gapToBeat] = [0, inBox];
    else this.idle++;
    this.failures = hasCut || isNarrower ? 0 : this.failures + 1;
  }

  reset(): void {
    this.failures = this.idle = 0;
  }
}
