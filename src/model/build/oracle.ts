import type { Runner } from "../../ir/program.js";
import type { Oracle } from "../../solver/dispatch.js";
import type { Formulas } from "../../solver/problem.js";
import type { Attempt } from "../attempt.js";
import type { Analysed } from "./analyse.js";
import type { Sampler } from "./calculator.js";
import type { CompiledModel } from "./compiled-model.js";

/** The nodes whose values make a sample, in its order. */
export const nodesOf = ({ objective, constraints }: CompiledModel): number[] => [
  objective,
  ...constraints.flatMap(({ left, right }) => [left, right]),
];

export function oracleOf({ sign }: CompiledModel, sampler: Sampler, attempt: Attempt): Oracle {
  const { pace, options } = attempt;
  return async (search) => {
    let step = search.next([]);
    while (!step.done) {
      const samples = await sampler.sample(step.value);
      for (const { values } of samples) values[0] *= sign;
      attempt.evaluations += samples.length;
      options.onProgress?.({ evaluations: attempt.evaluations, milliseconds: attempt.milliseconds });
      if (pace.due()) await pace.pause();
      await options.checkpoint?.();
      step = search.next(samples);
    }
    return step.value;
  };
}

export function formulasOf(
  model: CompiledModel,
  { forms, bounds }: Analysed,
  runner: Runner,
  attempt: Attempt,
): Formulas {
  const { program, objective, sign, constraints } = model;
  return {
    ...bounds,
    program,
    objective,
    sign,
    form: forms[0],
    constraints: constraints.map(({ left, right }, c) => ({ left, right, form: forms[c + 1] })),
    evaluate(point, withRounding) {
      attempt.evaluations++;
      const values = new Float64Array(1 + 2 * constraints.length);
      runner.run(point, values);
      values[0] *= sign;
      if (!withRounding) return { values };
      const rounding = new Float64Array(values.length);
      runner.rounding(rounding);
      return { values, rounding };
    },
    count: (evaluations) => void (attempt.evaluations += evaluations),
    cellName(node) {
      const cell = program.graph.cell(node);
      return cell && model.cellName(cell);
    },
  };
}
