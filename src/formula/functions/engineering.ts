import { declare, ensure, STRICT } from "./declare.js";
import { erf, erfc } from "./special.js";

const BITS_LIMIT = 2 ** 48;

function bitsOf(number: number): bigint {
  ensure(Number.isInteger(number) && number >= 0 && number < BITS_LIMIT);
  return BigInt(number);
}

const bitwise = (combine: (a: bigint, b: bigint) => bigint) =>
  declare("number number", (a, b) => Number(combine(bitsOf(a), bitsOf(b))));

function shift(direction: number) {
  return declare("number integer", (number, places) => {
    ensure(Math.abs(places) <= 53);
    return Number(bitsOf(Number(bitsOf(number) << BigInt(direction * places))));
  });
}

/** The difference is taken in whichever tail keeps its digits. */
function erfBetween(from: number, to?: number): number {
  if (to === undefined) return erf(from);
  return Math.min(from, to) > 0.5 ? erfc(from) - erfc(to) : erf(to) - erf(from);
}

const complement = declare("number", erfc, STRICT);

export const ENGINEERING = {
  ERF: declare("number number?", erfBetween, STRICT),
  "ERF.PRECISE": declare("number", erf, STRICT),
  ERFC: complement,
  "ERFC.PRECISE": complement,
  DELTA: declare("number number?", (a, b = 0) => Number(a === b), STRICT),
  GESTEP: declare("number number?", (a, step = 0) => Number(a >= step), STRICT),
  BITAND: bitwise((a, b) => a & b),
  BITOR: bitwise((a, b) => a | b),
  BITXOR: bitwise((a, b) => a ^ b),
  BITLSHIFT: shift(1),
  BITRSHIFT: shift(-1),
};
