import type { ProvableFold } from "../../ir/analysis/curvature/calls.js";
import type { Facts } from "../../ir/analysis/curvature/abstract-value.js";
import { Calls } from "../../ir/vm/calls.js";
import { execute } from "../../ir/vm/execute.js";
import { type Code, Field, FIRST_INPUT, ONE, takesList, termsOf, WIDTH } from "../../ir/vm/instruction.js";
import { liveNodesOfPart } from "../../ir/vm/liveness.js";
import { Rounding } from "../../ir/vm/rounding.js";
import { FROM_CONSTANT, NO_NODE, Tasks } from "../../ir/vm/instruction-selection.js";
import { Valuation } from "../../ir/valuation.js";
import { filledRowFacts } from "./facts.js";
import { MOST_OPERANDS, type Template } from "./template.js";

/** Runs a template for all its rows, and folds them. */
export class TemplateFold implements ProvableFold {
  private readonly code: Code;
  private readonly calls: Calls;
  private rounding: Rounding | null = null;

  /** @param root is the template's Sum, Max or Min, whose one operand stands for all the rows. */
  constructor(
    private readonly template: Template,
    private readonly root: number,
  ) {
    this.code = codeOf(template, root);
    this.calls = new Calls(template.graph, this.code, () => new Valuation(template.graph));
  }

  valueAt(operands: readonly number[]): number {
    const { slots, outputSlots } = this.code;
    for (let at = 0; at < operands.length; at++) slots[FIRST_INPUT + at] = operands[at];
    execute(this.code, this.calls);
    return slots[outputSlots[0]] + 0;
  }

  factsFrom(operands: readonly Facts[]): Facts {
    return filledRowFacts(this.template, this.root, operands);
  }

  errorAt(operands: readonly number[], errors: readonly number[]): number {
    // The slots are nearly always those of the last run, but all of a graph's runners share them.
    if (operands.some((operand, at) => operand !== this.code.slots[FIRST_INPUT + at])) this.valueAt(operands);
    return (this.rounding ??= new Rounding(this.code, this.calls)).carryFrom(errors);
  }
}

/** One instruction for each of the template's tasks, which does it for all the rows. */
function codeOf(template: Template, root: number): Code {
  const { graph, rows } = template;
  const uses = new Int32Array(graph.size);
  const { nodes, operandCount } = liveNodesOfPart(graph, [root], uses);
  const tasks = new Tasks(graph, uses, nodes.length, operandCount);
  tasks.take(nodes);
  for (let task = 0; task < tasks.count; task++) uses[tasks.nodes[task]] = task;
  tasks.link(uses);

  const firstResult = FIRST_INPUT + MOST_OPERANDS;
  // The first task is the root, whose one result comes first.
  const resultOf = (task: number) => (task === 0 ? firstResult : firstResult + 1 + (task - 1) * rows);
  const constants: [slot: number, value: number][] = [];
  let slotCount = resultOf(tasks.count);
  const place = (constant: number): number => {
    const slot = slotCount;
    constants.push([slot, constant]);
    slotCount += template.columnOf(constant) ? rows : 1;
    return slot;
  };
  const slotAndStrideOf = (at: number): number[] => {
    const [source, node] = [tasks.sources[at], tasks.operands[at]];
    if (source >= 0) return [resultOf(source), 1];
    if (source !== FROM_CONSTANT) return [node === NO_NODE ? ONE : FIRST_INPUT + node, 0];
    return [place(graph.payload(node)), template.columnOf(graph.payload(node)) ? 1 : 0];
  };

  const instructions = new Int32Array(WIDTH * tasks.count);
  const lists = new Int32Array(rows);
  for (let task = 0; task < tasks.count; task++) {
    const [kind, first] = [tasks.kinds[task], tasks.starts[task]];
    const at = WIDTH * (tasks.count - 1 - task);
    instructions.set([kind, rows, resultOf(task), slotCount], at);
    for (let term = 0; term < termsOf(kind); term++) {
      const coefficient = tasks.coefficients[first + term];
      if (template.columnOf(coefficient)) instructions[at + Field.Varying] |= 1 << term;
      place(coefficient);
    }
    if (takesList(kind)) {
      countFrom(lists, slotAndStrideOf(first)[0]);
      instructions[at + Field.StrideA] = 1;
    } else
      for (let operand = first; operand < tasks.starts[task + 1]; operand++)
        instructions.set(slotAndStrideOf(operand), at + Field.A + 2 * (operand - first));
  }

  const slots = new Float64Array(slotCount);
  slots[ONE] = 1;
  for (const [slot, constant] of constants) {
    const column = template.columnOf(constant);
    if (!column) slots[slot] = constant;
    else if (constant > 0) slots.set(column, slot);
    else for (let row = 0; row < rows; row++) slots[slot + row] = -column[row];
  }
  const outputSlots = Int32Array.of(firstResult);
  return { instructions, lists, slots, tables: [], inputCount: MOST_OPERANDS, outputSlots, depth: 0 };
}

function countFrom(list: Int32Array, first: number): void {
  for (let at = 0; at < list.length; at++) list[at] = first + at;
}
