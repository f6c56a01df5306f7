// Searches along a line. Each says where to look next and is told what was found, so that its caller may
// evaluate at once, in batches, or by yielding.

const GOLDEN = (3 - Math.sqrt(5)) / 2;

/** Halfway by the digits that the ends share, so that a bracket of any width closes in about 64 halvings. */
export function middleByDigits(a: number, b: number): number {
  if (Math.sign(a) * Math.sign(b) < 0) return 0;
  const [small, large] = [Math.min(Math.abs(a), Math.abs(b)), Math.max(Math.abs(a), Math.abs(b))];
  if (large < 100 * small) return (a + b) / 2;
  // An end at 0 has no digits to share, so it stands in as a number far below the other.
  const least = small || Math.max(Math.min(1, 1e-6 * large, large * large), Number.MIN_VALUE);
  return Math.sign(a + b) * Math.sqrt(least) * Math.sqrt(large);
}

/**
 * Closes in on the edge between a place where something holds and one where it doesn't. Either may be the lower.
 * An end that is not yet known is infinite, and `next` then strides out to find it.
 */
export class Bisection {
  constructor(
    public inside: number,
    public outside: number,
  ) {}

  get width(): number {
    return Math.abs(this.outside - this.inside);
  }

  get middle(): number {
    return (this.inside + this.outside) / 2;
  }

  /** Whether the ends are neighbouring numbers. */
  get isClosed(): boolean {
    return this.middle === this.inside || this.middle === this.outside;
  }

  /** The middle or, until both ends are known, a stride on from the one that is. */
  next(stride: number): number {
    if (!Number.isFinite(this.outside)) return this.inside + Math.sign(this.outside) * stride;
    return Number.isFinite(this.inside) ? this.middle : this.outside + Math.sign(this.inside) * stride;
  }

  note(holds: boolean, place = this.middle): void {
    if (holds) this.inside = place;
    else this.outside = place;
  }
}

/** Armijo's test. A step's gain is given as a share of what the slope promised for it. */
export const isSufficient = (gain: number): boolean => gain > 1e-4;

/**
 * The next length of a backtracking line search: at the bottom of the parabola that the slope and the refused step's
 * gain describe, but from a tenth to a half of the last. Without a gain to go by it is a fixed share.
 */
export function backtracked(length: number, gain = NaN): number {
  return length * (Number.isFinite(gain) ? Math.min(Math.max(0.5 / (1 - gain), 0.1), 0.5) : 0.3);
}

/** Where a golden-section search looks next, given the best place so far and the farther end of its bracket. */
export function goldenSection(best: number, far: number): number {
  return best + GOLDEN * (far - best);
}
