import type { Cell } from "../formula/workbook/address.js";
import { type ErrorValue, NUM } from "../formula/values/scalar.js";
import {
  type FilledColumn,
  type GeneralFunction,
  type Graph,
  isLeaf,
  type NumberFunction,
  Op,
  type Origin,
} from "./graph.js";
import { grown } from "./grown.js";
import { PRIMITIVES } from "./operators/index.js";
import type { Operator } from "./operators/operator.js";
import { lookup } from "./operators/staircase.js";
import { sharedOperands, sharedOperandsAfter } from "./sharing.js";
import type { Steps } from "./steps.js";

const modestForecast = (size: number): number => size + 64;

const OPERANDS_PER_NODE = 2;
const NO_CELL = -1;
const ROWS = 2 ** 20;
const COLUMNS = 2 ** 14;

/** A graph that grows a node at a time. Input i is node i. */
export class GraphBuilder implements Graph {
  size = 0;
  asWritten: GraphBuilder = this;
  ops: Uint8Array<ArrayBuffer>;
  payloads: Float64Array<ArrayBuffer>;
  starts: Int32Array<ArrayBuffer>;
  operands: Int32Array<ArrayBuffer>;
  /** What the payloads of Steps, Call, Reduce and General nodes name. Equal tables and operators are one. */
  private readonly tables: { steps: Steps; operator: Operator }[] = [];
  private readonly calls: (Operator | NumberFunction)[] = [];
  private readonly filledColumns: FilledColumn[] = [];
  private readonly generals: GeneralFunction[] = [];
  private readonly tableByContents = new Map<string, number>();
  private readonly tableOf = new WeakMap<Steps, number>();
  /** Nodes come in runs that belong to one cell: each run's first node, and its place. */
  private runs = [0];
  private places = [NO_CELL];
  /** In a copy, the nodes before this one keep their cells though they are made again. */
  private firstUnplaced = 0;
  private readonly callByName = new Map<string, number>();
  origins = new Map<number, Origin>();
  private readonly errors = new Map<number, ErrorValue>();
  private home: Cell | null = null;
  private place = NO_CELL;

  /** @param forecast says how many nodes to expect in all, given how many there are. Copying a large graph is slow. */
  constructor(
    readonly inputCount: number,
    private forecast = modestForecast,
  ) {
    const capacity = Math.max(inputCount, forecast(0));
    this.ops = new Uint8Array(capacity);
    this.payloads = new Float64Array(capacity);
    this.starts = new Int32Array(capacity + 1);
    this.operands = new Int32Array(OPERANDS_PER_NODE * capacity);

    for (let position = 0; position < inputCount; position++) this.open(Op.Input, 0, position);
  }

  get currentCell(): Cell | null {
    return this.home;
  }

  /** The cell that the nodes made from now on belong to. */
  set currentCell(cell: Cell | null) {
    this.home = cell;
    this.place = cell ? (cell.sheet * COLUMNS + cell.column) * ROWS + cell.row : NO_CELL;
  }

  /** Lets go of the forecast, and so of all the work of compiling that it refers to. */
  endForecast(): void {
    this.forecast = modestForecast;
    // Arrays that have been pushed to keep room to spare.
    this.runs = this.runs.slice();
    this.places = this.places.slice();
  }

  constant(value: number): number {
    return this.open(Op.Constant, 0, value);
  }

  /** A constant without a value. */
  failure(error: ErrorValue): number {
    const node = this.constant(NaN);
    this.errors.set(node, error);
    return node;
  }

  errorOf(node: number): ErrorValue {
    return this.errors.get(node) ?? NUM;
  }

  /** A node with one, two or three operands. */
  add(op: Op, a: number, b = -1, c = -1): number {
    const node = this.open(op, b < 0 ? 1 : c < 0 ? 2 : 3, 0);
    const start = this.starts[node];
    this.operands[start] = a;
    if (b >= 0) this.operands[start + 1] = b;
    if (c >= 0) this.operands[start + 2] = c;
    return node;
  }

  addAll(op: Op, operands: ArrayLike<number>, payload = 0): number {
    const node = this.open(op, operands.length, payload);
    this.operands.set(operands, this.starts[node]);
    return node;
  }

  lookUp(operand: number, steps: Steps): number {
    let table = this.tableOf.get(steps);
    if (table === undefined) {
      const contents = JSON.stringify([steps.keys.join(), steps.results]);
      table =
        this.tableByContents.get(contents) ??
        this.tables.push({ steps, operator: lookup(steps, `lookup ${this.tables.length}`) }) - 1;
      this.tableByContents.set(contents, table);
      this.tableOf.set(steps, table);
    }
    return this.addAll(Op.Steps, [operand], table);
  }

  /** An opaque function of numbers. */
  call(calculate: NumberFunction, operands: ArrayLike<number>): number {
    return this.addAll(Op.Call, operands, this.calls.push(calculate) - 1);
  }

