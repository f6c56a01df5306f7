import { Refusal } from "../../../formula/refusal.js";
import type { Settings } from "../../../solver/problem.js";
import type { Price, Solution } from "../../../solver/result.js";
import type { CompiledModel } from "../../build/compiled-model.js";

/** The blocks and the whole model must agree to this share, give or take the model's own rounding. */
const AGREEMENT = 1e-9;
/** Where terms cancel, only the rounding shows their size: this many times it is about 1e-12 of them. */
const ROUNDINGS = 1e4;

/** Recalculates the whole model at the answer, and takes the objective and the slacks from there. */
export function verify(model: CompiledModel, solution: Solution, { eps }: Settings): Solution {
  if (!solution.point || solution.value === null) return solution;
  const outputs = [model.objective, ...model.constraints.flatMap(({ left, right }) => [left, right])];
  const runner = model.program.runner(outputs);
  const [values, errors] = [new Float64Array(outputs.length), new Float64Array(outputs.length)];
  runner.run(solution.point, values);
  runner.rounding(errors);
  const allowance = (at: number) => AGREEMENT * Math.abs(values[at]) + ROUNDINGS * errors[at];

  const value = model.sign * values[0] + 0;
  if (!(Math.abs(value - solution.value) <= allowance(0)))
    throw disagreement(model, "the objective", model.objective);
  const prices = model.constraints.map(({ name, equality, left }, constraint): Price => {
    const at = 1 + 2 * constraint;
    const slack = values[at + 1] - values[at];
    const isTight = Math.abs(slack) <= allowance(at) + allowance(at + 1);
    if (!isTight && (equality || !(slack > 0))) throw disagreement(model, name, left);
    const price = solution.prices[constraint] ?? { up: null, down: null, binds: false };
    const binds = isTight || Boolean(price.binds && price.up);
    // Raising or lowering a limit that is clear of the answer changes nothing.
    const [up, down] = binds || price.up === null ? [price.up, price.down] : [0, 0];
    return { slack: binds ? 0 : slack, binds, up, down };
  });

  const bound = solution.bound === null ? null : Math.min(solution.bound, value);
  const verified = { ...solution, value, bound, prices };
  if (solution.status !== "optimal" || eps === undefined || value - bound! <= eps) return verified;
  return { ...verified, status: "stopped", reasons: [{ kind: "noise", gap: value - bound! }] };
}

function disagreement(model: CompiledModel, name: string, node: number): Refusal {
  return new Refusal(
    `The model was solved in separate groups of inputs, but recalculating all of it at that answer gives ` +
      `another result for ${name}. Look there for an overflow or an error value.`,
    model.program.graph.cell(node),
  );
}
