/** Says when a step that may not pay is due: always at first, and then more rarely the longer it has not paid. */
export class Backoff {
  private chances = 0;

  /** The wait grows by one after each `patience` chances without a gain, up to the longest. */
  constructor(
    private readonly patience: number,
    private readonly longest: number,
  ) {}

  isDue(): boolean {
    this.chances++;
    return this.chances % Math.min(this.longest, 1 + Math.floor(this.chances / this.patience)) === 0;
  }

  hasPaid(): void {
    this.chances = 0;
  }
}