  apply(operator: Operator, operands: ArrayLike<number>): number {
    if (!this.callByName.has(operator.name))
      this.callByName.set(operator.name, this.calls.push(operator) - 1);
    return this.addAll(Op.Call, operands, this.callByName.get(operator.name));
  }

  reduce(column: FilledColumn, operands: ArrayLike<number>): number {
    return this.addAll(Op.Reduce, operands, this.filledColumns.push(column) - 1);
  }

  general(calculate: GeneralFunction, operands: ArrayLike<number>): number {
    return this.addAll(Op.General, operands, this.generals.push(calculate) - 1);
  }

  /**
   * Makes equal subexpressions one node, once all the formulas are in.
   * @param earlier was shared before, and as written differs only in the numbers of the `changed` constants.
   */
  share(earlier?: { graph: Graph; changed: readonly number[] }): void {
    const operands = earlier
      ? sharedOperandsAfter(this, earlier.graph, earlier.changed)
      : sharedOperands(this);
    if (!operands) return;
    this.asWritten = this.snapshot();
    if (this.operands.length > operands.length)
      this.asWritten.operands = this.operands.slice(0, operands.length);
    this.operands = operands;
  }

  /** The nodes that there are now, in the same arrays. Nothing may be added to it. */
  snapshot(): GraphBuilder {
    const graph = Object.assign(new GraphBuilder(0), this);
    if (this.asWritten === this) graph.asWritten = graph;
    return graph;
  }

  /**
   * A graph of its own, from one as written. To make some of its nodes again, set `size` back to the first of them,
   * and restore it afterwards.
   */
  copy(): GraphBuilder {
    const { size } = this;
    const graph = this.snapshot();
    graph.ops = this.ops.slice(0, size);
    graph.payloads = this.payloads.slice(0, size);
    graph.starts = this.starts.slice(0, size + 1);
    graph.operands = this.operands.slice(0, this.starts[size]);
    graph.runs = this.runs.slice();
    graph.places = this.places.slice();
    graph.origins = new Map(this.origins);
    graph.firstUnplaced = size;
    return graph;
  }

  /** Whether any node is left to the general evaluator, or to an opaque function. */
  get callsEvaluator(): boolean {
    return this.generals.length > 0 || this.calls.some((call) => typeof call === "function");
  }

  get hasFilledFolds(): boolean {
    return this.filledColumns.length > 0;
  }

  origin(node: number): Origin | undefined {
    return this.origins.get(node);
  }

  op(node: number): Op {
    return this.ops[node];
  }

  operandCount(node: number): number {
    return this.starts[node + 1] - this.starts[node];
  }

  operand(node: number, position: number): number {
    return this.operands[this.starts[node] + position];
  }

  payload(node: number): number {
    return this.payloads[node];
  }

  steps(node: number): Steps {
    return this.tables[this.payloads[node]].steps;
  }

  operator(node: number): Operator | null {
    const op: Op = this.ops[node];
    if (op === Op.Steps) return this.tables[this.payloads[node]].operator;
    const known = op === Op.Call ? this.calls[this.payloads[node]] : PRIMITIVES[op];
    return typeof known === "object" ? known : null;
  }

  filledColumn(node: number): FilledColumn {
    return this.filledColumns[this.payloads[node]];
  }

  numberFunction(node: number): NumberFunction {
    return this.calls[this.payloads[node]] as NumberFunction;
  }

  generalFunction(node: number): GeneralFunction {
    return this.generals[this.payloads[node]];
  }

  cell(node: number): Cell | null {
    const { runs } = this;
    let run = 0;
    for (let last = runs.length - 1; run < last;) {
      const middle = (run + last + 1) >> 1;
      if (runs[middle] <= node) run = middle;
      else last = middle - 1;
    }
    const place = this.places[run];
    if (place === NO_CELL || isLeaf(this.ops[node])) return null;
    const line = Math.floor(place / ROWS);
    return { sheet: Math.floor(line / COLUMNS), row: place % ROWS, column: line % COLUMNS };
  }

  private open(op: Op, operandCount: number, payload: number): number {
    const node = this.size++;
    if (node === this.ops.length) {
      this.ops = grown(this.ops, Math.max(node + 1, this.forecast(node)));
      const capacity = this.ops.length;
      this.payloads = grown(this.payloads, capacity);
      this.starts = grown(this.starts, capacity + 1);
      if (this.operands.length < OPERANDS_PER_NODE * capacity)
        this.operands = grown(this.operands, OPERANDS_PER_NODE * capacity);
    }
    const end = this.starts[node] + operandCount;
    if (end > this.operands.length) this.operands = grown(this.operands, end);
    this.ops[node] = op;
    this.payloads[node] = payload;
    if (this.place !== this.places[this.places.length - 1] && node >= this.firstUnplaced) {
      this.runs.push(node);
      this.places.push(this.place);
    }
    this.starts[node + 1] = end;
    return node;
  }
}
