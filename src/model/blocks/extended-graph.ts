import type { Cell } from "../../formula/address.js";
import { type Graph, Op } from "../../formula/graph/graph.js";
import type { Steps } from "../../formula/graph/steps.js";
import type { Term } from "./sums.js";

interface Added {
  readonly op: Op;
  readonly operands: readonly number[];
  readonly payload: number;
}

/** A graph with further sums on top, so that a block's part of a sum has a node to prove things about. */
export class ExtendedGraph implements Graph {
  private readonly first: number;
  private readonly added: Added[] = [];

  constructor(private readonly base: Graph) {
    this.first = base.size;
  }

  get size(): number {
    return this.first + this.added.length;
  }

  sumOf(terms: readonly Term[]): number {
    const multiples = terms.map(({ node, weight }) =>
      weight === 1 ? node : this.add(Op.Multiply, [this.add(Op.Constant, [], weight), node]),
    );
    return multiples.length === 1 ? multiples[0] : this.add(Op.Sum, multiples);
  }

  op(node: number): Op {
    return node < this.first ? this.base.op(node) : this.added[node - this.first].op;
  }

  operandCount(node: number): number {
    return node < this.first ? this.base.operandCount(node) : this.added[node - this.first].operands.length;
  }

  operand(node: number, position: number): number {
    return node < this.first
      ? this.base.operand(node, position)
      : this.added[node - this.first].operands[position];
  }

  payload(node: number): number {
    return node < this.first ? this.base.payload(node) : this.added[node - this.first].payload;
  }

  functionName(node: number): string {
    return node < this.first ? this.base.functionName(node) : "";
  }

  steps(node: number): Steps {
    return this.base.steps(node);
  }

  cell(node: number): Cell | null {
    return node < this.first ? this.base.cell(node) : null;
  }

  private add(op: Op, operands: readonly number[], payload = 0): number {
    return this.first + this.added.push({ op, operands, payload }) - 1;
  }
}
