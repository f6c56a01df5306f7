/**
 * An endless, repeatable run of points that fill the unit cube evenly: multiples of the powers of a
 * generalised golden ratio, modulo 1. It stands in for random numbers, so a model always gets the same answer.
 */
export function spreadSequence(dimension: number): () => number[] {
  let ratio = 2;
  for (let i = 0; i < 30; i++) ratio = (1 + ratio) ** (1 / (dimension + 1));
  const strides = Array.from({ length: dimension }, (_, axis) => ratio ** -(axis + 1));
  let count = 0;
  return () => {
    count++;
    return strides.map((stride) => (0.5 + count * stride) % 1);
  };
}

const PRIMES = [2, 3];

/** The same kind of sequence a number at a time, for any number of dimensions: the k-th in (0, 1), by lane. */
export function evenly(k: number, lane: number): number {
  for (let next = PRIMES.at(-1)! + 2; PRIMES.length <= Math.max(lane, 2); next += 2)
    if (PRIMES.every((prime) => next % prime !== 0)) PRIMES.push(next);
  // The golden ratio spreads best, so the first lane has it.
  const stride = lane === 0 ? (Math.sqrt(5) - 1) / 2 : Math.sqrt(PRIMES[lane <= 2 ? lane - 1 : lane]) % 1;
  return Math.min(Math.max((0.5 + k * stride) % 1, 1e-4), 1 - 1e-4);
}
