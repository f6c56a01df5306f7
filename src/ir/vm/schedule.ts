import type { Graph } from "../graph.js";
import { Assembler } from "./assembler.js";
import type { Code } from "./instruction.js";
import { levelsOf } from "./levels.js";
import type { LiveNodes } from "./liveness.js";
import { FROM_INPUT, InstructionSelection } from "./instruction-selection.js";
import type { Placements } from "./placements.js";

/** Fewer like tasks than this are no column, and a node with fewer users is no cell that a column shares. */
const MANY = 8;

const OWN_INPUT = -(2 ** 30);

export interface Wanted extends LiveNodes {
  readonly outputs: readonly number[];
  readonly inputs: readonly number[];
  /** Is told where each constant goes. */
  readonly placements?: Placements;
}

/** Code that calculates `nodes`. `scratch` comes with each node's number of users, and is overwritten. */
export function schedule(graph: Graph, wanted: Wanted, scratch: Int32Array): Code {
  const { nodes, operandCount, outputs, inputs } = wanted;
  const tasks = new InstructionSelection(graph, scratch, nodes.length, operandCount);
  tasks.take(nodes);
  const columns = new Columns(tasks, scratch);
  tasks.link(scratch);
  const { order, ends } = levelsOf(tasks);
  const assembler = new Assembler(graph, tasks, scratch, inputs, wanted.placements);
  for (let level = 0, start = 0; level < ends.length; start = ends[level++]) {
    if (ends[level] - start < MANY) {
      for (let at = start; at < ends[level]; at++) assembler.assemble(order, at, at + 1);
      continue;
    }
    for (const like of columns.among(order.subarray(start, ends[level]))) {
      for (const column of deal(like, assembler.periodOf(like))) {
        columns.mark(column);
        assembler.assemble(column, 0, column.length);
      }
    }
  }
  return assembler.finish(outputs, ends.length);
}

function deal(tasks: number[], hands: number): number[][] {
  return hands === 1
    ? [tasks]
    : Array.from({ length: hands }, (_, hand) => tasks.filter((_, at) => at % hands === hand));
}

/** Sorts the tasks of a level into columns: those that do the same to like operands. */
class Columns {
  /** What each task looks like to its users: the same for the tasks of a column, and 0 for those in none. */
  private readonly looks: Int32Array;

  /** Turns `taskOf` from counts of users into each node's task. */
  constructor(
    private readonly tasks: InstructionSelection,
    private readonly taskOf: Int32Array,
  ) {
    this.looks = new Int32Array(tasks.count);
    for (let task = 0; task < tasks.count; task++) {
      const node = tasks.nodes[task];
      if (taskOf[node] >= MANY) this.looks[task] = node;
      taskOf[node] = task;
    }
  }

  among(level: Int32Array): Iterable<number[]> {
    const columns = new Map<number, number[]>();
    for (let at = 0; at < level.length; at++) {
      const key = this.keyOf(level[at]);
      const column = columns.get(key);
      if (column) column.push(level[at]);
      else columns.set(key, [level[at]]);
    }
    return columns.values();
  }

  mark(column: readonly number[]): void {
    if (column.length >= MANY) for (const task of column) this.looks[task] ||= this.tasks.nodes[column[0]];
  }

  /** The kind is kept whole in the high bits, so a clash of hashes costs only speed. */
  private keyOf(task: number): number {
    const { looks, taskOf } = this;
    const { starts, sources, kinds } = this.tasks;
    let hash = 0;
    for (let at = starts[task], end = starts[task + 1]; at < end; at++) {
      const source = sources[at];
      // Inputs that few tasks use are alike: each row has its own.
      const look =
        source >= 0
          ? looks[source]
          : source <= FROM_INPUT && taskOf[FROM_INPUT - source] < MANY
            ? OWN_INPUT
            : source;
      hash = (Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + look) | 0;
    }
    return (hash & 0xffffff) + kinds[task] * 2 ** 24;
  }
}
