import { type Graph, Op } from "../graph.js";
import { Fused, MOST_TERMS } from "./instruction.js";

/** Stands where a term of a linear combination has no operand, only its coefficient. */
export const NO_NODE = -1;
const ABSORBED = -1;

/**
 * The operations that a runner will do, users before their operands. Sums, differences and multiples merge
 * into linear combinations, but only where each rounding stays the same, so the results are Excel's to the bit.
 */
export class Tasks {
  readonly kinds: number[] = [];
  readonly nodes: number[] = [];
  /** Task t's operands are `operands[starts[t]]` up to, but without, `operands[starts[t + 1]]`. */
  readonly starts = [0];
  readonly operands: number[] = [];
  /** One for each operand; 0 outside linear combinations. */
  readonly coefficients: number[] = [];

  constructor(
    private readonly graph: Graph,
    private readonly uses: Int32Array,
  ) {}

  /** Nodes must come from the last to the first. */
  take(node: number): void {
    const op = this.graph.op(node);
    if (op <= Op.Constant || this.uses[node] === ABSORBED) return;
    const isLinear = op === Op.Add || op === Op.Subtract || op === Op.Negate || this.factorAt(node) >= 0;
    this.kinds.push(isLinear ? this.takeLinear(node) : this.takeOther(node, op));
    this.nodes.push(node);
    this.starts.push(this.operands.length);
  }

  private takeOther(node: number, op: Op): number {
    const { graph } = this;
    const isSquare = this.isSquare(node, op);
    const count = isSquare ? 1 : graph.operandCount(node);
    // The loop for a maximum or minimum is quicker with 0 in second place.
    const swap =
      count === 2 && (op === Op.Max || op === Op.Min) && graph.op(graph.operand(node, 0)) === Op.Constant
        ? 1
        : 0;
    for (let position = 0; position < count; position++) this.push(graph.operand(node, position ^ swap), 0);
    if (isSquare) return Fused.Square;
    if (op === Op.Sum) return Fused.SumAll;
    if (count === 2) return op;
    return op === Op.Max ? Fused.MaxAll : op === Op.Min ? Fused.MinAll : op;
  }

  private isSquare(node: number, op: Op): boolean {
    if (op !== Op.Multiply && op !== Op.Power) return false;
    const b = this.graph.operand(node, 1);
    if (op === Op.Multiply) return b === this.graph.operand(node, 0);
    return this.graph.op(b) === Op.Constant && this.graph.payload(b) === 2;
  }

  /** Peels terms off a sum from the one added last, then puts them in the order of adding. */
  private takeLinear(root: number): number {
    const { graph, uses } = this;
    const first = this.operands.length;
    let node = root;
    let sign = 1;
    while (this.isOwnSum(node, root) && this.operands.length - first < MOST_TERMS - 1) {
      const a = graph.operand(node, 0);
      const b = graph.operand(node, 1);
      const signOfB = graph.op(node) === Op.Subtract ? -sign : sign;
      if (node !== root) uses[node] = ABSORBED;
      if (!this.isOwnSum(a, root) && this.isOwnSum(b, root)) {
        this.pushTerm(a, sign, root);
        node = b;
        sign = signOfB;
      } else {
        this.pushTerm(b, signOfB, root);
        node = a;
      }
    }
    this.pushTerm(node, sign, root);
    reverseFrom(this.operands, first);
    reverseFrom(this.coefficients, first);
    return Fused.Linear1 + this.operands.length - first - 1;
  }

  private pushTerm(node: number, sign: number, root: number): void {
    const { graph, uses } = this;
    if (graph.op(node) === Op.Constant) return this.push(NO_NODE, sign * graph.payload(node));
    const factorAt = this.factorAt(node);
    const isOwn = node === root || uses[node] === 1;
    if (!isOwn || (factorAt < 0 && graph.op(node) !== Op.Negate)) return this.push(node, sign);
    if (node !== root) uses[node] = ABSORBED;
    if (factorAt < 0) this.push(graph.operand(node, 0), -sign);
    else this.push(graph.operand(node, 1 - factorAt), sign * graph.payload(graph.operand(node, factorAt)));
  }

  private isOwnSum(node: number, root: number): boolean {
    const op = this.graph.op(node);
    return (op === Op.Add || op === Op.Subtract) && (node === root || this.uses[node] === 1);
  }

  /** Which operand of a product is a constant; -1 if neither, or if the node is no product. */
  private factorAt(node: number): number {
    const { graph } = this;
    if (graph.op(node) !== Op.Multiply) return -1;
    if (graph.op(graph.operand(node, 0)) === Op.Constant) return 0;
    return graph.op(graph.operand(node, 1)) === Op.Constant ? 1 : -1;
  }

  private push(operand: number, coefficient: number): void {
    this.operands.push(operand);
    this.coefficients.push(coefficient);
  }
}

function reverseFrom(items: number[], first: number): void {
  for (let low = first, high = items.length - 1; low < high; low++, high--) {
    const item = items[low];
    items[low] = items[high];
    items[high] = item;
  }
}
