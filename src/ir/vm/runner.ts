import { hasValue } from "../as-number.js";
import type { GraphBuilder } from "../builder.js";
import { Op } from "../graph.js";
import type { Program, Runner } from "../program.js";
import { liveNodes, liveNodesOfPart } from "./liveness.js";
import { Machine, sourceOf } from "./machine.js";
import { Rounding } from "./rounding.js";
import { schedule } from "./schedule.js";

export class CodeRunner implements Runner {
  private estimator: Rounding | null = null;

  constructor(private readonly machine: Machine) {}

  run(point: ArrayLike<number>, values: Float64Array): void {
    const { slots, outputSlots } = this.machine.code;
    this.machine.run(point);
    for (let at = 0; at < outputSlots.length; at++) {
      const value = slots[outputSlots[at]];
      values[at] = hasValue(value) ? value + 0 : NaN;
    }
  }

  rounding(errors: Float64Array): void {
    const { code, calls } = this.machine;
    calls.startRun();
    (this.estimator ??= new Rounding(code, calls)).estimate(errors);
  }
}

/** Makes runners for a graph. */
export function programOf(graph: GraphBuilder): Program {
  const allInputs = Array.from({ length: graph.inputCount }, (_, input) => input);
  // Zeros, one for each node. Lent to one runner of a part after another, so that a tiny one costs little to make.
  let spare: Int32Array | null = null;

  function make(outputs: readonly number[], inputs: readonly number[]): Runner {
    const source = sourceOf(graph, outputs);
    const scratch = spare && spare.length >= graph.size ? spare : new Int32Array(graph.size);
    spare = null;
    const { nodes, operandCount } =
      inputs === allInputs ? liveNodes(source, outputs, scratch) : liveNodesOfPart(source, outputs, scratch);
    const code = schedule(source, { nodes, operandCount, outputs, inputs }, scratch);
    if (inputs !== allInputs) {
      for (const node of nodes) scratch[node] = 0;
      spare = scratch;
    }
    return new CodeRunner(new Machine(source, code, nodes, inputs));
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
