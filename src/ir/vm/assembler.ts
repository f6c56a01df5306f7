import { type Graph, isLeaf, Op } from "../graph.js";
import { grown } from "../grown.js";
import { slotsOf } from "../slots.js";
import {
  type Code,
  Field,
  FIRST_INPUT,
  MOST_TERMS,
  ONE,
  takesList,
  termsOf,
  WIDTH,
  ZERO,
} from "./instruction.js";
import { FROM_CONSTANT, NO_NODE, type InstructionSelection } from "./instruction-selection.js";
import type { Placements } from "./placements.js";

/** A longer column is cut into loops of this many rows. */
const STRETCH = 8192;
const LONGEST_PERIOD = 12;
/** Fewer rows than this are done sooner one by one than a loop is set up. */
const SHORTEST_LOOP = 6;
const { Kind, Count, Out, Extra, Varying, A, StrideA } = Field;

/** The slots of each operand of the rows in hand, a stretch apart. */
const operandSlots = new Int32Array(MOST_TERMS * STRETCH);

/** How many of `operandSlots` from this one on keep one stride, up to `most`. */
function evenlySpaced(first: number, most: number): number {
  const stride = most > 1 ? operandSlots[first + 1] - operandSlots[first] : 0;
  let count = 1;
  while (count < most && operandSlots[first + count] - operandSlots[first + count - 1] === stride) count++;
  return count;
}

/** How many of the slots from `first` up to `end` of a list, counting back from the last, are neighbours. */
function lastNeighbours(list: Int32Array, first: number, end: number): number {
  let at = end - 1;
  while (at > first && list[at - 1] === list[at] - 1) at--;
  return end - Math.max(first, at);
}

/** Gives tasks their slots, and writes the instructions for them. */
export class Assembler {
  private instructions = new Int32Array(WIDTH);
  private end = 0;
  private lists = new Int32Array(0);
  private listsEnd = 0;
  private slots: Float64Array<ArrayBuffer>;
  /** Results come before all constants, so that a column that reads a chain finds them close together. */
  private nextResult: number;
  private slotCount: number;
  private readonly slotOfTask: Int32Array;
  private readonly slotOfInput = new Map<number, number>();

  constructor(
    private readonly graph: Graph,
    private readonly tasks: InstructionSelection,
    private readonly taskOf: Int32Array,
    private readonly inputs: readonly number[],
    private readonly placements?: Placements,
  ) {
    this.nextResult = FIRST_INPUT + inputs.length;
    this.slotCount = this.nextResult + tasks.count;
    this.slots = new Float64Array(this.slotCount + tasks.operandCount);
    this.slots[ONE] = 1;
    this.slotOfTask = new Int32Array(tasks.count);
    inputs.forEach((input, at) => this.slotOfInput.set(input, FIRST_INPUT + at));
  }

  /** The tasks of `column` between `from` and `to` are of one kind, and don't depend on each other. */
  assemble(column: ArrayLike<number>, from: number, to: number): void {
    const kind = this.tasks.kinds[column[from]];
    this.giveSlots(column, from, to);
    if (takesList(kind)) for (let at = from; at < to; at++) this.assembleList(column[at]);
    else
      for (let at = from; at < to; at += STRETCH) this.assembleLoops(column, at, Math.min(to, at + STRETCH));
  }

  private giveSlots(column: ArrayLike<number>, from: number, to: number): void {
    for (let at = from; at < to; at++) this.slotOfTask[column[at]] = this.nextResult++;
  }

  /**
   * How many tasks of a column belong to one row, as when a formula does the same thing twice. Only every
   * so-manyth task then has its operands at even strides.
   */
  periodOf(column: readonly number[]): number {
    if (takesList(this.tasks.kinds[column[0]])) return 1;
    const middle = column.length >> 1;
    for (let period = 1; period <= LONGEST_PERIOD && 8 * period <= column.length; period++) {
      let at = middle - 4 * period;
      while (
        at < middle + 2 * period &&
        this.areEvenlySpaced(column[at], column[at + period], column[at + 2 * period])
      )
        at++;
      if (at === middle + 2 * period) return period;
    }
    return 1;
  }

  private areEvenlySpaced(...three: number[]): boolean {
    const { starts, operands } = this.tasks;
    for (let position = 0; position < starts[three[0] + 1] - starts[three[0]]; position++) {
      const nodes = three.map((task) => operands[starts[task] + position]);
      if (nodes.some((node) => node === NO_NODE || this.graph.op(node) === Op.Constant)) continue;
      const [first, second, third] = nodes.map((node) => this.slotOf(node));
      if (third - second !== second - first) return false;
    }
    return true;
  }

  finish(outputs: readonly number[], depth: number): Code {
    const outputSlots = Int32Array.from(outputs, (node) => this.slotOf(node));
    return {
      instructions: this.instructions.slice(0, this.end),
      lists: this.lists,
      applied: this.tasks.applied,
      slots: slotsOf(this.slotCount, this.slots),
      inputCount: this.inputs.length,
      outputSlots,
      depth,
    };
  }

