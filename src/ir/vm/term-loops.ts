import type { Slots } from "../slots.js";
import { marginOfTie, orderOfValues } from "../operators/switches.js";
import { coefficientSlot, Field, Instruction, isVarying, type Loop, termsOf } from "./instruction.js";

// The loops of the instructions whose operands have coefficients. Nearly every term is one number times a column:
// the same coefficient for all the rows, or the same cell. Reading only the column halves the trips to memory.

const { Kind, Count, Out, A, StrideA } = Field;

/** For each term of the instruction in hand: the number, and the column's first slot and stride. */
const factors = new Float64Array(4);
const firsts = new Int32Array(4);
const strides = new Int32Array(4);

/** False if some term is a column times a column. */
function findTerms(v: Slots, code: Int32Array, at: number): boolean {
  for (let term = termsOf(code[at + Kind]) - 1; term >= 0; term--) {
    const coefficient = coefficientSlot(code, at, term, 0);
    const operand = code[at + A + 2 * term];
    const stride = code[at + StrideA + 2 * term];
    const varies = isVarying(code, at, term);
    if (varies && stride !== 0) return false;
    factors[term] = v[varies ? operand : coefficient];
    firsts[term] = varies ? coefficient : operand;
    strides[term] = varies ? 1 : stride;
  }
  return true;
}

/** What comes before the columns and after them, in a sum whose other terms are the same in every row. */
const ends = new Float64Array(2);

function swapTerms(i: number, j: number): void {
  const factor = factors[i],
    first = firsts[i],
    stride = strides[i];
  factors[i] = factors[j];
  firsts[i] = firsts[j];
  strides[i] = strides[j];
  factors[j] = factor;
  firsts[j] = first;
  strides[j] = stride;
}

/** Moves such terms to `ends`, where that changes no rounding, and gives how many are left. */
function hoistTerms(v: Slots, terms: number): number {
  // Adding −0 changes nothing.
  ends[0] = ends[1] = -0;
  if (terms > 1 && strides[0] !== 0 && strides[1] === 0) swapTerms(0, 1);
  for (; terms > 1 && strides[0] === 0; terms--) {
    ends[0] += factors[0] * v[firsts[0]];
    for (let term = 1; term < terms; term++) swapTerms(term - 1, term);
  }
  if (terms > 1 && strides[terms - 1] === 0) ends[1] = factors[--terms] * v[firsts[terms]];
  return terms;
}

export const linear: Loop = (v, code, at) => {
  const terms = termsOf(code[at + Kind]);
  const out = code[at + Out];
  if (findTerms(v, code, at)) BY_TERMS[hoistTerms(v, terms) - 1](v, out, out + code[at + Count]);
  else for (let term = 0; term < terms; term++) addTerm(v, code, at, term);
};

function addTerm(v: Slots, code: Int32Array, at: number, term: number): void {
  const stride = code[at + StrideA + 2 * term];
  const step = Number(isVarying(code, at, term));
  let k = coefficientSlot(code, at, term, 0);
  let a = code[at + A + 2 * term];
  for (let out = code[at + Out], end = (out + code[at + Count]) | 0; out < end; out++) {
    v[out] = term === 0 ? v[k] * v[a] : v[out] + v[k] * v[a];
    k = (k + step) | 0;
    a = (a + stride) | 0;
  }
}

// The next two loops are the commonest, and two rows in each turn save a quarter of their time. The first
// row is also done alone, in case the count is odd.

function oneTerm(v: Slots, out: number, end: number): void {
  const p = factors[0],
    before = ends[0],
    after = ends[1];
  const da = strides[0];
  let a = firsts[0];
  v[out] = before + p * v[a] + after;
  const odd = (end - out) & 1;
  for (out += odd, a += odd * da; out < end; out = (out + 2) | 0, a = (a + 2 * da) | 0) {
    const first = before + p * v[a] + after;
    const second = before + p * v[(a + da) | 0] + after;
    v[out] = first;
    v[(out + 1) | 0] = second;
  }
}

