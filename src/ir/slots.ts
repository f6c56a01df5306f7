/** The numbers that a runner works on. Engines read a plain array of doubles a third sooner than a typed one. */
export type Slots = number[] | Float64Array;

/** Engines keep a longer plain array as a hash table. */
const LONGEST_PLAIN = 2 ** 24;

/** So many zeros, after any numbers that are given. */
export function slotsOf(length: number, first: ArrayLike<number> = []): Slots {
  // The fraction makes it an array of doubles from the start.
  const slots: Slots =
    length > LONGEST_PLAIN ? new Float64Array(length) : new Array<number>(length).fill(0.5);
  const given = Math.min(length, first.length);
  slots.fill(0, given);
  for (let at = 0; at < given; at++) slots[at] = first[at];
  return slots;
}
