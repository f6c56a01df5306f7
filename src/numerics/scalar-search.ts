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

/** Closes in on the edge between a place where something holds and one where it doesn't. Either may be the lower. */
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

  note(holds: boolean, place = this.middle): void {
    if (holds) this.inside = place;
    else this.outside = place;
  }
}

/** Where a golden-section search looks next, given the best place so far and the farther end of its bracket. */
export function goldenSection(best: number, far: number): number {
  return best + GOLDEN * (far - best);
}
