import type { Problem } from "../../problem.js";
import { NetworkBuilder } from "./network-builder.js";
import type { Edge, Term } from "./term.js";
import { TermTable } from "./term-table.js";

/** A problem as terms, operands first. Input i is term i. */
export interface Network {
  readonly terms: readonly Term[];
  readonly inputs: readonly Term[];
  /** Fixed at 0, so that a constant is an edge. */
  readonly zero: Term;
  /** Never has a value. */
  readonly error: Term;
  /** To be minimised. */
  readonly objective: Edge;
  /** Each is ≤ 0, or 0 if it is an equality. */
  readonly constraints: readonly { edge: Edge; equality: boolean }[];
  /** The terms that stand for cells which we can't see into. */
  readonly opaque: readonly Term[];
  /** Whether anything in it bends. If not, it is linear between its jumps and kinks. */
  readonly isCurved: boolean;
  /** Terms and edges together: the work of one pass. */
  readonly size: number;
}

/** @param inputNodes are the nodes of the problem's inputs, where it is one block of a larger graph. */
export function networkOf(
  problem: Problem,
  inputNodes: readonly number[] = [...problem.inputs.keys()],
): Network {
  const { program, objective, sign, constraints } = problem.formulas!;
  const roots = [objective, ...constraints.flatMap(({ left, right }) => [left, right])];
  const table = new TermTable(problem.inputs);
  const { forms, opaque } = new NetworkBuilder(table, program, inputNodes, roots);
  const rows = constraints.map(({ left, right }, at) => ({
    edge: table.edgeOf(table.difference(forms.get(left)!, forms.get(right)!)),
    equality: problem.constraints[at].equality,
  }));
  const goal = table.edgeOf(table.scaled(forms.get(objective)!, sign));
  const { terms, inputs, zero, error } = table;
  const size = terms.reduce((sum, { edges }) => sum + 1 + edges.length, 0);
  const isCurved = opaque.length > 0 || terms.some(({ operator }) => operator && !operator.kinks);
  return { terms, inputs, zero, error, opaque, isCurved, objective: goal, constraints: rows, size };
}

/** The inputs that nothing depends on but their own bounds. */
export function unusedInputs({ terms, inputs, objective, opaque }: Network): Term[] {
  if (opaque.length > 0) return [];
  const used = new Set([objective.term]);
  for (const { operands } of terms) for (const { term } of operands) used.add(term);
  return inputs.filter((input) => !used.has(input));
}
