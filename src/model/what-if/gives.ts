// How far each constraint of a conflict must give, by itself, for all of them to hold.
import { Refusal } from "../../formula/refusal.js";
import { Op } from "../../ir/graph.js";
import type { Attempt } from "../attempt.js";
import { moves } from "../build/model.js";
import type { Solved } from "../solve/solve-statement.js";
import { solveDerived, statedModel } from "./side-attempts.js";

export interface Give {
  /** As among the prices. */
  readonly address: string;
  readonly label: string;
  /** A change to the right side that is enough: the least, if that was proved. Null where none was found. */
  readonly by: number | null;
}

export async function givesOf(solved: Solved, attempt: Attempt): Promise<Give[]> {
  const conflict = solved.model?.solution.conflict ?? [];
  if (!conflict.length) return [];
  const model = await statedModel(solved, attempt);
  const { program, constraints } = model;
  const rows = model.rows.filter(moves);
  // A test such as an OR has no right side to move.
  const culprits = conflict.filter((at) => !rows[at].rule.opaque);
  const gives: Give[] = [];
  for (const at of culprits) {
    const row = rows[at];
    const { left, right, equality } = constraints[at];
    const excess = program.operation(Op.Subtract, left, right);
    const relaxed = {
      ...model,
      objective: equality ? program.operation(Op.Abs, excess) : excess,
      sign: 1 as const,
      rows: model.rows.filter((other) => other !== row),
      constraints: constraints.filter((_, other) => other !== at),
    };
    const remaining = culprits.length - gives.length;
    const solution = attempt.outOfTime ? null : await solveDerived(relaxed, solved, attempt, remaining);
    const sides = new Float64Array(2).fill(NaN);
    if (!(solution instanceof Refusal) && solution?.point && solution.value! > 0)
      program.runner([row.left.node, row.right.node]).run(solution.point, sides);
    gives.push({ address: attempt.address(row.rule.at), label: row.label, by: sides[0] - sides[1] || null });
  }
  return gives;
}
