type Numbers = Uint8Array | Int32Array | Float64Array;

/** A copy with room for at least `length` numbers, and for half as many again as before. */
export function grown<Kind extends Numbers>(numbers: Kind, length: number): Kind {
  const make = numbers.constructor as new (length: number) => Kind;
  const copy = new make(Math.max(length, Math.ceil(1.5 * numbers.length)));
  copy.set(numbers);
  return copy;
}
