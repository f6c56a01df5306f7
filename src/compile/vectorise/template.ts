import { GraphBuilder } from "../../ir/builder.js";

/** The most moving cells that the rows may share. */
export const MOST_OPERANDS = 16;

/**
 * The arithmetic of one of some filled rows. Its inputs are the moving cells that all the rows share. A number
 * that differs from row to row is a constant that stands in for its column: the smallest numbers there are, which
 * Excel doesn't have. So whatever merges constants into a graph's operations does so here too.
 */
export class Template {
  readonly graph = new GraphBuilder(MOST_OPERANDS);
  private readonly columns: Float64Array[] = [];

  constructor(readonly rows: number) {}

  standIn(column: Float64Array): number {
    const place = this.columns.indexOf(column) + 1 || this.columns.push(column);
    return this.graph.constant(place * Number.MIN_VALUE);
  }

  /** The column that a constant, or its negative, stands in for. */
  columnOf(constant: number): Float64Array | undefined {
    return mayStandIn(constant) ? this.columns[Math.abs(constant) / Number.MIN_VALUE - 1] : undefined;
  }
}

export const mayStandIn = (constant: number): boolean => constant !== 0 && Math.abs(constant) < 1e-308;
