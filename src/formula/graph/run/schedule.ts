import { type Graph, Op } from "../graph.js";
import { inStretches, STRETCH, type Work } from "../work.js";
import { Assembler } from "./assembler.js";
import type { Code } from "./instruction.js";
import { levelsOf } from "./levels.js";
import { NO_NODE, Tasks } from "./tasks.js";

/** Fewer like tasks than this are no column, and a node with fewer users is no cell that a column shares. */
const MANY = 8;

export interface Wanted {
  readonly nodes: Int32Array;
  readonly outputs: readonly number[];
  readonly inputs: readonly number[];
}

/** Code that calculates `nodes`. `scratch` comes with each node's number of users, and is overwritten. */
export function* schedule(graph: Graph, { nodes, outputs, inputs }: Wanted, scratch: Int32Array): Work<Code> {
  const tasks = new Tasks(graph, scratch, nodes);
  yield* inStretches(nodes.length, (from, to) => {
    for (let at = from; at < to; at++) tasks.take(nodes[nodes.length - 1 - at]);
  });
  const columns = new Columns(graph, tasks, scratch);
  const { order, ends } = yield* levelsOf(graph, tasks, scratch);
  const assembler = new Assembler(graph, tasks, scratch, inputs);
  for (let level = 0, start = 0; level < ends.length; start = ends[level++]) {
    if (ends[level] - start < MANY) {
      for (let at = start; at < ends[level]; at++) assembler.assemble(order, at, at + 1);
      if (level % 1024 === 0) yield;
      continue;
    }
    for (const like of yield* columns.among(order.subarray(start, ends[level]))) {
      for (const column of deal(like, assembler.periodOf(like))) {
        columns.mark(column);
        if (column.length < MANY) assembler.assemble(column, 0, column.length);
        else yield* inStretches(column.length, (from, to) => assembler.assemble(column, from, to));
      }
    }
    if (ends[level] - start > STRETCH) yield;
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
    private readonly graph: Graph,
    private readonly tasks: Tasks,
    private readonly taskOf: Int32Array,
  ) {
    this.looks = new Int32Array(tasks.count);
    for (let task = 0; task < tasks.count; task++) {
      const node = tasks.nodes[task];
      if (taskOf[node] >= MANY) this.looks[task] = node;
      taskOf[node] = task;
    }
  }

  *among(level: Int32Array): Work<Iterable<number[]>> {
    const columns = new Map<number, number[]>();
    yield* inStretches(level.length, (from, to) => {
      for (let at = from; at < to; at++) {
        const key = this.keyOf(level[at]);
        const column = columns.get(key);
        if (column) column.push(level[at]);
        else columns.set(key, [level[at]]);
      }
    });
    return columns.values();
  }

  mark(column: readonly number[]): void {
    if (column.length >= MANY) for (const task of column) this.looks[task] ||= this.tasks.nodes[column[0]];
  }

  /** The kind is kept whole in the low bits, so a clash of hashes costs only speed. */
  private keyOf(task: number): number {
    const { starts, operands, kinds } = this.tasks;
    let hash = 0;
    for (let at = starts[task]; at < starts[task + 1]; at++) {
      hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + this.lookOf(operands[at]);
    }
    return ((hash & 0xffffff) << 6) | kinds[task];
  }

  private lookOf(node: number): number {
    if (node === NO_NODE) return -1;
    const op = this.graph.op(node);
    if (op === Op.Constant) return -2;
    if (op === Op.Input) return this.taskOf[node] >= MANY ? node + 1 : -3;
    return this.looks[this.taskOf[node]];
  }
}
