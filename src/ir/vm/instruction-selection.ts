import { type Graph, isLeaf, Op } from "../graph.js";
import { MULTIPLY } from "../operators/algebraic.js";
import { kernelOf, type Operator } from "../operators/operator.js";
import {
  type Applied,
  FIRST_APPLIED,
  Instruction,
  LINEAR,
  MOST_KERNEL_OPERANDS,
  MOST_TERMS,
} from "./instruction.js";

/** Stands where a term of a linear combination has no operand, only its coefficient. */
export const NO_NODE = -1;
/** What an operand is, where it is no task's result. Input i is FROM_INPUT − i. */
const FROM_NOTHING = -1;
export const FROM_CONSTANT = -2;
export const FROM_INPUT = -3;
const ABSORBED = -1;

const { Input, Constant, Column, Add, Subtract, Multiply, Power, Negate, Abs, Sum, Max, Min } = Op;

const isFixed = (op: Op): boolean => op === Constant || op === Column;

/**
 * The operations that a runner will do, users before their operands. Sums, differences and multiples merge
 * into linear combinations, but only where each rounding stays the same, so the results are Excel's to the bit.
 */
export class InstructionSelection {
  count = 0;
  operandCount = 0;
  readonly kinds: Int32Array;
  readonly nodes: Int32Array;
  /** Task t's operands are `operands[starts[t]]` up to, but without, `operands[starts[t + 1]]`. */
  readonly starts: Int32Array;
  readonly operands: Int32Array;
  /** One for each operand: the task that gives it, or else where it is from. `link` fills it in. */
  readonly sources: Int32Array;
  /** One for each operand: the sign of its coefficient, or 0 for the kinds that have none. */
  readonly signs: Int8Array;
  /** One for each operand: the Constant or Column node that its coefficient is multiplied by, if any. */
  readonly factors: Int32Array;
  readonly applied: Applied[] = [];
  private readonly kindsByArity: Map<Operator, number>[] = [];

  /** @param uses has each node's number of users. */
  constructor(
    private readonly graph: Graph,
    private readonly uses: Int32Array,
    mostTasks: number,
    mostOperands: number,
  ) {
    this.kinds = new Int32Array(mostTasks);
    this.nodes = new Int32Array(mostTasks);
    this.starts = new Int32Array(mostTasks + 1);
    this.operands = new Int32Array(mostOperands);
    this.sources = new Int32Array(mostOperands);
    this.signs = new Int8Array(mostOperands);
    this.factors = new Int32Array(mostOperands);
    this.kindOf(MULTIPLY, 2);
  }

  /** Takes the nodes, from the last to the first. */
  take(nodes: Int32Array): void {
    const { ops } = this.graph;
    for (let at = nodes.length - 1; at >= 0; at--) {
      const node = nodes[at];
      const op = ops[node];
      if (isLeaf(op) || this.uses[node] === ABSORBED) continue;
      const isLinear = op === Add || op === Subtract || op === Negate || this.factorAt(node) >= 0;
      this.kinds[this.count] = isLinear ? this.takeLinear(node) : this.takeOther(node, op);
      this.nodes[this.count++] = node;
      this.starts[this.count] = this.operandCount;
    }
  }

  /** Finds the sources of the operands, once all nodes are taken. */
  link(taskOf: Int32Array): void {
    const { operands, sources } = this;
    const { ops } = this.graph;
    for (let at = 0; at < this.operandCount; at++) {
      const node = operands[at];
      if (node === NO_NODE) sources[at] = FROM_NOTHING;
      else
        sources[at] =
          ops[node] === Input ? FROM_INPUT - node : isFixed(ops[node]) ? FROM_CONSTANT : taskOf[node];
    }
  }

  /** An operand's coefficient. In a template, a Column node's data is still to be multiplied in. */
  coefficientOf(at: number): number {
    const factor = this.factors[at];
    const isConstant = factor !== NO_NODE && this.graph.ops[factor] === Constant;
    return isConstant ? this.signs[at] * this.graph.payloads[factor] : this.signs[at];
  }

  private takeOther(node: number, op: Op): number {
    const { ops, starts, operands } = this.graph;
    const start = starts[node];
    const end = starts[node + 1];
    const first = operands[start];
    if (op === Sum) return this.takeSum(start, end);
    if (op === Op.If && this.uses[first] === 1 && (ops[first] === Op.Less || ops[first] === Op.LessOrEqual))
      return this.takeComparedChoice(node, first);
    if (this.isSquare(node)) {
      this.push(first);
      return Instruction.Square;
    }
    const isExtreme = op === Max || op === Min;
    // The loop for a maximum or minimum is quicker with 0 in second place.
    const swaps = isExtreme && end - start === 2 && ops[first] === Constant;
    for (let at = swaps ? start + 1 : start; at < end; at++) this.push(operands[at]);
    if (swaps) this.push(first);
    if (isExtreme && end - start !== 2) return op === Max ? Instruction.MaxAll : Instruction.MinAll;
    const operator = this.graph.operator(node);
    return operator && end - start <= MOST_KERNEL_OPERANDS
      ? this.kindOf(operator, end - start)
      : Instruction.OfList;
  }

