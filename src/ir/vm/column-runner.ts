import { type FilledColumn, type Graph, Op } from "../graph.js";
import { slotsOf } from "../slots.js";
import { execute } from "./execute.js";
import { type Code, Field, FIRST_INPUT, ONE, takesList, termsOf, WIDTH } from "./instruction.js";
import { FROM_CONSTANT, NO_NODE, InstructionSelection } from "./instruction-selection.js";
import { liveNodes } from "./liveness.js";
import { Rounding } from "./rounding.js";

/** Runs a filled column's template for all its rows, and reduces them. */
export class ColumnRunner implements FilledColumn {
  private readonly code: Code;
  private rounding: Rounding | null = null;

  constructor(
    readonly template: Graph,
    readonly data: readonly Float64Array[],
    readonly rowCount: number,
    readonly root: number,
  ) {
    this.code = codeOf(this);
  }

  valueAt(operands: ArrayLike<number>): number {
    const { slots, outputSlots } = this.code;
    for (let at = 0; at < operands.length; at++) slots[FIRST_INPUT + at] = operands[at];
    execute(this.code, null);
    return slots[outputSlots[0]] + 0;
  }

  errorAt(operands: readonly number[], errors: readonly number[]): number {
    // The slots are nearly always those of the last run, but all of a graph's runners share them.
    if (operands.some((operand, at) => operand !== this.code.slots[FIRST_INPUT + at])) this.valueAt(operands);
    return (this.rounding ??= new Rounding(this.code, null)).carryFrom(errors);
  }
}

/** One instruction for each of the template's tasks, which does it for all the rows. */
function codeOf({ template: graph, data, rowCount: rows, root }: FilledColumn): Code {
  const uses = new Int32Array(graph.size);
  const { nodes, operandCount } = liveNodes(graph, [root], uses);
  const tasks = new InstructionSelection(graph, uses, nodes.length, operandCount);
  tasks.take(nodes);
  for (let task = 0; task < tasks.count; task++) uses[tasks.nodes[task]] = task;
  tasks.link(uses);

  const firstResult = FIRST_INPUT + graph.inputCount;
  // The first task is the root, whose one result comes first.
  const resultOf = (task: number) => (task === 0 ? firstResult : firstResult + 1 + (task - 1) * rows);
  const constants: { slot: number; factor: number; column?: Float64Array }[] = [];
  let slotCount = resultOf(tasks.count);
  /** A number, or that multiple of a Column node's data. */
  const place = (factor: number, node?: number): number => {
    const slot = slotCount;
    constants.push({ slot, factor, column: node === undefined ? node : data[graph.payload(node)] });
    slotCount += node === undefined ? 1 : rows;
    return slot;
  };
  const slotAndStrideOf = (at: number): number[] => {
    const [source, node] = [tasks.sources[at], tasks.operands[at]];
    if (source >= 0) return [resultOf(source), 1];
    if (source !== FROM_CONSTANT) return [node === NO_NODE ? ONE : FIRST_INPUT + node, 0];
    return graph.op(node) === Op.Column ? [place(1, node), 1] : [place(graph.payload(node)), 0];
  };

  const instructions = new Int32Array(WIDTH * tasks.count);
  const lists = new Int32Array(rows);
  for (let task = 0; task < tasks.count; task++) {
    const [kind, first] = [tasks.kinds[task], tasks.starts[task]];
    const at = WIDTH * (tasks.count - 1 - task);
    instructions.set([kind, rows, resultOf(task), slotCount], at);
    for (let term = 0; term < termsOf(kind); term++) {
      const factor = tasks.factors[first + term];
      const column = factor !== NO_NODE && graph.op(factor) === Op.Column ? factor : undefined;
      if (column !== undefined) instructions[at + Field.Varying] |= 1 << term;
      place(tasks.coefficientOf(first + term), column);
    }
    if (takesList(kind)) {
      countFrom(lists, slotAndStrideOf(first)[0]);
      instructions[at + Field.StrideA] = rows;
    } else
      for (let operand = first; operand < tasks.starts[task + 1]; operand++)
        instructions.set(slotAndStrideOf(operand), at + Field.A + 2 * (operand - first));
  }

  const slots = slotsOf(slotCount);
  slots[ONE] = 1;
  for (const { slot, factor, column } of constants) {
    if (!column) slots[slot] = factor;
    else for (let row = 0; row < rows; row++) slots[slot + row] = factor * column[row];
  }
  const outputSlots = Int32Array.of(firstResult);
  return {
    instructions,
    lists,
    slots,
    applied: tasks.applied,
    inputCount: graph.inputCount,
    outputSlots,
    depth: 0,
  };
}

function countFrom(list: Int32Array, first: number): void {
  for (let at = 0; at < list.length; at++) list[at] = first + at;
}
