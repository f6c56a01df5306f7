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
