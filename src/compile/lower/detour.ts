import { REF } from "../../formula/values/scalar.js";
import type { GraphBuilder } from "../../ir/builder.js";
import type { Exact } from "../../ir/graph.js";
import { Valuation } from "../../ir/valuation.js";

/** Calculates the cells that a moving OFFSET or INDIRECT leads to, which no runner knew that it would need. */
export class Detour {
  private readonly valuation: Valuation;
  private point: readonly Exact[] = [];
  private readonly done = new Set<number>();
  private readonly underWay = new Set<number>();

  constructor(private readonly graph: GraphBuilder) {
    this.valuation = new Valuation(graph);
  }

  /** @param point starts with the inputs' values. */
  exact(target: number, point: readonly Exact[]): Exact {
    this.moveTo(point);
    const { done, underWay, valuation } = this;
    const pending = [target];
    while (pending.length > 0) {
      const node = pending[pending.length - 1];
      // At this point the reference is circular, so the model has no value here.
      if (underWay.has(node)) return REF;
      const missing = done.has(node)
        ? []
        : valuation.operandsOf(node).filter((operand) => !done.has(operand));
      for (const operand of missing) pending.push(operand);
      if (missing.length === 0) this.calculate(pending.pop()!);
    }
    return valuation.exact(target);
  }

  private calculate(node: number): void {
    if (this.done.has(node)) return;
    this.underWay.add(node);
    try {
      this.valuation.calculate(node);
    } finally {
      this.underWay.delete(node);
    }
    this.done.add(node);
  }

  private moveTo(point: readonly Exact[]): void {
    const inputs = point.slice(0, this.graph.inputCount);
    if (inputs.every((value, input) => value === this.point[input])) return;
    this.point = inputs;
    this.done.clear();
    inputs.forEach((value, input) => this.valuation.set(input, value as number));
  }
}
