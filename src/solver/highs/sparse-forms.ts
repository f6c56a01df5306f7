import { type Graph, Op } from "../../ir/graph.js";
import { operatorOf } from "../../ir/operators/index.js";
import { type Form, FormSum } from "./form.js";

/** A shared sum of more terms than this may become a column of its own. */
const LONG_SUM = 12;
/** It does once it rests on this many others, as a running balance does, or would be copied this much. */
const DEEPEST_SUM = 8;
const MOST_COPIED = 200_000;

enum Role {
  Unused,
  Fixed,
  Affine,
  Leaf,
}

/**
 * Multiplies out the linear parts of a graph, in time proportional to the terms that result. The forms' columns
 * are nodes, called leaves: inputs, whatever is not linear, and some long shared sums.
 *
 * The analyses' AffineExpansion answers one question at a time, and either leaves a long sum shut or walks it anew.
 * HiGHS needs every row whole, so here each shared sum is expanded once and kept, and a running balance is cut into
 * columns of its own to keep the matrix sparse.
 */
export class SparseForms {
  /** The leaves that are not inputs, operands before users. */
  readonly leaves: number[] = [];
  private readonly roles: Uint8Array;
  private readonly uses: Int32Array;
  private readonly values: Float64Array;
  private readonly depths: Uint8Array;
  private readonly shared = new Map<number, Form>();
  private readonly sum = new FormSum();
  private depth = 0;

  constructor(
    private readonly graph: Graph,
    roots: readonly number[],
  ) {
    const { size, starts, operands } = graph;
    [this.roles, this.depths] = [new Uint8Array(size), new Uint8Array(size)];
    this.values = new Float64Array(size);
    const uses = (this.uses = new Int32Array(size));
    for (const root of roots) uses[root]++;
    for (let node = size - 1; node >= 0; node--)
      if (uses[node]) for (let at = starts[node]; at < starts[node + 1]; at++) uses[operands[at]]++;
    for (let node = 0; node < size; node++) if (uses[node]) this.classify(node);
  }

  /** left − right */
  formOf(left: number, right = -1): Form {
    const { graph, roles, values, sum } = this;
    const { ops, starts, operands } = graph;
    const nodes = right < 0 ? [left] : [right, left];
    const weights = right < 0 ? [1] : [-1, 1];
    const push = (node: number, weight: number) => (nodes.push(node), weights.push(weight));
    while (nodes.length) {
      const node = nodes.pop()!;
      const weight = weights.pop()!;
      const first = operands[starts[node]];
      const second = operands[starts[node] + 1];
      if (roles[node] === Role.Fixed) sum.addConstant(weight * values[node]);
      else if (roles[node] === Role.Leaf) sum.addColumn(weight, node);
      else if (this.uses[node] > 1 && this.shared.has(node)) {
        sum.add(weight, this.shared.get(node)!);
        this.depth = Math.max(this.depth, this.depths[node]);
      } else if (ops[node] === Op.Multiply) {
        if (roles[first] === Role.Fixed) push(second, weight * values[first]);
        else push(first, weight * values[second]);
      } else if (ops[node] === Op.Divide) push(first, weight / values[second]);
      else if (ops[node] === Op.Negate) push(first, -weight);
      else if (ops[node] === Op.Power) push(first, weight);
      else if (ops[node] === Op.Subtract) {
        push(second, -weight);
        push(first, weight);
      } else for (let at = starts[node + 1] - 1; at >= starts[node]; at--) push(operands[at], weight);
    }
    return sum.take();
  }

  /** The terms of a leaf that is a long sum. */
  longSum(leaf: number): Form | undefined {
    return this.shared.get(leaf);
  }

  operandsOf(node: number): number[] {
    return Array.from(this.graph.operands.subarray(this.graph.starts[node], this.graph.starts[node + 1]));
  }

  /** The operands of a maximum or minimum, with those of the like ones that only it uses. */
  candidatesOf(node: number): number[] {
    const candidates: number[] = [];
    for (const open = [node]; open.length;) {
      for (const operand of this.operandsOf(open.pop()!)) {
        const isNested = this.graph.op(operand) === this.graph.op(node) && this.uses[operand] === 1;
        (isNested && this.roles[operand] === Role.Leaf ? open : candidates).push(operand);
      }
    }
    return candidates;
  }

  private classify(node: number): void {
    const { graph, roles, values } = this;
    const op = graph.op(node);
    const value = op === Op.Constant ? graph.payload(node) : op === Op.Input ? NaN : this.fixedValue(node);
    if (Number.isFinite(value)) {
      roles[node] = Role.Fixed;
      values[node] = value;
      return;
    }
    roles[node] = this.isAffine(node) ? Role.Affine : Role.Leaf;
    if (roles[node] === Role.Affine && this.uses[node] > 1) {
      this.depth = 0;
      const form = this.formOf(node);
      this.shared.set(node, form);
      this.depths[node] = Math.min(this.depth + 1, DEEPEST_SUM);
      const { length } = form.columns;
      if (length > LONG_SUM && (this.depth === DEEPEST_SUM || length * this.uses[node] > MOST_COPIED))
        roles[node] = Role.Leaf;
    }
    if (roles[node] === Role.Leaf && op !== Op.Input) this.leaves.push(node);
  }

  private fixedValue(node: number): number {
    const { starts, operands } = this.graph;
    for (let at = starts[node]; at < starts[node + 1]; at++)
      if (this.roles[operands[at]] !== Role.Fixed) return NaN;
    const values = this.operandsOf(node).map((operand) => this.values[operand]);
    return operatorOf(this.graph, node)?.value(values) ?? NaN;
  }

  private isAffine(node: number): boolean {
    const { graph, roles, values } = this;
    const op = graph.op(node);
    if (op === Op.Add || op === Op.Subtract || op === Op.Sum || op === Op.Negate) return true;
    if (op !== Op.Multiply && op !== Op.Divide && op !== Op.Power) return false;
    const second = graph.operand(node, 1);
    if (roles[second] !== Role.Fixed)
      return op === Op.Multiply && roles[graph.operand(node, 0)] === Role.Fixed;
    return op === Op.Power ? values[second] === 1 : op === Op.Multiply || values[second] !== 0;
  }
}