  /** One instruction for each run of tasks whose operands keep their strides. */
  private assembleLoops(column: ArrayLike<number>, from: number, to: number): void {
    const { kinds, starts } = this.tasks;
    const kind = kinds[column[from]];
    const arity = starts[column[from] + 1] - starts[column[from]];
    const rows = to - from;
    for (let position = 0; position < arity; position++) this.findSlots(column, from, rows, position);

    for (let row = 0, count; row < rows; row += count) {
      count = rows - row;
      for (let position = 0; position < arity; position++)
        count = evenlySpaced(position * STRETCH + row, count);
      if (count < SHORTEST_LOOP) count = 1;
      const at = this.open(kind, count, this.slotOfTask[column[from + row]], this.slotCount);
      for (let term = 0; term < termsOf(kind); term++)
        if (this.placeCoefficients(column, from + row, count, term))
          this.instructions[at + Varying] |= 1 << term;
      for (let position = 0; position < arity; position++) {
        const first = position * STRETCH + row;
        this.instructions[at + A + 2 * position] = operandSlots[first];
        if (count > 1)
          this.instructions[at + StrideA + 2 * position] = operandSlots[first + 1] - operandSlots[first];
      }
    }
  }

  /** Puts one operand's slots in `operandSlots`. Constants go side by side, or once if they are all the same. */
  private findSlots(column: ArrayLike<number>, from: number, rows: number, position: number): void {
    const { starts, operands, sources } = this.tasks;
    const { payloads } = this.graph;
    const first = starts[column[from]] + position;
    let isUniform = sources[first] < 0;
    for (let row = 1; row < rows && isUniform; row++) {
      const at = starts[column[from + row]] + position;
      isUniform =
        sources[at] === sources[first] &&
        (sources[at] !== FROM_CONSTANT || payloads[operands[at]] === payloads[operands[first]]);
    }
    const start = position * STRETCH;
    if (isUniform) {
      const slot = this.slotOf(operands[first]);
      operandSlots.fill(slot, start, start + rows);
      for (let row = 1; row < rows && sources[first] === FROM_CONSTANT; row++)
        this.placements?.add(operands[starts[column[from + row]] + position], slot, 1);
    } else {
      for (let row = 0; row < rows; row++)
        operandSlots[start + row] = this.slotOfOperand(starts[column[from + row]] + position);
    }
  }

  /** Says whether they vary. */
  private placeCoefficients(column: ArrayLike<number>, from: number, rows: number, term: number): boolean {
    const { tasks } = this;
    const { starts, signs, factors } = tasks;
    const first = tasks.coefficientOf(starts[column[from]] + term);
    let same = 1;
    while (same < rows && tasks.coefficientOf(starts[column[from + same]] + term) === first) same++;
    const varies = same < rows;
    const slot = this.reserve(varies ? rows : 1);
    for (let row = 0; row < rows; row++) {
      const at = starts[column[from + row]] + term;
      const place = varies ? slot + row : slot;
      this.slots[place] = tasks.coefficientOf(at);
      if (factors[at] !== NO_NODE) this.placements?.add(factors[at], place, signs[at]);
      else if (!varies && (row === 0 || factors[starts[column[from + row - 1]] + term] !== NO_NODE))
        this.placements?.add(NO_NODE, place, signs[at]);
    }
    return varies;
  }

  private assembleList(task: number): void {
    const { kinds, nodes, starts } = this.tasks;
    const count = starts[task + 1] - starts[task];
    const instruction = this.open(kinds[task], count, this.slotOfTask[task], nodes[task]);
    this.instructions[instruction + A] = this.listsEnd;
    if (this.listsEnd + count > this.lists.length) this.lists = grown(this.lists, this.listsEnd + count);
    for (let at = starts[task]; at < starts[task + 1]; at++)
      this.lists[this.listsEnd++] = this.slotOfOperand(at);
    this.instructions[instruction + StrideA] = lastNeighbours(
      this.lists,
      this.listsEnd - count,
      this.listsEnd,
    );
  }

  private slotOfOperand(at: number): number {
    const source = this.tasks.sources[at];
    return source >= 0 ? this.slotOfTask[source] : this.slotOf(this.tasks.operands[at]);
  }

  private slotOf(node: number): number {
    if (node === NO_NODE) return ONE;
    const op = this.graph.op(node);
    if (!isLeaf(op)) return this.slotOfTask[this.taskOf[node]];
    if (op === Op.Input) return this.slotOfInput.get(node) ?? ZERO;
    const slot = this.reserve(1);
    this.slots[slot] = this.graph.payload(node);
    this.placements?.add(node, slot, 1);
    return slot;
  }

  private reserve(count: number): number {
    const first = this.slotCount;
    this.slotCount += count;
    if (this.slotCount > this.slots.length) this.slots = grown(this.slots, this.slotCount);
    return first;
  }

  private open(kind: number, count: number, out: number, extra: number): number {
    const at = this.end;
    this.end += WIDTH;
    if (this.end > this.instructions.length)
      this.instructions = grown(this.instructions, this.end + 4 * WIDTH);
    this.instructions[at + Kind] = kind;
    this.instructions[at + Count] = count;
    this.instructions[at + Out] = out;
    this.instructions[at + Extra] = extra;
    return at;
  }
}
