import { Unsupported } from "../unsupported.js";

/** The most values that one array may hold. */
const MAX_ARRAY_SIZE = 5_000_000;
/** The most steps that one formula may take: a few seconds' worth. A step is about one value visited. */
const MAX_STEPS = 100_000_000;

let stepsLeft = Infinity;

/** Runs one formula's calculation, which may be nested in that of another. */
export function withBudget<T>(calculate: () => T): T {
  const outer = stepsLeft;
  stepsLeft = MAX_STEPS;
  try {
    return calculate();
  } finally {
    stepsLeft = outer;
  }
}

export function spend(steps: number): void {
  stepsLeft -= steps;
  if (stepsLeft < 0) throw new Unsupported("a calculation too long for one cell");
}

/** Call before making or walking through an array. */
export function spendOnArray(size: number): void {
  if (size > MAX_ARRAY_SIZE) {
    throw new Unsupported(`an array of more than ${MAX_ARRAY_SIZE.toLocaleString("en")} values`);
  }
  spend(size);
}
