import { constraintNames } from "../../solver/reasons/common-reasons.js";
import { certificateOf, type Solution } from "../../solver/result.js";
import type { Attempt } from "../attempt.js";
import type { AnalysedModel } from "../build/analyse.js";

const loadSmoothness = () => import(/* webpackChunkName: "local" */ "../../ir/analysis/smoothness.js");
const loadVisibleJumps = () => import(/* webpackChunkName: "local" */ "./visible-jumps.js");

/**
 * Takes back what sampling can't show of a sheet. It never proves that no point is feasible. And it gives no
 * bound where a formula may jump, since the best point may be one that no sample lands on, such as an order of 0.
 */
export async function withoutUnfoundedClaims(
  solution: Solution,
  model: AnalysedModel,
  inExcel: boolean,
  attempt: Attempt,
): Promise<Solution> {
  const { status, conflict = [] } = solution;
  if (certificateOf(solution) !== "sampling") return solution;
  const unproved = { ...solution, certificate: null, convexity: null, bound: null };
  if (status === "infeasible") {
    const constraints = constraintNames(model.problem, conflict);
    return { ...unproved, reasons: [{ kind: "no point found", constraints }] };
  }
  const { jumps, opaque } = inExcel
    ? { jumps: await (await loadVisibleJumps()).seesJump(model.rows, attempt), opaque: false }
    : (await loadSmoothness()).smoothnessOf(model.program.graph, unprovedNodes(model), model.bounds);
  if (!jumps) return solution;
  if (status !== "optimal") return unproved;
  return { ...unproved, status: "local", reasons: [{ kind: "may jump", opaque }] };
}

function unprovedNodes({ problem, objective, constraints }: AnalysedModel): number[] {
  const sides = constraints.flatMap(({ left, right, equality }, c) => {
    const { linear, convex } = problem.constraints[c].shape;
    return linear || (convex && !equality) ? [] : [left, right];
  });
  return problem.objective.convex ? sides : [objective, ...sides];
}
