import type { Cell } from "../../formula/workbook/address.js";
import type { Program } from "../../ir/program.js";
import type { Input } from "../../solver/problem.js";

/** left ≤ right or left = right, between nodes of the graph. */
export interface CompiledConstraint {
  readonly name: string;
  readonly equality: boolean;
  readonly left: number;
  readonly right: number;
}

/** A model whose cells have become nodes of a graph. The task is to minimise sign × objective. */
export interface CompiledModel {
  readonly program: Program;
  readonly inputs: readonly Input[];
  readonly objective: number;
  readonly sign: 1 | -1;
  readonly constraints: readonly CompiledConstraint[];
  /** A cell's address as messages give it. */
  cellName(cell: Cell): string;
}
