import type { Derivatives } from "../../../ir/analysis/derivatives.js";
import { type Graph, Op } from "../../../ir/graph.js";
import { filled } from "../../../numerics/vectors.js";

/**
 * The slopes of many nodes by many inputs. Rows of a fit and most constraints each rest on a few nodes of their
 * own, so a reverse sweep over each one's cone costs about one pass in all. Where the cones overlap too much, as
 * in a recursion, it takes a forward sweep for each input instead.
 */
export class Jacobian {
  /** The nodes that one call visits. */
  readonly cost: number;
  /** Each output's operands at any depth, users first. */
  private readonly cones: Int32Array[] | null;
  private readonly adjoints: Float64Array;

  /** @param size the number of nodes that a forward sweep visits. */
  constructor(
    private readonly graph: Graph,
    private readonly derivatives: Derivatives,
    private readonly outputs: readonly number[],
    size: number,
  ) {
    const most = size * Math.min(graph.inputCount, 50);
    this.cones = conesOf(graph, outputs, most);
    this.cost = this.cones?.reduce((sum, cone) => sum + cone.length, 0) ?? size * graph.inputCount;
    this.adjoints = new Float64Array(graph.size);
  }

  /** A column for each of these inputs, at the point that the derivatives last recorded. */
  columns(inputs: readonly number[]): number[][] {
    const { graph, outputs, cones, adjoints } = this;
    if (!cones) return inputs.map((input) => this.forward(input));
    const { starts, operands, inputCount } = graph;
    const { partials } = this.derivatives;
    const blank = filled(outputs.length);
    const columns = inputs.map(() => blank.slice());
    for (let row = 0; row < outputs.length; row++) {
      const cone = cones[row];
      adjoints.fill(0, 0, inputCount);
      adjoints[outputs[row]] = 1;
      for (let place = 0; place < cone.length; place++) {
        const node = cone[place];
        const adjoint = adjoints[node];
        if (adjoint === 0) continue;
        adjoints[node] = 0;
        for (let at = starts[node], end = starts[node + 1]; at < end; at++)
          if (partials[at] !== 0) adjoints[operands[at]] += adjoint * partials[at];
      }
      for (let j = 0; j < inputs.length; j++) columns[j][row] = adjoints[inputs[j]];
    }
    return columns;
  }

  private forward(input: number): number[] {
    const direction = filled(this.graph.inputCount);
    direction[input] = 1;
    const rates = this.derivatives.along(direction);
    const column = filled(this.outputs.length);
    for (let row = 0; row < column.length; row++) column[row] = rates[this.outputs[row]];
    return column;
  }
}

/** Null if they hold more than so many nodes in all. */
function conesOf(
  { ops, starts, operands, size }: Graph,
  outputs: readonly number[],
  most: number,
): Int32Array[] | null {
  const lastSeenBy = new Int32Array(size).fill(-1);
  const cones: Int32Array[] = [];
  for (const [row, output] of outputs.entries()) {
    const cone: number[] = [];
    const visit = (node: number): void => {
      if (lastSeenBy[node] !== row && ops[node] !== Op.Input && ops[node] !== Op.Constant) cone.push(node);
      lastSeenBy[node] = row;
    };
    visit(output);
    for (const node of cone) for (let at = starts[node]; at < starts[node + 1]; at++) visit(operands[at]);
    if ((most -= cone.length) < 0) return null;
    cones.push(Int32Array.from(cone).sort().reverse());
  }
  return cones;
}
