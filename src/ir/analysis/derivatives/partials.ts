import { hasValue } from "../../as-number.js";
import { ABS, MAX, MIN } from "../../operators/extremes.js";
import { isNearTie, type Operator } from "../../operators/operator.js";
import { LESS, LESS_OR_EQUAL } from "../../operators/switches.js";
import type { Slots } from "../../slots.js";
import {
  type Code,
  coefficientSlot,
  Field,
  FIRST_APPLIED,
  Instruction,
  isComparedChoice,
  isVarying,
} from "../../vm/instruction.js";
import type { Machine } from "../../vm/machine.js";

const { Kind, Count, Out, A, StrideA, B, StrideB, C, StrideC } = Field;

/** By slot: how it moves along the direction that breaks ties, and a bound on its rounding. */
export interface SlotDrift {
  readonly rates: Slots;
  readonly noise: Slots;
  /** Whether a switch on its edge takes the side that the drift leads to, rather than the sheet's own. */
  crosses: boolean;
}

/** One operation's operands. */
class Room {
  readonly operands: Float64Array;
  readonly partials: Float64Array;
  readonly rates: Float64Array;
  readonly noise: Float64Array;

  constructor(count: number) {
    this.operands = new Float64Array(count);
    this.partials = new Float64Array(count);
    this.rates = new Float64Array(count);
    this.noise = new Float64Array(count);
  }
}

/** Calculates the partials of the instructions that aren't sums or products, from the values of a run. */
export class Partials {
  /** Whether some instruction was near enough to a tie for rounding to matter. The caller clears it. */
  isNearTie = false;
  /** Whether a drift has led some switch over its edge. The caller clears it. */
  isOnEdge = false;
  private readonly code: Code;
  /** By the number of operands. */
  private readonly rooms: Room[] = [];

  constructor(private readonly machine: Machine) {
    this.code = machine.code;
  }

  /** Writes them from the slot `to` on: a column for each operand. With no drift, those at a tie may be anything. */
  find(at: number, to: number, drift: SlotDrift | null): void {
    const { instructions: code, slots: v, applied } = this.code;
    const kind = code[at + Kind];
    const count = code[at + Count];
    if (kind >= FIRST_APPLIED) {
      const { operator, arity } = applied[kind - FIRST_APPLIED];
      if (drift || !operator.partialsKernel) return this.ofColumn(at, to, operator, arity, drift);
      const [a, b, c] = [code[at + A], code[at + B], code[at + C]];
      const [strideA, strideB, strideC] = [code[at + StrideA], code[at + StrideB], code[at + StrideC]];
      if (operator.partialsKernel(v, to, count, code[at + Out], a, strideA, b, strideB, c, strideC))
        this.isNearTie = true;
    } else if (isComparedChoice(kind)) {
      if (drift) for (let row = 0; row < count; row++) this.ofChoice(at, row, to, drift);
      else if (ofChoicesApart(v, code, at, to)) this.isNearTie = true;
    } else if (kind === Instruction.SumOfSizes) this.ofSizes(at, to, drift);
    else this.ofList(at, to, drift);
  }

  private ofColumn(at: number, to: number, operator: Operator, arity: number, drift: SlotDrift | null): void {
    const { instructions: code, slots: v } = this.code;
    const count = code[at + Count];
    const room = this.roomFor(arity);
    for (let row = 0; row < count; row++) {
      for (let k = 0; k < arity; k++)
        this.load(room, k, code[at + A + 2 * k] + row * code[at + StrideA + 2 * k], drift);
      const out = code[at + Out] + row;
      v[out] = this.differentiate(operator, room, v[out], drift);
      for (let k = 0; k < arity && !operator.isFlat; k++) v[to + k * count + row] = room.partials[k];
    }
  }

  private ofChoice(at: number, row: number, to: number, drift: SlotDrift): void {
    const { instructions: code, slots: v } = this.code;
    const operandOf = (term: number) => code[at + A + 2 * term] + row * code[at + StrideA + 2 * term];
    const room = this.roomFor(2);
    for (let term = 0; term < 2; term++) {
      const coefficient = v[coefficientSlot(code, at, term, row)];
      this.load(room, term, operandOf(term), drift);
      room.operands[term] *= coefficient;
      room.rates[term] *= coefficient;
      room.noise[term] *= Math.abs(coefficient);
    }
    const test = code[at + Kind] === Instruction.IfLess ? LESS : LESS_OR_EQUAL;
    const holds = this.differentiate(test, room, test.value(room.operands), drift);
    const taken = holds ? 2 : 3;
    const coefficient = v[coefficientSlot(code, at, taken, row)];
    v[code[at + Out] + row] = coefficient * v[operandOf(taken)] + (holds - holds);
    v[to + row] = holds ? coefficient : 0;
    v[to + code[at + Count] + row] = holds ? 0 : coefficient;
  }

