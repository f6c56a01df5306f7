import type { Slots } from "../../slots.js";
import type { ColumnEdge, Edges, Strided } from "./edges.js";

// The chain rule, backwards and forwards. `v` holds the partials, and `d` a derivative for each input and result.
//
// A branch that is not taken counts for nothing, even if it is an error or infinitely steep. Testing for that doubles
// the time, so a sweep is `wary` only after one that wasn't has given NaN.

const times = (a: number, b: number): number => (a !== 0 && b !== 0 ? a * b : 0);

/** Reverse mode: passes the results' adjoints to their operands. */
export function sweepBack(
  { list, columns }: Pick<Edges, "list" | "columns">,
  v: Slots,
  d: Slots,
  wary: boolean,
): void {
  for (let at = list.length - 3; at >= 0; at = (at - 3) | 0) {
    const result = list[at];
    if (result < 0) {
      const edge = columns[~result];
      (wary ? carryWarily : carry)(edge, edge.result, edge.operand, v, d, edge.overwrites);
    } else if (wary) d[list[at + 1]] += times(d[result], v[list[at + 2]]);
    else d[list[(at + 1) | 0]] += d[result] * v[list[(at + 2) | 0]];
  }
}

/** Forward mode: passes the operands' rates to their results. */
export function sweepForward({ list, columns }: Edges, v: Slots, d: Slots, wary: boolean): void {
  for (let at = 0; at < list.length; at = (at + 3) | 0) {
    const result = list[at];
    if (result < 0) {
      const edge = columns[~result];
      (wary ? carryWarily : carry)(edge, edge.operand, edge.result, v, d, false);
    } else if (wary) d[result] += times(d[list[at + 1]], v[list[at + 2]]);
    else d[result] += d[list[(at + 1) | 0]] * v[list[(at + 2) | 0]];
  }
}

type Carry = (edge: ColumnEdge, from: Strided, to: Strided, v: Slots, d: Slots, overwrites: boolean) => void;

const carryWarily: Carry = ({ count, partial, factor }, from, to, v, d, overwrites) => {
  for (let row = 0; row < count; row++) {
    const out = to.slot + row * to.stride;
    const share = factor * times(d[from.slot + row * from.stride], v[partial.slot + row * partial.stride]);
    d[out] = overwrites ? share : d[out] + share;
  }
};

/** Each loop spares the trips to memory of whatever is the same in every row. */
const carry: Carry = (edge, from, to, v, d, overwrites) => {
  const { partial, factor, count } = edge;
  if (to.stride === 0 && partial.stride === 0) d[to.slot] += factor * v[partial.slot] * total(d, from, count);
  else if (to.stride === 0) d[to.slot] += factor * dot(d, from, v, partial, count);
  else if (from.stride === 0) multiples(d, to, factor * d[from.slot], v, partial, count, overwrites);
  else if (partial.stride === 0) multiples(d, to, factor * v[partial.slot], d, from, count, overwrites);
  else products(edge, from, to, v, d, overwrites);
};

function total(d: Slots, { slot, stride }: Strided, count: number): number {
  let sum = 0;
  for (; count > 0; count--, slot = (slot + stride) | 0) sum += d[slot];
  return sum;
}

function dot(d: Slots, from: Strided, v: Slots, partial: Strided, count: number): number {
  const strideA = from.stride;
  const strideB = partial.stride;
  let sum = 0;
  for (let a = from.slot, b = partial.slot; count > 0; count--, a = (a + strideA) | 0, b = (b + strideB) | 0)
    sum += d[a] * v[b];
  return sum;
}

function multiples(
  d: Slots,
  to: Strided,
  factor: number,
  source: Slots,
  from: Strided,
  count: number,
  overwrites: boolean,
): void {
  const strideA = from.stride;
  const strideOut = to.stride;
  let a = from.slot;
  let out = to.slot;
  if (overwrites)
    for (; count > 0; count--, a = (a + strideA) | 0, out = (out + strideOut) | 0)
      d[out] = factor * source[a];
  else if (factor !== 0)
    for (; count > 0; count--, a = (a + strideA) | 0, out = (out + strideOut) | 0)
      d[out] += factor * source[a];
}

const products: Carry = ({ count, partial, factor }, from, to, v, d, overwrites) => {
  const strideA = from.stride;
  const strideB = partial.stride;
  const strideOut = to.stride;
  let a = from.slot;
  let b = partial.slot;
  let out = to.slot;
  if (overwrites)
    for (; count > 0; count--, a = (a + strideA) | 0, b = (b + strideB) | 0, out = (out + strideOut) | 0)
      d[out] = factor * d[a] * v[b];
  else
    for (; count > 0; count--, a = (a + strideA) | 0, b = (b + strideB) | 0, out = (out + strideOut) | 0)
      d[out] += factor * d[a] * v[b];
};
