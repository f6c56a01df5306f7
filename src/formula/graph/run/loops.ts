import { hasValue, operate } from "../arithmetic.js";
import { Op } from "../graph.js";
import { Field, Fused } from "./instruction.js";

// Each loop does the instruction at `at` of `code` to the slots `v`. An infinity is left to spread as NaN does,
// so only the operations that could hide one test for it. `| 0` spares the engine its checks for overflow.

// A field of an enum is looked up at each use, which a long chain of short instructions would feel.
const { Kind, Count, Out, Extra, A, StrideA, B, StrideB, C, StrideC, D, StrideD } = Field;
const { Linear1 } = Fused;

type Loop = (v: Float64Array, code: Int32Array, at: number) => void;

const linear: Loop = (v, code, at) => {
  const terms = code[at + Kind] - Linear1 + 1;
  const strideA = code[at + StrideA];
  const strideB = code[at + StrideB];
  const strideC = code[at + StrideC];
  const strideD = code[at + StrideD];
  let out = code[at + Out];
  let k = code[at + Extra];
  let a = code[at + A];
  let b = code[at + B];
  let c = code[at + C];
  let d = code[at + D];
  const end = out + code[at + Count];
  if (terms > 2 && (strideA | strideB | strideC | strideD) === 0) {
    return sharedLinear(v, out, end, k, terms, v[a], v[b], v[c], v[d]);
  }
  for (; out < end; out++, k = (k + terms) | 0) {
    let sum = v[k] * v[a];
    a = (a + strideA) | 0;
    if (terms > 1) {
      sum += v[(k + 1) | 0] * v[b];
      b = (b + strideB) | 0;
      if (terms > 2) {
        sum += v[(k + 2) | 0] * v[c];
        c = (c + strideC) | 0;
        if (terms > 3) {
          sum += v[(k + 3) | 0] * v[d];
          d = (d + strideD) | 0;
        }
      }
    }
    v[out] = sum;
  }
};

/** Columns of data times cells that all the rows share, as in a regression. */
// prettier-ignore
function sharedLinear(v: Float64Array, out: number, end: number, k: number, terms: number, a: number, b: number, c: number, d: number) {
  for (; out < end; out++, k = (k + terms) | 0) {
    const sum = v[k] * a + v[(k + 1) | 0] * b + v[(k + 2) | 0] * c;
    v[out] = terms > 3 ? sum + v[(k + 3) | 0] * d : sum;
  }
}

const unary: Loop = (v, code, at) => {
  const kind = code[at + Kind];
  const stride = code[at + StrideA];
  let out = code[at + Out];
  let a = code[at + A];
  const end = out + code[at + Count];
  if (kind === Op.Abs) for (; out < end; out++, a = (a + stride) | 0) v[out] = Math.abs(v[a]);
  else if (kind === Op.Sqrt) for (; out < end; out++, a = (a + stride) | 0) v[out] = Math.sqrt(v[a]);
  else if (kind === Op.Ln) for (; out < end; out++, a = (a + stride) | 0) v[out] = Math.log(v[a]);
  else if (kind === Op.Exp) {
    for (; out < end; out++, a = (a + stride) | 0) v[out] = v[a] > -Infinity ? Math.exp(v[a]) : NaN;
  } else {
    for (; out < end; out++, a = (a + stride) | 0) v[out] = v[a] * v[a];
  }
};

const product: Loop = (v, code, at) => {
  const divides = code[at + Kind] === Op.Divide;
  const strideA = code[at + StrideA];
  const strideB = code[at + StrideB];
  let out = code[at + Out];
  let a = code[at + A];
  let b = code[at + B];
  for (const end = out + code[at + Count]; out < end; out++, a = (a + strideA) | 0, b = (b + strideB) | 0) {
    const y = v[b];
    v[out] = divides ? v[a] / y + (y - y) : v[a] * y;
  }
};

const extreme: Loop = (v, code, at) => {
  const isMax = code[at + Kind] === Op.Max;
  const strideA = code[at + StrideA];
  const strideB = code[at + StrideB];
  let out = code[at + Out];
  let a = code[at + A];
  let b = code[at + B];
  for (const end = out + code[at + Count]; out < end; out++, a = (a + strideA) | 0, b = (b + strideB) | 0) {
    const x = v[a];
    const y = v[b];
    v[out] = (x > y === isMax ? x : y) + (x - x) + (y - y);
  }
};

const other: Loop = (v, code, at) => {
  const op = code[at + Kind];
  const strideA = code[at + StrideA];
  const strideB = code[at + StrideB];
  const strideC = code[at + StrideC];
  let out = code[at + Out];
  let a = code[at + A];
  let b = code[at + B];
  let c = code[at + C];
  for (const end = out + code[at + Count]; out < end; out++, a += strideA, b += strideB, c += strideC) {
    v[out] = operate(op, v[a], v[b], v[c]);
  }
};

const sumAll: Loop = (v, code, at) => {
  const stride = code[at + StrideA];
  let sum = v[code[at + B]];
  for (let left = code[at + Count], a = code[at + A]; left > 0; left--, a = (a + stride) | 0) sum += v[a];
  v[code[at + Out]] = sum;
};

const extremeOfAll: Loop = (v, code, at) => {
  const isMax = code[at + Kind] === Fused.MaxAll;
  const stride = code[at + StrideA];
  let best = v[code[at + B]];
  let allHaveValues = hasValue(best);
  for (let left = code[at + Count], a = code[at + A]; left > 0; left--, a = (a + stride) | 0) {
    const x = v[a];
    if (!hasValue(x)) allHaveValues = false;
    if (x > best === isMax) best = x;
  }
  v[code[at + Out]] = allHaveValues ? best : NaN;
};

function loopFor(kind: number): Loop {
  if (kind >= Fused.SumAll) return kind === Fused.SumAll ? sumAll : extremeOfAll;
  if (kind === Fused.Square || (kind >= Op.Abs && kind <= Op.Ln)) return unary;
  if (kind >= Fused.Linear1) return linear;
  if (kind === Op.Multiply || kind === Op.Divide) return product;
  return kind === Op.Max || kind === Op.Min ? extreme : other;
}

/** The loop for each kind of instruction but Call and General. */
export const LOOPS: readonly Loop[] = Array.from({ length: Fused.MinAll + 1 }, (_, kind) => loopFor(kind));
