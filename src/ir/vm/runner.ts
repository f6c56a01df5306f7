import { hasValue } from "../as-number.js";
import type { GraphBuilder } from "../builder.js";
import { type Graph, Op } from "../graph.js";
import type { Program, Runner } from "../program.js";
import { Valuation } from "../valuation.js";
import { Calls } from "./calls.js";
import { Chain } from "./chain.js";
import { execute } from "./execute.js";
import { type Code, FIRST_INPUT } from "./instruction.js";
import { SHALLOW } from "./levels.js";
import { liveNodes, liveNodesOfPart } from "./liveness.js";
import { Rounding } from "./rounding.js";
import { schedule } from "./schedule.js";

class CodeRunner implements Runner {
  private readonly calls: Calls;
  private estimator: Rounding | null = null;

  constructor(
    graph: Graph,
    private readonly code: Code,
    private readonly chain: Chain | null,
    valuateAt: (point: ArrayLike<number>) => Valuation,
  ) {
    this.calls = new Calls(graph, code, () =>
      valuateAt(code.slots.slice(FIRST_INPUT, FIRST_INPUT + code.inputCount)),
    );
  }

  run(point: ArrayLike<number>, values: Float64Array): void {
    const { slots, inputCount, outputSlots } = this.code;
    for (let at = 0; at < inputCount; at++) slots[FIRST_INPUT + at] = point[at];
    this.calls.startRun();
    if (this.chain) this.chain.run(this.calls);
    else execute(this.code, this.calls);
    for (let at = 0; at < outputSlots.length; at++) {
      const value = slots[outputSlots[at]];
      values[at] = hasValue(value) ? value + 0 : NaN;
    }
  }

  rounding(errors: Float64Array): void {
    this.calls.startRun();
    (this.estimator ??= new Rounding(this.code, this.calls)).estimate(errors);
  }
}

/** Makes runners for a graph. */
export function programOf(graph: GraphBuilder): Program {
  const allInputs = Array.from({ length: graph.inputCount }, (_, input) => input);
  const valuations = new Map([graph, graph.asWritten].map((each) => [each, new Valuation(each)]));
  // Zeros, one for each node. Lent to one runner of a part after another, so that a tiny one costs little to make.
  let spare: Int32Array | null = null;

  function make(outputs: readonly number[], inputs: readonly number[]): Runner {
    // Rows that share their equal nodes no longer keep the even strides that make a column one loop.
    const source = outputs.every((node) => node < graph.asWritten.size) ? graph.asWritten : graph;
    const valuation = valuations.get(source)!;
    const scratch = spare && spare.length >= graph.size ? spare : new Int32Array(graph.size);
    spare = null;
    const { nodes, operandCount } =
      inputs === allInputs ? liveNodes(source, outputs, scratch) : liveNodesOfPart(source, outputs, scratch);
    const code = schedule(source, { nodes, operandCount, outputs, inputs }, scratch);
    if (inputs !== allInputs) {
      for (const node of nodes) scratch[node] = 0;
      spare = scratch;
    }
    const chain = code.depth > SHALLOW ? new Chain(code) : null;
    return new CodeRunner(source, code, chain, (point) => {
      for (const node of nodes) valuation.set(node, 0);
      inputs.forEach((input, at) => valuation.set(input, point[at]));
      for (const node of nodes) valuation.calculate(node);
      return valuation;
    });
  }

  return {
    graph,
    sumOf(terms) {
      const multiples = terms.map(({ node, weight }) =>
        weight === 1 ? node : graph.add(Op.Multiply, graph.constant(weight), node),
      );
      return multiples.length === 1 ? multiples[0] : graph.addAll(Op.Sum, multiples);
    },
    constant: (value) => graph.constant(value),
    operation: (op, a, b) => graph.add(op, a, b),
    runner: (outputs, inputs = allInputs) => make(outputs, inputs),
  };
}
