let holds = 0;
let released: Promise<unknown> = Promise.resolve();

/** Runs work that puts trial values in the user's cells. Meanwhile formulas wait, and so does other such work. */
export function holdingFormulas<T>(work: () => Promise<T>): Promise<T> {
  holds++;
  const result = released.then(work).finally(() => holds--);
  released = result.catch(() => {});
  return result;
}

export const isHeld = (): boolean => holds > 0;

export async function untilReleased(): Promise<void> {
  while (isHeld()) await released;
}
