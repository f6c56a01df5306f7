import { type Graph, Op } from "../graph.js";
import { grown } from "../grown.js";
import { type Code, Field, FIRST_INPUT, Fused, ONE, takesList, WIDTH, ZERO } from "./instruction.js";
import { NO_NODE, type Tasks } from "./tasks.js";

const LONGEST_PERIOD = 12;
const { Kind, Count, Out, Extra, A } = Field;

/** Gives tasks their slots, and writes the instructions for them. */
export class Assembler {
  private instructions = new Int32Array(WIDTH);
  private end = 0;
  private readonly lists: number[] = [];
  private slots: Float64Array<ArrayBuffer>;
  private slotCount: number;
  private readonly slotOfTask: Int32Array;
  private readonly slotOfInput = new Map<number, number>();
  /** For each operand of the column in hand that is a constant throughout: its first slot and its stride. */
  private readonly constantSlots = [0, 0, 0, 0];
  private readonly constantStrides = [0, 0, 0, 0];

  constructor(
    private readonly graph: Graph,
    private readonly tasks: Tasks,
    private readonly taskOf: Int32Array,
    private readonly inputs: readonly number[],
  ) {
    this.slotCount = FIRST_INPUT + inputs.length;
    this.slots = new Float64Array(this.slotCount + tasks.count + tasks.operandCount);
    this.slots[ONE] = 1;
    this.slotOfTask = new Int32Array(tasks.count);
    inputs.forEach((input, at) => this.slotOfInput.set(input, FIRST_INPUT + at));
  }

  /** The tasks of `column` between `from` and `to` are of one kind, and don't depend on each other. */
  assemble(column: ArrayLike<number>, from: number, to: number): void {
    const kind = this.tasks.kinds[column[from]];
    const out = this.reserve(to - from);
    for (let at = from; at < to; at++) this.slotOfTask[column[at]] = out + at - from;
    if (takesList(kind)) for (let at = from; at < to; at++) this.assembleList(column[at]);
    else this.assembleLoops(column, from, to);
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
      instructions: this.instructions.subarray(0, this.end),
      lists: Int32Array.from(this.lists),
      slots: this.slots.subarray(0, this.slotCount),
      inputCount: this.inputs.length,
      outputSlots,
      depth,
    };
  }

  /** One instruction for each run of tasks whose operands keep their strides. */
  private assembleLoops(column: ArrayLike<number>, from: number, to: number): void {
    const { kinds, starts, coefficients } = this.tasks;
    const kind = kinds[column[from]];
    const arity = starts[column[from] + 1] - starts[column[from]];
    const isLinear = kind >= Fused.Linear1 && kind <= Fused.Linear4;
    for (let position = 0; position < arity; position++) this.placeConstants(column, from, to, position);
    const firstCoefficient = this.reserve(isLinear ? arity * (to - from) : 0);
    const slots = [0, 0, 0, 0];
    for (let row = 0; row < to - from; row++) {
      const task = column[from + row];
      const coefficient = firstCoefficient + row * arity;
      for (let position = 0; position < arity; position++) {
        if (isLinear) this.slots[coefficient + position] = coefficients[starts[task] + position];
        slots[position] = this.constantSlots[position]
          ? this.constantSlots[position] + row * this.constantStrides[position]
          : this.slotOf(this.tasks.operands[starts[task] + position]);
      }
      if (row > 0 && this.extend(slots, arity)) continue;
      const at = this.open(kind, 1, this.slotOfTask[task], coefficient);
      for (let position = 0; position < arity; position++)
        this.instructions[at + A + 2 * position] = slots[position];
    }
  }

  /** Lays a column of constants out side by side, or once if they are all the same. */
  private placeConstants(column: ArrayLike<number>, from: number, to: number, position: number): void {
    const { graph } = this;
    const { starts, operands } = this.tasks;
    this.constantSlots[position] = 0;
    const first = operands[starts[column[from]] + position];
    let varies = false;
    for (let at = from; at < to; at++) {
      const node = operands[starts[column[at]] + position];
      if (node === NO_NODE || graph.op(node) !== Op.Constant) return;
      varies ||= graph.payload(node) !== graph.payload(first);
    }
    const count = varies ? to - from : 1;
    const slot = (this.constantSlots[position] = this.reserve(count));
    this.constantStrides[position] = varies ? 1 : 0;
    for (let row = 0; row < count; row++) {
      this.slots[slot + row] = graph.payload(operands[starts[column[from + row]] + position]);
    }
  }

  /** Adds a row to the last instruction, if its operands are where the strides lead. */
  private extend(slots: readonly number[], arity: number): boolean {
    const { instructions } = this;
    const at = this.end - WIDTH;
    const count = instructions[at + Count];
    for (let position = 0; position < arity; position++) {
      const field = at + A + 2 * position;
      if (count === 1) instructions[field + 1] = slots[position] - instructions[field];
      else if (slots[position] !== instructions[field] + count * instructions[field + 1]) return false;
    }
    instructions[at + Count]++;
    return true;
  }

  private assembleList(task: number): void {
    const { kinds, nodes, starts, operands } = this.tasks;
    const at = this.open(kinds[task], starts[task + 1] - starts[task], this.slotOfTask[task], nodes[task]);
    this.instructions[at + A] = this.lists.length;
    for (let position = starts[task]; position < starts[task + 1]; position++) {
      this.lists.push(this.slotOf(operands[position]));
    }
  }

  private slotOf(node: number): number {
    if (node === NO_NODE) return ONE;
    const op = this.graph.op(node);
    if (op > Op.Constant) return this.slotOfTask[this.taskOf[node]];
    if (op === Op.Input) return this.slotOfInput.get(node) ?? ZERO;
    const slot = this.reserve(1);
    this.slots[slot] = this.graph.payload(node);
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
