import { areApart, orderOfValues } from "../operators/switches.js";
import { coefficientSlot, Field, Instruction, isVarying, type Loop, termsOf } from "./instruction.js";

// The loops of the instructions whose operands have coefficients. Nearly every term is one number times a column:
// the same coefficient for all the rows, or the same cell. Reading only the column halves the trips to memory.

const { Kind, Count, Out, A, StrideA } = Field;

/** For each term of the instruction in hand: the number, and the column's first slot and stride. */
const factors = new Float64Array(4);
const firsts = new Int32Array(4);
const strides = new Int32Array(4);

/** False if some term is a column times a column. */
function findTerms(v: Float64Array, code: Int32Array, at: number): boolean {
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

export const linear: Loop = (v, code, at) => {
  const terms = termsOf(code[at + Kind]);
  const out = code[at + Out];
  const end = out + code[at + Count];
  if (!findTerms(v, code, at)) for (let term = 0; term < terms; term++) addTerm(v, code, at, term);
  else if (terms < 3) (terms === 1 ? oneTerm : twoTerms)(v, out, end);
  else (terms === 3 ? threeTerms : fourTerms)(v, out, end);
};

function addTerm(v: Float64Array, code: Int32Array, at: number, term: number): void {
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

function oneTerm(v: Float64Array, out: number, end: number): void {
  const p = factors[0];
  for (let a = firsts[0], da = strides[0]; out < end; out++, a = (a + da) | 0) v[out] = p * v[a];
}

function twoTerms(v: Float64Array, out: number, end: number): void {
  const p = factors[0],
    q = factors[1];
  const da = strides[0],
    db = strides[1];
  for (let a = firsts[0], b = firsts[1]; out < end; out++, a = (a + da) | 0, b = (b + db) | 0)
    v[out] = p * v[a] + q * v[b];
}

function threeTerms(v: Float64Array, out: number, end: number): void {
  const p = factors[0],
    q = factors[1],
    r = factors[2];
  const da = strides[0],
    db = strides[1],
    dc = strides[2];
  for (let a = firsts[0], b = firsts[1], c = firsts[2]; out < end; out++) {
    v[out] = p * v[a] + q * v[b] + r * v[c];
    a = (a + da) | 0;
    b = (b + db) | 0;
    c = (c + dc) | 0;
  }
}

function fourTerms(v: Float64Array, out: number, end: number): void {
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

export const termAt = (v: Float64Array, code: Int32Array, at: number, term: number, row: number): number =>
  v[coefficientSlot(code, at, term, row)] * v[code[at + A + 2 * term] + row * code[at + StrideA + 2 * term]];

/** Gives the first row whose two sides need a closer look. */
function chooseWhileApart(v: Float64Array, out: number, row: number, count: number): number {
  const p = factors[0],
    q = factors[1],
    r = factors[2],
    s = factors[3];
  const da = strides[0],
    db = strides[1],
    dc = strides[2],
    dd = strides[3];
  const a = firsts[0],
    b = firsts[1],
    c = firsts[2],
    d = firsts[3];
  for (; row < count; row++) {
    const x = p * v[(a + Math.imul(row, da)) | 0];
    const y = q * v[(b + Math.imul(row, db)) | 0];
    if (!areApart(x, y)) break;
    v[(out + row) | 0] = x < y ? r * v[(c + Math.imul(row, dc)) | 0] : s * v[(d + Math.imul(row, dd)) | 0];
  }
  return row;
}
