import type { Graph } from "../../graph.js";
import {
  type Code,
  coefficientSlot,
  Field,
  FIRST_APPLIED,
  FIRST_INPUT,
  Instruction,
  isComparedChoice,
  isLinear,
  isVarying,
  ONE,
  PRODUCT,
  resultCount,
  takesList,
  termsOf,
  WIDTH,
} from "../../vm/instruction.js";

const { Kind, Count, Out, Extra, A, StrideA } = Field;

/** The slots of a column's rows: the first, and how far each is from the one before. */
export interface Strided {
  readonly slot: number;
  readonly stride: number;
}

/** In each row, the result's partial by the operand is `factor` times the number in the slot `partial`. */
interface Rows {
  readonly count: number;
  readonly result: Strided;
  readonly operand: Strided;
  readonly partial: Strided;
  readonly factor: number;
}

export interface ColumnEdge extends Rows {
  /** Set if a reverse sweep comes to its operands here first, so that they needn't be cleared. */
  overwrites: boolean;
}

export type Visit = (result: number, operand: number, partial: number) => void;

/** Fewer rows than this are swept sooner one by one. */
const SHORTEST_COLUMN = 6;

/**
 * The chain rule's edges of some code: from each operand that moves to its result. Those of sums and products have
 * their partials in the slots already, as a coefficient or the other factor. The rest get slots after the code's own.
 */
export class Edges {
  /** Three slots for each edge: result, operand and partial. A negative result is `~place` in `columns`. */
  readonly list: number[] = [];
  readonly columns: ColumnEdge[] = [];
  /** Of single rows, in all. */
  count = 0;
  /** The instructions whose partials must be calculated, or that may be at a tie, and the first slot for those of each. */
  readonly curved = new Map<number, number>();
  /** With those of the partials. */
  slotCount: number;
  /** The slot after the last result. */
  readonly resultsEnd: number;
  /** The adjoints that a reverse sweep needs to start as 0: the first slot of each stretch, and the one after it. */
  readonly toClear: number[];
  /** By instruction, where its edges start in `list`. */
  private readonly starts: Int32Array;
  /** By slot: whether its derivative can be other than 0. */
  private readonly moves: Uint8Array;

  constructor(
    private readonly graph: Graph,
    private readonly code: Code,
  ) {
    const { instructions, slots, inputCount } = code;
    this.slotCount = slots.length;
    this.starts = new Int32Array(instructions.length / WIDTH + 1);
    this.moves = new Uint8Array(slots.length).fill(1, FIRST_INPUT, FIRST_INPUT + inputCount);
    let end = FIRST_INPUT + inputCount;
    for (let at = 0; at < instructions.length; at += WIDTH) {
      const before = this.list.length;
      if (takesList(instructions[at + Kind])) this.takeFold(at);
      else this.takeColumn(at);
      end = instructions[at + Out] + resultCount(instructions, at);
      for (let slot = instructions[at + Out]; slot < end; slot++)
        this.moves[slot] = +(this.list.length > before);
      this.starts[at / WIDTH + 1] = this.list.length;
    }
    this.resultsEnd = end;
    this.toClear = this.findOverwrites();
  }

  /** Visits each row's edges, of the instructions from `from` up to `to`. That of a square comes twice. */
  visit(from: number, to: number, visit: Visit): void {
    const { list } = this;
    for (let at = this.starts[from / WIDTH], end = this.starts[to / WIDTH]; at < end; at += 3) {
      if (list[at] >= 0) visit(list[at], list[at + 1], list[at + 2]);
      else eachRow(this.columns[~list[at]], visit);
    }
  }

  private takeColumn(at: number): void {
    const { instructions: code, applied } = this.code;
    const kind = code[at + Kind];
    const count = code[at + Count];
    const result = { slot: code[at + Out], stride: 1 };
    const operandAt = (k: number) => ({ slot: code[at + A + 2 * k], stride: code[at + StrideA + 2 * k] });
    const add = (k: number, partial: Strided, factor = 1) =>
      this.add({ count, result, operand: operandAt(k), partial, factor });

    if (isLinear(kind)) {
      for (let term = 0; term < termsOf(kind); term++)
        add(term, { slot: coefficientSlot(code, at, term, 0), stride: +isVarying(code, at, term) });
    } else if (kind === Instruction.Square) add(0, operandAt(0), 2);
    else if (kind === PRODUCT) {
      add(0, operandAt(1));
      add(1, operandAt(0));
    } else {
      const arity = isComparedChoice(kind) ? 4 : applied[kind - FIRST_APPLIED].arity;
      let moves = false;
      for (let k = 0; k < arity; k++) moves ||= this.isMoving(operandAt(k), count);
      if (!moves) return;
      // A choice has partials only by its branches.
      const first = isComparedChoice(kind) ? 2 : applied[kind - FIRST_APPLIED].operator.isFlat ? arity : 0;
      const to = this.reserve(at, (arity - first) * count);
      for (let k = first; k < arity; k++) add(k, { slot: to + (k - first) * count, stride: 1 });
    }
  }

