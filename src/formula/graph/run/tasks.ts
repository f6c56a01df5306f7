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
  count = 0;
  operandCount = 0;
  readonly kinds: Uint8Array;
  readonly nodes: Int32Array;
  /** Task t's operands are `operands[starts[t]]` up to, but without, `operands[starts[t + 1]]`. */
  readonly starts: Int32Array;
  readonly operands: Int32Array;
  /** One for each operand; 0 outside linear combinations. */
  readonly coefficients: Float64Array;

  constructor(
    private readonly graph: Graph,
    private readonly uses: Int32Array,
    needed: Int32Array,
  ) {
    let operandCount = 0;
    for (let at = 0; at < needed.length; at++) operandCount += uses[needed[at]];
    this.kinds = new Uint8Array(needed.length);
    this.nodes = new Int32Array(needed.length);
    this.starts = new Int32Array(needed.length + 1);
    this.operands = new Int32Array(operandCount);
    this.coefficients = new Float64Array(operandCount);
  }

  /** Nodes must come from the last to the first. */
  take(node: number): void {
    const op = this.graph.op(node);
    if (op <= Op.Constant || this.uses[node] === ABSORBED) return;
    const isLinear = op === Op.Add || op === Op.Subtract || op === Op.Negate || this.factorAt(node) >= 0;
    this.kinds[this.count] = isLinear ? this.takeLinear(node) : this.takeOther(node, op);
    this.nodes[this.count++] = node;
    this.starts[this.count] = this.operandCount;
  }

  private takeOther(node: number, op: Op): number {
    const { graph } = this;
    const count = graph.operandCount(node);
    const isExtreme = op === Op.Max || op === Op.Min;
    if (op === Op.Sum) return this.takeSum(node, count);
    if (this.isSquare(node, op)) {
      this.pushOperands(node, 0, 1);
      return Fused.Square;
    }
    // The loop for a maximum or minimum is quicker with 0 in second place.
    const first = isExtreme && count === 2 && graph.op(graph.operand(node, 0)) === Op.Constant ? 1 : 0;
    this.pushOperands(node, first, count);
    this.pushOperands(node, 0, first);
    if (isExtreme && count !== 2) return op === Op.Max ? Fused.MaxAll : Fused.MinAll;
    return op;
  }

  /** A fit's sum takes the sizes or squares of its residuals itself, which saves a pass. */
  private takeSum(node: number, count: number): number {
    const kind = this.sumKindOf(node, count);
    for (let position = 0; position < count; position++) {
      const term = this.graph.operand(node, position);
      if (kind !== Fused.SumAll) this.uses[term] = ABSORBED;
      this.push(kind === Fused.SumAll ? term : this.graph.operand(term, 0), 0);
    }
    return kind;
  }

  private sumKindOf(node: number, count: number): number {
    let kind = Fused.SumAll;
    for (let position = 0; position < count; position++) {
      const term = this.graph.operand(node, position);
      const op = this.graph.op(term);
      const own =
        op === Op.Abs ? Fused.SumOfSizes : this.isSquare(term, op) ? Fused.SumOfSquares : Fused.SumAll;
      if (own === Fused.SumAll || this.uses[term] !== 1 || (position > 0 && own !== kind))
        return Fused.SumAll;
      kind = own;
    }
    return kind;
  }

  private pushOperands(node: number, from: number, to: number): void {
    for (let position = from; position < to; position++) this.push(this.graph.operand(node, position), 0);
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
    const first = this.operandCount;
    let node = root;
    let sign = 1;
    while (this.isOwnSum(node, root) && this.operandCount - first < MOST_TERMS - 1) {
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
    this.reverseFrom(first);
    return Fused.Linear1 + this.operandCount - first - 1;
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
    this.operands[this.operandCount] = operand;
    this.coefficients[this.operandCount++] = coefficient;
  }

  private reverseFrom(first: number): void {
    const { operands, coefficients } = this;
    for (let low = first, high = this.operandCount - 1; low < high; low++, high--) {
      const operand = operands[low];
      const coefficient = coefficients[low];
      operands[low] = operands[high];
      coefficients[low] = coefficients[high];
      operands[high] = operand;
      coefficients[high] = coefficient;
    }
  }
}
