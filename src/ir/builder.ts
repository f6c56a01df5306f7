import type { Cell } from "../formula/workbook/address.js";
import { type ErrorValue, NUM } from "../formula/values/scalar.js";
import {
  type FilledFold,
  type GeneralFunction,
  type Graph,
  type NumberFunction,
  Op,
  type Origin,
} from "./graph.js";
import { grown } from "./grown.js";
import { PRIMITIVES } from "./operators/index.js";
import type { Operator } from "./operators/operator.js";
import { lookup } from "./operators/staircase.js";
import type { Steps } from "./steps.js";

interface Calculation {
  readonly name: string;
  readonly calculate: NumberFunction | GeneralFunction;
  readonly fold: FilledFold | undefined;
  readonly operator: Operator | null;
}

const modestForecast = (size: number): number => size + 64;

const OPERANDS_PER_NODE = 2;
const NO_CELL = -1;
const ROWS = 2 ** 20;
const COLUMNS = 2 ** 14;

/** A graph that grows a node at a time. Input i is node i. */
export class GraphBuilder implements Graph {
  size = 0;
  hasFilledFolds = false;
  ops: Uint8Array<ArrayBuffer>;
  payloads: Float64Array<ArrayBuffer>;
  starts: Int32Array<ArrayBuffer>;
  operands: Int32Array<ArrayBuffer>;
  /** Those of the Steps nodes, by payload. Equal tables are one. */
  readonly tables: Steps[] = [];
  private readonly lookups: Operator[] = [];
  private readonly tableByContents = new Map<string, number>();
  private readonly tableOf = new WeakMap<Steps, number>();
  /** Nodes come in runs that belong to one cell: each run's first node, and its place. */
  private readonly runs = [0];
  private readonly places = [NO_CELL];
  private readonly calculations: Calculation[] = [];
  private readonly calculationByName = new Map<string, number>();
  readonly origins = new Map<number, Origin>();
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
      table = this.tableByContents.get(contents) ?? this.tables.push(steps) - 1;
      this.tableByContents.set(contents, table);
      this.tableOf.set(steps, table);
    }
    return this.addAll(Op.Steps, [operand], table);
  }

  call(name: string, calculate: NumberFunction, operands: ArrayLike<number>, fold?: FilledFold): number {
    if (fold) this.hasFilledFolds = true;
    return this.addAll(Op.Call, operands, this.register(name, calculate, fold));
  }

  apply(operator: Operator, operands: ArrayLike<number>): number {
    const { name } = operator;
    if (!this.calculationByName.has(name))
      this.calculationByName.set(
        name,
        this.register(name, (...numbers: number[]) => operator.value(numbers), undefined, operator),
      );
    return this.addAll(Op.Call, operands, this.calculationByName.get(name));
  }

  origin(node: number): Origin | undefined {
    return this.origins.get(node);
  }

  general(name: string, calculate: GeneralFunction, operands: ArrayLike<number>): number {
    return this.addAll(Op.General, operands, this.register(name, calculate));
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

  functionName(node: number): string {
    return this.ops[node] >= Op.Call ? this.calculations[this.payloads[node]].name : "";
  }

  steps(node: number): Steps {
    return this.tables[this.payloads[node]];
  }

  operator(node: number): Operator | null {
    if (this.ops[node] === Op.Steps) return (this.lookups[this.payloads[node]] ??= lookup(this.steps(node)));
    if (this.ops[node] === Op.Call) return this.calculations[this.payloads[node]].operator;
    return PRIMITIVES[this.ops[node] as Op] ?? null;
  }

  filledFold(node: number): FilledFold | undefined {
    return this.calculations[this.payloads[node]].fold;
  }

  numberFunction(node: number): NumberFunction {
    return this.calculations[this.payloads[node]].calculate as NumberFunction;
  }

  generalFunction(node: number): GeneralFunction {
    return this.calculations[this.payloads[node]].calculate as GeneralFunction;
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
    if (place === NO_CELL || this.ops[node] <= Op.Constant) return null;
    const line = Math.floor(place / ROWS);
    return { sheet: Math.floor(line / COLUMNS), row: place % ROWS, column: line % COLUMNS };
  }

  private register(
    name: string,
    calculate: Calculation["calculate"],
    fold?: FilledFold,
    operator: Operator | null = null,
  ): number {
    return this.calculations.push({ name, calculate, fold, operator }) - 1;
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
    if (this.place !== this.places[this.places.length - 1]) {
      this.runs.push(node);
      this.places.push(this.place);
    }
    this.starts[node + 1] = end;
    return node;
  }
}