  private takeFold(at: number): void {
    const { instructions: code, lists } = this.code;
    const kind = code[at + Kind];
    const operands = lists.subarray(code[at + A], code[at + A] + code[at + Count]);
    if (!operands.some((slot) => this.moves[slot])) return;
    const isFlat = kind === Instruction.OfList && this.graph.operator(code[at + Extra])?.isFlat;
    const isSquares = kind === Instruction.SumOfSquares;
    const isPlain = kind === Instruction.SumAll;
    const to = isPlain || isSquares ? 0 : this.reserve(at, isFlat ? 0 : operands.length);
    if (isFlat) return;
    const result = { slot: code[at + Out], stride: 0 };
    const neighboursFrom = operands.length - code[at + StrideA];
    for (let k = 0, count; k < operands.length; k += count) {
      count = k < neighboursFrom ? 1 : operands.length - k;
      const operand = { slot: operands[k], stride: 1 };
      const partial = isSquares ? operand : isPlain ? { slot: ONE, stride: 0 } : { slot: to + k, stride: 1 };
      this.add({ count, result, operand, partial, factor: isSquares ? 2 : 1 });
    }
  }

  private findOverwrites(): number[] {
    const [UNSEEN, ADDED_TO, OVERWRITTEN] = [0, 1, 2];
    const { list } = this;
    const states = new Uint8Array(this.resultsEnd);
    for (const slot of this.code.outputSlots) states[slot] = ADDED_TO;
    for (let at = list.length - 3; at >= 0; at -= 3) {
      if (list[at] >= 0) {
        states[list[at + 1]] ||= ADDED_TO;
        continue;
      }
      const edge = this.columns[~list[at]];
      const { slot, stride } = edge.operand;
      const count = stride === 0 ? 1 : edge.count;
      edge.overwrites = stride !== 0;
      for (let row = 0; row < count; row++) edge.overwrites &&= states[slot + row * stride] === UNSEEN;
      for (let row = 0; row < count; row++)
        states[slot + row * stride] ||= edge.overwrites ? OVERWRITTEN : ADDED_TO;
    }
    // A slot that no edge reaches stays 0.
    const ends: number[] = [];
    for (let slot = 0; slot <= states.length; slot++)
      if ((states[slot] === ADDED_TO) !== (ends.length % 2 === 1)) ends.push(slot);
    return ends;
  }

  private reserve(at: number, count: number): number {
    this.curved.set(at, this.slotCount);
    return (this.slotCount += count) - count;
  }

  private isMoving({ slot, stride }: Strided, count: number): boolean {
    for (let row = 0; row < (stride === 0 ? 1 : count); row++)
      if (this.moves[slot + row * stride]) return true;
    return false;
  }

  private add(edge: Rows): void {
    if (!this.isMoving(edge.operand, edge.count)) return;
    this.count += edge.count;
    if (edge.count >= SHORTEST_COLUMN && this.isAmongResults(edge))
      this.list.push(~(this.columns.push({ ...edge, overwrites: false }) - 1), 0, 0);
    else eachRow(edge, this.push);
  }

  private readonly push: Visit = (result, operand, partial) => {
    if (this.moves[operand]) this.list.push(result, operand, partial);
  };

  /** No edge starts at a constant, so sweeps need room only for inputs and results. */
  private isAmongResults({ operand, result, count }: Rows): boolean {
    const last = operand.slot + (count - 1) * operand.stride;
    return Math.min(operand.slot, last) >= FIRST_INPUT && Math.max(operand.slot, last) < result.slot;
  }
}

function eachRow({ count, result, operand, partial, factor }: Rows, visit: Visit): void {
  for (let row = 0; row < count; row++)
    for (let turn = 0; turn < factor; turn++)
      visit(
        result.slot + row * result.stride,
        operand.slot + row * operand.stride,
        partial.slot + row * partial.stride,
      );
}