  private kindOf(operator: Operator, arity: number): number {
    const kinds = (this.kindsByArity[arity] ??= new Map());
    if (!kinds.has(operator))
      kinds.set(
        operator,
        FIRST_APPLIED + this.applied.push({ operator, arity, kernel: kernelOf(operator, arity) }) - 1,
      );
    return kinds.get(operator)!;
  }

  /** An IF makes its own comparison, and multiplies only the branch that it takes. */
  private takeComparedChoice(node: number, test: number): number {
    const { ops, starts, operands } = this.graph;
    this.uses[test] = ABSORBED;
    for (const at of [starts[test], starts[test] + 1, starts[node] + 1, starts[node] + 2])
      this.pushTerm(operands[at], 1, node);
    return ops[test] === Op.Less ? Instruction.IfLess : Instruction.IfLessOrEqual;
  }

  /** A fit's sum takes the sizes or squares of its residuals itself, which saves a pass. */
  private takeSum(start: number, end: number): number {
    const { starts, operands } = this.graph;
    const kind = this.sumKindOf(start, end);
    for (let at = start; at < end; at++) {
      const term = operands[at];
      if (kind !== Instruction.SumAll) this.uses[term] = ABSORBED;
      this.operands[this.operandCount++] = kind === Instruction.SumAll ? term : operands[starts[term]];
    }
    return kind;
  }

  private sumKindOf(start: number, end: number): number {
    const { ops, operands } = this.graph;
    const takesSizes = ops[operands[start]] === Abs;
    for (let at = start; at < end; at++) {
      const term = operands[at];
      if (this.uses[term] !== 1 || !(takesSizes ? ops[term] === Abs : this.isSquare(term)))
        return Instruction.SumAll;
    }
    return takesSizes ? Instruction.SumOfSizes : Instruction.SumOfSquares;
  }

  private isSquare(node: number): boolean {
    const { ops, payloads, starts, operands } = this.graph;
    if (ops[node] !== Multiply && ops[node] !== Power) return false;
    const b = operands[starts[node] + 1];
    return ops[node] === Multiply ? b === operands[starts[node]] : ops[b] === Constant && payloads[b] === 2;
  }

  /** Peels terms off a sum from the one added last, then puts them in the order of adding. */
  private takeLinear(root: number): number {
    const { uses } = this;
    const { ops, starts, operands } = this.graph;
    const first = this.operandCount;
    let node = root;
    let sign = 1;
    let isSum = ops[root] === Add || ops[root] === Subtract;
    while (isSum && this.operandCount - first < MOST_TERMS - 1) {
      const a = operands[starts[node]];
      const b = operands[starts[node] + 1];
      const signOfB = ops[node] === Subtract ? -sign : sign;
      if (node !== root) uses[node] = ABSORBED;
      isSum = (ops[a] === Add || ops[a] === Subtract) && uses[a] === 1;
      const followsB = !isSum && (ops[b] === Add || ops[b] === Subtract) && uses[b] === 1;
      this.pushTerm(followsB ? a : b, followsB ? sign : signOfB, root);
      node = followsB ? b : a;
      if (followsB) sign = signOfB;
      isSum ||= followsB;
    }
    this.pushTerm(node, sign, root);
    this.reverseFrom(first);
    return LINEAR[this.operandCount - first - 1];
  }

  private pushTerm(node: number, sign: number, root: number): void {
    const { ops, starts, operands } = this.graph;
    let operand = node;
    let fixed = NO_NODE;
    if (isFixed(ops[node])) {
      operand = NO_NODE;
      fixed = node;
    } else if (node === root || this.uses[node] === 1) {
      const factorAt = this.factorAt(node);
      if (factorAt >= 0 || ops[node] === Negate) {
        if (node !== root) this.uses[node] = ABSORBED;
        operand = operands[starts[node] + (factorAt === 0 ? 1 : 0)];
        if (factorAt < 0) sign = -sign;
        else fixed = operands[starts[node] + factorAt];
      }
    }
    this.push(operand, sign, fixed);
  }

  /** Which operand of a product is a constant; -1 if neither, or if the node is no product. */
  private factorAt(node: number): number {
    const { ops, starts, operands } = this.graph;
    if (ops[node] !== Multiply) return -1;
    return isFixed(ops[operands[starts[node]]]) ? 0 : isFixed(ops[operands[starts[node] + 1]]) ? 1 : -1;
  }

  private push(operand: number, sign = 0, factor = NO_NODE): void {
    this.operands[this.operandCount] = operand;
    this.factors[this.operandCount] = factor;
    this.signs[this.operandCount++] = sign;
  }

  private reverseFrom(first: number): void {
    const { operands, signs, factors } = this;
    for (let low = first, high = this.operandCount - 1; low < high; low++, high--) {
      const operand = operands[low];
      const sign = signs[low];
      const factor = factors[low];
      operands[low] = operands[high];
      signs[low] = signs[high];
      factors[low] = factors[high];
      operands[high] = operand;
      signs[high] = sign;
      factors[high] = factor;
    }
  }
}
