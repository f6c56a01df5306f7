import type { Graph, Op } from "./graph.js";

/** Recalculates some nodes of a graph from some of its inputs. */
export interface Runner {
  /** Writes the outputs' values at this point into `values`; NaN where there is none. */
  run(point: ArrayLike<number>, values: Float64Array): void;
  /** Writes how far rounding may have moved each output of the last run: an estimate that errs high. */
  rounding(errors: Float64Array): void;
}

/** The compiled moving cells of one model. */
export interface Program {
  readonly graph: Graph;
  /**
   * A runner for these nodes, which calculates only what they need. Its points hold the values of
   * `inputs` (positions among the model's inputs; default: all of them, in order). Any other input is 0.
   */
  runner(outputs: readonly number[], inputs?: readonly number[]): Runner;
  /** Adds a node for a weighted sum of others, so that there is something to prove things about. */
  sumOf(terms: readonly { node: number; weight: number }[]): number;
  /** Add nodes for a number, and for an operation on one or two others, so that a problem can be restated. */
  constant(value: number): number;
  operation(op: Op, a: number, b?: number): number;
}
