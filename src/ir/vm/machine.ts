import type { Graph } from "../graph.js";
import type { Slots } from "../slots.js";
import { Valuation } from "../valuation.js";
import { Calls } from "./calls.js";
import { Chain } from "./chain.js";
import { execute } from "./execute.js";
import { type Code, FIRST_INPUT } from "./instruction.js";
import { SHALLOW } from "./levels.js";

/** Rows that share their equal nodes no longer keep the even strides that make a column one loop. */
export const sourceOf = (graph: Graph, outputs: readonly number[]): Graph =>
  outputs.every((node) => node < graph.asWritten.size) ? graph.asWritten : graph;

/** One for each graph, since a large graph's many small machines can't each afford their own. */
const valuations = new WeakMap<Graph, Valuation>();

/** Runs some code. */
export class Machine {
  readonly calls: Calls;
  private readonly chain: Chain | null;

  /** @param nodes are those that the code calculates from these inputs. */
  constructor(
    graph: Graph,
    readonly code: Code,
    nodes: Int32Array,
    inputs: readonly number[],
  ) {
    this.chain = code.depth > SHALLOW ? new Chain(code) : null;
    this.calls = new Calls(graph, code, () => valuate(graph, nodes, inputs, code.slots));
  }

  /** Sets the inputs, for a caller who will do the instructions one by one. */
  load(point: ArrayLike<number>): void {
    const { slots, inputCount } = this.code;
    for (let at = 0; at < inputCount; at++) slots[FIRST_INPUT + at] = point[at];
    this.calls.startRun();
  }

  run(point: ArrayLike<number>): void {
    this.load(point);
    if (this.chain) this.chain.run(this.calls);
    else execute(this.code, this.calls);
  }
}

function valuate(graph: Graph, nodes: Int32Array, inputs: readonly number[], slots: Slots): Valuation {
  if (!valuations.has(graph)) valuations.set(graph, new Valuation(graph));
  const valuation = valuations.get(graph)!;
  for (const node of nodes) valuation.set(node, 0);
  inputs.forEach((input, at) => valuation.set(input, slots[FIRST_INPUT + at]));
  for (const node of nodes) valuation.calculate(node);
  return valuation;
}