function twoTerms(v: Slots, out: number, end: number): void {
  const p = factors[0],
    q = factors[1],
    before = ends[0],
    after = ends[1];
  const da = strides[0],
    db = strides[1];
  let a = firsts[0],
    b = firsts[1];
  v[out] = before + p * v[a] + q * v[b] + after;
  const odd = (end - out) & 1;
  for (
    out += odd, a += odd * da, b += odd * db;
    out < end;
    out = (out + 2) | 0, a = (a + 2 * da) | 0, b = (b + 2 * db) | 0
  ) {
    const first = before + p * v[a] + q * v[b] + after;
    const second = before + p * v[(a + da) | 0] + q * v[(b + db) | 0] + after;
    v[out] = first;
    v[(out + 1) | 0] = second;
  }
}

function threeTerms(v: Slots, out: number, end: number): void {
  const p = factors[0],
    q = factors[1],
    r = factors[2],
    before = ends[0],
    after = ends[1];
  const da = strides[0],
    db = strides[1],
    dc = strides[2];
  for (let a = firsts[0], b = firsts[1], c = firsts[2]; out < end; out++) {
    v[out] = before + p * v[a] + q * v[b] + r * v[c] + after;
    a = (a + da) | 0;
    b = (b + db) | 0;
    c = (c + dc) | 0;
  }
}

function fourTerms(v: Slots, out: number, end: number): void {
  const p = factors[0],
    q = factors[1],
    r = factors[2],
    s = factors[3];
  const da = strides[0],
    db = strides[1],
    dc = strides[2],
    dd = strides[3];
  for (let a = firsts[0], b = firsts[1], c = firsts[2], d = firsts[3]; out < end; out++) {
    v[out] = p * v[a] + q * v[b] + r * v[c] + s * v[d];
    a = (a + da) | 0;
    b = (b + db) | 0;
    c = (c + dc) | 0;
    d = (d + dd) | 0;
  }
}

const BY_TERMS = [oneTerm, twoTerms, threeTerms, fourTerms];

export const comparedChoice: Loop = (v, code, at) => {
  const bound = code[at + Kind] === Instruction.IfLess ? 0 : 1;
  const out = code[at + Out];
  const count = code[at + Count];
  const isQuick = findTerms(v, code, at);
  for (let row = 0; (row = isQuick ? chooseWhileApart(v, out, row, count) : row) < count; row++) {
    const order = orderOfValues(termAt(v, code, at, 0, row), termAt(v, code, at, 1, row));
    v[out + row] = termAt(v, code, at, order < bound ? 2 : 3, row) + (order - order);
  }
};

export const termAt = (v: Slots, code: Int32Array, at: number, term: number, row: number): number =>
  v[coefficientSlot(code, at, term, row)] * v[code[at + A + 2 * term] + row * code[at + StrideA + 2 * term]];

/** Gives the first row whose two sides need a closer look. */
function chooseWhileApart(v: Slots, out: number, row: number, count: number): number {
  const p = factors[0],
    q = factors[1],
    r = factors[2],
    s = factors[3];
  const da = strides[0],
    db = strides[1],
    dc = strides[2],
    dd = strides[3];
  const c = firsts[2],
    d = firsts[3];
  for (let a = firsts[0] + row * da, b = firsts[1] + row * db; row < count; row++) {
    const x = p * v[a];
    const lead = x - q * v[b];
    a = (a + da) | 0;
    b = (b + db) | 0;
    const margin = marginOfTie(x, lead);
    if (lead > margin) v[(out + row) | 0] = s * v[(d + Math.imul(row, dd)) | 0];
    else if (-lead > margin) v[(out + row) | 0] = r * v[(c + Math.imul(row, dc)) | 0];
    else break;
  }
  return row;
}
