import type { Pace } from "../formula/pace.js";

/** Long work that yields wherever it could pause. */
export type Work<Result> = Generator<void, Result, void>;

/** How many items of a long loop go by between its chances to pause. */
export const STRETCH = 8192;

export function atOnce<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

export async function withPauses<Result>(work: Work<Result>, pace: Pace): Promise<Result> {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    if (pace.due()) await pace.pause();
  }
}

/** Does the items from 0 to `count` a stretch at a time. The hot loop stays out of the generator, where it is slow. */
export function* inStretches(count: number, doItems: (from: number, to: number) => void): Work<void> {
  for (let from = 0; from < count; from += STRETCH) {
    doItems(from, Math.min(count, from + STRETCH));
    yield;
  }
}
