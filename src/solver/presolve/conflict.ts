import type { Row } from "../../numerics/linear-program.js";
import { excess, type HalfSpace } from "../../geometry/half-space.js";
import { solveLinear } from "../../numerics/linear-program.js";
import { filled } from "../../numerics/vectors.js";
import { linearRows, type LinearRow } from "./linear-part.js";
import type { Problem } from "../problem.js";
import { constraintNames } from "../reasons/common-reasons.js";
import type { Verdict } from "../result.js";

/** The search for a smaller set than the first one found stops after this many sets. */
const MOST_SETS = 5000;
const MOST_CONSTRAINTS = 100;

/**
 * A set of constraints whose rows can't all hold, though they can without any one of them, or null if
 * there is no conflict. Among a few dozen constraints no such set is smaller.
 */
export function smallestConflict(rows: readonly LinearRow[]): number[] | null {
  const first = conflictAmong(rows);
  if (!first) return null;
  const constraints = [...new Set(rows.flatMap(({ constraint }) => constraint ?? []))];
  let tried = 0;
  for (let size = 1; size < first.length && constraints.length <= MOST_CONSTRAINTS; size++) {
    for (const set of subsets(constraints, size)) {
      if (++tried > MOST_SETS) return first;
      const smaller = conflictAmong(
        rows.filter(({ constraint }) => constraint === null || set.includes(constraint)),
      );
      if (smaller) return smaller;
    }
  }
  return first;
}

/** The verdict on a problem whose linear constraints leave no polytope. */
export function whyNoLinearPart(problem: Problem): Verdict {
  const conflict = smallestConflict(linearRows(problem));
  if (!conflict) return { status: "error", reasons: [{ kind: "nearly parallel" }] };
  const constraints = constraintNames(problem, conflict);
  return {
    status: "infeasible",
    certificate: "convexity",
    conflict,
    reasons: [{ kind: "conflict", constraints }],
  };
}

function conflictAmong(rows: readonly LinearRow[]): number[] | null {
  const zero = filled(rows[0]?.normal.length ?? 0);
  const fromZero = (half: HalfSpace): Row => ({ slope: half.normal, limit: -excess(half, zero) });
  const result = solveLinear(zero, rows.map(fromZero));
  if (result.kind !== "infeasible") return null;
  const involved = rows.flatMap(({ constraint }, i) => (result.multipliers[i] > 0 ? (constraint ?? []) : []));
  return [...new Set(involved)].sort((a, b) => a - b);
}

function* subsets(items: readonly number[], size: number): Generator<number[]> {
  if (size === 0) return yield [];
  for (let last = size - 1; last < items.length; last++) {
    for (const rest of subsets(items.slice(0, last), size - 1)) yield [...rest, items[last]];
  }
}