  private ofSizes(at: number, to: number, drift: SlotDrift | null): void {
    const { instructions: code, lists, slots: v } = this.code;
    const first = code[at + A];
    const neighbours = drift ? 0 : code[at + StrideA];
    const others = code[at + Count] - neighbours;
    const room = this.roomFor(1);
    for (let k = 0; k < others; k++) {
      this.load(room, 0, lists[first + k], drift);
      this.differentiate(ABS, room, Math.abs(room.operands[0]), drift);
      v[to + k] = room.partials[0];
    }
    if (
      neighbours > 0 &&
      ABS.partialsKernel!(v, to + others, neighbours, 0, lists[first + others], 1, 0, 0, 0, 0)
    )
      this.isNearTie = true;
  }

  private ofList(at: number, to: number, drift: SlotDrift | null): void {
    const { instructions: code, lists, slots: v } = this.code;
    const { calls } = this.machine;
    const kind = code[at + Kind];
    const count = code[at + Count];
    const operator =
      kind === Instruction.OfList ? calls.operatorAt(at) : kind === Instruction.MaxAll ? MAX : MIN;
    if (!operator) return calls.differences(at, to);
    if (operator.isFlat && !operator.gapToTie) return;
    const room = this.roomFor(count);
    for (let k = 0, first = code[at + A]; k < count; k++) this.load(room, k, lists[first + k], drift);
    v[code[at + Out]] = this.differentiate(operator, room, v[code[at + Out]], drift);
    for (let k = 0; k < count && !operator.isFlat; k++) v[to + k] = room.partials[k];
  }

  private load(room: Room, k: number, slot: number, drift: SlotDrift | null): void {
    room.operands[k] = this.code.slots[slot];
    if (!drift) return;
    room.rates[k] = drift.rates[slot];
    room.noise[k] = drift.noise[slot];
  }

  /** Leaves the partials in the room, and gives the value to go on with. */
  private differentiate(operator: Operator, room: Room, value: number, drift: SlotDrift | null): number {
    const { operands, partials } = room;
    if (!hasValue(value)) return (partials.fill(NaN), value);
    operator.partials(operands, value, partials, drift ? room : undefined);
    if (!operator.gapToTie) return value;
    let size = 0;
    for (let k = 0; k < operands.length; k++) if (Math.abs(operands[k]) > size) size = Math.abs(operands[k]);
    if (!isNearTie(operator.gapToTie(operands, value), size)) return value;
    this.isNearTie = true;
    const other = drift && operator.valueBeyond ? operator.valueBeyond(operands, room) : value;
    if (other === value || Number.isNaN(other)) return value;
    this.isOnEdge = true;
    return drift!.crosses ? other : value;
  }

  private roomFor(count: number): Room {
    return (this.rooms[count] ??= new Room(count));
  }
}

/** The partials of a column of compared choices by their branches. True, and unfinished, if some row is near a tie. */
function ofChoicesApart(v: Slots, code: Int32Array, at: number, to: number): boolean {
  const count = code[at + Count];
  const firstOf = (term: number) => coefficientSlot(code, at, term, 0);
  const stepOf = (term: number) => +isVarying(code, at, term);
  const p = firstOf(0),
    q = firstOf(1),
    r = firstOf(2),
    s = firstOf(3);
  const dp = stepOf(0),
    dq = stepOf(1),
    dr = stepOf(2),
    ds = stepOf(3);
  const a = code[at + A],
    b = code[at + B],
    da = code[at + StrideA],
    db = code[at + StrideB];
  for (let row = 0; row < count; row++) {
    const x = v[(p + Math.imul(row, dp)) | 0] * v[(a + Math.imul(row, da)) | 0];
    const y = v[(q + Math.imul(row, dq)) | 0] * v[(b + Math.imul(row, db)) | 0];
    if (isNearTie(Math.abs(x - y), Math.abs(x))) return true;
    v[(to + row) | 0] = x < y ? v[(r + Math.imul(row, dr)) | 0] : 0;
    v[(to + count + row) | 0] = x < y ? 0 : v[(s + Math.imul(row, ds)) | 0];
  }
  return false;
}
